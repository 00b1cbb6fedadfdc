import { HASHTAG, hashtagsIn } from '../../ledger/tags.ts';
import { wordsIn } from '../../ledger/words.ts';
import type { ParseContext } from '../context.ts';
import type { Fields } from '../draft/draft.ts';
import { toDraft } from '../draft/iou.ts';
import { peopleIn } from '../draft/patch.ts';
import type { Choice, Intent } from '../intent.ts';
import { intentsIn } from '../intent-traits.ts';
import { isSpeaker, peopleOf } from '../people.ts';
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
const GUESSES = ['doubt.strayWord', 'doubt.correctsItself', 'doubt.secondNumber', 'doubt.newCurrency'];

const LOOKS_BACK = /\brefund|\b(the|that) \D?[\d.,]+ (one )?(was|is)\b/i;

/** Whether the grammar's reading of a line is good enough that its keywords need not be tried. */
export function isTidy(choice: Choice, { tokens, requests }: Interpretation, context: ParseContext): boolean {
  const intents = intentsIn(choice);
  const isLong = tokens.length > 8;
  const id = choice.doubt?.id ?? '';
  if (isQuestion(tokens) && (requests.length === 0 ? choice.doubt : choice.options.length > 1)) return false;
  // "The dinner was 100, and Bob owes half" may be of a dinner that is recorded.
  if (choice.doubt && intents.some((intent) => intent.kind === 'iou' && intent.recalled && isLong)) return false;
  if (id === 'doubt.strayWord' || (GUESSES.includes(id) && (isLong || context.conversation.question))) return false;
  // "Add bob and carol. I paid 30" is an order, and then an expense.
  if (tokens[0]?.text === 'add' && choice.doubt && tokens.slice(0, -1).some(({ text }) => text === '.')) return false;
  // A tag may stand anywhere, and must not change how the rest is read.
  if (choice.doubt === undefined && hashtagsIn(choice.line).length > 0) return true;
  // Beside an open draft, "add Anjali too" is of that draft.
  if (context.conversation.question?.draft && !isLong && intents.some(({ kind }) => kind === 'add')) return false;
  if (requests.length > 0) return intents.every((intent) => isFound(intent, context));
  return intents.every((intent) => {
    if (
      intent.kind === 'draft' &&
      (isLong ||
        tokens.some(({ text }) => TRADES.has(text) && intent.draft.kind === 'payment') ||
        (intent.draft.amount === undefined && !intent.draft.owed && isAsking(tokens)))
    )
      return false;
    if (mayBeTransfer(intent, tokens, context)) return false;
    // The keywords can take a refund off its expense, and tell "the 23 one was Meijer" from a new 23.
    if (choice.doubt && context.conversation.recent.length > 0 && LOOKS_BACK.test(choice.line)) return false;
    // "Who shares it?" is not answered by who paid.
    const isAskedWhoShares = context.conversation.question?.missing === 'sharers';
    if (isAskedWhoShares && intent.kind === 'patch' && intent.patch.payers && !intent.patch.sharers) return false;
    // "Got Carol's 100" is likelier her repayment than something of hers.
    if (choice.doubt && tokens.some((token, index) => token.text === "'s" && isAmount(tokens[index + 1]))) return false;
    const fields =
      intent.kind === 'patch' ? intent.patch : intent.kind === 'iou' || intent.kind === 'draft' ? toDraft(intent) : {};
    const isOdd = ({ kind, label }: { kind: string; label: string }): boolean =>
      kind === 'new' &&
      !isGivenName(fold(label)) &&
      (isOrdinaryWord(fold(label)) || isLong) &&
      choice.doubt !== undefined;
    return isFound(intent, context) && isPlainReason(fields, choice.line, tokens) && !peopleIn(fields).some(isOdd);
  });
}

const isAmount = (token: Token | undefined): boolean =>
  token?.shape === 'sign' || (token?.shape === 'number' && !has(token, 'count'));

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
