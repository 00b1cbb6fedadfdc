# Talk about IOUs: threads, tags, spending, searches and proposals.

boardRequest ->
    commentHead                                 {% ([iou]) => ({ kind: 'comment', iou }) %}
  | show:? "the":? ("comments" | "thread" | "replies") ("on" | "of" | "for" | "to"):? item page:?
                                                {% ([, , , , iou, page]) => ({ kind: 'thread', iou, page: page ?? undefined }) %}
  | (delete | "undo" | "withdraw" | "retract" | "take" "back") ("my" | "the" | "that"):? "last":? ("comment" | "reply") (("on" | "from" | "to"):? item):?
                                                {% ([, , , , on]) => ({ kind: 'uncomment', iou: on?.[1] }) %}
  | ("close" | "withdraw" | "retract") itemReference  {% ([, iou]) => ({ kind: 'close', iou }) %}
  | delete "proposal" numbered                  {% ([, , iou]) => ({ kind: 'close', iou }) %}
  | ("tag" | "untag") numbered                  {% ([[{ text }], iou]) => ({ kind: text, iou }) %}
  | "remove" ("the":? "tag" %word | %hashtag) "from" itemReference
                                                {% ([, words, , iou]) => ({ kind: 'untag', iou, first: words.at(-1).index, last: words.at(-1).index }) %}
  | rates item                                  {% ([, iou]) => ({ kind: 'rate', iou, opinion: {} }) %}
  | rates itemReference (":" | "," | "as" | "a"):? opinion
                                                {% ([, iou, , opinion]) => ({ kind: 'rate', iou, opinion }) %}
  | "unrate" itemReference                            {% ([, iou]) => ({ kind: 'rate', iou, opinion: { approval: 'none', interest: 'none' } }) %}
  | (show | "rank"):? ("the" | "our" | "all"):? "open":? "proposals" (("sorted" | "ranked"):? "by" ranking):? page:?
                                                {% ([, , , , by, page]) => ({ kind: 'proposals', sort: by?.[2], page: page ?? undefined }) %}
  | spending spendingScope                      {% ([, scope]) => ({ kind: 'spending', ...scope }) %}

# A comment's own words never reach the grammar (src/language/english/comments.ts). "Re 2 tickets" is the reason for an IOU.
commentHead ->
    (("add" | "leave") "a":?):? ("comment" | "reply") ("on" | "to" | ":"):? item ":":?
                                                {% nth(3) %}
  | "re" ":":? "#" whole ":":?                  {% nth(3) %}
  | "re" ":":? item ":"                         {% nth(2) %}

item -> "proposal":? numbered                   {% nth(1) %}
itemReference -> reference {% id %} | "proposal" numbered {% nth(1) %}
page -> "page" whole                            {% nth(1) %}

rates -> "rate" | "vote" "on":?
ranking -> ("approval" | "interest" | "controversy" | "value")
                                                {% ([[{ text }]]) => text %}

opinion ->
    score                                       {% ([approval]) => approval === 'none' ? { approval, interest: 'none' } : { approval } %}
  | scored                                      {% id %}
  | scored ("," | "and"):? scored               {% ([one, , other]) => ({ ...one, ...other }) %}
  | score ("," | "and"):? "interest" score      {% ([approval, , , interest]) => ({ approval, interest }) %}

scored -> ("approval" | "interest") (":" | "="):? score
                                                {% ([[{ text }], , score]) => ({ [text]: score }) %}

score ->
    ("+" | %minus | "minus"):? (%number | underHundred)
                                                {% ([sign, [size]]) => `${sign && sign[0].text !== '+' ? '-' : ''}${size.text ?? size}` %}
  | "none"                                      {% always('none') %}

spending ->
    show:? ("my" | "our" | "the"):? "spending"
  | howMuch ("did" | "do" | "have"):? ("i" | "we") ("spend" | "spent")

spendingScope ->
    spentOn:? spendingPeriod:?                            {% ([tag, period]) => ({ ...tag, period: period ?? undefined }) %}
  | spendingPeriod spentOn                                {% ([period, tag]) => ({ ...tag, period }) %}

spentOn ->
    ("by" | "per") ("tag" | "tags" | "category")
                                                {% always({}) %}
  | ("on" | "for" | "tagged") %word             {% ([, tag]) => ({ tag }) %}
  | (%hashtag | %content)                       {% ([[tag]], _, no) => tag.text === 'altogether' ? no : { tag } %}

spendingPeriod ->
    period                                      {% id %}
  | ("for" | "in"):? year                       {% ([, year]) => ({ kind: 'year', year }) %}
  | ("ever" | ("for" | "of"):? "all" "time" | "in" ("all" | "total") | "so" "far" | "altogether" | "overall")
                                                {% always({ kind: 'ever' }) %}

# These end in free text.
wordyBoardRequest ->
    ("tag" | "untag") itemReference ("as" | "with" | ":"):? text
                                                {% ([[{ text }], iou, mark, first]) => ({ kind: text, iou, first, isBare: !mark }) %}
  | searches ("for" | ":"):? text               {% ([verb, , text]) => ({ kind: 'search', verb, text }) %}
  | proposes ("that" | ":"):? text              {% ([, , text]) => ({ kind: 'propose', text }) %}
  | proposes ("that" | ":"):? text asking       {% ([, , text, price]) => ({ kind: 'propose', text, price }) %}

searches -> ("search" | "find")                 {% ([[{ index }]]) => index %}

proposes ->
    (("i" | "we") ("hereby" | "want" "to" | "would" "like" "to"):? | "i'd" "like" "to" | "i'm"):? ("propose" | "proposing" | "suggest")
  | "new" "proposal"
  | "proposal" ":"

asking -> ("," | "-" | ":"):? ("for" | "at" | "costing"):? ("about" | "around"):? money closing %hashtag:*
                                                {% ([, intro, , money, , tags], at) => ({ money, at, isIntroduced: intro !== null, tags }) %}
