# Everything that is not a story about money.

smallTalk ->
    greeting                                    {% always({ kind: 'greeting' }) %}
  | (("great" | "cool" | "nice" | "perfect" | "ok" | "okay") ",":?):? thanks
                                                {% always({ kind: 'thanks' }) %}

request ->
    answer                                      {% id %}
  | query                                       {% id %}
  | correction                                  {% id %}
  | settling                                    {% id %}
  | membership                                  {% id %}
  | ("help" | "commands" | "?" | "what" "can" "you" "do" | "how" "does" ("this" | "it") "work" | "start")
                                                {% always({ kind: 'help' }) %}
  # With a member called Tag, "tags" is cut as "bobs" is.
  | ("help" | "commands") ("me":? ("with" | "on")):? %word "'s":?
                                                {% ([, , { text }]) => ({ kind: 'help', topic: text }) %}
  | alerting                                    {% id %}
  | "export" ("my":? ("data" | history) | "as":? ("json" | "csv" | "journal")):?
                                                {% always({ kind: 'export' }) %}
  | "import" ("from":? ("splitwise" | "spliit" | "ihatemoney")):?
                                                {% always({ kind: 'import' }) %}
  | ("web" | "website" | "login" | ("sign" | "log") "in")
                                                {% always({ kind: 'web' }) %}

answer ->
    ("option" | "number"):? whole ")":?         {% ([, value]) => ({ kind: 'number', value }) %}
  | ("yes" | "y" | "yeah" | "yep" | "yup" | "sure" | "correct" | "confirm" | "ok" | "okay")
                                                {% always({ kind: 'yes' }) %}
  | ("no" | "nope" | "nah" | "neither" | "none" | "never" "mind" | "nevermind" | "nvm")
                                                {% always({ kind: 'no' }) %}

show -> ("show" "me":? | "list" | "see" | "get" | "check" | "what's" | "what" ("is" | "are"))

query ->
    show:? ("my" | "the" | "our" | "all"):? balance asOf:?
                                                {% ([, , , asOf]) => ({ kind: 'balance', asOf: asOf ?? undefined }) %}
  | show:? "my":? balance "with" people asOf:?  {% ([, , , , people, asOf]) => ({ kind: 'balance', with: people, asOf: asOf ?? undefined }) %}
  | show:? balance ("for" | "of"):? %member     {% ([, , , { text }]) => ({ kind: 'balance', of: [make.member(text)] }) %}
  | show:? %member "'s" balance                 {% ([, { text }]) => ({ kind: 'balance', of: [make.member(text)] }) %}
  | howMuch:? ("do" | "does") people "still":? "owe" people:? (money | "anything" | "money"):? "now":?
                                                {% ([, , of, , , other]) => ({ kind: 'balance', of, with: other ?? undefined }) %}
  | howMuch people ("owe" | "owes") people:?    {% ([, of, , other]) => ({ kind: 'balance', of, with: other ?? undefined }) %}
  | ("who" "owes" (("who" | "whom") "what":? | "what" | "me" ("money" | "what"):?):? | "who" "do" "i" "owe" | howMuch "am" "i" "owed" | "where" "do" ("i" | "we") "stand" | "are" "we" even)
                                                {% always({ kind: 'balance' }) %}
  | "am" "i" even "with" people                 {% ([, , , , people]) => ({ kind: 'balance', with: people }) %}
  | show:? ("my" | "the" | "our" | "recent"):? history ("with":? people):? period:? ("page" whole):?
                                                {% ([, , , who, period, page]) => ({ kind: 'history', with: who?.[1], period: period ?? undefined, page: page?.[1] }) %}
  | (show | "details" ("of" | "for"):?) reference
                                                {% ([, iou]) => ({ kind: 'show', iou }) %}
  | show:? "proposal" numbered                  {% ([, , iou]) => ({ kind: 'show', iou }) %}
  | "#" whole                                   {% ([, iou]) => ({ kind: 'show', iou }) %}
  | (show:? "the":? ("members" | "people") | ("who's" | "who" "is") ("here" | "in" ("the" "group"):?))
                                                {% always({ kind: 'members' }) %}
  | show:? "my":? "groups"                      {% always({ kind: 'groups' }) %}

