import { type Message, message } from '../../text/message.ts';
import { UNSURE } from '../branch.ts';
import type { Choice, Intent, Understanding } from '../intent.ts';
import { effectOf, intentsIn, isOpen, meaning, only, optionKey } from '../intent-traits.ts';
import { cannotDo, explainFailure } from './failure.ts';
import { interpretLine } from './hashtags.ts';
import type { Interpretation, ParseEnv } from './interpret.ts';
import { orderByKeywords } from './keywords/orders.ts';
import { keepOnly, type Outline, type Segment, tokensOf } from './keywords/outline.ts';
import { readByKeywords } from './keywords/read.ts';
import { isFigure } from './keywords/spans.ts';
import { intentsByKeywords } from './keywords/story.ts';
import { partsOf } from './parts.ts';
import { answerableQuestion, isAsking } from './questions.ts';
import { isHarmless } from './remarks.ts';
import { respelt, withLooseReason } from './repair.ts';
import { smallTalkIn } from './small-talk.ts';
import { BudgetExceeded } from './syntax/parser.ts';
import { has, tokenize } from './syntax/tokens.ts';
import { isTidy } from './tidy.ts';

// Reads a line of which the grammar has no tidy reading.

/** A line that holds several commands, each to be read as a line of its own. */
export interface Commands {
  readonly kind: 'commands';
  readonly lines: readonly string[];
  readonly isDeclined?: boolean;
}

/** These failures say plainly what is wrong with a line. Any other may come of words that matter to nothing. */
const FINAL: readonly Message['id'][] = [
  'unclear.dateRange',
  'unclear.eachAndTotal',
  'unclear.endsBeforeStart',
  'unclear.howLongOthers',
  'unclear.noAccount',
  'unclear.noSuchDate',
  'unclear.notInGroup',
  'unclear.number',
  'unclear.oneAddress',
  'unclear.percentages',
  'unclear.refused',
  'unclear.unknownPerson',
  'unclear.zeroAmount',
  'unclear.zeroInterval',
  'unclear.zeroShare',
];
const SHORT_LINE_TOKENS = 6;
const MONEY_VERBS =
  /\b(paid|owes?|lent|borrowed|bought|spent|split|covered|sent|gave|add|log|record|put|actually|meant)\b/i;
