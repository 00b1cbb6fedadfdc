import { toAmount } from '../../ledger/amount.ts';
import { worth } from '../arithmetic.ts';
import type { Intent } from '../intent.ts';
import { effectOf, intentsIn } from '../intent-traits.ts';
import { interpret, type ParseEnv } from './interpret.ts';
import { cueIn } from './keywords/follow-up.ts';
import { factual } from './keywords/mood.ts';
import { ORDERS, orderByKeywords, UNDO } from './keywords/orders.ts';
import { type Outline, type Segment, tokensOf, typedOf } from './keywords/outline.ts';
import { Passage, pattern } from './keywords/patterns.ts';
import { readByKeywords } from './keywords/read.ts';
import { isFigure } from './keywords/spans.ts';
import { intentsByKeywords } from './keywords/story.ts';
import { GAVE, LENT, PAID } from './keywords/verbs.ts';
import { answerableQuestion, isAsking } from './questions.ts';
import { numbered } from './syntax/tokens.ts';
import { wordSet } from './words/word-set.ts';

// Cuts a line wherever a command or a question stands beside something else.

interface Part {
  readonly kind: 'command' | 'question' | 'story';
  readonly segments: Segment[];
}

const MAX_SEGMENTS = 30;
const COMMAND_WORDS = wordSet(`
  add invite remove delete cancel undo scrap balance balances history settle new create start make use currency set
  members join leave stop remind repudiate dispute accept help show square even settled
`);
const SAID_OF_SOMEONE = pattern(`<> (\\w+n't|was|skipped)|(take|leave) <>`);
const EVEN = pattern('(even|square|quits|settled)');
const MONEY_VERB = pattern(`(${PAID}|${GAVE}|${LENT}|owes?) …¤`);

/** Returns the parts of a line that are business, each to be read as a line of its own. With no cut to make, it returns none. */
export function partsOf(outline: Outline, env: ParseEnv): string[] {
  const { segments } = outline;
  if (segments.length < 2 || segments.length > MAX_SEGMENTS) return [];
  const parts: Part[] = [];
  for (let index = 0; index < segments.length; ) {
    const sentence = segments.slice(index).filter((each) => each.sentence === segments[index]?.sentence);
    const part = commandIn(outline, sentence, env) ?? questionIn(outline, sentence, env) ?? orderIn(sentence);
    const last = parts.at(-1);
    if (part) parts.push(part);
    else if (last?.kind === 'story') last.segments.push(sentence[0] as Segment);
    else parts.push({ kind: 'story', segments: sentence.slice(0, 1) });
    index += part?.segments.length ?? 1;
  }
  const isStory = ({ kind }: Part): boolean => kind === 'story';
  if (parts.length < 2 || parts.every(isStory)) return [];
  // In "it is in twice, delete 45", the first clause only gives the reason for the second.
  const hasCommand = parts.some(({ kind }) => kind === 'command');
  const isOrder = (part: Part): boolean =>
    (!hasCommand || new Passage(part.segments).has(ORDERS)) &&
    readByKeywords(orderByKeywords, outline, part.segments, env) !== undefined;
  const kept = parts.filter((part) => !isStory(part) || isOrder(part) || isNews(outline, part.segments, env));
  // In "I paid Bob 20, so we're even", the second part only concludes.
  const last = kept.at(-1)?.segments ?? [];
  if (kept.length > 1 && last[0]?.opener === 'so' && new Passage(last).has(EVEN)) kept.pop();
  // What is said before an undo bears on whose change is meant.
  const isUndo = new Passage(kept.at(-1)?.segments ?? []).has(UNDO);
  if (isUndo && (kept.length === 1 || !outline.tokens.some(isFigure))) return [];
  // "I sent Sam 400, is that in there?" asks nothing that the reply to its first half will not answer.
  const isIdle = (part: Part): boolean => {
    const query =
      part.kind === 'question' ? answerableQuestion(tokensOf(outline, part.segments), env.context, true) : undefined;
    return query?.kind === 'help' || (query?.kind === 'find' && !Object.values(query.pointer).some(Boolean));
  };
  return kept
    .filter((part) => !isIdle(part) || (part === kept[0] && kept.every(isIdle)))
    .map(({ kind, segments: each }) => typedOf(outline, each) + (kind === 'question' ? '?' : ''));
}

