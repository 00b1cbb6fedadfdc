import { toAmount } from '../../../ledger/amount.ts';
import { worth } from '../../arithmetic.ts';
import { unclear } from '../../branch.ts';
import type { RecentIou } from '../../context.ts';
import { toIou } from '../../draft/iou.ts';
import type { Intent, Pointer } from '../../intent.ts';
import { bestMatches, keywordsIn } from '../../pointer.ts';
import { sumOf } from '../meaning/money.ts';
import { PeopleResolver } from '../meaning/people.ts';
import type { Reading } from '../meaning/reading.ts';
import { groupNews } from './group-news.ts';
import type { Outline, Segment } from './outline.ts';
import { Passage, pattern, patterns } from './patterns.ts';
import { costing, numberIn, wordsNaming } from './pointing.ts';
import { namedReason, nounPhrasesIn } from './reason.ts';
import { ASKING } from './verbs.ts';

// Orders, as people put them when they do not know the bot's words.

const AMOUNT_OR_NUMBER = pattern('¤|#');
export const UNDO = pattern(`${ASKING}(undo|revert)`);
const DELETE = patterns(
  `${ASKING}(delete|remove|scrap|scratch|cancel|void|erase|bin|drop|ditch|ignore|get rid of|forget( about)?)(?! <(:other)?> (;|from|off))(?! <:other> )`,
  `${ASKING}take (the|that|<'s>) …(off|out)(?= (;|the list))`,
  `(don't|do not) (count|include) the`,
  `(shouldn't|should not) (be|have been) (in|on|there|here|added|split|shared|counted)`,
);
const TWICE = pattern(
  '(in|entered|added|recorded|logged|counted|there|it|that|down) …twice|(a|the|is) (duplicate|dupe)',
);
const RENAME = pattern(`${ASKING}(rename|relabel)`);
const REMIND = pattern(`${ASKING}(text|tell|message|nudge|chase|ping|remind|ask) <who:one> …(pay|owes?|money|cough)`);
const KEEP = pattern('(just|only) (do |add |record |keep )?((the )?¤sum|the (?<which>[^ ;]+))');
const LEAVE_OUT = pattern('(leave|take) the …(out|off)|(not|without|skip) the');
const LABELS = pattern('(the|that) ¤sum (one )?(was|is) (for )?[a-z]+');
const FORGIVING = pattern(`(forget|cancel|scrap|wipe|drop) <:one>('s)? (¤|debt|tab|balance)`);
const PLACES = ['last', 'first', 'second', 'third'];

export const ORDERS = [UNDO, ...DELETE, RENAME];

/** Returns the order that these clauses give. Any but an undo is to be confirmed. */
export function orderByKeywords(reading: Reading, outline: Outline, segments: readonly Segment[]): Intent[] {
  const passage = new Passage(segments);
  const { group } = reading;
  if (passage.has(UNDO) && !passage.has(AMOUNT_OR_NUMBER)) {
    // After a complaint, it may be someone else's change that is meant.
    const { recent, latest } = reading.context.conversation;
    if (segments.length > 1 && latest !== recent[0]) reading.ask('doubt.undoesOwn');
    return [{ kind: 'undo' }];
  }
  const isAsked = ({ sentence }: Segment): boolean => segments.some((each) => each.asks && each.sentence === sentence);
  const ordering = segments.filter((segment) =>
    new Passage([segment]).has([UNDO, ...DELETE, RENAME, ...(isAsked(segment) ? [] : [TWICE])]),
  );
  const label = labelIn(reading, outline, segments);
  if (label) return [label];
  if (passage.has(FORGIVING)) unclear();
  const owing = passage.first(REMIND)?.people.who;
  if (owing) {
    const resolver = new PeopleResolver(reading);
    reading.ask();
    return [{ kind: 'remind', me: resolver.speaker, others: [resolver.known(owing.people)] }];
  }
  const kept = keptDraft(reading, outline, segments);
  if (kept || ordering.length === 0) return kept ?? groupNews(reading, passage);
  reading.ask();
  const pointer = pointerIn(reading, outline, [...new Set([...ordering, ...segments])]);
  if (passage.has(RENAME)) {
    const reason = namedReason(outline, ordering)?.text ?? unclear();
    return [{ kind: 'patch', target: 'recorded', pointer, patch: { reason }, group: group.name }];
  }
  if (pointer.number !== undefined) return [{ kind: 'void', iou: pointer.number }];
  const isTwin = passage.has(TWICE) && pointer.amount === undefined;
  const isPointed = pointer.words ?? pointer.amount ?? (isTwin || passage.has(pattern('(that|it|last)')));
  return isPointed ? [{ kind: 'void', pointer: { ...pointer, which: isTwin ? 'twin' : undefined } }] : unclear();
}