const ASKS_IN_PASSING =
  /\b(what'?s|what (do|does|is|are)|how (much|is|come)|why|final|who (owes|pays)|list|still owe)\b/i;

/** A line with too many readings as a whole has none, and may still be read by its keywords. */
export function interpretWhole(line: string, env: ParseEnv): Interpretation {
  try {
    return interpretLine(line, env);
  } catch (error) {
    if (!(error instanceof BudgetExceeded)) throw error;
    const tokens = tokenize(line, env.lexicon);
    return { options: [], requests: [], tokens, reached: tokens.length, explanation: message('failure.tooTangled') };
  }
}

/** Tries each looser way in turn. `plain` is the grammar's reading, if it has any. */
export function readLoosely(
  outline: Outline,
  whole: Interpretation,
  plain: Choice | undefined,
  env: ParseEnv,
  mayPart: boolean,
): Understanding | Commands {
  const { line, segments } = outline;
  const { tokens, explanation } = whole;
  const refusal = cannotDo(line, explanation);
  if (refusal) return { kind: 'unclear', explanation: [refusal] };
  // Someone who is alone in a ledger, and names people, is saying whom it is for.
  const isOpening = env.context.groups.every(({ members }) => members.length < 2);
  const opening = isOpening && readByKeywords(orderByKeywords, outline, segments, env);
  if (opening) return only(opening);
  const lines = mayPart ? partsOf(outline, env) : [];
  if (lines.length > 0) return { kind: 'commands', lines };

  const query = answerableQuestion(tokens, env.context);
  const isLost = (!explanation || !FINAL.includes(explanation.id)) && !tokens.some((token) => has(token, 'minus'));
  const byKeywords = (): Choice | undefined =>
    isLost
      ? (readByKeywords(orderByKeywords, outline, segments, env) ??
        readByKeywords(intentsByKeywords, outline, segments, env))
      : undefined;
  if (query && onlyAsks(outline, query)) return only(unrecorded(query, byKeywords) ?? meaning(line, query));
  const choice =
    withoutCourtesies(outline, env) ??
    respelt(line, tokens, env) ??
    byKeywords() ??
    (query && meaning(line, query)) ??
    (plain && isOpen(plain) && hasAmount(plain) ? plain : undefined) ??
    (explanation ? undefined : withLooseReason(line, whole, env));
  if (choice) return only(choice);
  const talk = talkIn(outline, explanation, env);
  return talk ? only(meaning(line, talk)) : explainFailure(line, whole);
}

/** Whether a question is all that a line has. "I did a shop, $64. Does that count?" tells more than it asks. */
function onlyAsks({ line, tokens, segments }: Outline, query: Intent): boolean {
  const asking = new Set(segments.flatMap(({ asks, sentence }) => (asks ? sentence : [])));
  const tells = ({ sentence, spans }: Segment): boolean =>
    asking.size > 0 && !asking.has(sentence) && spans.some(({ kind }) => kind === 'amount');
  if (query.kind === 'greeting' || (query.kind === 'find' && segments.some(tells))) return false;
  return isAsking(tokens) || !MONEY_VERBS.test(line) || !tokens.some(isFigure);
}

/** Returns the small talk that a line is, or the question that it asks in passing. */
function talkIn(outline: Outline, explanation: Message | undefined, { context }: ParseEnv): Intent | undefined {
  const { line, tokens } = outline;
  // The grammar takes "that's the lot" for a share of some total.
  const isMistaken = explanation?.id === 'unclear.ofWhatTotal' && !/half|third|quarter|%/i.test(line);
  const talk = smallTalkIn(outline, isMistaken ? undefined : explanation);
  const mayAsk = talk ? talk.kind === 'remark' || talk.kind === 'promise' : !tokens.some(isFigure);
  return (mayAsk && ASKS_IN_PASSING.test(line) && answerableQuestion(tokens, context, true)) || talk;
}

/** Where the grammar is unsure of some new IOUs, what the keywords make of them is offered too, and first. */
export function withSecondOpinion(plain: Choice, outline: Outline, env: ParseEnv): Choice {
  const isGuess =
    (plain.doubt === UNSURE || plain.doubt?.id === 'doubt.moneyIn') &&
    outline.tokens.length > SHORT_LINE_TOKENS &&
    hasAmount(plain);
  const other = isGuess ? readByKeywords(intentsByKeywords, outline, outline.segments, env) : undefined;
  if (!other || other.doubt !== UNSURE || !intentsIn(other).every(({ kind }) => kind === 'iou')) return plain;
  const known = new Set(plain.options.map(optionKey));
  const added = other.options.filter((option) => !known.has(optionKey(option)));
  return added.length > 0 ? { ...other, options: [...added, ...plain.options] } : plain;
}

const hasAmount = (choice: Choice): boolean =>
  intentsIn(choice).every(
    (intent) => intent.kind === 'iou' || (intent.kind === 'draft' && intent.draft.amount !== undefined),
  );

/** "Does it know that I gave Tom 20?" is answered by an offer to record it. */
function unrecorded(query: Intent, read: () => Choice | undefined): Choice | undefined {
  const isSought = query.kind === 'find' && query.pointer.amount !== undefined && query.isUnrecorded;
  const choice = isSought ? read() : undefined;
  return choice && intentsIn(choice).every(({ kind }) => kind === 'iou')
    ? { ...choice, doubt: message('doubt.notRecorded') }
    : undefined;
}

/** Reads what is left of a line without its courtesies, as the grammar would any other. */
function withoutCourtesies(outline: Outline, env: ParseEnv): Choice | undefined {
  const { line, segments } = outline;
  // "Could you add this?" is a courtesy, but any other question puts what is around it in doubt.
  const said = segments.filter((segment) => {
    const tokens = tokensOf(outline, [segment]);
    return !isHarmless(tokens) || (segment.asks && !tokens.some(({ text }) => text === 'you'));
  });
  const isAsked = said.some((segment) => segment.asks && !/\b(can|could|would) (you|we)\b/i.test(line));
  if (said.length === 0 || isAsked || (said.length === segments.length && !said.some(({ asks }) => asks)))
    return undefined;
  const rest = interpretWhole(keepOnly(outline, said), env);
  const choice = { line, options: rest.options, doubt: rest.doubt };
  const isBusiness = rest.options.length > 0 && intentsIn(choice).every((intent) => effectOf(intent) !== 'smallTalk');
  if (!isBusiness || !isTidy(choice, rest, env.context)) return undefined;
  // "Hotel $300, looks lovely" is a price, since nothing says that it was paid.
  const isPrice = said.length < segments.length && !MONEY_VERBS.test(line) && hasAmount(choice);
  return isPrice ? { ...choice, doubt: choice.doubt ?? UNSURE } : choice;
}
