import { excerpt } from '../../../text/format.ts';
import { worth } from '../../arithmetic.ts';
import { unclear } from '../../branch.ts';
import { newDraft } from '../../draft/draft.ts';
import { toIou } from '../../draft/iou.ts';
import { applyPatch, isEmpty, type Patch, peopleIn } from '../../draft/patch.ts';
import type { Intent, PatchIntent, Pointer } from '../../intent.ts';
import { equally } from '../../people.ts';
import { bestMatches, keywordsIn } from '../../pointer.ts';
import { PeopleResolver } from '../meaning/people.ts';
import type { Reading } from '../meaning/reading.ts';
import type { Person } from '../syntax/tree.ts';
import { fold } from '../words/word-set.ts';
import { type Figure, figuresIn } from './figures.ts';
import { type Matter, MatterReader, mattersIn, type Told } from './matters.ts';
import { factual } from './mood.ts';
import { type Outline, type Segment, typedOf } from './outline.ts';
import { Passage, pattern, patterns } from './patterns.ts';
import { costing, numberIn, wordsNaming } from './pointing.ts';
import { namedReason } from './reason.ts';
import { ADVERBS, GAVE } from './verbs.ts';

// Reads a story by its keywords, and decides what it is aimed at. The speaker is always asked to confirm it.

const MAX_QUOTED = 80;
const CORRECTS = patterns(
  `(actually|wait|oops|whoops|correction|typo|mistake|wrong|meant|instead|amend|change|update|fix|edit|rename|misread|
    transposed|should( not|n't)? (be|have|say)|in the end|turns out|receipt|checked|make (it|that)|only (cost|charged|came))`,
  '; (no|nope|nah|sorry)',
  '(not|instead of) (¤|in \\w+|dollars?|pounds?|euros?|\\$|for)',
);
const ADDS = pattern(
  `(another|(?<!(was|is) )also|(a |is )new (one|expense|iou)|as well|one more|forgot (?!the tip|<)[^ ]+|separate|don't change)`,
);
/** These may mean that the money was never spent, or that it is not to be shared. */
const MAY_CANCEL = pattern(
  '(declined|bounced|failed|comped|free|voucher|gift card|reimburse|expensed|expensing|kitty|joint account|(company|work) card|cancell?ed)',
);
const CHANGE = pattern('(change|edit|amend|update) the');
/** "Dan is away" says nothing of the last IOU, where "dan was away" does. */
const OF_NOW = pattern('<> (is|are|am)');
const COPIES = pattern('(same again|same (thing )?as (last|before|usual|yesterday)|ditto|the usual)');
const PAID_UP = patterns(
  `; (<payer> )?${ADVERBS}(${GAVE}|settled|squared) (<'s>( (share|half|part|bit))?|up|it|that|back|in full|the (rest|lot|money)|everything)( (now|too|over|just now|earlier))?( <other:one>)?( x+)?(?= ;)`,
  `; (all |just )?(paid|sent|transferred)(?= ;)`,
);

export function intentsByKeywords(reading: Reading, outline: Outline, segments: readonly Segment[]): Intent[] {
  const { question } = reading.context.conversation;
  const facts = factual(outline, segments);
  const passage = new Passage(segments);
  const isCorrecting = passage.has(CORRECTS) && !passage.has(ADDS);
  const isFact = ({ spans: [first] }: Segment): boolean => facts.some(({ spans }) => first && spans.includes(first));
  const all = figuresIn(reading, passage, isCorrecting || question?.draft !== undefined);
  const figures = all.filter(({ role, span }) => role !== 'main' || facts.some(({ spans }) => spans.includes(span)));
  const reader = new MatterReader(reading, outline, isFact);
  const matters = mattersIn(outline, segments, figures);
  const told: Told[] = [];
  for (const matter of matters) told.push(reader.read(matter, told.at(-1)));

  const first = { ...(matters[0] as Matter), ...(told[0] as Told) };
  const followUp = passage.has(ADDS)
    ? undefined
    : patchIn(reading, outline, { ...first, segments: told.length > 1 ? first.segments : segments }, isCorrecting);
  const intents = followUp ? [followUp] : (repayment(reading, reader, first) ?? newIous(reading, told));
  const unread = [
    ...all.filter((figure) => !figures.includes(figure)),
    ...(followUp ? matters.slice(1).flatMap((each) => each.figures) : []),
  ];
  const placed = told.flatMap(({ patch }) => peopleIn(patch)).map(({ label }) => fold(label));
  const isUnplaced = (person: Person): boolean =>
    person.kind === 'member'
      ? !placed.some((label) => label.includes(person.name))
      : person.kind === 'stranger' && !placed.includes(person.words[0]?.text ?? '');
  const leftOut = segments.filter(
    ({ spans, ...rest }) =>
      new Passage([{ spans, ...rest }]).has(MAY_CANCEL) ||
      spans.some(
        (span) =>
          unread.some((figure) => figure.span === span) ||
          (span.kind === 'people' && !reader.used.has(span) && span.people.some(isUnplaced)),
      ),
  );
  // Of what was met on the way, only a question is worth putting to the speaker.
  if (!reading.doubt?.id.startsWith('ask.')) reading.doubt = undefined;
  if (first.sides.kind === 'income') reading.ask('doubt.moneyIn');
  if (leftOut.length > 0)
    reading.ask('doubt.leftOut', {
      words: leftOut.map((each) => excerpt(typedOf(outline, [each]), MAX_QUOTED)).join(' ... '),
    });
  reading.ask();
  return intents;
}