/** Of several IOUs that were offered together, keeps the one of "just the second" or "only the taxi". */
function keptDraft(reading: Reading, outline: Outline, segments: readonly Segment[]): Intent[] | undefined {
  const drafts = reading.context.conversation.question?.drafts ?? [];
  if (drafts.length < 2) return undefined;
  const having = (wanted: RegExp | RegExp[]): Segment[] => segments.filter((each) => new Passage([each]).has(wanted));
  const [keeping, dropping] = [having(KEEP), having([...DELETE, LEAVE_OUT])];
  const reasons = drafts.map((draft) => ({ draft, words: keywordsIn(draft.reason ?? '') }));
  const named = (among: Segment[]) => bestMatches(reasons, wordsNaming(outline, among, reasons) ?? '').matches[0];
  const span = new Passage(keeping).first(KEEP)?.amounts.sum;
  const amount = span && worth(sumOf(reading, { kind: 'sum', quantity: span.quantity }).amount);
  const place = PLACES.indexOf(new Passage(keeping).first(KEEP)?.words.which ?? '') - 1;
  const kept = amount
    ? reasons.find(({ draft }) => draft.amount && worth(draft.amount).equals(amount))
    : place < -1
      ? named(keeping)
      : reasons.at(place);
  const dropped = named(dropping);
  if (!kept && !dropped) return undefined;
  reading.ask();
  return reasons.filter((each) => (kept ? each === kept : each !== dropped)).map(({ draft }) => toIou(draft, reading));
}

/** In "the 62.40 one was petrol", the figure only points out the IOU that is to have that reason. */
function labelIn(reading: Reading, outline: Outline, segments: readonly Segment[]): Intent | undefined {
  const segment = segments.find((each) => new Passage([each]).has(LABELS));
  const sum = segment && new Passage([segment]).first(LABELS)?.amounts.sum;
  const reason = segment && nounPhrasesIn(outline, [segment])[0]?.text;
  if (!sum || !reason || segment.spans.some(({ kind }) => kind === 'people')) return undefined;
  const { amount } = sumOf(reading, { kind: 'sum', quantity: sum.quantity });
  const { recent, question } = reading.context.conversation;
  const isIt = (iou: RecentIou): boolean =>
    [1n, BigInt(iou.sharers.length)].some((parts) => iou.amount === toAmount(worth(amount)) * parts);
  if (question?.draft || !recent.some(isIt)) return undefined;
  reading.ask();
  return { kind: 'patch', target: 'recorded', pointer: { amount }, patch: { reason }, group: reading.group.name };
}

function pointerIn(reading: Reading, outline: Outline, segments: readonly Segment[]): Pointer {
  const { recent } = reading.context.conversation;
  const passage = new Passage(segments);
  const amounts = passage.spans.flatMap((span) =>
    span.kind === 'amount' ? sumOf(reading, { kind: 'sum', quantity: span.quantity }) : [],
  );
  const bare = amounts.find(
    ({ amount, currency }) => !currency && recent.some(({ number }) => String(number) === amount),
  );
  const number = numberIn(passage) ?? (bare && Number(bare.amount));
  if (number !== undefined) return { number };
  const amount = amounts.find((each) => costing(recent, each.amount).length > 0)?.amount;
  return amount ? { amount } : { words: wordsNaming(outline, segments, recent) };
}
