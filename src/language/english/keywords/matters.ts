import { FORGIVEN } from '../../../text/ious.ts';
import { total } from '../../arithmetic.ts';
import { newDraft } from '../../draft/draft.ts';
import type { Patch } from '../../draft/patch.ts';
import { distinct, equally, isSpeaker, peopleOf, type Someone, without } from '../../people.ts';
import { dateOf } from '../meaning/dates.ts';
import { commonCurrency, currencyOfToken } from '../meaning/money.ts';
import { PeopleResolver } from '../meaning/people.ts';
import type { Reading } from '../meaning/reading.ts';
import type { People } from '../syntax/tree.ts';
import type { Figure } from './figures.ts';
import { type Outline, type Segment, wordOf } from './outline.ts';
import { Passage, pattern, patterns } from './patterns.ts';
import { likeliest, type NounPhrase, nounPhrasesIn } from './reason.ts';
import { sharingIn } from './sharing.ts';
import { type Sides, sidesIn } from './sides.ts';
import type { Span, SpanOf } from './spans.ts';
import { GAVE, GOT, LENT, PAID, SPLIT } from './verbs.ts';

/** The clauses that tell of one IOU. */
export interface Matter {
  readonly segments: readonly Segment[];
  readonly figures: readonly Figure[];
}

/** What a matter says, field by field. */
export interface Told {
  readonly patch: Patch;
  readonly sides: Sides;
  readonly reason?: NounPhrase;
}

const OPENS_A_MATTER = patterns(
  `; (also|plus|then|next|oh|in addition|and)`,
  `(${PAID}|${GOT}|${GAVE}|${LENT}) (?!(it|that|them|those|;))[^ ]+`,
);
const TELLS_WHEN = pattern(`(${PAID}|took|went|it was|that was)`);
const FOR_ALL = pattern('; (both|all|everything|those|these)');
const SPLIT_AMONG = pattern(`(${SPLIT}|between) …<:many>`);
const SEVERAL = pattern('<:many>');
const WHOLE_DEBT = pattern(
  `(back|up|in full|everything|the (rest|lot|balance|money)|what <> owed?s?|<'s>( (share|half|part|bit))?(?= ;))`,
);

const holds = (segment: Segment, { span }: Figure): boolean => segment.spans.includes(span);

/** Cuts a clause that has two main amounts at the last "and" between them, or else after the first. */
function withOneAmountEach(segments: readonly Segment[], mains: readonly Figure[]): Segment[] {
  return segments.flatMap((segment) => {
    const places = mains.filter((figure) => holds(segment, figure)).map(({ span }) => segment.spans.indexOf(span));
    const cuts = places.slice(1).map((place, index) => {
      const previous = places[index] as number;
      const joint = segment.spans.findLastIndex(
        (span, at) => at > previous && at < place && /^(and|plus)$/.test(wordOf(span)),
      );
      return joint < 0 ? previous + 1 : joint;
    });
    return [0, ...cuts].map((start, index) => ({ ...segment, spans: segment.spans.slice(start, cuts[index]) }));
  });
}

/** Gives each main amount the clauses around it. */
export function mattersIn(
  reading: Reading,
  outline: Outline,
  given: readonly Segment[],
  figures: readonly Figure[],
): Matter[] {
  const mains = figures.filter(({ role }) => role === 'main');
  const segments = withOneAmountEach(given.flatMap(withNewThingApart(outline, mains)), mains);
  const places = mains.map((figure) => segments.findIndex((segment) => holds(segment, figure)));
  const starts = places.slice(1).map((place, index) => {
    const between = segments.slice((places[index] as number) + 1, place);
    const own = segments[place] as Segment;
    if (likeliest(nounPhrasesIn(outline, [own]))) return place;
    const opening = between.findLastIndex(
      (segment) =>
        new Passage([segment]).has(OPENS_A_MATTER) || nounPhrasesIn(outline, [segment]).some(({ isThing }) => isThing),
    );
    return opening < 0 ? place : place - between.length + opening;
  });
  const parts = [0, ...starts].map((start, index) => segments.slice(start, starts[index]));
  // "Both paid by me" is said of them all.
  const closing = (parts.at(-1) ?? []).filter((each) => !mains.some((main) => holds(each, main)));
  const common = closing.filter((each) => new Passage([each]).has(FOR_ALL));
  const splitting = closing.filter((each) => new Passage([each]).has(SPLIT_AMONG));
  const isUnshared = (part: Segment[]): boolean => !new Passage(part).has(SEVERAL);
  const isSplitAlike =
    splitting.length > 0 && parts.some(isUnshared) && (!newDraft(reading.group).sharers || reading.either());
  return parts.map((part) => ({
    segments: [...new Set([...part, ...common, ...(isSplitAlike && isUnshared(part) ? splitting : [])])],
    figures: figures.filter((figure) => part.some((segment) => holds(segment, figure))),
  }));
}

