import { excerpt } from '../../../text/format.ts';
import { t } from '../../../text/message.ts';
import { combine } from '../../arithmetic.ts';
import { explanationOf, unclear } from '../../branch.ts';
import { newDraft } from '../../draft/draft.ts';
import { toIou } from '../../draft/iou.ts';
import { applyPatch, peopleIn } from '../../draft/patch.ts';
import type { Intent } from '../../intent.ts';
import { equally, peopleOf, type Someone, without } from '../../people.ts';
import { PeopleResolver } from '../meaning/people.ts';
import type { Reading } from '../meaning/reading.ts';
import type { Person } from '../syntax/tree.ts';
import { fold } from '../words/word-set.ts';
import { figuresIn } from './figures.ts';
import { cueIn, followUpIn } from './follow-up.ts';
import { MatterReader, type Told } from './matter-reader.ts';
import { type Matter, mattersIn } from './matters.ts';
import { factual } from './mood.ts';
import { type Outline, type Segment, typedOf } from './outline.ts';
import { Passage, pattern, patterns } from './patterns.ts';
import { ADVERBS, GAVE } from './verbs.ts';

// Reads a story by its keywords. The speaker is always asked to confirm it.

const MAX_QUOTED = 80;
/** These may mean that the money was never spent, or that it is not to be shared. */
const MAY_CANCEL = pattern(
  '(declined|bounced|failed|comped|free|voucher|gift card|reimburse|expensed|expensing|kitty|joint account|(company|work) card|cancell?ed)',
);
const UNCOUNTED = pattern(
  `((don't|doesn't|do not|does not|needn't|no need to) (count|add|include|split(?! that (bit|part)))(?! @)|<:me's> treat|(that's|that was|it's|it was|was) a (present|gift))`,
);
const ONE_MORE = pattern('(as well|too|also|another|plus)');
const SAME_SPLIT = pattern('(same (split|people|lot|group|way|deal)|split the same)');
const PAID_UP = patterns(
  `; (<payer> )?${ADVERBS}(${GAVE}|settled|squared) (<'s>( (share|half|part|bit))?|up|it|that|back|in full|(the )?full amount|the (rest|lot|money)|everything)( in cash)?( at \\S+)?( (now|too|over|just now|earlier))?( <other:one>)?( x+)?(?= ;)`,
  `; (all |just )?(paid|sent|transferred)(?= ;)`,
);
const CLEARED = pattern(`<payer:one>('s)? ${ADVERBS}(paid up|paid (everything|all|what) (; )?<> owe[sd]?)`);
const ALL_PAID = patterns(
  `(<payer> )?${ADVERBS}(${GAVE}|settled|done) (both|all|them both|the lot|<:many>|those)( of (<'s>|<:many>|those|these))?( just| now| already| off| over| x)*(?= ;)`,
  `<payer:many> ${ADVERBS}(${GAVE}|settled|squared) (<'s>|up|in full)`,
);

export function intentsByKeywords(reading: Reading, outline: Outline, segments: readonly Segment[]): Intent[] {
  const { question } = reading.context.conversation;
  const facts = factual(outline, segments);
  const passage = new Passage(segments);
  const isCorrecting = cueIn(passage) !== undefined;
  const isFact = ({ spans: [first] }: Segment): boolean => facts.some(({ spans }) => first && spans.includes(first));
  const all = figuresIn(reading, passage, isCorrecting || question?.draft !== undefined);
  const figures = all.filter(({ role, span }) => role !== 'main' || facts.some(({ spans }) => spans.includes(span)));
  const reader = new MatterReader(reading, outline, isFact);
  const matters = mattersIn(reading, outline, segments, figures);
  const told: Told[] = [];
  for (const matter of matters) told.push(reader.read(matter, told.at(-1)));

  const read = matters.map((matter, index) => ({ ...matter, ...(told[index] as Told) }));
  const [first] = read as [Matter & Told];
  function intentsOf(matter: Matter & Told): Intent[] {
    if (read.length > 1 && new Passage(matter.segments).has(UNCOUNTED)) return [];
    try {
      const intent = repayment(reading, reader, matter) ?? followUpIn(reading, outline, matter, read.length === 1);
      return intent ? [intent] : onBehalf(newIou(reading, matter, told), matter.behalf);
    } catch (error) {
      // One figure that makes no sense does not spoil the others, and the speaker is told that it was left out.
      if (read.length === 1 || explanationOf(error)) throw error;
      return [];
    }
  }
  const made = read.map(intentsOf);
  const intents = made.flat();
  if (intents.length === 0) unclear();
  const isDirect = ({ sides }: Told): boolean => sides.kind === 'debt' || sides.kind === 'payment';
  const unread = [
    ...all.filter((figure) => !figures.includes(figure)),
    ...read.flatMap((matter, index) => (made[index]?.length ? [] : matter.figures)),
    ...read.filter(isDirect).flatMap((matter) => matter.figures.filter(({ role }) => role === 'portion')),
  ];
  // Whoever is named beside a list of the sharers, and is not in it, needs no other part.
  const isListed = told.every(({ patch }) => patch.kind === 'expense' && patch.sharers !== undefined);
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
          (span.kind === 'people' && !isListed && !reader.used.has(span) && span.people.some(isUnplaced)),
      ),
  );
  // Of what was met on the way, only a question is worth putting to the speaker.
  if (!reading.doubt?.id.startsWith('ask.')) reading.doubt = undefined;
  if (first.sides.kind === 'income' && intents[0]?.kind !== 'patch' && intents[0]?.kind !== 'void')
    reading.ask('doubt.moneyIn');
  if (leftOut.length > 0)
    reading.ask('doubt.leftOut', {
      words: leftOut.map((each) => excerpt(typedOf(outline, [each]), MAX_QUOTED)).join(' ... '),
    });
  reading.ask();
  return intents;
}

