# One line of a message: either a request, such as "balance", or a story about money.
#
# A "word" in quotes matches whatever its case or accents, and a %role matches a kind of token
# (src/language/english/syntax/tokens.ts). Rules only build the tree of src/language/syntax/tree.ts.

@preprocessor typescript
@{%
import * as alerts from './alerts.ts';
import * as make from './build.ts';
import { always, lexer, nth } from './build.ts';
import { extend, start } from './stories.ts';
%}
@lexer lexer

line ->
    story ending:?                              {% ([stories, end]) => ({ kind: 'stories', stories, asks: end === 'query' }) %}
  | ((greeting | courtesy | "sorry") mark:?):? choice closing
                                                {% ([, answer]) => ({ kind: 'answer', answer }) %}
  | opening:? request closing                   {% nth(1) %}
  | opening:? wordyRequest                      {% nth(1) %}
  | opening:? boardRequest closing              {% ([, request]) => ({ kind: 'board', request }) %}
  | opening:? wordyBoardRequest                 {% ([, request]) => ({ kind: 'board', request }) %}
  | smallTalk closing                           {% id %}
  | opening:? names closing                     {% ([, people]) => make.bareNames(people) %}
  | opening:? cue mark:? names closing          {% ([, cue, , people]) => make.bareNames(people, cue) %}

# What is picked out of a line that does not parse whole (src/language/english/keywords/).
looseField ->
    sum                                         {% ([quantity]) => ({ kind: 'amount', quantity }) %}
  | date                                        {% id %}

names -> name (separator person):*              {% ([first, more]) => [first, ...more.map(nth(1))] %}

opening -> (greeting | courtesy | politeAsk | cue | "now" | "just" | "then" | "great" | "cool" | "perfect" | "right" | %filler | %laughter) mark:? opening:?
closing -> (mark:? (courtesy | "then" | "now" | "again" | "for" "me" | %filler | %laughter | "x" | "xx" | "sorry")):? (mark:? courtesy):? mark:?
mark -> "," | "." | "!" | "?" | ":" | "-"

@include "stories.ne"
@include "verbs.ne"
@include "people.ne"
@include "amounts.ne"
@include "shares.ne"
@include "reasons.ne"
@include "dates.ne"
@include "repeats.ne"
@include "follow-ups.ne"
@include "chatter.ne"
@include "commands.ne"
@include "alerts.ne"
@include "board.ne"