/** In "a sandwich 9.50 and a smoothie for Mike, 6", the smoothie goes with the amount that follows. */
const withNewThingApart =
  (outline: Outline, mains: readonly Figure[]) =>
  (segment: Segment): Segment[] => {
    const last = mains.findLast((figure) => holds(segment, figure));
    const joint = last && last !== mains.at(-1) ? segment.spans.indexOf(last.span) + 1 : -1;
    const rest = { ...segment, spans: segment.spans.slice(joint) };
    const isApart = wordOf(segment.spans[joint]) === 'and' && nounPhrasesIn(outline, [rest]).length > 0;
    return isApart ? [{ ...segment, spans: segment.spans.slice(0, joint) }, rest] : [segment];
  };

/** Reads matters, and keeps track of the people and amounts that have been given a part. */
export class MatterReader {
  readonly used = new Set<Span>();
  /** Those of the matter being read, which may share a clause with another. */
  readonly #usedNow = new Set<Span>();
  readonly #resolver: PeopleResolver;

  constructor(
    private readonly reading: Reading,
    private readonly outline: Outline,
    private readonly isFact: (segment: Segment) => boolean,
  ) {
    this.#resolver = new PeopleResolver(reading);
  }

  resolve = (span: SpanOf<'people'>): Someone[] => {
    this.#use(span);
    return this.#people(span.people);
  };

