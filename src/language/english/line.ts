import { type Message, message } from '../../text/message.ts';
import { UNSURE } from '../branch.ts';
import type { Choice, Intent, Understanding } from '../intent.ts';
import { effectOf, hasEffect, intentsIn, isOpen, isSmallTalk, optionKey } from '../intent-traits.ts';
import { type Answered, answerIn } from './answers.ts';
import { botchedComment } from './comments.ts';
import { cannotDo, explainFailure } from './failure.ts';
import { isForeign } from './foreign.ts';
import { interpretLine } from './hashtags.ts';
import type { Interpretation, ParseEnv } from './interpret.ts';
import { orderByKeywords } from './keywords/orders.ts';
import { keepOnly, type Outline, outlineOf, type Segment, tokensOf } from './keywords/outline.ts';
import { readByKeywords } from './keywords/read.ts';
import { isFigure } from './keywords/spans.ts';
import { intentsByKeywords } from './keywords/story.ts';
import { partsOf } from './parts.ts';
import { answerableQuestion, isAsking } from './questions.ts';
import { hasSubstance, isHarmless } from './remarks.ts';
import { respelt, withLooseReason } from './repair.ts';
import { amendedOrRestated } from './restatement.ts';
import { smallTalkIn } from './small-talk.ts';
import { BudgetExceeded } from './syntax/parser.ts';
import { has, tokenize } from './syntax/tokens.ts';
import { isTidy } from './tidy.ts';

