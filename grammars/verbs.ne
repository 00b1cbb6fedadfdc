# Who did what, and to whom: "bob owes me", "paid carol back", "paid by dan". The amount is a phrase of its own.

act ->
    subject adverbs verb object:?               {% ([subject, each, verb, object]) => ({ kind: 'act', ...verb, subject, object: object ?? undefined, each }) %}
  | verb object:?                               {% ([verb, object], _, no) => verb.needsSubject ? no : { kind: 'act', ...verb, object: object ?? undefined } %}
  | ("is" | "was" | "were" | "all"):? passive "by" people
                                                {% ([, verb, , subject]) => ({ kind: 'act', ...verb, subject }) %}
  | (("went" | "i":? ("put" | "stuck") ("it" | "that"):? "all":?):? "on" | "with" | "using" | "i":? "used" | ("came" | "comes") ("out" "of" | "from" | "off")) owners card
                                                {% ([, subject]) => ({ kind: 'act', verb: 'pay', subject }) %}
  | ("payer" ("was" | "is" | ":" | "=") | "paid" "by":? ":" | "by" ":") people
                                                {% ([, subject]) => ({ kind: 'act', verb: 'pay', subject }) %}
  | ("it" "was"):? people ("who" | "that") (paid | bought)
                                                {% ([, subject]) => ({ kind: 'act', verb: 'pay', subject }) %}
  | subject adverbs "forgive" people            {% ([subject, , , object]) => ({ kind: 'act', verb: 'forgive', subject, object }) %}
  | ("forgive" | "forgave" | "i" "forgave") people
                                                {% ([, object]) => ({ kind: 'act', verb: 'forgive', object }) %}
  | subject adverbs "got" repaid                {% ([subject]) => ({ kind: 'act', verb: 'receive', subject }) %}
  | "got" repaid                                {% always({ kind: 'act', verb: 'receive' }) %}
  | ("charge" | "bill" | "request") people      {% ([, subject]) => ({ kind: 'act', verb: 'owe', subject, bySpeaker: true }) %}
  | "put" people "down"                         {% ([, subject]) => ({ kind: 'act', verb: 'owe', subject, bySpeaker: true }) %}
  | "share"                                     {% always({ kind: 'act', verb: 'split' }) %}
  | subject:? "wrote" people "a" ("check" | "cheque")
                                                {% ([subject, , object]) => ({ kind: 'act', verb: 'give', subject: subject ?? undefined, object }) %}
  | "to" "what" subject ("owe" | "owes") object {% ([, , subject, , object]) => ({ kind: 'act', verb: 'owe', subject, object }) %}
  | income                                      {% always({ kind: 'income' }) %}
  | people ("has" | "have" | "kept" | "is" "holding") ("it" | "the" ("money" | "cash"))
                                                {% ([people]) => ({ kind: 'party', role: 'to', people }) %}
  | costs                                       {% ([unsure]) => ({ kind: 'act', verb: 'cost', unsure }) %}
  | ("cost" | "set") people "back":?            {% ([, subject]) => ({ kind: 'act', verb: 'pay', subject }) %}

subject ->
    people                                      {% id %}
  | ("i've" | "i'm")                            {% always([{ kind: 'speaker' }]) %}
  | ("he's" | "she's")                          {% always([{ kind: 'pronoun', word: 'he' }]) %}
  | ("we've" | "we're")                         {% always([{ kind: 'we' }]) %}
  | "everyone's"                                {% always([{ kind: 'all' }]) %}

object -> people                                {% id %}

# Gives true for "each".
adverbs ->
    null                                        {% always(false) %}
  | adverbs adverb                              {% ([each]) => each %}
  | adverbs "each"                              {% always(true) %}

adverb -> "just" | "also" | "still" | "now" | "already" | "finally" | "actually" | "only" | "both" | "all" | "kindly"
  | "has" | "have" | "'s" | "then" | "accidentally" | "originally" | "definitely" | "officially" | "totally" | "def"