/** Returns the command that a sentence opens with: all of it, or its first clause. */
function commandIn(outline: Outline, sentence: readonly Segment[], { context, budget }: ParseEnv): Part | undefined {
  const opening = tokensOf(outline, sentence.slice(0, 1));
  const lengths = opening.slice(0, 5).some(({ text }) => COMMAND_WORDS.has(text)) ? new Set([sentence.length, 1]) : [];
  for (const length of lengths) {
    const segments = sentence.slice(0, length);
    const { options, doubt, requests } = interpret(
      outline.line,
      numbered(tokensOf(outline, segments)),
      context,
      budget,
    );
    const intents = intentsIn({ options });
    const isRequest = requests.some(({ kind }) => kind !== 'answer') && doubt?.id !== 'doubt.strayWord';
    const isStory = (intent: Intent): boolean =>
      ['iou', 'draft', 'patch'].includes(intent.kind) || effectOf(intent) === 'smallTalk';
    // "Can you add it" is a request, where "settled with dan?" only asks.
    const isMeant = !segments.at(-1)?.asks || ['can', 'could', 'would'].includes(opening[0]?.text ?? '');
    const isKnown = (intent: Intent): boolean => intent.kind !== 'void' || intent.iou !== undefined;
    if (
      isRequest &&
      intents.length > 0 &&
      !intents.some(isStory) &&
      intents.every(isKnown) &&
      (isMeant || intents.every((each) => effectOf(each) === 'query'))
    )
      return { kind: 'command', segments };
  }
  return undefined;
}

/** Returns the "delete the refund" of "change the rails to 180 and delete the refund". */
const orderIn = ([first]: readonly Segment[]): Part | undefined =>
  first?.opener === 'and' && new Passage([first]).has(ORDERS) ? { kind: 'command', segments: [first] } : undefined;

/** A question runs to the end of its sentence, or to the next clause that opens one. */
function questionIn(outline: Outline, sentence: readonly Segment[], { context }: ParseEnv): Part | undefined {
  const [first, ...rest] = sentence as [Segment, ...Segment[]];
  const opens = (segment: Segment): boolean => segment.opener !== 'which' && isAsking(tokensOf(outline, [segment]));
  if (!opens(first) && !first.asks && !/^(could|can|would) you\b/i.test(typedOf(outline, [first]))) return undefined;
  const end = rest.findIndex(
    (segment) => opens(segment) || (new Passage([segment]).has([MONEY_VERB, ...ORDERS]) && segment.opener !== ''),
  );
  const segments = sentence.slice(0, end < 0 ? undefined : end + 1);
  return answerableQuestion(tokensOf(outline, segments), context, true) && { kind: 'question', segments };
}

/** Beside a question or a command, words are news only if they tell of money that is not recorded yet, or of a change. */
function isNews(outline: Outline, segments: readonly Segment[], env: ParseEnv): boolean {
  const facts = new Passage(factual(outline, segments));
  const choice = readByKeywords(intentsByKeywords, outline, segments, env);
  if (!choice) return facts.has(MONEY_VERB);
  const hasFigure = tokensOf(outline, segments).some(isFigure);
  const hasVerb = new Passage(segments).has(SAID_OF_SOMEONE);
  const isRecorded = (amount: string): boolean =>
    env.context.conversation.recent.some((iou) => iou.amount === toAmount(worth(amount)));
  return intentsIn(choice).some((intent) => {
    if (intent.kind === 'iou')
      return facts.has(MONEY_VERB) || (!isRecorded(intent.amount) && !segments.some(({ asks }) => asks));
    // "That can't be all for Bob" only doubts a figure.
    if (
      intent.kind === 'patch' &&
      !hasFigure &&
      !Object.values(intent.pointer).some(Boolean) &&
      intent.target !== 'open'
    )
      return (intent.patch.exclude !== undefined && hasVerb) || cueIn(new Passage(segments)) === 'strong';
    return intent.kind !== 'draft' || intent.draft.amount !== undefined || intent.draft.owed !== undefined;
  });
}