/** `all` are the matters of the line, which lend each other their currency and their sharers. */
function newIou(reading: Reading, { patch, sides, reason, segments }: Matter & Told, all: readonly Told[]): Intent {
  const { group, context } = reading;
  const isBought =
    sides.kind !== 'expense' ||
    reason?.isThing === true ||
    patch.payers !== undefined ||
    (reason !== undefined && (patch.sharers?.length ?? 0) > 1) ||
    // It is one of a list of purchases.
    (all.some((other) => other.reason?.isThing) && (reason !== undefined || patch.currency !== undefined)) ||
    (patch.currency !== undefined && new Passage(segments).has(ONE_MORE)) ||
    (sides.match !== undefined && (reason !== undefined || patch.sharers !== undefined || !sides.isPrice));
  // A sum of money beside something that could be its reason is worth a "Who paid?".
  const isMoney =
    patch.currency !== undefined ||
    patch.amount?.includes('.') ||
    (reason?.spans.length ?? 0) > 1 ||
    reason?.isIntroduced;
  if (!isBought && !(isMoney && reason && all.length === 1)) unclear();
  // With no amount, only a plain "I paid for the hotel" is worth a "How much?".
  if (patch.amount === undefined && !(sides.match && (sides.kind !== 'expense' || (sides.payers && reason?.isThing))))
    unclear();
  const [{ patch: opening }] = all as [Told];
  const last = new Passage(segments).has(SAME_SPLIT) ? context.conversation.latest?.sharers : undefined;
  const isAlone = !newDraft(group).sharers && (opening.sharers?.length ?? 0) > 1;
  const usual = last ? equally(last) : isAlone ? opening.sharers : undefined;
  const fields = {
    ...patch,
    currency: patch.currency ?? all.map((each) => each.patch.currency).find(Boolean),
    sharers: patch.sharers ?? (patch.kind === 'expense' ? usual : undefined),
    isPayerUnknown: !isBought || undefined,
  };
  return toIou(applyPatch(newDraft(group, patch.kind), fields, reading), reading);
}

/** One who pays another's debt is owed it in turn. A payment for several is taken to be in equal parts. */
function onBehalf(intent: Intent, people: readonly Someone[]): Intent[] {
  if (intent.kind !== 'iou' || !intent.payment) return [intent];
  const debtors = without(people, peopleOf(intent.debtors));
  const others = without(debtors, peopleOf(intent.creditors));
  if (others.length === 0) return [intent];
  const amount = combine(combine(intent.amount, '*', String(others.length)), '/', String(debtors.length));
  return [
    { ...intent, creditors: equally(debtors) },
    {
      ...intent,
      amount,
      payment: undefined,
      debtors: equally(others),
      reason: t('iou.onBehalf', { payees: peopleOf(intent.debtors).map(({ label }) => label) }),
    },
  ];
}

/** "Just sent mine" is of what the speaker owes. */
function repayment(reading: Reading, reader: MatterReader, { segments, patch }: Matter & Told): Intent | undefined {
  if (patch.amount !== undefined) return undefined;
  const passage = new Passage(segments);
  const all = passage.first(ALL_PAID);
  const { speaker } = new PeopleResolver(reading);
  const [who = speaker, ...more] = all?.people.payer ? reader.resolve(all.people.payer) : [];
  if (all && more.length === 0) return { kind: 'settled', group: reading.group.name, who };
  const match = all ?? passage.first(patch.kind === 'expense' ? [...PAID_UP, CLEARED] : CLEARED);
  if (!match) return undefined;
  const { payer, other } = match.people;
  const payers = equally(payer ? reader.resolve(payer) : [speaker]);
  const draft = {
    ...newDraft(reading.group, 'payment'),
    payers,
    sharers: other && equally(reader.resolve(other)),
    owed: { fraction: '1' },
  };
  return toIou(draft, reading);
}