verb ->
    ("owe" | "iou")                             {% always({ verb: 'owe', plural: true }) %}
  | "owes"                                      {% always({ verb: 'owe', needsSubject: true }) %}
  | ("is" | "am" | "are"):? "owing"             {% always({ verb: 'owe' }) %}
  | ("is" | "am" | "are") "owed"                {% always({ verb: 'beOwed' }) %}
  | "owed"                                      {% always({ verb: 'beOwed' }) %}
  | ("needs" | "need" | "has" | "have") "to" ("pay" | "give" | "send" | "repay")
                                                {% always({ verb: 'owe', unsure: true }) %}
  | "did" ("pay" | "buy")                       {% always({ verb: 'pay', needsSubject: true }) %}
  | lent                                        {% always({ verb: 'lend' }) %}
  | "had" "to" infinitive                       {% ([, , verb]) => ({ verb }) %}
  | "ended" "up" gerund                         {% ([, , verb]) => ({ verb }) %}
  | "borrowed"                                  {% always({ verb: 'borrow' }) %}
  | gave                                        {% always({ verb: 'give' }) %}
  | ("settled" | "squared") "up":? "with"       {% always({ verb: 'give', back: true, eitherWay: true }) %}
  | gaveBack                                    {% always({ verb: 'give', back: true }) %}
  | ("received" | "collected" | "got" "back")   {% always({ verb: 'receive' }) %}
  | paid                                        {% always({ verb: 'pay' }) %}
  | fronted                                     {% always({ verb: 'front' }) %}
  | bought                                      {% always({ verb: 'buy' }) %}
  | got                                         {% always({ verb: 'get' }) %}
  | split                                       {% always({ verb: 'split', plural: true }) %}
  | (("add" | "added" | "expense" | "log" | "logging" | "adding" | "record" | "enter") ("an":? "expense" | "a" "new" "expense"):? | "spent")
                                                {% always({ verb: 'buy', ofMoney: true }) %}
  | ("pay" | "pays")                            {% always({ verb: 'pay', habit: true }) %}
  | ("give" | "gives" | "send" | "sends" | "settle" | "transfer")       {% always({ verb: 'give', habit: true }) %}
  | ("cover" | "covers" | "spend" | "spends")   {% always({ verb: 'buy', habit: true }) %}
  | ("charged" | "billed" | "sold")             {% always({ verb: 'lend', unsure: true }) %}
  | "lost"                                      {% always({ verb: 'owe', unsure: true }) %}
  | "tipped"                                    {% always({ verb: 'buy', ofMoney: true, lastResort: true }) %}
  | ("treated" | "shouted" | "ordered" "in")                {% always({ verb: 'buy', unsure: true }) %}

infinitive ->
    "pay"                                       {% always('pay') %}
  | "lend"                                      {% always('lend') %}
  | "borrow"                                    {% always('borrow') %}
  | ("buy" | "spend" | "cover" | "book")        {% always('buy') %}

gerund ->
    "paying"                                    {% always('pay') %}
  | "lending"                                   {% always('lend') %}
  | "borrowing"                                 {% always('borrow') %}
  | ("buying" | "spending" | "covering")        {% always('buy') %}

passive ->
    paid "for":?                                {% always({ verb: 'pay' }) %}
  | (bought | fronted)                          {% always({ verb: 'buy' }) %}

lent -> "lent" | "loaned" | "lended" | "subbed"
fronted -> "fronted" | "spotted" | "advanced" | "floated"
paid -> "paid" | "paid" ("off" | "out" | "up") | "prepaid" | "after" "paying"
repaid -> "paid" | "repaid" | "reimbursed" | "venmoed"

gave -> "gave" | "sent" | "handed" | "handed" "over" | "sent" "over" | "slipped" | "tossed" | "threw" | "chucked" | "shot"
  | "bunged" | "flicked" | "pinged" | "passed" | ("made" | "did") "a" "bank":? ("transfer" | "payment")
  | "transferred" | "wired" | "bank" "transferred" | "settled" "up":?
  | "venmoed" | "zelled" | "paypaled" | "cashapped" | "cash" "apped" | "apple" ("paid" | "cashed") | "gpayed" | "paynow" | "paynowed" | "upi'd" | "beemed" | "swished" | "revoluted" | "monzoed" | "etransferred"
  | "given" | "tikkied" | "vipped" | "bizumed" | "interaced"

gaveBack -> "repaid" | "reimbursed" | "refunded" | "returned" | ("paid" | "gave" | "sent") "back"

bought -> "bought" | "purchased" | "covered" | "booked" | "rented" | "hired" | "renewed" | "restocked" | "footed"
  | ("chipped" | "pitched" | "kicked" | "put" | "threw") "in" | "contributed" | "put" "down"
  | ("shelled" | "forked" | "laid") ("out" | "over") | ("filled" | "topped" | "stocked" | "gassed") "up"
  | "took" "care" "of" | "handled" | "sorted" "out":? | "reserved" | "picked" "up" "the" ("tab" | "bill" | "check")

# These tell of a purchase only when what follows is plainly something bought.
got -> "got" | "grabbed" | "ordered" | "picked" "up" | "dropped" | "put" | "took" | "did" | "filled" | "replaced" | "blew"

split -> ("to" "be" | "is" | "it's"):? ("split" | "shared") | "splitting" | "sharing" | "re-split" | "resplit" | "divide" | "divided" | "divvy" "up":?

income -> ("a" | "an" | "the" | "our"):? "partial":? ("refund" | "cashback" | "rebate" | "winnings") | ("we":? ("got" | "were") | "was") "refunded" | "we" "won"

card -> ("credit" | "debit"):? "card" | "amex" | "visa" | "bank":? "account"

# Gives true where it may be a price that nobody has paid.
costs ->
    ("was" | "were" | "cost" | "came" "in" | "came" | "totaled" | "totalled" | "came" "to" | "came" "out" "to" | "came" "in" "at" | "ended" "up" ("being" | "costing" | "at") | "worked" "out" ("to" | "at")) ("only" | "just" | "actually" | "really"):?
                                                {% always(false) %}
  | ("the" | "a"):? ("real" | "actual" | "correct" | "final" | "grand"):? ("total" | "amount") ("was" | "came" "to" | "of"):?
                                                {% always(false) %}
  | ("is" | "are" | "costs" | "it's" | "that's" | "comes" "to" | "the":? ("real" | "actual" | "correct"):? ("total" | "amount") "is")
                                                {% always(true) %}
