# Amounts: "12", "€12,50", "twenty five bucks", "3*4.50", "half of 45", "a beer", and tips on top.

amount ->
    amountIntro:? article:? sum amountEnd:?     {% ([intro, article, quantity, end]) => ({ kind: 'amount', money: { kind: 'sum', quantity }, intro: intro ?? undefined, describes: article !== null, ...end }) %}
  | "for":? owners sum                         {% ([, owners, quantity]) => ({ kind: 'amount', money: { kind: 'sum', quantity }, owners, describes: true }) %}
  | "another":? counted amountEnd:?             {% ([, money, end]) => ({ kind: 'amount', money, ...end }) %}
  | part amountEnd:?                            {% ([money, end]) => ({ kind: 'amount', money, ...end }) %}

amountIntro -> ("for" | "at" | "of" | "on")      {% ([[{ text }]]) => text %}
article -> "a" | "an" | "the" | "that" | "our" | "another" | "an" "extra" | "exactly" | "like" | "a" "total" "of" | "the" ("full" | "whole" | "last" | "remaining" | "other")

amountEnd ->
    each                                        {% always({ each: true }) %}
  | inAll                                       {% always({ inAll: true }) %}
  | ("more" | "even" | "flat" | "exactly" | "of" ("it" | "that"))
                                                {% always({}) %}

each -> "each" | "apiece" | "a" ("piece" | "head" | "person" | "pop") | ("per" | "/") ("person" | "head" | "each")
inAll -> "total" | "in" ("total" | "all") | "altogether" | "together" | "combined" | "all" ("in" | "together") | "between" "them"

money ->
    sum                                         {% ([quantity]) => ({ kind: 'sum', quantity }) %}
  | counted                                     {% id %}

counted ->
    (%number | spelt) (%unit | %content)        {% ([[count], [noun]]) => ({ kind: 'counted', quantity: typeof count === 'number' ? make.exact(count) : make.figure(count), noun }) %}
  | ("a" | "an") (%unit | %content)             {% ([, [noun]]) => ({ kind: 'counted', quantity: make.exact(1), noun }) %}

part ->
    fraction ("of" ("it" | "that" | "the" "total")):?
                                                {% ([fraction]) => ({ kind: 'part', fraction }) %}
  | "for":? ("all" "of" "it" | "it" "all" | "the" ("whole" | "full" | "entire") ("thing" | "amount") | "the" "lot")
                                                {% always({ kind: 'part', fraction: make.exact(1) }) %}
  | (("the" ("rest" | "remainder" | "other" "half" | "remaining":? "balance" | "difference") | "everything" | owner ("debt" | "balance" | "tab")) ("of":? whatIsOwed):? | whatIsOwed)
                                                {% always({ kind: 'rest' }) %}
  | fraction "of" (whatIsOwed | owner ("debt" | "balance" | "tab"))
                                                {% ([fraction]) => ({ kind: 'part', fraction }) %}
  | owner share                                 {% ([owner]) => ({ kind: 'share', owner }) %}

whatIsOwed -> ("what" | "all" | "the" ("money" | "amount")):? (%member | "i" | "he" | "she" | "they") ("owe" | "owes" | "owed") (%member | "me" | "him" | "her" | "them"):?
                                                {% ([head, , [verb]], _, no) => head || verb.text === 'owed' ? [] : no %}

fraction ->
    ("a" | "one"):? denominator                 {% ([, parts]) => make.exact(`1/${parts}`) %}
  | whole denominators                          {% ([count, parts]) => make.exact(`${count}/${parts}`) %}
  | percentage                                  {% ([quantity]) => make.percent(quantity) %}

denominator -> "half" {% always(2) %} | "third" {% always(3) %} | "quarter" {% always(4) %} | "fifth" {% always(5) %}
denominators -> "thirds" {% always(3) %} | "quarters" {% always(4) %} | "fifths" {% always(5) %}
percentage -> number ("%" | "percent" | "per" "cent")
                                                {% id %}

sum ->
    product                                     {% id %}
  | sum ("+" | "plus") product                  {% ([left, , right]) => make.operation(left, '+', right) %}
  | sum ("minus" | "less") product              {% ([left, , right]) => make.operation(left, '-', right) %}
  # "20-30" may be a guess rather than a subtraction.
  | sum %minus product                          {% ([left, , right]) => make.unsure(make.operation(left, '-', right)) %}

product ->
    price                                       {% id %}
  | product ("*" | "x" | "times") price         {% ([left, , right]) => make.operation(left, '*', right) %}
  | product ("/" | "divided" "by") price        {% ([left, , right]) => make.operation(left, '/', right) %}
  | fraction "of" article:? price               {% ([fraction, , , whole]) => make.operation(whole, '*', fraction) %}
  | "half" "the" price                          {% ([, , whole]) => make.operation(whole, '/', make.exact(2)) %}
  | %number "/" %number "of" article:? price    {% ([top, , bottom, , , whole]) => make.operation(make.operation(whole, '*', make.figure(top)), '/', make.figure(bottom)) %}

