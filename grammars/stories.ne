# A story is phrases in any order: "taxi | 30 | paid by carol | for me and dan".
# Which phrases belong together, and whether they add up to an IOU, is decided in src/language/english/meaning/.

story -> closedStory | openStory

# A reason is free text, so one never follows another: there would be no telling where the first ended.
closedStory ->
    placedPhrase                                {% ([phrase], _, no) => start(phrase, no) %}
  | "(" placedPhrase                            {% ([, phrase], _, no) => start(phrase, no) %}
  | story gap placedPhrase                      {% ([story, gap, phrase], _, no) => extend(story, gap, phrase, no) %}
  | openStory "+" placedPhrase                  {% ([story, , phrase], _, no) => extend(story, 'and', phrase, no) %}
  | openStory "plus" placedPhrase               {% ([story, , phrase], _, no) => extend(story, 'and', phrase, no) %}

openStory ->
    placedReason                                {% ([reason], _, no) => start(reason, no) %}
  | closedStory gap placedReason                {% ([story, gap, reason], _, no) => extend(story, gap, reason, no) %}
  | openStory stop placedReason                 {% ([story, , reason], _, no) => extend(story, 'stop', reason, no) %}

placedPhrase -> phrase                          {% ([phrase], at) => [phrase, at] %}
placedReason -> reason                          {% ([reason], at) => [reason, at] %}

phrase ->
    act                                         {% id %}
  | amount                                      {% id %}
  | extra                                       {% id %}
  | party                                       {% id %}
  | sharing                                     {% id %}
  | date                                        {% id %}
  | repetition                                  {% id %}
  | followUp                                    {% id %}
  | chatter                                     {% id %}

gap ->
    null                                        {% always('none') %}
  | pause                                       {% always('pause') %}
  | (pause | stop):? conjunction                {% always('and') %}
  | stop                                        {% always('stop') %}
  | "?"                                         {% always('query') %}

pause -> "," | ":" | "-" | "(" | ")" | ")" "," | ")" ":" | "=" | "|" | "->"
stop -> ")":? ("." | "!")
conjunction -> "and" | "and" "then" | "then" | "so" | "but"

ending ->
    (stop | ")" | ",")                          {% always('stop') %}
  | "?"                                         {% always('query') %}
