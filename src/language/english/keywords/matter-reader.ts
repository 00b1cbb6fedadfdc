import { FORGIVEN } from '../../../text/ious.ts';
import { combine, total } from '../../arithmetic.ts';
import type { Patch } from '../../draft/patch.ts';
import { distinct, equally, isSpeaker, peopleOf, type Someone, without } from '../../people.ts';
import { dateOf } from '../meaning/dates.ts';
import { commonCurrency, currencyOfToken } from '../meaning/money.ts';
import { PeopleResolver } from '../meaning/people.ts';
import type { Reading } from '../meaning/reading.ts';
import type { People } from '../syntax/tree.ts';
import type { Figure } from './figures.ts';
import { holds, type Matter } from './matters.ts';
import { type Outline, type Segment, wordOf } from './outline.ts';
import { Passage, pattern, patterns } from './patterns.ts';
import { likeliest, type NounPhrase, nounPhrasesIn } from './reason.ts';
import { sharingIn } from './sharing.ts';
import { type Sides, sidesIn } from './sides.ts';
import type { Span, SpanOf } from './spans.ts';
import { OWNED, TAKEN, transferIn } from './transfers.ts';
import { GAVE, PAID } from './verbs.ts';

/** What a matter says, field by field. */
export interface Told {
  readonly patch: Patch;
  readonly sides: Sides;
  readonly reason?: NounPhrase;
  /** Those whose debt a payment was of. */
  readonly behalf: readonly Someone[];
}

const TELLS_WHEN = pattern(`(${PAID}|took|went|it was|that was)`);
const ON_BEHALF = patterns(
  `on <who's> behalf`,
  `(for|behalf of|that's|covers|covering) <who>('s)?(?! [a-z]+ ;)`,
  `<who:many's>`,
  `(paid|sent|covered) <who's> ¤ to`,
);
const WHOLE_DEBT = pattern(
  `(back|up|in full|(full|whole) amount|everything|the (rest|lot|balance|money)|what <> owed?s?|<'s>( (share|half|part|bit))?(?= ;))`,
);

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
    const isOfPortion = (segment: Segment): boolean =>
      figures.some((figure) => figure.role === 'portion' && holds(segment, figure)) && !(main && holds(segment, main));
    const telling = new Passage(facts.filter((each) => !isOfPortion(each)));
    const own: Sides = figures.some(({ role }) => role === 'paid') ? { kind: 'expense' } : sidesIn(telling, core);
    const isBought = (best?.isThing || (best?.isIntroduced && !own.isPrice)) && !telling.has(OWNED);
    const isVague = main && figures.length === 1 && (own.kind === 'expense' || own.kind === 'income');
    const sides =
      carriedOver(own, telling, previous) ??
      (isVague && (!isBought || (reading.group.personal && (!own.match || telling.has(TAKEN))))
        ? transferIn(reading, telling, own)
        : undefined) ??
      own;
    for (const span of Object.values(sides.match?.people ?? {})) this.#use(span as Span);
    // "Came for supper and gave me 20" does not say what the 20 was for.
    const isPurpose = ({ isIntroduced, spans }: NounPhrase): boolean =>
      isIntroduced &&
      (spans[0] as Span).first > (main?.span.first ?? -1) &&
      !sides.match?.spans.includes(spans[0] as Span);
    const isPlainPayment = sides.kind === 'payment' && !(sides.isForgiven && best?.isThing);
    const reason = isPlainPayment ? likeliest(phrases.filter(isPurpose)) : best;

    const portions = figures.filter(({ role }) => role === 'portion');
    const amount =
      main?.stated.amount ??
      (portions.length > 1
        ? total(
            portions.map(({ stated, isEach, whose }) =>
              combine(stated.amount, '*', String(isEach ? (whose?.people.length ?? 1) : 1)),
            ),
          )
        : undefined);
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
    const behalf =
      sides.kind === 'payment'
        ? passage.all(ON_BEHALF).flatMap(({ people: { who } }) => (who && who.people[0]?.kind !== 'all' ? who : []))
        : [];
    return { patch, sides, reason, behalf: distinct(behalf.flatMap(this.resolve)) };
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
    const told = sides.others
      ? this.#people(sides.others)
      : spokenOf.length === 1 && sides.kind === 'debt'
        ? spokenOf
        : [];
    const isGroup = (people?: People): boolean => people?.[0]?.kind === 'all';
    const payers = without(named, isGroup(sides.payers) ? [...exclude, ...told] : named.length > 1 ? exclude : []);
    const others = without(told, told.length > 1 ? [...exclude, ...payers] : payers);
    const crowd = payers.length > 1 ? 'payer' : others.length > 1 ? 'sharer' : undefined;
    const isEach = crowd && main && (main.isEach || passage.has(ALL_OF_THEM) || reading.either());
    const [part] = portions ?? [];
    return {
      payers: payers.length > 0 ? equally(payers) : undefined,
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
    const named = spans.findLast(
      (span, index) =>
        span.kind === 'word' &&
        span.token.currency &&
        span.token.text !== 'won' &&
        !span.token.currency.unsure &&
        !spans.slice(Math.max(0, index - 2), index).some((before) => wordOf(before) === 'not') &&
        wordOf(spans[index - 1]) !== 'the',
    );
    return named?.kind === 'word' ? currencyOfToken(this.reading, named.token) : undefined;
  }
}

const HANDED_ON = pattern(`${GAVE} (the (other|rest|remaining)|another) ¤`);
const ANOTHER_PERSON = patterns(
  `; (and |plus )?(to )?<who:one> ((the|other|another|rest|<'s>|<:one>) )*¤`,
  '¤ (to|from) <who:one>',
);

/** A clause with no verb takes that of the matter before: "…and 12 for the key", "gave Bill 296 and Don 352". */
function carriedOver(own: Sides, passage: Passage, previous: Told | undefined): Sides | undefined {
  // "Gave Hannah 50 cash and sent the other 23" names her only once.
  if (previous?.sides.kind === 'payment' && own.kind === 'expense' && passage.has(HANDED_ON)) return previous.sides;
  if (!previous || own.payers || !own.isPrice || own.match?.spans.some(({ kind }) => kind !== 'amount'))
    return undefined;
  const { sides } = previous;
  const match = sides.kind === 'expense' ? undefined : passage.first(ANOTHER_PERSON);
  const people = match?.people.who?.people;
  if (!people) return sides;
  return { ...sides, match, ...(sides.others?.[0]?.kind === 'speaker' ? { payers: people } : { others: people }) };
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