balance -> "balance" | "balances" | "bal" | "status" | "totals" | "summary" | "debts" | "tally"
history -> "history" | "transactions" | "ious" | "expenses" | "log" | "ledger" | "activity" | "recent"
howMuch -> "what" | "how" "much"
even -> "even" | "square" | "settled" "up":? | "quits"
asOf -> ("on" | "as" "of" | "at"):? boundary    {% nth(1) %}

reference ->
    numbered                                    {% id %}
  | ("that" "one":? | "it" | ("the" | "my"):? "last" ("one" | "iou" | "entry"):?)
                                                {% always(undefined) %}

numbered -> "iou":? ("#" | "number"):? %number  {% ([, , token], at, no) => make.integer([token], at, no) %}

correction ->
    ("oops" ",":?):? ("undo" ("that" | "it" | "the":? "last" "one":?):? | "scratch" "that" | "take" "that" "back")
                                                {% always({ kind: 'undo' }) %}
  | delete reference                            {% ([, iou]) => ({ kind: 'void', iou }) %}
  | repudiate numbered:?                        {% ([, iou]) => ({ kind: 'repudiate', iou: iou ?? undefined }) %}
  | "accept" numbered                           {% ([, iou]) => ({ kind: 'accept', iou }) %}
  | ("stop" | "end") ("repeating" | "repeats" "of":? | "recurring") reference
                                                {% ([, , iou]) => ({ kind: 'stopRepeating', iou }) %}
  | change reference "amount":? "to" money      {% ([, iou, , , money]) => ({ kind: 'change', iou, change: { kind: 'amount', money } }) %}
  | (("actually" | "oops" | "sorry") ",":?):? "make" ("that" | "it") money
                                                {% ([, , , money]) => ({ kind: 'change', iou: undefined, change: { kind: 'amount', money } }) %}
  | ("actually" | "no":? "wait" | ("sorry" | "oops" | "no"):? ",":? "i" "meant") ",":? money
                                                {% ([, , money]) => ({ kind: 'change', iou: undefined, change: { kind: 'amount', money }, unsure: true }) %}
  | change reference "date":? "to" day          {% ([, iou, , , day]) => ({ kind: 'change', iou, change: { kind: 'date', day } }) %}
  | change reference ("to" | ":") story         {% ([, iou, , stories]) => ({ kind: 'stories', stories, asks: false, changes: { iou } }) %}

change -> "change" | "edit" | "correct" | "fix" | "update"
delete -> "delete" | "void" | "remove" | "cancel" | "erase" | "undo"
repudiate -> "i":? ("repudiate" | "dispute" | "reject" | "refuse" | "deny")

settling ->
    ("settle" "up":? | "simplify" "debts":? | "square" "up" | "how" ("do" | "should" | "can") ("we" | "i") "settle" "up":? | "who" ("should" "pay" | "pays") ("who" | "whom"))
                                                {% always({ kind: 'settle', apply: false }) %}
  | ("settle" "up":? "apply" | "apply" "the":? "plan")
                                                {% always({ kind: 'settle', apply: true }) %}
  | "i":? "just":? ("settled" | "squared") "up":? "with" people
                                                {% ([, , , , , people]) => ({ kind: 'settled', people }) %}
  | people "just":? ("settled" | "squared") "up":? "with" "me"
                                                {% ([people]) => ({ kind: 'settled', people }) %}
  | people "just":? "paid" "me" "back":? "in" "full"
                                                {% ([people]) => ({ kind: 'settled', people }) %}
  | ("set" | "charge"):? rate ("with" | "for" | "on") people (starting boundary):?
                                                {% ([, percent, , people, since]) => ({ kind: 'interest', people, percent, since: since?.[1] }) %}
  | show:? "interest" "rate":? "with" people    {% ([, , , , people]) => ({ kind: 'interest', people }) %}
  | "i":? "trust" people ("up" "to" | "for" | "with" | "to"):? money
                                                {% ([, , people, , money]) => ({ kind: 'trust', people, money }) %}
  | "route" money "to" people                   {% ([, money, , people]) => ({ kind: 'route', people, money }) %}

