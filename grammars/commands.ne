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

choice ->
    (yes mark:?):? ("option" | "number" | "choice"):? whole ")":?
                                                {% nth(2) %}
  | (yes mark:?):? "the":? position ("one" | "option"):?
                                                {% nth(2) %}

answer ->
    (ok mark:?):? yes (mark:? (yes | ok)):*     {% always({ kind: 'answer', answer: 'yes' }) %}
  | ok (mark:? ok):*                            {% always({ kind: 'answer', answer: 'ok' }) %}
  | ("no" | "nope" | "nah" | "and" | "neither" | "none" ("of" ("these" | "those" | "them")):?)
                                                {% ([[word]], _, no) => word.text === 'and' && !/^n$/i.test(word.typed) ? no : { kind: 'answer', answer: 'no' } %}
  | ("never" "mind" ("that" | "it"):? | "nevermind" | "nvm" | "nm" | "cancel" | ("forget" "about":? | "ignore" | "disregard" | "skip" | "drop" | "leave") ("it" | "that" | "this") | "don't" ("bother" | ("record" | "add" | "log") ("it" | "that")))
                                                {% always({ kind: 'answer', answer: 'cancel' }) %}

yes -> "yes" | "y" | "yeah" | "yea" | "ye" | "yeh" | "yah" | "yep" | "yup" | "aye" | "sure" | "confirm" | "confirmed" | "exactly" | "indeed" | "absolutely" | "agreed"
  | ("that's" | "that" "is" | "it's" | "all"):? ("right" | "correct") | "that's" ("it" | "the" "one") | "go" ("ahead" | "for" "it" | "on") | ("do" | "record" | "add" | "log" | "save") ("it" | "that")
  | "please" "do" | "spot" "on" | "you" "got" "it" | "of" "course"
ok -> "ok" | "okay" | "k" | "kk" | "alright" | ("that's" | "that" "is" | ("that" | "it"):? ("looks" | "sounds") | "all"):? ("good" | "fine" | "great" | "perfect") | "cool" | ("that":? "looks" | "sounds") "right" | "that" "works"

position ->
    ("first" | "1st" | "former")                {% always(1) %}
  | ("second" | "2nd" | "latter")               {% always(2) %}
  | ("third" | "3rd")                           {% always(3) %}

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
                                                {% ([, iou]) => ({ kind: 'show', pointer: { iou } }) %}
  | show:? "proposal" numbered                  {% ([, , iou]) => ({ kind: 'show', pointer: { iou } }) %}
  | "#" whole                                   {% ([, iou]) => ({ kind: 'show', pointer: { iou } }) %}
  | (show:? "the":? ("members" | "people") | ("who's" | "who" "is") ("here" | "in" ("the" "group"):?))
                                                {% always({ kind: 'members' }) %}
  | show:? "my":? "groups"                      {% always({ kind: 'groups' }) %}

balance -> "balance" | "balances" | "bal" | "status" | "totals" | "summary" | "debts" | "tally"
history -> "history" | "transactions" | "ious" | "expenses" | "log" | "ledger" | "activity" | "recent"
howMuch -> "what" | "how" "much"
even -> "even" | "square" | ("settled" | "squared") "up":? | "quits" | "paid" "up" | "squared" "away"
asOf -> ("on" | "as" "of" | "at"):? boundary    {% nth(1) %}

reference ->
    numbered                                    {% id %}
  | ("that" "one":? | "it" | ("the" | "my"):? "last" ("one" | "iou" | "entry"):?)
                                                {% always(undefined) %}

numbered -> "iou":? ("#" | "number"):? %number  {% ([, , token], at, no) => make.integer([token], at, no) %}

