# Phrases that aim a story at something said before: "actually", "change the taxi to", "not 100", "same again".
# The fields that come with them are read by the same rules as in a whole sentence.

followUp ->
    cue                                         {% id %}
  | aim                                         {% id %}
  | denial                                      {% id %}
  | inclusion                                   {% ([[people, pointer]]) => ({ kind: 'party', role: 'include', people, pointer }) %}
  | removal                                     {% ([[people, pointer]]) => ({ kind: 'party', role: 'except', people, pointer }) %}
  | adjustment                                  {% id %}
  | reversal                                    {% always({ kind: 'reverse' }) %}
  | oneOff                                      {% always({ kind: 'once' }) %}
  | copy                                        {% ([pointer]) => ({ kind: 'copy', pointer }) %}
  | ("in" | "to"):? %currency                   {% ([, token], _, no) => token.currency.unsure || token.opensPrice ? no : { kind: 'currency', token } %}
  | ("it" | "that") ("was" | "is" | "'s") list  {% ([, , people]) => ({ kind: 'party', role: 'meant', people }) %}
  | list "did"                                  {% ([people]) => ({ kind: 'act', verb: 'pay', subject: people }) %}

# A strong cue can only be a correction. A faint one as often opens news: "sorry, I paid 20 for gas".
cue ->
    ("sorry" | "soz" | "oops" | "whoops" | "woops" | "oopsie" | "apologies" | "my" "apologies" | "oh" ("no" | "dear"))
                                                {% always({ kind: 'cue', strength: 'faint' }) %}
  | ("actually" | "wait" | "hang" "on" | "hold" "on" | "my" "bad" | "turns" "out" | "it" "turns" "out" | "in" "fact" | checked)
                                                {% always({ kind: 'cue', strength: 'weak' }) %}
  | ("no" | "nope" | "nah")                     {% always({ kind: 'cue', strength: 'weak', opens: true }) %}
  | (meant | shouldBe | mistake | "correction" | "instead" | "scratch" "that" | "make" ("that" | "it" | "this") | "let's" ("make" "it" | "say"))
                                                {% always({ kind: 'cue', strength: 'strong' }) %}
  | ("has" | "is" | "'s"):? ("went" | "goes" | "gone" | "going") ("up" | "down") "to":?
                                                {% always({ kind: 'cue', strength: 'strong', onward: true }) %}
  | ("has":? ("increased" | "changed" | "dropped" | "risen" | "rose") | "increases" | "changes" | "drops" | "rises") "to"
                                                {% always({ kind: 'cue', strength: 'strong', onward: true }) %}

checked -> "i":? "just":? ("double":? "checked" | "found" | "looked" "at") ("the" | "my") ("receipt" | "bill" | "statement" | "bank" ("app" | "statement"):?) "again":?
  | "the":? "receipt" "says" | "i":? "just":? ("realized" | "realised" | "remembered" | "noticed" | "checked") "that":?
meant -> "i":? ("meant" | "mean") ("to" ("say" | "type" | "write" | "put")):?
shouldBe -> ("should" | "must" | "needs" "to" | "need" "to" | "has" "to") ("actually" | "only" | "just"):? ("be" | "have" "been" | "say" | "read")
  | "should've" "been" | ("was" | "is"):? ("supposed" | "meant") "to" "be"
mistake -> "typo" | "my" "mistake" | "i" "made" "a" ("mistake" | "typo") | "i" ("messed" | "screwed") ("that" | "it"):? "up"
  | ("that's" | "it's" | ("that" | "this" | "it") ("is" | "was")):? ("wrong" | "incorrect" | "not" ("right" | "correct") | "not" "quite" "right":?) field:?
  | "i":? ("got" | "had" | "put" | "typed" | "entered") ("that" | "it" | "the" field) "wrong"
  | "i":? ("mistyped" | "misread" | "fat" "fingered") ("that" | "it"):? | "fat" "fingers"

aim ->
    change pointer:? (":" | "to" | "into" | "so" "that":? | "as"):?
                                                {% ([, pointer, to], _, no) => pointer || to ? { kind: 'aim', pointer: pointer ?? {}, isOrder: true } : no %}
  | change pointer:? "'s":? "the":? field (":" | "to"):?
                                                {% ([, pointer, , , field]) => ({ kind: 'aim', pointer: pointer ?? {}, field, isOrder: true }) %}
  | change "the":? field ("of" | "on" | "for") pointer (":" | "to"):?
                                                {% ([, , field, , pointer]) => ({ kind: 'aim', pointer, field, isOrder: true }) %}
  | change pointer:? "from" price "to"          {% ([, pointer, , price]) => ({ kind: 'aim', pointer: { ...pointer, price }, isOrder: true }) %}
  | ("make" | "redo") (describedIou | markedIou)
                                                {% ([, [pointer]]) => ({ kind: 'aim', pointer, isOrder: true }) %}
  | ("rename" | "relabel" | "call" | "label") (thatIou | markedIou) ("to" | "as"):?
                                                {% ([, [pointer]]) => ({ kind: 'aim', pointer, field: 'reason', isOrder: true }) %}
  | ("on" | "for" | "in" | "about" | "re"):? (markedIou | thatOne)
                                                {% ([, [pointer]]) => ({ kind: 'aim', pointer }) %}
  | "the":? field ("is" | "was" | ":")          {% ([, field], _, no) => field === 'reason' || field === 'date' ? { kind: 'aim', pointer: {}, field } : no %}