rate ->
    %minus:? percentage yearly:? "interest" yearly:?
                                                {% ([minus, percent]) => minus ? make.operation(make.exact(-1), '*', percent) : percent %}
  | "interest" ("of" | "at" | "to"):? percentage yearly:?
                                                {% nth(2) %}
  | "no" "more":? "interest"                    {% always(make.exact(0)) %}

yearly -> "yearly" | "annual" | ("a" | "per") "year"

membership ->
    ("join" ("the" "group"):? | "i'm" "in" | ("count" | "add") "me" "in":?)
                                                {% always({ kind: 'join' }) %}
  | ("leave" ("the" "group"):? | "remove" "me") {% always({ kind: 'leave' }) %}
  | ("add" | "invite") list address:? ("to" "the" "group"):?
                                                {% ([, people, address]) => ({ kind: 'add', people, address: address ?? undefined }) %}
  | "remove" list ("from" "the" "group"):?      {% ([, people]) => ({ kind: 'remove', people }) %}
  | ("block" | "unblock") list                  {% ([[{ text }], people]) => ({ kind: text, people }) %}
  | "link" "my":? %word:? address:?             {% ([, , , address]) => ({ kind: 'link', address: address ?? undefined }) %}
  | ("link" "code":? | "code") %number          {% ([, { text }]) => ({ kind: 'link', code: text }) %}
  | "merge" list ("into" | "with") list         {% ([, old, , into]) => ({ kind: 'merge', old, into }) %}

# These end in free text.
wordyRequest ->
    delete numbered mark:? text                 {% ([, iou, , reason]) => ({ kind: 'void', iou, reason }) %}
  | repudiate numbered mark:? text              {% ([, iou, , reason]) => ({ kind: 'repudiate', iou, reason }) %}
  | change reference ("reason" | "description") "to" text
                                                {% ([, iou, , , from]) => ({ kind: 'change', iou, change: { kind: 'reason', from } }) %}
  | create "currency" called:? text             {% ([, , , text]) => ({ kind: 'newCurrency', text }) %}
  | create "group" called:? text                {% ([, , , text]) => ({ kind: 'newGroup', text }) %}
  | ("use" | "switch" "to") "group":? shortText {% ([, , text]) => ({ kind: 'use', text }) %}
  | ("rename" "me" "to":? | "change" "my" "name" "to") text
                                                {% ([, text]) => ({ kind: 'rename', text }) %}
  | set ("timezone" | "time" "zone" | "tz") to text
                                                {% ([, , , text]) => ({ kind: 'zone', text }) %}
  | set "locale" to shortText                   {% ([, , , text]) => ({ kind: 'locale', text }) %}
  | set "default":? "currency" to shortText     {% ([, , , , text]) => ({ kind: 'currency', text }) %}
  | ("remind" | "nudge") people ("about" | "of" | "that" | "he" | "she" | "they") text
                                                {% ([, people]) => ({ kind: 'remind', people }) %}
  | ("mute" | "unmute") "this":? shortText      {% ([[verb], , text]) => ({ kind: verb.text + 'Group', text }) %}

create -> "new" | ("create" | "make" | "start") "a":? "new":?
called -> "called" | "named" | ":"
set -> ("set" | "change"):? ("my" | "the"):?
to -> ("to" | "is" | ":"):?

# Both give the index of the token at which the text begins.
text -> %any {% ([{ index }]) => index %} | text %any {% id %}
shortText -> %any {% ([{ index }]) => index %}