correction ->
    ("undo" ("that" | "it" | "this" | ("the" | "my" | "that"):? "last" (record | "change"):?):? | "scratch" "that" | "take" "that" "back" | "revert" ("that" | "it"):? | "go" "back" | ("put" | "change") ("it" | "that") "back")
                                                {% always({ kind: 'undo' }) %}
  | "undo" numbered                             {% ([, iou]) => ({ kind: 'undo', iou }) %}
  | (delete | "undo") describedIou              {% ([, pointer]) => ({ kind: 'void', pointers: [pointer] }) %}
  | delete (thatIou | numbered ("," | "(" | "-"):? describedIou ")":?)
                                                {% ([, [first]]) => ({ kind: 'void', pointers: [typeof first === 'number' ? { iou: first } : first] }) %}
  | delete numbered ((",":? "and" | ",") numbered):*
                                                {% ([, first, more]) => ({ kind: 'void', pointers: [first, ...more.map(nth(1))].map((iou) => ({ iou })) }) %}
  | "take" (describedIou | thatIou | markedIou) ("off" | "out")
                                                {% ([, [pointer]]) => ({ kind: 'void', pointers: [pointer] }) %}
  | repudiate pointer:?                         {% ([, pointer]) => ({ kind: 'repudiate', pointer: pointer ?? undefined }) %}
  | "revert" numbered                           {% ([, iou]) => ({ kind: 'revert', iou }) %}
  | "accept" pointer                            {% ([, pointer]) => ({ kind: 'accept', pointer }) %}
  | ("stop" | "end") ("repeating" | "repeats" "of":? | "recurring" | "the":? ("monthly" | "weekly" | "recurring" | "repeating")):? pointer ("repeating" | "repeat" | "recurring"):? ("from" "now" "on" | "going" "forward"):?
                                                {% ([, , pointer]) => ({ kind: 'stopRepeating', pointer }) %}
  | "cancel" "the":? ("monthly" | "weekly" | "recurring" | "repeating") describedIou
                                                {% ([, , , pointer]) => ({ kind: 'stopRepeating', pointer }) %}

delete -> "delete" | "void" | "remove" | "cancel" | "erase" | "scrap" | "drop" | "get" "rid" "of" | "ignore" | "del" | "scratch"
repudiate -> "i":? ("repudiate" | "dispute" | "reject" | "refuse" | "deny")

settling ->
    ("let's" | "time" "to"):? ("settle" "up":? | "simplify" "debts":? | "square" "up" | "how" ("do" | "should" | "can") ("we" | "i") "settle" "up":? | "who" ("should" "pay" | "pays") ("who" | "whom"))
                                                {% always({ kind: 'settle', apply: false }) %}
  | ("settle" "up":? "apply" | "apply" "the":? "plan")
                                                {% always({ kind: 'settle', apply: true }) %}
  | settled (",":? method):? (",":? date (",":? method):?):?
                                                {% ([request, , dated]) => ({ kind: 'settled', ...request, day: dated?.[1].day }) %}
  | ("set" | "charge"):? rate ("with" | "for" | "on") people (starting boundary):?
                                                {% ([, percent, , people, since]) => ({ kind: 'interest', people, percent, since: since?.[1] }) %}
  | show:? "interest" "rate":? "with" people    {% ([, , , , people]) => ({ kind: 'interest', people }) %}
  | "i":? "trust" people ("up" "to" | "for" | "with" | "to"):? money
                                                {% ([, , people, , money]) => ({ kind: 'trust', people, money }) %}
  | "route" money "to" people                   {% ([, money, , people]) => ({ kind: 'route', people, money }) %}

# With `isClaim`, it says how things stand, and not that anything was paid.
settled ->
    subject:? adverbs settledUp "with" people   {% ([who, , , , others]) => ({ who: who ?? [{ kind: 'speaker' }], others }) %}
  | subject adverbs (settledUp | "paid" "up")   {% ([who]) => ({ who }) %}
  | (subject ("is" | "am" | "are" | "'s"):? | "all") ("all" | "now"):* even ("with" people):?
                                                {% ([[who], , , others], _, no) => ({ who: Array.isArray(who) ? who : [{ kind: 'all' }], others: others?.[1], isClaim: true }) %}
  | "mark" people "as":? ("settled" "up":? | "paid" "up":? | "even" | "square") ("with" people):?
                                                {% ([, who, , , others]) => ({ who, others: others?.[1] }) %}
  | "mark" ("everything" | "it" "all") "as":? ("settled" | "paid")
                                                {% always({ who: [{ kind: 'all' }] }) %}
  | ("settle" "up":? | "square" "up") "with" people
                                                {% ([, , others]) => ({ who: [{ kind: 'speaker' }], others, isClaim: true }) %}

