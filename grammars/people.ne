# People, and the parts that they play.

party ->
    "to" people                                 {% ([, people]) => ({ kind: 'party', role: 'to', people }) %}
  | ("from" | "off" | "off" "of") people        {% ([, people]) => ({ kind: 'party', role: 'from', people }) %}
  | "by" people                                 {% ([, people]) => ({ kind: 'party', role: 'by', people }) %}
  | only:? ("for" | "on" "behalf" "of") only:? people only:?
                                                {% ([, , , people], _, no) => people[0].isPlace ? no : { kind: 'party', role: 'for', people } %}
  | "of" list                                   {% ([, people], _, no) => people.every(make.isKnown) ? { kind: 'party', role: 'for', people } : no %}
  | only:? "with" only:? people only:?          {% ([, , , people]) => ({ kind: 'party', role: 'with', people }) %}
  | only:? among only:? people only:?           {% ([, , , people]) => ({ kind: 'party', role: 'among', people }) %}
  | ("split" | "shared" | "divided") ("equally" | "evenly"):? "by" people
                                                {% ([, , , people]) => ({ kind: 'party', role: 'among', people }) %}
  | "not" ("by" | "to" | "from"):? list         {% ([, , people]) => ({ kind: 'party', role: 'denied', people }) %}
  | exclusion                                   {% ([people]) => ({ kind: 'party', role: 'except', people }) %}
  | ("it" "was"):? only people                  {% ([, , people]) => ({ kind: 'party', role: 'listed', people }) %}
  | people "only"                               {% ([people]) => ({ kind: 'party', role: 'listed', people }) %}
  | several                                     {% ([people]) => ({ kind: 'party', role: 'listed', people }) %}
  | several "all":? tookPart                            {% ([people]) => ({ kind: 'party', role: 'among', people }) %}
  | (%member | "me")                            {% ([[token]]) => ({ kind: 'party', role: 'addressed', people: [make.named(token)] }) %}

only -> "just" | "only"
among -> "between" | "among" | "amongst" | "across"
tookPart -> "had" | "ate" | "went" ("to" | "for" | "out" "for" | "out" "to"):? | "were" ("there" | "in") | "was" ("there" | "in") | "came" | "shared" "it":?

several -> people                               {% ([people], _, no) => people.length > 1 || ['all', 'others', 'we'].includes(people[0].kind) ? people : no %}

exclusion ->
    except list                                 {% nth(1) %}
  | ("leave" | "count" | "keep") list "out" ("of" ("it" | "this")):?
                                                {% nth(1) %}
  | ("leave" | "leaving") "out" list            {% nth(2) %}
  | because:? list absent                       {% nth(1) %}

except -> "except" "for":? | "excluding" | "exclude" | "without" | "minus" | "not" ("for" | "including" | "counting" | "with")
  | "no" | "apart" "from" | "other" "than" | "besides" | "bar" | "barring" | "sans" | "skip" | "don't" ("include" | "count" | "charge")

because -> "since" | "because" | "as"

absent -> ("wasn't" | "weren't" | "isn't" | ("was" | "were" | "is" | "'s") "not") "even":? ("there" | "home" | "here" | "in" | "included" | "around" | "drinking" | "eating" | "with" "us" | "involved" | "present")
  | ("shouldn't" | "should" "not") "be" ("included" | "charged" | "there" | "in")
  | ("was" | "were" | "is" | "are" | "'s"):? ("out" | "away" | "excluded" | "exempt" | "absent" | "out" "of" "town" | "sick")
  | ("didn't" | "doesn't" | "don't" | "did" "not") ("actually" | "even"):? ("come" "along":? | "go" | "join" "in":? | "eat" | "drink" | "use" | "have" | "want" | "ride" | "attend" | "take" "part" | "make" "it") ("any" "of":? | "it" | "us" | "anything" | "with" "us"):?
  | "skipped" "it":? | "stayed" ("home" | "in" | "back" | "behind") | "sat" ("it" | "this" "one"):? "out" | "opted" "out" | "had" ("none" | "nothing") | "bailed" | "missed" "it":?

people ->
    list                                        {% id %}
  | everyone                                    {% ([group]) => [group] %}
  | everyone (except | "but") list              {% ([group, , except]) => [{ ...group, except }] %}
  | speaker "and" everyone                      {% ([me, , group]) => [me, group] %}

list ->
    first                                       {% ([person]) => [person] %}
  | list separator person                       {% ([list, , person], _, no) => make.extendList(list, [person], no) %}
  | list ",":? "and" "i"                        {% ([list]) => [...list, { kind: 'speaker' }] %}
  | list (%member | "me" | "him" | "her")       {% ([list, [token]], _, no) => make.runOn(list, token, no) %}
  | list separator:? %crowd                     {% ([list, , { crowd }]) => [...list, ...crowd.map(make.member)] %}

