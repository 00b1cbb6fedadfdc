# What it was for. This is free text, but only of words that cannot change the money: a member's name,
# a second amount, a negation or a condition has no role here (src/language/english/words/vocabulary.ts).

reason ->
    reasonIntro:? words                         {% ([intro, words], _, no) => make.reason(words, { intro: intro ?? undefined }, no) %}
  | reasonIntro:? %quoted                       {% ([intro, { index }]) => ({ kind: 'reason', first: index, last: index, intro: intro ?? undefined }) %}
  | reasonIntro:? owners words                  {% ([intro, owners, words], _, no) => make.reason(words, { intro: intro ?? undefined, owners }, no) %}
  | ("for" | "as" | "towards"):? owners share ("of" | "for" | "on") words
                                                {% ([, owners, , , words], _, no) => make.reason(words, { intro: 'for', owners, isShare: true }, no) %}
  | "for" owners share                          {% ([, owners, [{ index }]], at) => ({ kind: 'reason', first: (at ?? 0) + 1, last: index, intro: 'for', owners, isShare: true }) %}
  | "for" "half" "of":? words                   {% ([, , , words], _, no) => make.reason(words, { intro: 'for', isShare: true }, no) %}

reasonIntro ->
    ("for" | "on" | "at" | "in" | "from" | "to" | "of" | "re" | "towards" | "toward" | "after" | "because")
                                                {% ([[{ text }]]) => text %}
  | ("worth" "of" | "because" "of" | "to" "cover" | ("re" | "for" | "reason") ":")
                                                {% always('for') %}

words ->
    (%content | %determiner | %count | %clause) {% ([[token]]) => make.firstWord(token) %}
  | words (%content | %determiner | %clause | %link | %prose)
                                                {% ([words, [last]]) => make.nextWord(words, last) %}
  | words %count                                {% ([words, count], _, no) => words.last.roles.includes('content') ? no : make.nextWord(words, count) %}