  #use(span: Span): void {
    this.used.add(span);
    this.#usedNow.add(span);
  }

  /** With nobody named before it, "they" is everyone else. */
  #people(people: People): Someone[] {
    const { group } = this.reading;
    const isThey = people.length === 1 && people[0]?.kind === 'pronoun' && people[0].word === 'they';
    const others = group.members.filter((member) => member !== group.speaker && (member.sharing || group.personal));
    const meant: People = isThey ? others.map(({ names: [name = ''] }) => ({ kind: 'member', name })) : people;
    return this.#resolver.all(meant);
  }

  /** `previous` is the matter before it, whose verb it takes if it has none: "…and 12 for the key". */
  read({ segments, figures }: Matter, previous?: Told): Told {
    const { reading, outline } = this;
    const facts = segments.filter(this.isFact);
    this.#usedNow.clear();
    const main = figures.find(({ role }) => role === 'main');
    const phrases = nounPhrasesIn(outline, facts).filter(
      ({ spans }) => !figures.some((figure) => isOfPart(figure, spans, segments)),
    );
    const best = likeliest(phrases);
    const core = new Passage(facts.filter((each) => each === best?.segment || (main && holds(each, main))));
    const own = sidesIn(
      new Passage(
        facts.filter(
          (each) =>
            !figures.some((figure) => figure.role === 'portion' && holds(each, figure) && !(main && holds(each, main))),
        ),
      ),
      core,
    );
    const isBare =
      previous && !own.payers && own.isPrice && (!own.match || own.match.spans.every(({ kind }) => kind === 'amount'));
    const sides = isBare ? previous.sides : own;
    for (const span of Object.values(own.match?.people ?? {})) this.#use(span as Span);
    // "Came for supper and gave me 20" does not say what the 20 was for.
    const isPurpose = ({ isIntroduced, spans }: NounPhrase): boolean =>
      isIntroduced &&
      (spans[0] as Span).first > (main?.span.first ?? -1) &&
      !sides.match?.spans.includes(spans[0] as Span);
    const reason = sides.kind === 'payment' ? likeliest(phrases.filter(isPurpose)) : best;

    const portions = figures.filter(({ role }) => role === 'portion');
    const amount =
      main?.stated.amount ?? (portions.length > 1 ? total(portions.map(({ stated }) => stated.amount)) : undefined);
    const paid = figures.flatMap(({ role, whose, stated }) =>
      role === 'paid' && whose ? this.resolve(whose).map((who) => ({ who, weight: stated.amount })) : [],
    );
    const payers = paid.length > 0 ? peopleOf(paid) : sides.payers && this.#people(sides.payers);
    const extras = figures
      .filter(({ role }) => role === 'tip' || role === 'discount')
      .map(({ role, stated }) => ({ figure: stated.amount, isDeducted: role === 'discount' }));
    const date = [...core.segments, ...facts.filter((each) => new Passage([each]).has(TELLS_WHEN))]
      .flatMap(({ spans }) => spans)
      .find((span) => span.kind === 'date');
    const passage = new Passage(segments);
    const setting = {
      reading,
      passage,
      figures,
      reason,
      amount,
      resolve: this.resolve,
      isUsed: (span: Span) => this.#usedNow.has(span),
    };
    const isShared = sides.kind === 'expense' || sides.kind === 'income';
    const sharing = sharingIn({ ...setting, payers: payers ?? [this.#resolver.speaker] });
    const patch: Patch = {
      kind: sides.kind,
      amount,
      currency:
        commonCurrency(figures.flatMap(({ role, stated }) => (role === 'denied' ? [] : stated))) ??
        this.#currencyIn(passage),
      reason: [reason?.text, sides.isForgiven && FORGIVEN].filter(Boolean).join(' ') || undefined,
      when: date && String(dateOf(reading, date.day, 'past')),
      extras: extras.length > 0 ? extras : undefined,
      payers: paid.length > 0 ? paid : payers && equally(payers),
      ...(isShared
        ? { ...sharing, per: main?.isEach ? 'sharer' : undefined }
        : this.#directFields(sides, payers ?? [], sharing, main, passage)),
    };
    return { patch, sides, reason };
  }

  #directFields(
    sides: Sides,
    named: readonly Someone[],
    { exclude = [], portions }: Patch,
    main: Figure | undefined,
    passage: Passage,
  ): Patch {
    const { reading } = this;
    const { spokenOf } = reading.context.conversation;
    const told = sides.others ? this.#people(sides.others) : spokenOf.length === 1 ? spokenOf : [];
    const isGroup = (people?: People): boolean => people?.[0]?.kind === 'all';
    const payers = without(named, isGroup(sides.payers) ? [...exclude, ...told] : named.length > 1 ? exclude : []);
    const others = without(told, told.length > 1 ? [...exclude, ...payers] : payers);
    const crowd = payers.length > 1 ? 'payer' : others.length > 1 ? 'sharer' : undefined;
    const isEach = crowd && main && (main.isEach || passage.has(ALL_OF_THEM) || reading.either());
    const [part] = portions ?? [];
    return {
      payers: equally(payers),
      sharers: others.length > 0 ? equally(distinct(others)) : undefined,
      per: isEach ? crowd : undefined,
      // "The bill was 60, and bob owes me half".
      ...(sides.kind === 'debt' &&
        part?.size.kind === 'fraction' && { kind: 'expense', portions, sharers: undefined, per: undefined }),
      ...(!main &&
        sides.kind === 'payment' &&
        (sides.isForgiven || passage.has(WHOLE_DEBT)) && { owed: { fraction: '1' } }),
      ...(payers.every(isSpeaker) && others.every(isSpeaker) && { sharers: undefined }),
    };
  }

  /** Returns the currency of "it's pounds, not dollars". */
  #currencyIn({ spans }: Passage): string | undefined {
    const named = spans.find(
      (span, index) =>
        span.kind === 'word' &&
        span.token.currency &&
        span.token.text !== 'won' &&
        !span.token.currency.unsure &&
        !spans.slice(Math.max(0, index - 2), index).some((before) => wordOf(before) === 'not'),
    );
    return named?.kind === 'word' ? currencyOfToken(this.reading, named.token) : undefined;
  }
}

const ALL_OF_THEM = pattern('<:many> (\\S+ )?(all|both|each)');

/** The lobster of "Marco had the lobster, 46" is not what the bill was for. */
function isOfPart(figure: Figure, spans: readonly Span[], segments: readonly Segment[]): boolean {
  const segment = segments.find((each) => holds(each, figure));
  const isAfter = (spans[0] as Span).first > figure.span.first;
  return (
    figure.role === 'item' &&
    isAfter &&
    segment?.spans.includes(spans[0] as Span) === true &&
    (figure.whose?.first ?? 0) < (spans[0] as Span).first
  );
}