change -> "change" | "edit" | "correct" | "fix" | "update" | "amend" | "adjust" | "modify" | "set" | "switch" | "bump" | "move"

field ->
    ("amount" | "total" | "price" | "cost" | "figure" | "number")
                                                {% always('amount') %}
  | ("reason" | "description" | "name" | "label" | "title")
                                                {% always('reason') %}
  | ("date" | "day")                            {% always('date') %}
  | ("payer" | "person" | "who" "paid")         {% always('payer') %}
  | ("currency" | "split")                      {% always('other') %}

pointer ->
    numbered                                    {% ([iou]) => ({ iou }) %}
  | thatIou                                     {% id %}
  | describedIou                                {% id %}
  | numbered ",":? "(":? describedIou ")":?     {% ([iou], _, no) => ({ iou }) %}
  | describedIou ",":? "(":? markedIou ")":?    {% nth(3) %}

markedIou -> ("#" | ("iou" | "number" | "entry" | "expense" | "item") "#":?) %number
                                                {% ([mark, token], _, no) => make.markedIou(mark.flat(2)[0], token, no) %}

thatIou -> ("that" | "it" | "this")             {% always({}) %}
  | thatOne                                     {% id %}

thatOne ->
    ("that" | "this") record justMade:?         {% always({}) %}
  | ("the" | "my" | "that"):? ("last" | "latest" | "previous" | "most" "recent") record
                                                {% always({ which: 'last' }) %}

record -> "one" | "iou" | "entry" | "expense" | "item" | "transaction" | "message" | "charge"
justMade -> "i" "just":? ("added" | "entered" | "logged" | "sent" | "recorded" | "put" "in" | "did")

describedIou ->
    pointerHead:? price:? words record:? justMade:?
                                                {% ([head, price, words], _, no) => make.describedIou(words, head, price, no) %}
  | pointerHead price (record | "payment"):? justMade:?
                                                {% ([head, price]) => ({ ...head, price }) %}
  | pointerHead:? price:? ("payment" | "repayment" | "transfer") (("to" | "from") %member):?
                                                {% ([head, price, , other]) => ({ ...head, price: price ?? undefined, isPayment: true, ...(other && { owner: make.member(other[1].text) }) }) %}
  | ("the" | "that" | "my"):? ranked record:?   {% ([, which]) => ({ which }) %}
  | "one" "of" ("them" | "those" | "the" "two") {% always({ which: 'twin' }) %}
  | owner record                                {% ([owner]) => ({ owner }) %}

pointerHead ->
    ("the" | "that" | "this" | "our") ranked:?  {% ([, which]) => ({ which: which ?? undefined }) %}
  | ranked                                      {% ([which]) => ({ which }) %}
  | "one" "of" "the"                            {% always({ which: 'twin' }) %}
  | owner ranked:?                              {% ([owner, which]) => ({ owner, which: which ?? undefined }) %}

ranked ->
    ("first" | "earlier" | "older" | "original" | "old")
                                                {% always('first') %}
  | ("last" | "latest" | "later" | "newer" | "recent")
                                                {% always('last') %}
  | ("second" | "2nd" | "duplicate" | "duplicated" | "dupe" | "dup" | "double" | "extra")
                                                {% always('twin') %}

# What was wrong: "not 100", "instead of dinner". A denied person is a party.
denial ->
    insteadOf price (each | inAll):?            {% ([, price]) => ({ kind: 'denial', price }) %}
  | insteadOf (%currency | day | each | inAll | frequency | "the" "other" "way" around:?)
                                                {% always({ kind: 'denial' }) %}
  | insteadOf "for":? words                     {% ([, , words], _, no) => make.deniedReason(words, no) %}
  | ("instead" "of" | "rather" "than") list     {% ([, people]) => ({ kind: 'party', role: 'denied', people }) %}
  | ("wasn't" | "isn't" | ("was" | "is") "not") price
                                                {% ([, price]) => ({ kind: 'denial', price }) %}
  # "I said 15, not 50" and "I typed 100 instead of 10" put the wrong figure in different places.
  | "i":? "accidentally":? misspoke price insteadOf price
                                                {% ([, , , price, , other]) => ({ kind: 'denial', price, other }) %}
  | "i" "accidentally":? ("said" | "typed" | "wrote" | "entered") price
                                                {% ([, , , price]) => ({ kind: 'denial', price }) %}

