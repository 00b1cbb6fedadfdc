# Words around the money that change nothing.

chatter ->
    (courtesy | aside | method)                 {% always({ kind: 'filler' }) %}
  | greeting                                    {% always({ kind: 'filler', opens: true }) %}
  | ("right" | "sure" | "well" "," | "now" "then" | "look" | "listen")
                                                {% always({ kind: 'filler', opens: 'only' }) %}
  | politeAsk                                   {% always({ kind: 'request' }) %}
  | ("lol" | "lmao" | "haha" | "hahaha" | "ugh" | "oof" | "ouch" | "yikes" | "smh" | "rip" | "wow" | "omg" | "damn" | "sigh")
                                                {% always({ kind: 'laughter' }) %}
  | "back"                                      {% always({ kind: 'back' }) %}
  # "paid bob the 20 I owed him"
  | "that":? (%member | "i" | "he" | "she" | "they") ("owed" | "borrowed" | "lent") ("from":? (%member | "me" | "him" | "her" | "them")):?
                                                {% always({ kind: 'debtRecalled' }) %}

greeting -> ("hey" | "hi" | "hello" | "yo" | "hiya" | "heya" | "good":? "morning" | "dear") ("there" | "all" | "guys" | "everyone" | "team" | "folks" | "y'all" | bot):? | bot
  | "ok" | "okay" | "so" | "oh" | "ah" | "alright" | "also" | "and" | "um" | "oi" | "yeah" | "yep" | "sorry" | "soz" | "oops" | "whoops" | "yay" | "g'day" | "howdy" | "ciao" | friends

friends -> "guys" | "lads" | "folks" | "mate" | "dude" | "bro" | "man" | "fam" | "team" | "friends" | "yaar" | "legend" | "babe" | "hun"

bot -> "bot" | "yootles" | "yootlesbot"

courtesy -> "please" | "kindly" | ("with" | "many"):? thanks | "bless" ("him" | "her" | "them") | "fair" "play" | "nice" "one" | "much" "appreciated" | ("best" | "kind"):? "regards"
thanks -> ("thanks" | "thank" "you" | "cheers" | "ta" | "tysm" | "thanks" "a" "lot") (bot | %member | friends | "all" | "again" | "so" "much" | "very" "much"):?

politeAsk -> ("can" | "could" | "would") "you" "please":?

aside -> "btw" | "fyi" | "ps" | "psa" | "by" "the" "way" | "for" "the" "record" | "heads" "up" | "just" | "now" | "again" | "too" | "finally"
  | "as" ("well" | "usual" | "always" | "agreed" | "promised") | "still" | "anyway" | "no" "rush" | "xx" | "x" | "xoxo" | "update" | "done"
  | ("quick" | "just" "a" | "friendly"):? ("note" | "reminder") ("that" | "to" "self"):? | ("remember" | "don't" "forget") "that":?
  | ("log" | "record" | "add" | "put" "down" | "note" "down" | "write" "down" | "mark") ("that" | "this" | "it")
  | "add" | "log" | "in" | "for" "your" ("information" | "info" | "records") | "before" "i" "forget" | "i":? "almost":? "forgot" ("to" ("add" | "log" | "mention" | "say") ("this" | "it" | "that"):?):?
  | ("until" | "till" | "til") "payday" | "up" "front" | "upfront" | "in" "advance" | "in" "full" | "this" "time" | "the" "other" ("day" | "night")
  | "it" | "that" | "this" | "for" ("it" | "that") | "it" "up"
  | "we're" ("all" | "now"):? ("even" | "square" | "good") | "all" ("good" | "square")

method -> ("in" | "with" | "by" | "via" | "on" | "over" | "through" | "using"):? ("cash" | "venmo" | "zelle" | "paypal" | "revolut" | "cashapp" | "cash" "app" | "bank" "transfer" | "apple" "pay" | "wise")
  | ("with" | "by" | "on") "card" | "by" ("check" | "cheque" | "transfer")