settledUp -> ("settled" | "squared") "up":? ("everything" | "in" "full"):?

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
  | ("add" | "invite") list address:? ("to" ("the" | "this" | "our") (household | "trip" | "ledger" | "list") | "as" "well" | "too"):?
                                                {% ([, people, address]) => ({ kind: 'add', people, address: address ?? undefined }) %}
  | "remove" list ("from" ("the" | "this" | "our") household):?
                                                {% ([, people]) => ({ kind: 'remove', people }) %}
  | ("get" | "new" | "send"):? ("an" | "the"):? invitation
                                                {% always({ kind: 'invite' }) %}
  | ("withdraw" | "revoke" | "cancel") "the":? invitation
                                                {% always({ kind: 'uninvite' }) %}
  | archiving (("the" | "this" | "our"):? "group"):?
                                                {% ([kind]) => ({ kind }) %}
  | "join" inviteCode                           {% ([, { index }]) => ({ kind: 'joinByCode', text: index }) %}
  | "unclaim" list:?                            {% ([, people]) => ({ kind: 'unclaim', people: people ?? undefined }) %}
  | (("that's" "not" | "that" ("isn't" | "is" "not")) "me" | "i'm" "not" "that" %member)
                                                {% always({ kind: 'unclaim' }) %}
  | ("block" | "unblock") list                  {% ([[{ text }], people]) => ({ kind: text, people }) %}
  | "link" "my":? %word:? address:?             {% ([, , , address]) => ({ kind: 'link', address: address ?? undefined }) %}
  | ("link" "code":? | "code") %number          {% ([, { text }]) => ({ kind: 'link', code: text }) %}
  | "merge" list ("into" | "with") list         {% ([, old, , into]) => ({ kind: 'merge', old, into }) %}

archiving ->
    "archive"                                   {% always('archive') %}
  | ("reopen" | "unarchive")                    {% always('reopen') %}

invitation -> ("invite" | "invitation") ("code" | "link"):?

inviteCode -> %content {% ([token], _, reject) => (/^[a-z]+\d$/i.test(token.text) ? token : reject) %}

# These end in free text.
wordyRequest ->
    delete numbered mark:? text                 {% ([, iou, , reason]) => ({ kind: 'void', pointers: [{ iou }], reason }) %}
  | repudiate numbered mark:? text              {% ([, iou, , reason]) => ({ kind: 'repudiate', pointer: { iou }, reason }) %}
  | delete (describedIou | thatIou) ("," | "." | "-") text
                                                {% ([, [pointer], , reason]) => ({ kind: 'void', pointers: [pointer], reason }) %}
  | change pointer:? "the":? ("reason" | "description") "to" text
                                                {% ([, pointer, , , , from]) => ({ kind: 'reword', pointer: pointer ?? {}, from }) %}
  | create "currency" called:? text             {% ([, , , text]) => ({ kind: 'newCurrency', text }) %}
  | create "group" groupCalled:? text           {% ([, , , text]) => ({ kind: 'newGroup', text }) %}
  | create "group" groupCalled:? text ("with" | "for" | ":") list closing
                                                {% ([, , , text, [{ index }], people]) => ({ kind: 'newGroup', text, end: index, people }) %}
  | ("use" | "switch" "to") "group":? shortText {% ([, , text]) => ({ kind: 'use', text }) %}
  | "rename" ("the" | "this" | "our"):? "group" "to":? text
                                                {% ([, , , , text]) => ({ kind: 'renameGroup', text }) %}
  | archiving "group":? shortText               {% ([kind, , text]) => ({ kind, text }) %}
  | ("rename" "me" "to":? | "change" "my" "name" "to") text
                                                {% ([, text]) => ({ kind: 'rename', text }) %}
  | set ("timezone" | "time" "zone" | "tz") to text
                                                {% ([, , , text]) => ({ kind: 'zone', text }) %}
  | set "locale" to shortText                   {% ([, , , text]) => ({ kind: 'locale', text }) %}
  | set "default":? "currency" to shortText     {% ([, , , , text]) => ({ kind: 'currency', text }) %}
  | ("remind" | "nudge") people ("about" | "of" | "that" | "he" | "she" | "they") text
                                                {% ([, people]) => ({ kind: 'remind', people }) %}
  | ("mute" | "unmute") "this":? shortText      {% ([[verb], , text]) => ({ kind: verb.text + 'Group', text }) %}

create -> "new" | ("create" | "make" | "start" | "set" "up") "a":? "new":?
groupCalled -> called | "for" ("our" | "the" | "my" | "a"):?
called -> "called" | "named" | ":"
set -> ("set" | "change"):? ("my" | "the"):?
to -> ("to" | "is" | ":"):?

# Both give the index of the token at which the text begins.
text -> %any {% ([{ index }]) => index %} | text %any {% id %}
shortText -> %any {% ([{ index }]) => index %}
