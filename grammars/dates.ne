# When it happened, and the stretches of time that a history can cover.

date -> ("on" | "back" ("on" | "in") | "from" | "dated"):? day
                                                {% ([, day]) => ({ kind: 'date', day }) %}

day ->
    ("today" timeOfDay:? | "tonight" | "earlier" "today":? | "this" timeOfDay | "just" "now")
                                                {% always({ kind: 'ago', count: 0, unit: 'day' }) %}
  | ("yesterday" timeOfDay:? | "last" "night")  {% always({ kind: 'ago', count: 1, unit: 'day' }) %}
  | "the":? ("day" "before" "yesterday" | "night" "before" "last")
                                                {% always({ kind: 'ago', count: 2, unit: 'day' }) %}
  | length ("ago" | "back")                     {% ([length]) => ({ kind: 'ago', ...length }) %}
  | "last" calendarUnit                         {% ([, unit]) => ({ kind: 'ago', count: 1, unit }) %}
  | ("last" | "this" "past" | "over" "the") "weekend"
                                                {% always({ kind: 'weekday', weekday: 6, side: 'last' }) %}
  | %weekday timeOfDay:?                        {% ([name]) => ({ kind: 'weekday', weekday: make.weekday(name) }) %}
  | ("last" | "this" "past") %weekday timeOfDay:?
                                                {% ([, name]) => ({ kind: 'weekday', weekday: make.weekday(name), side: 'last' }) %}
  | (%weekday ",":?):? calendarDay              {% nth(1) %}

calendarDay ->
    %date                                       {% ([token]) => make.numericDate(token) %}
  | dayNumber "/" dayNumber                     {% ([first, , second], _, no) => first > 12 && second > 12 ? no : { kind: 'numeric', first, second } %}
  | month "the":? dayOfMonth year:?             {% ([month, , day, year]) => ({ kind: 'calendar', month, day, year: year ?? undefined }) %}
  | "the":? dayOfMonth "of":? month year:?      {% ([, day, , month, year]) => ({ kind: 'calendar', month, day, year: year ?? undefined }) %}
  | "the" ordinal                               {% ([, day]) => ({ kind: 'calendar', day }) %}

# Where something starts or ends, a month or a coming day will do as well.
boundary ->
    day                                         {% id %}
  | wholeMonth                                  {% id %}
  | "now"                                       {% always({ kind: 'ago', count: 0, unit: 'day' }) %}
  | "tomorrow"                                  {% always({ kind: 'ago', count: -1, unit: 'day' }) %}
  | "next" %weekday                             {% ([, name]) => ({ kind: 'weekday', weekday: make.weekday(name), side: 'next' }) %}
  | ("next" | "the":? "end" "of" ("the" | "this"):?) calendarUnit
                                                {% ([, unit]) => ({ kind: 'opening', unit, offset: 1 }) %}
  | "this" calendarUnit                         {% ([, unit]) => ({ kind: 'opening', unit, offset: 0 }) %}

wholeMonth -> month year:?                      {% ([month, year]) => ({ kind: 'calendar', month, year: year ?? undefined }) %}

month -> %month ".":?                           {% ([name]) => make.month(name) %}
year -> ",":? %number                           {% ([, { text }], _, no) => /^(19|20)\d\d$/.test(text) ? Number(text) : no %}
dayOfMonth -> (dayNumber | ordinal)             {% ([[day]]) => day %}
dayNumber -> %number                            {% ([{ text }], _, no) => /^(0?[1-9]|[12]\d|3[01])$/.test(text) ? Number(text) : no %}

ordinal ->
    %ordinal                                    {% ([{ text }]) => Number.parseInt(text, 10) %}
  | "first"                                     {% always(1) %}

timeOfDay -> "morning" | "afternoon" | "evening" | "night" | "arvo"

length ->
    whole timeUnit                              {% ([count, unit]) => ({ count, unit }) %}
  | "a" timeUnit                                {% ([, unit]) => ({ count: 1, unit }) %}
  | "a":? "couple" "of":? timeUnit              {% ([, , , unit]) => ({ count: 2, unit }) %}
  | "a" "fortnight"                             {% always({ count: 2, unit: 'week' }) %}

timeUnit ->
    ("day" | "days" | "night" | "nights")       {% always('day') %}
  | ("week" | "weeks")                          {% always('week') %}
  | ("month" | "months")                        {% always('month') %}
  | ("year" | "years")                          {% always('year') %}

calendarUnit -> ("week" | "month" | "year")     {% ([[{ text }]]) => text %}

period ->
    ("for" | "from" | "in"):? ("this" | "last") calendarUnit
                                                {% ([, [which], unit]) => ({ kind: 'calendar', unit, offset: which.text === 'last' ? -1 : 0 }) %}
  | ("for" | "from" | "in" | "over"):? "the":? ("last" | "past") length
                                                {% ([, , , length]) => ({ kind: 'past', length }) %}
  | "since" boundary                            {% ([, day]) => ({ kind: 'since', day }) %}
  | ("for" | "from" | "in" | "on"):? (day | wholeMonth)
                                                {% ([, [day]], _, no) => day.kind === 'ago' && day.unit !== 'day' ? no : { kind: 'during', day } %}
