import { HASHTAG, hashtagsIn } from '../../ledger/tags.ts';
import { wordsIn } from '../../ledger/words.ts';
import type { ParseContext } from '../context.ts';
import type { Draft, Fields } from '../draft/draft.ts';
import { toDraft } from '../draft/iou.ts';
import { type Patch, peopleIn } from '../draft/patch.ts';
import type { Choice, Intent } from '../intent.ts';
import { intentsIn } from '../intent-traits.ts';
import { isSpeaker, peopleOf, type Someone } from '../people.ts';
import { bestMatches } from '../pointer.ts';
import type { Interpretation } from './interpret.ts';
import { isNoun } from './keywords/reason.ts';
import { isFigure } from './keywords/spans.ts';
import { isAsking, isQuestion } from './questions.ts';
import { has, type Token } from './syntax/tokens.ts';
import { isOrdinaryWord } from './words/dictionary.ts';
import { GIVEN_NAMES, isGivenName } from './words/names.ts';
import { isThing, TRADES } from './words/things.ts';
import { fold } from './words/word-set.ts';

/** With one of these doubts, the grammar's reading is only a guess at what some words do. */
const GUESSES = [
  'doubt.strayWord',
  'doubt.correctsItself',
  'doubt.secondNumber',
  'doubt.newCurrency',
  'doubt.sharesDoNotAddUp',
];

