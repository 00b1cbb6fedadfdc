# IOUs that come round again: "every 2 weeks", "monthly on the 1st", "from March until June".

repetition ->
    ("recurring" | "repeating" | "repeats" | "repeat"):? frequency
                                                {% ([, repeat]) => ({ kind: 'repeat', ...repeat }) %}
  | starting boundary ("on" | "onwards" | "onward"):?
                                                {% ([since, day]) => ({ kind: 'start', day, since }) %}
  | ("from" "now" "on" | "going" "forward" | "from" "here" "on" | "in" "future")
                                                {% always({ kind: 'start', day: { kind: 'now' } }) %}
  | "next" calendarUnit                         {% ([, unit]) => ({ kind: 'start', day: { kind: 'opening', unit, offset: 1 }, isBare: true }) %}
  | ("until" | "till" | "til" | "ending" "on":? | "up" "to") boundary
                                                {% ([, day]) => ({ kind: 'end', day }) %}
  | "for" ("the" "next"):? length               {% ([, , length]) => ({ kind: 'duration', length }) %}

frequency ->
    interval                                    {% ([every]) => ({ every }) %}
  # "120 a night" is as likely a price as a repeat.
  | ("a" | "per" | "/") timeUnit ("on" repeatDay):?
                                                {% ([, unit, on]) => ({ every: { count: 1, unit }, on: on?.[1], isRate: true }) %}
  | interval "on" repeatDay                     {% ([every, , on]) => ({ every, on }) %}
  | "on":? "the" ordinal "of" ("every" | "each") "month"
                                                {% ([, , day]) => ({ every: { count: 1, unit: 'month' }, on: { kind: 'calendar', day } }) %}
  | ("every" | "each") "other":? %weekday       {% ([, other, name]) => ({ every: { count: other ? 2 : 1, unit: 'week' }, on: { kind: 'weekday', weekday: make.weekday(name) } }) %}
  # It is twice a week to some.
  | ("biweekly" | "bi-weekly")                  {% always({ every: { count: 2, unit: 'week' }, unsure: true }) %}

interval ->
    ("every" | "each" | "once" "a") timeUnit
                                                {% ([, unit]) => ({ count: 1, unit }) %}
  | "every" whole timeUnit                      {% ([, count, unit]) => ({ count, unit }) %}
  | "every" ("other" | "second") timeUnit       {% ([, , unit]) => ({ count: 2, unit }) %}
  | "daily"                                     {% always({ count: 1, unit: 'day' }) %}
  | "weekly"                                    {% always({ count: 1, unit: 'week' }) %}
  | ("fortnightly" | ("every" | "a" | "per") "fortnight")
                                                {% always({ count: 2, unit: 'week' }) %}
  | ("monthly" | "mthly" | "pcm")               {% always({ count: 1, unit: 'month' }) %}
  | ("quarterly" | ("every" | "per") "quarter") {% always({ count: 3, unit: 'month' }) %}
  | ("yearly" | "annually")                     {% always({ count: 1, unit: 'year' }) %}

repeatDay ->
    "the" ordinal                               {% ([, day]) => ({ kind: 'calendar', day }) %}
  | %weekday                                    {% ([name]) => ({ kind: 'weekday', weekday: make.weekday(name) }) %}

# Gives true where the start must lie in the past.
starting ->
    (("starting" | "beginning" | "starts" | "start") ("on" | "from" | "in"):? | "from" | "as" "of" | "effective")
                                                {% always(false) %}
  | ("since" | "started" "on":?)                {% always(true) %}
