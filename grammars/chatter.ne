# Words around the money that change nothing.

chatter ->
    (courtesy | aside | method | %filler)       {% always({ kind: 'filler' }) %}
  | greeting                                    {% always({ kind: 'filler', opens: true }) %}
  | ("right" | "sure" | "well" "," | "now" "then" | "look" | "listen" | "yes" | "yup" | "great" | "cool" | "perfect" | "plus" | "then" | "but" | "next" | "iou")
                                                {% always({ kind: 'filler', opens: 'only' }) %}
  | (("this" "is" | "i'm" | "i" "am" | "my" "name" "is" | "it's") (%member | %stranger) "here":? | (%member | %stranger) "here") ("," | "." | "!" | "-")
                                                {% always({ kind: 'filler', opens: 'only' }) %}
  | politeAsk                                   {% always({ kind: 'request' }) %}
  | (%laughter | "rip")                         {% always({ kind: 'laughter' }) %}
  | ("in" "full" | "fully")                     {% always({ kind: 'inFull' }) %}
  | "back"                                      {% always({ kind: 'back' }) %}
  # "paid bob the 20 I owed him"
  | "that":? (%member | "i" | "he" | "she" | "they") ("owed" | "borrowed" | "lent") ("from":? (%member | "me" | "him" | "her" | "them")):?
                                                {% always({ kind: 'debtRecalled' }) %}

greeting -> ("hey" | "hi" | "hello" | "yo" | "hiya" | "heya" | "good":? "morning" | "good" ("afternoon" | "evening" | "day") | "dear") "again":? ("there" | "all" | "guys" | "everyone" | "team" | "folks" | "y'all" | bot):? | bot
  | "ok" | "okay" | "so" | "oh" | "ah" | "alright" | "also" | "and" | "um" | "oi" | "yeah" | "yep" | "uh" | "er" | "hmm" | "ooh" | "ohh" | "ahh" | "aw" | "k" | "kk" | "yay" | "g'day" | "howdy" | "ciao" | friends

friends -> "guys" | "lads" | "folks" | "mate" | "dude" | "bro" | "man" | "fam" | "team" | "friends" | "yaar" | "legend" | "babe" | "hun"

bot -> "bot" | "yootles" | "yootlesbot"

courtesy -> "please" | "kindly" | ("with" | "many"):? thanks | "bless" ("him" | "her" | "them") | "fair" "play" | "nice" "one" | "much" "appreciated" | ("best" | "kind"):? "regards"
thanks -> ("thanks" | "thank" "you" | "cheers" | "ta" | "tysm" | "thanks" "a" "lot") (bot | %member | friends | "all" | "again" | "so" "much" | "very" "much"):?

politeAsk -> (("can" | "could" | "would" | "will") "you" | ("can" | "could") ("we" | "i")) ("please" | "also" | "just" | "kindly"):* | "i" ("need" | "want" | "would" "like") ("you":? "to") | "i'd" "like" "you":? "to"

aside -> "btw" | "fyi" | "ps" | "psa" | "by" "the" "way" | "for" "the" "record" | "heads" "up" | "just" | "now" | "again" | "too" | "finally"
  | "as" ("well" | "usual" | "always" | "agreed" | "promised") | "still" | "anyway" | "no" "rush" | "xx" | "x" | "xoxo" | "update" | "done"
  | ("quick" | "just" "a" | "friendly"):? ("note" | "reminder") ("that" | "to" "self"):? | ("remember" | "don't" "forget") "that":?
  | ("log" | "record" | "add" | "put" "down" | "note" "down"  | "write" "down" | "mark" | "enter" | "make" "a" "note" "of":?) ("that" | "this" | "it") ("in" | "down"):? toTheList:?
  | ("put" | "write" | "note" | "jot") ("that" | "this" | "it") ("in" | "down" | toTheList) | toTheList
  | ("new" | "another" | "one" "more" | "first" | "next") ("expense" | "iou" | "entry" | "thing") | "let's" | "already" | "first" ("off" | "up")
  | "after" "all" | "so" "far" | "in" "the" "end" | "all" "told" | "as" "normal" | "like" "usual" | "this" ("week" | "month")
  | "add" | "log" | "in" | "for" "your" ("information" | "info" | "records") | "before" "i" "forget" | "i":? "almost":? "forgot" ("to" ("add" | "log" | "mention" | "say") ("this" | "it" | "that"):?):?
  | ("until" | "till" | "til") "payday" | "up" "front" | "upfront" | "in" "advance" | "this" "time" | "the" "other" ("day" | "night")
  | "it" | "that" | "this" | "for" ("it" | "that") | "it" "up"
  | ("we're" | "we" "are" | "we" "should" "be") ("all" | "now"):? ("even" | "square" | "good" | "quits" | "settled" "up":?) | "all" ("good" | "square")
  | "to" ("settle" "up":? | "square" "up")

toTheList -> ("to" | "on" | "in" | "into") ("the" | "our") ("list" | "ledger" | "tab" | "books" | "tracker" | "group" | "total")

method -> ("in" | "with" | "by" | "via" | "on" | "over" | "through" | "using"):? ("cash" | "venmo" | "zelle" | "paypal" | "revolut" | "cashapp" | "cash" "app" | "bank" "transfer" | "apple" "pay" | "wise" | "monzo" | "upi" | "gpay" | "e-transfer" | "etransfer" | "payid" | "interac" | "direct" "debit" | "standing" "order")
  | ("with" | "by" | "on") "card" | ("by" | "via") ("check" | "cheque" | "transfer" | "bank")