separator -> "," | "and" | "," "and" | "+" | "/"

first ->
    person                                      {% id %}
  | "i"                                         {% always({ kind: 'speaker' }) %}

person ->
    name                                        {% id %}
  | speaker                                     {% id %}
  | ("he" | "him" | "himself" | "she" | "her" | "herself")
                                                {% always({ kind: 'pronoun', word: 'he' }) %}
  | ("they" | "them" | "both" "of" "them" | "them" "both")
                                                {% always({ kind: 'pronoun', word: 'they' }) %}
  | "each" "of" "them"                          {% always({ kind: 'pronoun', word: 'they', each: true }) %}
  | "you" ("two" | "both"):?                    {% always({ kind: 'pronoun', word: 'you' }) %}
  | weighted                                    {% id %}

# The manual's "2bob" and "7.5*alice". "20 bob" with a space is an amount and a name.
weighted ->
    %number (%member | %stranger | "me")        {% ([weight, [token]], _, no) => weight.end === token.start ? make.weighted(weight, token) : no %}
  | %number "*" (%member | %stranger | "me")    {% ([weight, , [token]]) => make.weighted(weight, token) %}

speaker -> ("me" | "myself")                    {% always({ kind: 'speaker' }) %}

name ->
    %member                                     {% ([{ text }]) => make.member(text) %}
  | %stranger                                   {% (words) => ({ kind: 'stranger', words }) %}
  | %stranger %stranger                         {% make.fullName %}
  | address                                     {% ([token]) => ({ kind: 'address', token }) %}
  | ("my" | "our") %relation ",":? (%member | %stranger)
                                                {% ([, , , [token]]) => make.named(token) %}

address -> (%email | %phone)                    {% ([[token]]) => token %}

everyone ->
    ("everyone" | "everybody" | "all" | "all" "of" "us" | "us" "all" | "we" "all" | ("the" | "our"):? ("whole" | "entire") household | ("everyone" | "everybody") ("here" | "in" "the" household))
                                                {% always({ kind: 'all' }) %}
  # "For the flat" is left to be a reason, which everyone shares anyway.
  | "the" household                             {% always({ kind: 'all', isPlace: true }) %}
  | ("all":? "the" | "all" | "us" | "the":? "same"):? whole "of" "us"
                                                {% ([, count]) => ({ kind: 'we', count }) %}
  | ("all" | "the") whole ("people" | "housemates" | "flatmates" | "roommates")
                                                {% ([, count]) => ({ kind: 'we', count }) %}
  | ("all" | "us") whole                        {% ([, count]) => ({ kind: 'we', count }) %}
  | ("both" "of" "us" | "us" "both")            {% always({ kind: 'we', count: 2 }) %}
  | ("we" | "us")                               {% always({ kind: 'we' }) %}
  | others                                      {% always({ kind: 'others' }) %}
  | "each" "of" "us"                            {% always({ kind: 'all', each: true }) %}
  | "each" "of" ("you" "guys":? | "y'all" | "the" "others")
                                                {% always({ kind: 'others', each: true }) %}

household -> "house" | "flat" | "apartment" | "household" | "group" | "gang" | "crew"

others -> ("everyone" | "everybody") "else" | "the" ("others" | "other" whole) | "the" "rest" "of" ("you" | "us" | "them")
  | "y'all" | "ye" | "yous" | "youse" | "you" ("guys" | "all" | "lads" | "people" | "lot" | "three" | "3") | "all" whole:? "of" ("you" | "y'all") | "the" whole "of" "you"

# "bob's", "my", "bob and carol's", "my and bob's".
owners ->
    owner                                       {% ([owner]) => [owner] %}
  | owners ("," | "and" | "+") owner            {% ([owners, , owner]) => [...owners, owner] %}
  | (%member | "me" | "mine") ("," | "and" | "+") owners
                                                {% ([[token], , owners]) => [make.named(token), ...owners] %}
  | owners "and" "mine"                         {% ([owners]) => [...owners, { kind: 'speaker' }] %}

owner ->
    %member "'s"                                {% ([{ text }]) => make.member(text) %}
  | "my"                                        {% always({ kind: 'speaker' }) %}
  | ("his" | "her")                             {% always({ kind: 'pronoun', word: 'he' }) %}
  | "their"                                     {% always({ kind: 'pronoun', word: 'they' }) %}
  | "your"                                      {% always({ kind: 'pronoun', word: 'you' }) %}
  | ("everyone's" | "everybody's")              {% always({ kind: 'all' }) %}
