# How an expense is divided: "4 ways", "60/40", "me 7, bob 9", "50% me", "bob 2 shares".

sharing ->
    portion                                     {% id %}
  | ("by" | "in" | "into"):? whole ("ways" | "way")
                                                {% ([, count]) => ({ kind: 'ways', count }) %}
  | ("between" | "among" | "by" | "in") whole "people":?
                                                {% ([, count]) => ({ kind: 'ways', count }) %}
  | ("in" "half" | "down" "the" "middle" | "half and half" | "fifty" "fifty")
                                                {% always({ kind: 'ways', count: 2 }) %}
  | ("went" | "going"):? ("halves" | "halfsies" | "dutch")
                                                {% always({ kind: 'ways', count: 2 }) %}
  | ("evenly" | "equally" | "even" "split" | "equal" ("split" | "shares"))
                                                {% always({ kind: 'ways' }) %}
  | ratio                                       {% ([weights]) => ({ kind: 'ratio', weights }) %}
  | each                                        {% always({ kind: 'each' }) %}

ratio ->
    %number ratioMark %number                   {% ([first, , second]) => [make.figure(first), make.figure(second)] %}
  | ratio ratioMark %number                     {% ([weights, , next], _, no) => weights.length < 8 ? [...weights, make.figure(next)] : no %}

ratioMark -> "/" | ":" | %minus

portion ->
    people portionLink:? size each:?            {% ([people, , size, each]) => ({ kind: 'portion', people, size, each: each !== null }) %}
  | (%member "'s" | "mine" | owner share) ("was" | "is" | ":"):? size
                                                {% ([[who], , size]) => ({ kind: 'portion', people: [who.kind ? who : make.named(who)], size }) %}
  # A plain "7 me" is left out: in "20 me 7 bob 9" it would pair every figure with the wrong name.
  | proportion ("for" | "to" | "on"):? people   {% ([size, , people]) => ({ kind: 'portion', people, size }) %}
  | price "of" ("it" | "that" | "which") ("was" | "is") ("for" people | owned)
                                                {% ([quantity, , , , whose]) => ({ kind: 'portion', people: whose.at(-1), size: { kind: 'sum', quantity } }) %}
  | (price | "half") ("was" | "is") owned       {% ([[size], , people]) => ({ kind: 'portion', people, size: size.kind ? { kind: 'sum', quantity: size } : { kind: 'part', fraction: make.exact('1/2') } }) %}
  | "the":? ("rest" | "remainder") ("is" | "was"):? (("for" | "on"):? people | owned)
                                                {% ([, , , whose]) => ({ kind: 'portion', people: whose.at(-1), size: { kind: 'rest' } }) %}

portionLink -> ":" | "=" | "-" | "had" | "gets" | "get" | "takes" | "take" | "counts" ("as" | "for"):? | "pays" | "pay" | "ate" | "used" | "stayed"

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
  | "x" number                                  {% ([, quantity]) => ({ kind: 'weight', quantity }) %}
  | ("double" | "twice")                        {% always({ kind: 'weight', quantity: make.exact(2) }) %}
  | "triple"                                    {% always({ kind: 'weight', quantity: make.exact(3) }) %}

shareUnit -> "share" | "shares" | "part" | "parts" | "portion" | "portions" | "x" | "night" | "nights" | "day" | "days"
share -> "share" | "half" | "part" | "portion" | "cut" | "third" | "quarter" | "shares"