insteadOf -> "not" | "instead" "of" | "rather" "than"
misspoke -> "said" | "typed" | "wrote" | "entered" | "put"

# Both give the people, and the IOU if one is pointed out.
inclusion ->
    ("add" | "include" | "put" | "count") list ("back":? ("to" | "in" | "on" | "into" | "onto" | "in" "on") pointer | "back":? "in")
                                                {% ([, people, place]) => [people, place[2]] %}
  | ("include" | "including" | "plus" | "i":? "forgot" ("about" | "to" ("add" | "include")):?) list
                                                {% ([, people], _, no) => people.every(make.isName) ? [people] : no %}
  | list (tookPartToo | alsoWord | shouldBe ("in" "on":? | "included" "in":? | "on" | "part" "of"))
                                                {% ([people], _, no) => people.every(make.isName) ? [people] : no %}

alsoWord -> "too" | "as" "well" | "also"
tookPartToo -> wasThere alsoWord | "also" wasThere | ("was" | "were" | "is") "also" ("there" | "in") | "joined" ("us" | "in"):? alsoWord:?
  | "was" "there" | "did" ("come" | "go" | "join" | "eat") | ("is" | "was") "included" | ("is" | "was") "missing"
wasThere -> ("was" | "were" | "is" | "are" | "'s") ("there" | "in" | "with" "us") | "came" "along":? | "went" | "ate" | "had" "some" | "shares" ("it" | "that"):?

removal ->
    ("take" | "remove" | "drop" | "exclude" | "leave" | "keep" | "cut" | "get") list ("off" "of":? | "out" "of" | "from") (pointer | theSplit)
                                                {% ([, people, , [pointer]]) => [people, pointer] %}
  | ("take" | "cut") list ("off" | "out")       {% ([, people]) => [people] %}
  | ("take" ("off" | "out") | "remove" | "drop") list
                                                {% ([, people], _, no) => people.every(make.isKnown) ? [people] : no %}
  | list notIn ("at" | "in" "on":? | "on" | "part" "of" | "included" "in" | ("paying" | "charged") "for") (pointer | theSplit)
                                                {% ([people, , , [pointer]]) => [people, pointer] %}
  | list ("shouldn't" | "should" "not" | ("doesn't" | "don't") ("need" | "have") "to") ("pay" | "owe" | "share" | "chip" "in") "anything":? ("for":? pointer):?
                                                {% ([people, , , , place]) => [people, place?.[1]] %}

notIn -> "wasn't" "even":? | "weren't" | "isn't" | "aren't" | ("was" | "were" | "is" | "'s" | "am") "not" | ("shouldn't" | "should" "not") ("be" | "have" "been")
theSplit -> ("the" | "that" | "this") "split"   {% always({}) %}

adjustment ->
    "add" "another":? extraSize ("to" | "onto" | "on" "top" "of") pointer
                                                {% ([, , money, , pointer]) => ({ kind: 'extra', money, added: true, pointer }) %}
  | ("take" | "knock" | "subtract" | "deduct") extraSize ("off" "of":? | "from") pointer:?
                                                {% ([, money, , pointer]) => ({ kind: 'extra', money, added: true, isDeducted: true, pointer: pointer ?? {} }) %}
  | ("it" | "that") "was" "actually":? extraSize ("more" | "less")
                                                {% ([, , , money, [{ text }]]) => ({ kind: 'extra', money, added: true, isDeducted: text === 'less', pointer: {} }) %}

reversal -> ("it's" | "that's" | "i":? ("got" | "had") ("it" | "that") | "you" ("got" | "have") "it"):? ("the":? ("other" "way" | "wrong" "way") around:? | "backwards" | "reversed" | "the" ("opposite" | "reverse"))
  | ("swap" | "flip" | "reverse" | "switch") ("it" | "that" | "them") around:? | "vice" "versa"
around -> "round" | "around"

oneOff -> ("just" | "only") ("once" | "the" "once" | "this" "once") | ("it's" | "that's"):? "just":? "a":? ("one" "off" | "one-off" | "one" "time" "thing":? | "one-time")
  | "not" ("recurring" | "repeating") | ("doesn't" | "shouldn't" | "does" "not") "repeat"

# Gives the IOU that is copied.
copy ->
    "the":? "same" ("again" | "thing" "again":? | "amount" | "people" | "split" | "deal" | "group"):? (asBefore | "as" pointer):?
                                                {% ([, , , as]) => as?.[1]?.iou !== undefined || as?.[1]?.first !== undefined ? as[1] : {} %}
  | ("ditto" | "another" "one" | "one" "more" | "the" "usual")
                                                {% always({}) %}
  | ("repeat" | "copy" | "duplicate") (thatIou | markedIou)
                                                {% ([, [pointer]]) => pointer %}

asBefore -> "as" ("before" | "usual" | "always" | "yesterday" | "earlier" | "last" ("time" | "night" | calendarUnit))
                                                {% always([]) %}