/** A line that holds several commands, each to be read as a line of its own. */
interface Commands {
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

/** Before other words, this asks nothing. */
const EXCLAMATION = /^\s*(?:(?:wait|sorry|um+|lol),? )?(?:what|eh|huh)[?!]+\s+(?=\p{L})/iu;
const ASKS_IN_PASSING =
  /\b(what'?s|what (do|does|is|are)|how (much|is|come)|why|final|who (owes|pays)|list|still owe)\b/i;

const only = (choice: Choice): Understanding => ({ kind: 'lines', choices: [choice] });
const meaning = (line: string, ...intents: Intent[]): Choice => ({ line, options: [{ intents }] });

/** Reads one line: whole if the grammar can, and otherwise by its parts and its keywords. */
export function readLine(line: string, env: ParseEnv, { mayPart = true } = {}): Understanding | Commands {
  const exclaimed = EXCLAMATION.exec(line);
  if (exclaimed) return readLine(line.slice(exclaimed[0].length), env, { mayPart });
  const whole = interpretWhole(line, env);
  const { tokens, requests, options } = whole;
  if (tokens.length === 0 && !line.includes('#'))
    return only(meaning(line, { kind: line.trim() ? 'remark' : 'greeting' }));
  const answer = requests.find((request) => request.kind === 'answer');
  if (answer) return { kind: 'answer', answer: answer.answer };
  const doubt = botchedComment(tokens, options) ?? whole.doubt;
  const plain: Choice | undefined = options.length > 0 ? { line, options, doubt } : undefined;
  const isSound = plain !== undefined && isTidy(plain, whole, env.context);
  const { question } = env.context.conversation;
  if (isSound && doubt === undefined && !question) return isForeign(tokens) ? FOREIGN : only(plain);

  const spare = { ...env, budget: env.reserve };
  const outline = outlineOf(line, tokens, env.keywords);
  const answered = question && answerIn(outline, question);
  const isDeclined = answered?.answer === 'no' || answered?.answer === 'cancel';
  if (answered && !isDeclined) return withAnswer(answered, spare);
  if (isForeign(tokens)) return FOREIGN;
  const understood = isSound
    ? only((doubt && respelt(line, tokens, spare)) ?? withSecondOpinion(plain, outline, spare))
    : readLoosely(outline, whole, plain, spare, mayPart);
  if (understood.kind === 'commands') return { ...understood, isDeclined };
  const restated = question?.draft && readAfresh(answered?.rest ?? line, spare);
  const meant = amendedOrRestated(understood, restated, env.context.conversation, isDeclined);
  if (!answered) return meant;
  if (meant.kind === 'lines' && !meant.choices.every(isSmallTalk)) return { ...meant, isDeclined };
  const wantsChange = answered.answer === 'no' && hasSubstance(tokenize(answered.rest, env.lexicon));
  return wantsChange ? only(meaning(line, { kind: 'complaint' })) : { kind: 'answer', answer: answered.answer };
}

/** Reads a line as though no question were open. */
function readAfresh(line: string, env: ParseEnv): Understanding | undefined {
  const context = { ...env.context, conversation: { ...env.context.conversation, question: undefined } };
  try {
    const understood = readLine(line, { ...env, context }, { mayPart: false });
    return understood.kind === 'commands' ? undefined : understood;
  } catch (error) {
    if (error instanceof BudgetExceeded) return undefined;
    throw error;
  }
}

const FOREIGN: Understanding = { kind: 'unclear', explanation: [message('failure.foreign')] };

/** A line with too many readings as a whole has none, and may still be read by its keywords. */
function interpretWhole(line: string, env: ParseEnv): Interpretation {
  try {
    return interpretLine(line, env);
  } catch (error) {
    if (!(error instanceof BudgetExceeded)) throw error;
    const tokens = tokenize(line, env.lexicon);
    return { options: [], requests: [], tokens, reached: tokens.length, explanation: message('failure.tooTangled') };
  }
}

/** Reads "yes, but dan wasn't there" and "2, thanks". A yes with a "but" that cannot be read agrees to nothing. */
function withAnswer({ answer, rest, isHedged }: Answered, env: ParseEnv): Understanding {
  const tokens = tokenize(rest, env.lexicon);
  // "Yes, she did" adds nothing.
  const isEcho = /^(i|we|s?he|they|it|that) (did|has|have|was|is|does|do)\W*$/i.test(rest);
  const more = rest === '' || isEcho ? undefined : readLine(rest, env, { mayPart: false });
  if (more?.kind === 'lines' && !more.choices.every(isSmallTalk))
    return isHedged && more.choices.every((choice) => hasEffect(choice, 'query'))
      ? more
      : { ...more, choices: more.choices.map(agreed), answer };
  const isQualified =
    more?.kind === 'unclear' && tokens.some(({ shape, text }) => shape === 'number' || /^not$|n't$/.test(text));
  return isQualified ? more : { kind: 'answer', answer };
}

/** A change that comes with a yes needs no other, so long as all of it was read and the payer stays. */
const agreed = (choice: Choice): Choice =>
  choice.doubt === UNSURE &&
  intentsIn(choice).every((intent) => intent.kind === 'patch' && intent.target === 'open' && !intent.patch.payers)
    ? { ...choice, doubt: undefined }
    : choice;

function readLoosely(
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
  // "I did a Woolies run, $64. Does that count?" tells more than it asks.
  const asking = new Set(segments.flatMap(({ asks, sentence }) => (asks ? sentence : [])));
  const tells = (segment: Segment): boolean =>
    asking.size > 0 && !asking.has(segment.sentence) && segment.spans.some(({ kind }) => kind === 'amount');
  const isQuestion =
    query &&
    query.kind !== 'greeting' &&
    !(query.kind === 'find' && segments.some(tells)) &&
    (isAsking(tokens) || !MONEY_VERBS.test(line) || !tokens.some(isFigure));
  const choice = isQuestion
    ? (unrecorded(query, byKeywords) ?? meaning(line, query))
    : (withoutCourtesies(outline, env) ??
      respelt(line, tokens, env) ??
      byKeywords() ??
      (query && meaning(line, query)) ??
      (plain && isOpen(plain) && hasAmount(plain) ? plain : undefined) ??
      (explanation ? undefined : withLooseReason(line, whole, env)));
  if (choice) return only(choice);
  const talk = smallTalkIn(
    outline,
    explanation?.id === 'unclear.ofWhatTotal' && !/half|third|quarter|%/i.test(line) ? undefined : explanation,
  );
  const mayAsk =
    (!talk || ['remark', 'promise'].includes(talk.kind)) &&
    ASKS_IN_PASSING.test(line) &&
    (talk || !tokens.some(isFigure));
  const passing = mayAsk && answerableQuestion(tokens, env.context, true);
  if (passing) return only(meaning(line, passing));
  return talk ? only(meaning(line, talk)) : explainFailure(line, whole);
}

/** Where the grammar is unsure of some new IOUs, what the keywords make of them is offered too, and first. */
function withSecondOpinion(plain: Choice, outline: Outline, env: ParseEnv): Choice {
  const isGuess = plain.doubt === UNSURE && outline.tokens.length > SHORT_LINE_TOKENS && hasAmount(plain);
  const other = isGuess ? readByKeywords(intentsByKeywords, outline, outline.segments, env) : undefined;
  if (!other || other.doubt !== UNSURE || !intentsIn(other).every(({ kind }) => kind === 'iou')) return plain;
  const known = new Set(plain.options.map(optionKey));
  return { ...plain, options: [...other.options.filter((option) => !known.has(optionKey(option))), ...plain.options] };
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