const MAX_LIKELY_OPTIONS = 4;
const LONG_LINE_TOKENS = 8;
/** The grammar has no rule for these, and would take them for a new IOU. */
const MISREAD = /\d of (that|it|which) (was|is|were)\b|\bwrite off\b|\bpaid everything\b/i;
/** These may be of a recorded IOU, or of a repayment: "the 23 one was Meijer", "got Carol's 100". */
const LOOKS_BACK = /\brefund|\bfor the tip\b|\b(the|that) \D?[\d.,]+ (one )?(was|is)\b/i;
const OWNED_SUM = /\p{L}['’]s \p{Sc}?\d/u;

/** Whether the grammar's reading of a line is good enough that its keywords need not be tried. */
export function isTidy(choice: Choice, whole: Interpretation, context: ParseContext): boolean {
  const { tokens, requests } = whole;
  if (isGuess(choice, whole, context)) return false;
  // A tag may stand anywhere, and must not change how the rest is read.
  if (choice.doubt === undefined && hashtagsIn(choice.line).length > 0) return true;
  const intents = intentsIn(choice);
  if (!intents.every((intent) => isFound(intent, context))) return false;
  if (requests.length === 0)
    return !MISREAD.test(choice.line) && intents.every((intent) => isPlainStory(intent, choice, tokens, context));
  // Beside an open draft, "add Anjali too" is of that draft.
  return !context.conversation.question?.draft || isLong(tokens) || intents.every(({ kind }) => kind !== 'add');
}

const isLong = (tokens: readonly Token[]): boolean => tokens.length > LONG_LINE_TOKENS;

/** Whether the grammar's doubts, or its many readings, show that it has only guessed. */
function isGuess(choice: Choice, { tokens, requests }: Interpretation, { conversation }: ParseContext): boolean {
  const { line, options, doubt } = choice;
  if (options.length > MAX_LIKELY_OPTIONS && isLong(tokens)) return true;
  if (isQuestion(tokens) && (requests.length === 0 ? doubt : options.length > 1)) return true;
  // "Just the 130" picks one of several drafts, and is no new amount for the last.
  if ((conversation.question?.drafts?.length ?? 0) > 1 && /\b(just|only) (the )?\D?\d/i.test(line)) return true;
  if (!doubt) return false;
  const isRecalled = intentsIn(choice).some((intent) => intent.kind === 'iou' && intent.recalled);
  // "Add bob and carol. I paid 30" is an order, and then an expense.
  const hasOrderFirst = tokens[0]?.text === 'add' && tokens.slice(0, -1).some(({ text }) => text === '.');
  const looksBack = OWNED_SUM.test(line) || (conversation.recent.length > 0 && LOOKS_BACK.test(line));
  return (
    doubt.id === 'doubt.strayWord' ||
    (GUESSES.includes(doubt.id) && (isLong(tokens) || conversation.question !== undefined)) ||
    (isRecalled && isLong(tokens)) ||
    hasOrderFirst ||
    (looksBack && requests.length === 0)
  );
}

function isPlainStory(
  intent: Intent,
  { line, doubt }: Choice,
  tokens: readonly Token[],
  context: ParseContext,
): boolean {
  if (intent.kind === 'draft' && isVague(intent.draft, tokens)) return false;
  if (mayBeTransfer(intent, tokens, context)) return false;
  const fields: Patch =
    intent.kind === 'patch' ? intent.patch : intent.kind === 'iou' || intent.kind === 'draft' ? toDraft(intent) : {};
  // "Who shares it?" is not answered by who paid.
  if (
    context.conversation.question?.missing === 'sharers' &&
    intent.kind === 'patch' &&
    fields.payers &&
    !fields.sharers
  )
    return false;
  const isOdd = ({ kind, label }: Someone): boolean =>
    kind === 'new' && !isGivenName(fold(label)) && (isOrdinaryWord(fold(label)) || isLong(tokens));
  return isPlainReason(fields, line, tokens) && !(doubt && peopleIn(fields).some(isOdd));
}

/** Whether the field that a draft lacks may be in words that the grammar passed over. */
const isVague = ({ kind, amount, owed }: Draft, tokens: readonly Token[]): boolean =>
  isLong(tokens) ||
  (kind === 'payment' && tokens.some(({ text }) => TRADES.has(text))) ||
  (amount === undefined && !owed && isAsking(tokens));

/** Whether the grammar has taken for an expense or a share what is likelier money between two people. */
function mayBeTransfer(intent: Intent, tokens: readonly Token[], { groups, conversation }: ParseContext): boolean {
  if (intent.kind === 'patch') return intent.patch.portions?.length === 1 && conversation.latest?.sharers.length === 1;
  if (intent.kind !== 'iou' && intent.kind !== 'draft') return false;
  const { kind, group, reason, payers = [], isEveryone } = toDraft(intent);
  const isPersonal = groups.some(({ name, personal }) => name === group && personal);
  const isHanded = isPersonal || tokens.some(({ text }) => /^(sent|transferred|gave)$/.test(text));
  const isTaken = isPersonal && tokens.some(({ text }) => text === 'took' || text === 'had');
  return (
    kind === 'expense' && (!reason || isTaken) && isEveryone === true && isHanded && !peopleOf(payers).some(isSpeaker)
  );
}

/** Whether the words that point an IOU out fit any, or at least name something that one could be for. */
function isFound(intent: Intent, { conversation }: ParseContext): boolean {
  const words = 'pointer' in intent ? intent.pointer?.words : undefined;
  if (words === undefined) return true;
  const { matches, isLoose } = bestMatches(conversation.recent, words);
  const typed = fold(words).split(/\s+/);
  return (
    (matches.length > 0 && !isLoose) ||
    (typed.length < 4 && typed.some(isThing)) ||
    (typed.length < 3 && conversation.recent.length > 15 && wordsIn(words).length > 0)
  );
}

/** Whether a word is in an opening clause that has no figure and names no thing: "Sorry for my English." */
function isInRemark({ index }: Token, tokens: readonly Token[], mark: string): boolean {
  const end = tokens.findIndex(({ text }) => [mark, '!', '?'].includes(text));
  return index < end && !tokens.slice(0, end).some((token) => isFigure(token) || isThing(token.text));
}

/** What follows "for" may say anything. Any other reason must be a noun phrase. */
function isPlainReason({ reason: tagged, kind }: Fields, line: string, tokens: readonly Token[]): boolean {
  const isPayment = kind === 'payment';
  const reason = tagged?.replace(HASHTAG, '').trim();
  if (!reason) return true;
  const start = line.indexOf(reason);
  const words = tokens.filter((token) =>
    start < 0 ? reason.split(' ').includes(token.typed) : token.start >= start && token.end <= start + reason.length,
  );
  if (isPayment && words.some((word) => isInRemark(word, tokens, ','))) return false;
  if (words.some((word) => isInRemark(word, tokens, '.'))) return false;
  if (start >= 0 && /(\b(for|on|re|reason|to|as)( the)?:?\s+|["“'‘])$/i.test(line.slice(0, start))) return true;
  const isVerb = (token: Token): boolean => has(token, 'clause') && !/^(my|his|her|their)$/.test(token.text);
  const hasSubject = words.some(
    (word) => GIVEN_NAMES.has(word.text) && tokens[word.index + 1] && isVerb(tokens[word.index + 1] as Token),
  );
  const edges = [words.find((word) => !has(word, 'determiner') && !has(word, 'count')), words.at(-1)];
  const isEdge = (token: Token | undefined): boolean =>
    !token ||
    isNoun(token, tokens[token.index + 1]) ||
    token.shape !== 'word' ||
    token.unit !== undefined ||
    has(token, 'member') ||
    /^(after|because|my)$/.test(token.text);
  return !hasSubject && edges.every(isEdge);
}
