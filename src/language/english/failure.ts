import { excerpt, titled } from '../../text/format.ts';
import { type Message, message } from '../../text/message.ts';
import type { Understanding } from '../intent.ts';
import type { Interpretation } from './interpret.ts';
import { isQuestion } from './questions.ts';
import { has, type Token } from './syntax/tokens.ts';
import { wordSet } from './words/word-set.ts';

const NEGATIONS = wordSet('not never nothing nobody');
const PLANS = wordSet(`
  if unless will would might maybe gonna going should could tomorrow probably almost nearly thought think guess plan
  planning want wants later
`);
const EXAMPLES: ReadonlyMap<string, string> = new Map([
  ...['delete', 'repudiate', 'show', 'accept', 'comments'].map((verb) => [verb, `${verb} 41`] as const),
  ['change', 'change 41 to 15'],
  ['comment', "comment 41 that was Tuesday's"],
  ['reply', "reply 41 that was Tuesday's"],
  ['tag', 'tag 41 food'],
  ['untag', 'untag 41 food'],
  ['spending', 'spending by tag last month'],
  ['search', 'search pizza'],
  ['propose', 'propose a new couch for 400'],
  ['proposals', 'proposals by interest'],
  ['rate', 'rate 7 3'],
  ['close', 'close 7'],
]);
const MAX_QUOTED = 40;

const isNegation = ({ text }: Token): boolean => NEGATIONS.has(text) || text.endsWith("n't");

/** Returns the first word which says that something has not happened: a negation, a plan or a guess. */
export function unrealWordIn(tokens: readonly Token[]): Token | undefined {
  const isRequest = (index: number): boolean => ['you', 'like'].includes(tokens[index + 1]?.text ?? '');
  return tokens.find(
    (token, index) =>
      isNegation(token) ||
      (!has(token, 'member') && !isRequest(index) && (PLANS.has(token.text) || token.text.endsWith("'ll"))),
  );
}

const REMIND_SELF = /^[^.\d]*\bremind me (on|at|in|to|next|tomorrow|about \w+ on)\b/i;
const CONVERT =
  /\b(convert|exchange rate)\b|\b(what|how much)\b[^.?!]* in (dollars|euros|pounds|usd|eur|gbp)\b|\d \w+ (to the|per) (dollar|euro|pound)\b/i;

/** Returns why the bot cannot do what a line asks, if that is something which people often expect of it. */
export function cannotDo(line: string, explanation: Message | undefined): Message | undefined {
  if (explanation?.id === 'unclear.remindSelf' || REMIND_SELF.test(line)) return message('unclear.remindSelf');
  return CONVERT.test(line) ? message('unclear.convert') : undefined;
}

/** Says what was understood of a line that has no reading, and what is missing. It offers no IOU of its own making. */
export function explainFailure(line: string, { tokens, explanation, reached }: Interpretation): Understanding {
  const failure = (first: Message, mayCorrect = true): Understanding => ({
    kind: 'unclear',
    explanation: [first],
    mayCorrect,
  });
  if (tokens.at(-1)?.text === '?' || isQuestion(tokens)) return failure(message('failure.question'), false);
  if (explanation)
    return failure(explanation, explanation.id !== 'unclear.plan' && explanation.id !== 'unclear.nothingToCorrect');
  const unreal = unrealWordIn(tokens);
  if (unreal && isNegation(unreal)) return failure(message('failure.negation', { word: unreal.typed }));
  if (unreal) return failure(message('unclear.plan'), false);
  const stuck = tokens[reached];
  if (has(stuck, 'minus')) return failure(message('failure.negative'));
  const example = has(tokens[0], 'member') ? undefined : EXAMPLES.get(tokens[0]?.text ?? '');
  if (example) return failure(message('failure.command', { example }), tokens[0]?.text === 'change');

  const figures = tokens.filter((token) => has(token, 'number')).map(({ typed }) => typed);
  const names = tokens.filter((token) => has(token, 'member')).map(({ text }) => titled(text));
  const seen = [...new Set([...figures, ...names])].slice(0, 6);
  const lostAt = stuck && reached > 0 ? excerpt(line.slice(stuck.start), MAX_QUOTED) : undefined;
  return failure(message(figures.length > 0 ? 'failure.noVerb' : 'failure.noAmount', { seen, lostAt }));
}