price ->
    number                                      {% id %}
  | %currency number                            {% ([currency, number], _, no) => currency.currency.leads ? make.priced(number, currency) : no %}
  | number "in":? %currency                     {% ([number, , currency], _, no) => currency.opensPrice ? no : make.priced(number, currency) %}
  # "3 $15 tickets"
  | whole %sign plainNumber                     {% ([count, sign, each], _, no) => sign.opensPrice ? make.priced(make.unsure(make.operation(make.exact(count), '*', each)), sign) : no %}
  | %sign number %currency                      {% ([, number, currency]) => make.priced(number, currency) %}
  | "a" %currency                               {% ([, currency], _, no) => currency.shape === 'word' ? make.priced(make.exact(1), currency) : no %}
  | "a" %currency overNine                      {% ([, currency, cents]) => make.withCents(make.exact(1), cents, currency) %}
  | "a" ("fiver" | "tenner")                    {% ([, [{ text }]]) => ({ kind: 'note', value: text === 'fiver' ? 5 : 10 }) %}
  | number minorUnit                            {% ([quantity, family]) => ({ kind: 'minor', quantity, family }) %}
  | number %currency "and":? whole minorUnit    {% ([units, currency, , cents]) => make.withCents(units, cents, currency) %}
  | number %currency whole                      {% ([units, currency, cents], _, no) => cents > 9 && cents < 100 && !currency.opensPrice ? make.withCents(units, cents, currency) : no %}

minorUnit ->
    ("cents" | "cent" | "c" | "¢")              {% always('cent') %}
  | ("p" | "pence")                             {% always('penny') %}

number ->
    plainNumber                                 {% id %}
  | plainNumber multiplier                      {% ([number, times]) => make.operation(number, '*', make.exact(times)) %}
  | "a" "grand"                                 {% always(make.exact(1000)) %}
  | spelt                                       {% ([value]) => make.exact(value) %}
  | whole "and" "a" "half"                      {% ([value]) => make.exact(value + 0.5) %}
  | spelt "grand"                               {% ([value]) => make.exact(value * 1000) %}
  # "Twelve fifty" is a lunch or a month's rent.
  | underHundred overNine                       {% ([high, low]) => make.unsure(make.exact((high * 100 + low) / 100), make.exact(high * 100 + low)) %}
  | "(" sum ")"                                 {% ([, inner]) => ({ kind: 'bracket', inner }) %}

plainNumber ->
    %number                                     {% ([token]) => make.figure(token) %}
  | %number %number %number:? %number:?         {% (groups, _, no) => make.spaced(groups.filter(Boolean), no) %}

multiplier ->
    "hundred"                                   {% always(100) %}
  | ("k" | "grand" | "thousand")                {% always(1e3) %}
  | ("lakh" | "lakhs")                          {% always(1e5) %}
  | ("million" | "mil")                         {% always(1e6) %}

whole ->
    %number                                     {% make.integer %}
  | underHundred                                {% id %}

spelt ->
    underThousand                               {% id %}
  | thousands                                   {% id %}
  | thousands "and":? underThousand             {% ([thousands, , rest]) => thousands + rest %}

thousands -> (underThousand | "a") "thousand"   {% ([[count]]) => (typeof count === 'number' ? count : 1) * 1000 %}
hundreds -> (underHundred | "a") "hundred"      {% ([[count]]) => (typeof count === 'number' ? count : 1) * 100 %}

underThousand ->
    underHundred                                {% id %}
  | hundreds                                    {% id %}
  | hundreds "and":? underHundred               {% ([hundreds, , rest]) => hundreds + rest %}

underHundred ->
    (%ones | %tens)                             {% ([[word]]) => make.spelt(word) %}
  | %tens %ones                                 {% ([tens, ones], _, no) => make.spelt(ones) < 10 ? make.spelt(tens) + make.spelt(ones) : no %}

overNine -> underHundred                        {% ([value], _, no) => value > 9 ? value : no %}

extra ->
    ("+" | "plus") an:? extraSize surcharge:?  {% ([, , money, named], _, no) => named || money.kind === 'part' ? { kind: 'extra', money, added: true } : no %}
  | ("+" | "plus" | "add") (an | "the"):? surcharge "of":? extraSize {% ([, , , , money]) => ({ kind: 'extra', money, added: true }) %}
  | "the":? surchargeName ("was" | "of" | ":"):? extraSize
                                                {% ([, , , money]) => ({ kind: 'extra', money }) %}
  | ("minus" | "less" | "with") an:? extraSize ("discount" | "voucher" | "coupon" | "off")
                                                {% ([, , money]) => ({ kind: 'extra', money, added: true, isDeducted: true, unsure: true }) %}
  | "i":? "tipped" "another":? extraSize        {% ([, , , money]) => ({ kind: 'extra', money, added: true }) %}
  | ("i":? ("left" | "added" | "forgot") | "add" | "there" "was" "also":?) (an | "the"):? extraSize surcharge
                                                {% ([, , money]) => ({ kind: 'extra', money, added: true }) %}
  | "with":? an:? extraSize surcharge ("on" "top"):?
                                                {% ([, , money, , onTop]) => ({ kind: 'extra', money, added: onTop ? true : undefined }) %}
  | "including" (an | "the"):? extraSize surcharge
                                                {% ([, , money]) => ({ kind: 'extra', money, added: false }) %}
  | (("including" | "with" | "after") "the":? surcharges | surcharges ("included" | "including"))
                                                {% always({ kind: 'filler' }) %}

an -> "a" | "an"

extraSize ->
    price                                       {% ([quantity]) => ({ kind: 'sum', quantity }) %}
  | percentage                                  {% ([quantity]) => ({ kind: 'part', fraction: make.percent(quantity) }) %}

surcharges -> surcharge ("and" surcharge):?
surcharge -> (("for" | "in" | "as") ("the" | "a"):?):? surchargeName
surchargeName -> "tip" | "gratuity" | "tax" | "vat" | "service" "fee":? | "service charge" | ("delivery" | "booking" | "cleaning"):? ("fee" | "fees") | "delivery" | "shipping"
