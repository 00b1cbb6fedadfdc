# How someone wants to be told of things, and reminding others.

alerting ->
    ("remind" | "nudge") people ("to" "pay" ("up" | "me" "back":?):?):?
                                                {% ([, people]) => ({ kind: 'remind', people }) %}
  | "send" people "a" "reminder"                {% ([, people]) => ({ kind: 'remind', people }) %}
  | "send" "a":? "reminder" "to" people         {% ([, , , , people]) => ({ kind: 'remind', people }) %}
  | show:? "my":? (alerts "settings":? | "digest" | quiet | "settings" | "preferences" | "prefs")
                                                {% always({ kind: 'alerts' }) %}
  | (("mute" ("me" | "all" | "everything"):?) | "mute" "all":? alerts | turnOff "all":? alerts | alerts "off")
                                                {% always({ kind: 'alerts', mute: 1 }) %}
  | (("unmute" ("me" | "all" | "everything"):?) | "unmute" "all":? alerts | turnOn alerts | alerts "on")
                                                {% always({ kind: 'alerts', mute: 0 }) %}
  | (("send" ("me" | "my"):?):? alerts | ("alert" | "notify") "me") ("by" | "via" | "on" | "to" | "over") %word
                                                {% ([, , { text }], _, no) => text === 'off' ? no : { kind: 'alerts', channel: text } %}
  | (turnOff ("the" | "my"):? digest | digest "off")
                                                {% always({ kind: 'alerts', digest: 'off' }) %}
  | (turnOn "the":? digest | digest "on")       {% always({ kind: 'alerts', digest: 'weekly' }) %}
  | (wantDigest | set) digestWish:* digest ("to" | ":"):? (",":? digestWish):*
                                                {% ([, before, , , after], _, no) => alerts.digest([...before, ...after.map(nth(1))]) ?? no %}
  | (turnOff quiet | quiet "off")               {% always({ kind: 'alerts', quiet: 'off' }) %}
  | (set quiet | "no" alerts) ("from" | "between" | "to" | "are" | ":"):? hour ("-" | %minus | "to" | "until" | "till" | "and") hour
                                                {% ([, , from, , until], _, no) => alerts.quiet(from, until) ?? no %}
  | hints                                       {% always({ kind: 'hints' }) %}
  | (turnOff "the":? hints | "turn":? hints "off")
                                                {% always({ kind: 'hints', on: 0 }) %}
  | (turnOn "the":? hints | "turn":? hints "on")
                                                {% always({ kind: 'hints', on: 1 }) %}

hints -> "hints" | "suggestions" | "predictions" | "warnings"
alerts -> "alerts" | "notifications"
digest -> "digest" | "digests"
quiet -> "quiet" ("hours" | "time"):?
turnOff -> "turn" "off" | "disable" | "stop" | "cancel" | "no" "more":?
turnOn -> "turn" "on" | "enable" | "start" | "resume"
wantDigest -> (("send" | "give") "me":? | "i" "want") ("a" | "the" | "my"):?

digestWish ->
    cadence timeOfDay:?                         {% ([unit, part]) => ({ every: unit, ...(part && { part: part[0].text }) }) %}
  | ("every" | "each") timeOfDay                {% ([, [part]]) => ({ every: 'day', part: part.text }) %}
  | ("on" | "every" | "each"):? %word timeOfDay:?
                                                {% ([, name, part], _, no) => alerts.weekday(name, part?.[0]) ?? no %}
  | "on":? "the":? monthDay "day":? ("of" ("the" | "every" | "each") "month"):?
                                                {% ([, , dayOfMonth]) => ({ dayOfMonth }) %}
  | "at" hour                                   {% ([, hour]) => ({ hour }) %}
  | %clock                                      {% ([{ text }]) => ({ hour: text }) %}
  | ("only" | "instead" ("of" alerts):?)        {% always({ mute: 1 }) %}

cadence ->
    ("every" | "each" | "once" "a") ("day" | "week" | "month")
                                                {% ([, [{ text }]]) => text %}
  | "daily"                                     {% always('day') %}
  | "weekly"                                    {% always('week') %}
  | "monthly"                                   {% always('month') %}

monthDay -> ordinal {% id %} | "last" {% always(31) %}
hour -> (%clock | %number | "noon" | "midnight") {% ([[{ text }]]) => text %}
