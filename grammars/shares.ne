# How an expense is divided: "4 ways", "60/40", "me 7, bob 9", "50% me", "bob 2 shares".

sharing ->
    portion                                     {% id %}
  | amountFirst (",":? amountFirst):+           {% ([first, more]) => ({ kind: 'portions', portions: [first, ...more.map(nth(1))] }) %}
  | ("by" | "in" | "into"):? whole ("ways" | "way")
                                                {% ([, count]) => ({ kind: 'ways', count }) %}
  | ("between" | "among" | "by" | "in") whole "people":?
                                                {% ([, count]) => ({ kind: 'ways', count }) %}
  | ("in" "half" | "down" "the" "middle" | "half and half" | "fifty" "fifty" | "half" "each")
                                                {% always({ kind: 'ways', count: 2 }) %}
  | ("went" | "going"):? ("halves" | "halfsies" | "dutch")
                                                {% always({ kind: 'ways', count: 2 }) %}
  | ("evenly" | "equally" | "even" "split" | "equal" ("split" | "shares" | "parts") | "an" ("even" | "equal") "split" | "even" | "equal")
                                                {% always({ kind: 'ways' }) %}
  | ratio                                       {% ([weights]) => ({ kind: 'ratio', weights }) %}
  | each                                        {% always({ kind: 'each' }) %}

# Alone, "7 me" is no portion: in "20 me 7 bob 9" it would pair every figure with the wrong name.
amountFirst -> price (%member | "me")           {% ([quantity, [name]]) => ({ kind: 'portion', people: [make.named(name)], size: { kind: 'sum', quantity } }) %}

ratio ->
    %number ratioMark %number                   {% ([first, , second]) => [make.figure(first), make.figure(second)] %}
  | ratio ratioMark %number                     {% ([weights, , next], _, no) => weights.length < 8 ? [...weights, make.figure(next)] : no %}

ratioMark -> "/" | ":" | %minus

portion ->
    people portionLink:? size each:?            {% ([people, , size, each]) => ({ kind: 'portion', people, size, each: each !== null }) %}
  | (%member "'s" | "mine" | owner share) ("was" | "is" | ":" | shouldBe):? ("only" | "just"):? size
                                                {% ([[who], , , size]) => ({ kind: 'portion', people: [who.kind ? who : make.named(who)], size }) %}
  | people "counts" ("as" | "for"):? (number | "double" {% always([make.exact(2)]) %})
                                                {% ([people, , , [quantity]]) => ({ kind: 'portion', people, size: { kind: 'weight', quantity } }) %}
  | proportion ("for" | "to" | "on"):? people   {% ([size, , people]) => ({ kind: 'portion', people, size }) %}
  | price "of" ("it" | "that" | "which") ("was" | "is") ("for" people | owned)
                                                {% ([quantity, , , , whose]) => ({ kind: 'portion', people: whose.at(-1), size: { kind: 'sum', quantity } }) %}
  | (price | "half") ("was" | "is") owned       {% ([[size], , people]) => ({ kind: 'portion', people, size: size.kind ? { kind: 'sum', quantity: size } : { kind: 'part', fraction: make.exact('1/2') } }) %}
  | "the":? ("rest" | "remainder") ("is" | "was"):? (("for" | "on" | ("split" | "shared"):? ("evenly" | "equally"):? among):? people | owned)
                                                {% ([, , , whose]) => ({ kind: 'portion', people: whose.at(-1), size: { kind: 'rest' } }) %}
  | ("split" "the" ("rest" | "remainder") | "the":? ("rest" | "remainder") ("is" | "gets"):? ("split" | "shared")) ("evenly" | "equally"):?
                                                {% always({ kind: 'portion', people: [{ kind: 'others' }], size: { kind: 'rest' } }) %}

portionLink -> ":" | "=" | "-" | "only":? "had" | "should" "only":? "pay" | "only" ("pays" | "stayed") | "stayed" ("for" | "only" | "just") | "was" "only":? "there" "for":? | "gets" | "get" | "takes" | "take" | "pays" | "pay" | "ate" | "used" | "stayed"

owned ->
    "mine"                                      {% always([{ kind: 'speaker' }]) %}
  | %member "'s"                                {% ([{ text }]) => [make.member(text)] %}

size ->
    price                                       {% ([quantity]) => ({ kind: 'sum', quantity }) %}
  | "(" price ")"                               {% ([, quantity]) => ({ kind: 'sum', quantity }) %}
  | proportion                                  {% id %}
  | "the":? "rest"                              {% always({ kind: 'rest' }) %}

proportion ->
    fraction                                    {% ([fraction]) => ({ kind: 'part', fraction }) %}
  | %number "/" %number                         {% ([top, , bottom]) => ({ kind: 'part', fraction: make.operation(make.figure(top), '/', make.figure(bottom)) }) %}
  | number shareUnit                            {% ([quantity]) => ({ kind: 'weight', quantity }) %}
  | number stayUnit                             {% ([quantity]) => ({ kind: 'weight', quantity, isStay: true }) %}
  | "x" number                                  {% ([, quantity]) => ({ kind: 'weight', quantity }) %}
  | ("double" | "twice")                        {% always({ kind: 'weight', quantity: make.exact(2) }) %}
  | "triple"                                    {% always({ kind: 'weight', quantity: make.exact(3) }) %}

shareUnit -> "share" | "shares" | "part" | "parts" | "portion" | "portions" | "x"
stayUnit -> "night" | "nights" | "day" | "days"
share -> "share" | "half" | "part" | "portion" | "cut" | "third" | "quarter" | "shares"