function newIous(reading: Reading, told: readonly Told[]): Intent[] {
  const isBought = ({ sides, reason }: Told): boolean =>
    sides.kind !== 'expense' ||
    reason?.isThing === true ||
    (sides.match !== undefined && (reason !== undefined || sides.payers !== undefined || !sides.isPrice));
  if (!told.every(isBought)) unclear();
  const currency = told.map(({ patch }) => patch.currency).find(Boolean);
  const [{ patch: opening }] = told as [Told];
  return told.map(({ patch, sides, reason }) => {
    // With no amount, only a plain "I paid for the hotel" is worth a "How much?".
    if (patch.amount === undefined && !(sides.match && (sides.kind !== 'expense' || (sides.payers && reason?.isThing))))
      unclear();
    const isAlone =
      patch.kind === 'expense' &&
      !patch.sharers &&
      !newDraft(reading.group).sharers &&
      (opening.sharers?.length ?? 0) > 1;
    const fields = { ...patch, currency: patch.currency ?? currency, ...(isAlone && { sharers: opening.sharers }) };
    return toIou(applyPatch(newDraft(reading.group, patch.kind), fields, reading), reading);
  });
}

/** "Just sent mine" is of what the speaker owes. */
function repayment(reading: Reading, reader: MatterReader, { segments, patch }: Matter & Told): Intent[] | undefined {
  const match =
    patch.amount === undefined && patch.kind === 'expense' ? new Passage(segments).first(PAID_UP) : undefined;
  if (!match) return undefined;
  const { payer, other } = match.people;
  const payers = equally(payer ? reader.resolve(payer) : [new PeopleResolver(reading).speaker]);
  const draft = {
    ...newDraft(reading.group, 'payment'),
    payers,
    sharers: other && equally(reader.resolve(other)),
    owed: { fraction: '1' },
  };
  return [toIou(draft, reading)];
}

/** Returns the patch that a matter makes to the open draft or to a recorded IOU, or undefined if it is news. */
function patchIn(
  reading: Reading,
  outline: Outline,
  matter: Matter & Told,
  isCorrecting: boolean,
): PatchIntent | undefined {
  const { question, recent, latest } = reading.context.conversation;
  const { segments, figures, sides, reason } = matter;
  const passage = new Passage(segments);
  const named = namedReason(outline, segments);
  const unnamed = segments.filter((each) => each !== named?.segment);
  const { kind, reason: _, when, ...fields } = matter.patch;
  const isWhole =
    fields.amount !== undefined && sides.match !== undefined && (sides.payers !== undefined || reason !== undefined);
  const patch: Patch = { ...fields, when, kind: kind === 'expense' ? undefined : kind, reason: named?.text };
  const aimed = (target: PatchIntent['target'], pointer: Pointer, changes = patch): PatchIntent =>
    isEmpty(changes) && target !== 'copy'
      ? unclear()
      : { kind: 'patch', target, pointer, patch: changes, group: reading.group.name };
  const denied = figures.find(({ role }) => role === 'denied') as Figure | undefined;
  const [number, words] = [
    numberIn(passage),
    wordsNaming(outline, named && unnamed.length > 0 ? unnamed : segments, recent),
  ];
  if (passage.has(COPIES) && recent.length > 0) return aimed('copy', { words });

  const draft = question?.draft;
  const isOfDraft =
    !reason ||
    reason.text === named?.text ||
    !reason.isThing ||
    keywordsIn(draft?.reason ?? '').length === 0 ||
    (question?.drafts ?? []).some(
      (each) => bestMatches([{ words: keywordsIn(each.reason ?? '') }], reason.text).matches.length > 0,
    );
  const isSameAmount =
    draft?.amount !== undefined && fields.amount !== undefined && worth(draft.amount).equals(worth(fields.amount));
  const isOrdered = words !== undefined && !draft?.replaces && passage.has(CHANGE);
  if (
    draft &&
    !isOrdered &&
    (number ?? draft.replaces?.number) === draft.replaces?.number &&
    (isOfDraft || isSameAmount || (!isWhole && !words))
  ) {
    if (
      isWhole &&
      !isSameAmount &&
      !isCorrecting &&
      question.missing !== 'amount' &&
      !(reason && isOfDraft && draft.reason)
    )
      return undefined;
    return aimed(
      'open',
      { words: isOfDraft ? reason?.text : undefined },
      { ...patch, reason: patch.reason ?? (isWhole && !(isOfDraft && draft.reason) ? reason?.text : undefined) },
    );
  }

  const isDenied = denied && costing(recent, denied.stated.amount).length > 0;
  const isPointed = number !== undefined || words !== undefined || isDenied;
  const isOfLatest = latest !== undefined && !reason?.isThing && (isCorrecting || (!isWhole && !passage.has(OF_NOW)));
  const isChange =
    fields.amount === undefined
      ? isCorrecting || !sides.match || words !== undefined
      : isCorrecting || number !== undefined;
  if (!isChange || !(isPointed || isOfLatest || (named && latest))) return undefined;
  // "Why so much? I got the tapas" changes nothing.
  if (!isCorrecting && isEmpty({ ...patch, payers: undefined, kind: undefined, when: undefined, owed: undefined }))
    return undefined;
  const pointer =
    number === undefined
      ? { words: isDenied ? undefined : words, amount: isDenied ? denied.stated.amount : undefined }
      : { number };
  return aimed('recorded', pointer, { ...patch, when: words ? undefined : when });
}
