import { combine, total, worth } from '../../arithmetic.ts';
import type { Portion } from '../../draft/draft.ts';
import type { Patch } from '../../draft/patch.ts';
import { distinct, equally, includes, isSpeaker, type Someone, samePeople, sharersIn, without } from '../../people.ts';
import type { Reading } from '../meaning/reading.ts';
import type { Figure } from './figures.ts';
import { type Match, type Passage, pattern, patterns } from './patterns.ts';
import type { NounPhrase } from './reason.ts';
import { countIn, type Span, type SpanOf } from './spans.ts';
import { ADVERBS, SPLIT } from './verbs.ts';

/** What the sharers of one expense are looked for in. */
export interface Setting {
  readonly reading: Reading;
  readonly passage: Passage;
  readonly figures: readonly Figure[];
  readonly payers: readonly Someone[];
  readonly reason?: NounPhrase;
  readonly amount?: string;
  /** Says who some people are, and notes that they have been accounted for. */
  resolve(span: SpanOf<'people'>): Someone[];
  /** Whether these people already have another part in it. */
  isUsed(span: Span): boolean;
}

const ONLY = '((just|only|all) )*';
const NOT = `(\\w+n't|never|(is|was|were|are|did|does|do|am) not|not)`;

const EXCLUDED = patterns(
  '(except|excluding|exclude|without|minus|apart from|other than|bar|besides|not|no|skip|sans) (for |including |counting |with )?<who:single>(?! (paid|got))',
  '(except|excluding|exclude|without|minus|apart from|other than|besides|not) (for |including )?<who:many>',
  '<:many> (; )?but <who>',
  '(leave|leaving|left|take|count|keep|cut) <who> (out|off)',
  `don't (include|count|charge) <who>`,
  `<who:other> ${NOT} (?!(have|had|got) (cash|money|change|a|@)|pay |paid|bring|able|sure|know|think|mind|want to pay)[^ ;]+`,
  `<who:other> (never pays|skipped|missed|bailed|opted out|sat …out|stayed (home|in|behind|back)|had (nothing|none))`,
  `<who:other> (was |were |is |are )?(too \\w+|away|sick|ill|absent|exempt|excluded|out(?= ;)|asleep|at (home|work))`,
  `<who:other> …(didn't|couldn't|did not) (come|go|eat|drink|join|make it|have any)`,
  `not <who:one's>`,
  `<who:me> ${NOT} (eat|drink|go|come|have any|there|in it|paying|sharing|included|part|use|play)`,
);
const ANYONE = pattern('<who:one>');
const REMARKED = pattern(
  `; <who:one> (was|is|on|has|had|stayed|went|left|hates|at|in) (?!¤|@)(?![^;]* (too|as well) )[^ ;]+`,
);
const INCLUDED = patterns(
  `(add|include|including|plus|forgot|missed|means) <who:one>`,
  `<who:one> (too|as well)`,
  `<who:other> ${ADVERBS}(was|were|came|ate|had|joined|went) …(too|as well)`,
);
const ALONE = patterns(
  `(all|just|only|fully|entirely|purely|totally) <who's>(?= ;)`,
  `(is|was|it's|that's|were|are) <who's>(?= (;|not))`,
  `<who:other> …(pay|paying) <> back`,
  `<who:me> …paying <:one> back`,
  `<who's> treat`,
  'a loan to <who:one>',
  `<who:other> (is |are )?(paying|pays|pay) (for )?(all|the (whole|lot|full))`,
);
/** In these, the people named are all who share it. */
const AMONG = patterns(
  `(between|among|amongst|across) ${ONLY}<who>`,
  `${SPLIT} (\\S+ )?(by|to) <who:many>`,
  `(just|only) (for )?<who:many>('s)?`,
  `<who:many> ${ADVERBS}(going |went |go |will |can |to be )?${SPLIT}`,
  `(?<!(ask|waiting|thanks) )(for|on behalf of) ${ONLY}<who>`,
  `on <who's> behalf`,
  `(just|only) <who:one>(?= ;)`,
);
/** In these, whoever paid shares it too. */
const WITH = patterns(
  `with ${ONLY}<who>`,
  `(took|drove|brought) <who> (both |all )?(to|out)`,
  `${SPLIT} (it |that )?(equally |evenly )?<who:other>`,
);
/** In these, they may or may not. */
const LISTED = pattern(`<who:many>('s)?`);
const BOUGHT_FOR = pattern('(got|bought|grabbed|ordered|booked|help|helped) <who:other> [a-z]+');

const HALVES = pattern(
  '(?<!not )(halves|halfsies|(?<=; )half(?= ;| like| as| again)|half (and )?half|in half|down the middle|fifty fifty|50 / 50|half each)',
);
const WAYS = pattern(`(?<count>\\S+) (ways?|people|persons)`);
const EVENLY = pattern('(?<!not )(evenly|equally|equal|even split)');
const RATIO = pattern('(?<first>\\d\\d) [/:-] (?<second>\\d\\d)');
const FRACTION = patterns(
  `<who> …(pays?|covers?|do|does|takes?|owes?( <>)?|paying|gets?|is|has) (just |only )?(a |one )?(?<part>half|third|quarter|fifth|two thirds|\\d+ (%|percent))`,
  `(?<part>half|third|quarter) (of (that|it|this) )?(is|was|goes) (for |to )?<who>('s)?`,
  `<who's> (share|part) is (a |one )?(?<part>half|third|quarter|fifth|two thirds|\\d+ (%|percent))`,
);
const WEIGHT = pattern(
  '<who:single> (counts?|pays?|is paying) (as |for )?(?<count>double|twice|two|three|2|3)( people| shares)?(?= ;)',
);
const REST = patterns(
  `(rest|remainder) (is |was )?(for |on )?<who:single>('s)?`,
  `<who:single> (\\S+ )?the (rest|remainder)`,
);
const PARTS: Readonly<Record<string, string>> = {
  half: '1/2',
  third: '1/3',
  quarter: '1/4',
  fifth: '1/5',
  'two thirds': '2/3',
};

/** Returns the fields that say who shares an expense, and how. */
export function sharingIn(setting: Setting): Patch {
  const { reading, passage, payers, reason, resolve, isUsed } = setting;
  const unused = (wanted: RegExp | RegExp[]): SpanOf<'people'>[] =>
    passage.all(wanted).flatMap(({ people }) => (people.who && !isUsed(people.who) ? people.who : []));
  const portions = portionsIn(setting);
  const placed = portions.flatMap(({ people }) => (people === 'others' ? [] : people));
  const exclude = without(distinct(unused(EXCLUDED).flatMap(resolve)), placed);
  // "The court was mine" says who paid.
  const [alone] = unused(ALONE).filter(
    ({ people }) => people[0]?.kind !== 'speaker' || !payers.some(isSpeaker) || setting.amount === undefined,
  );
  const isSplit = passage.has(HALVES) || passage.has(WAYS) || portions.length > 0;
  const owner = reason?.owner?.kind === 'people' && !isUsed(reason.owner) && !isSplit ? reason.owner : undefined;
  const most = (spans: SpanOf<'people'>[]) => spans.toSorted((a, b) => b.people.length - a.people.length)[0];
  const [among, company] = [AMONG, WITH].map((wanted) => most(unused(wanted)));
  const listed = most(unused(LISTED).filter(({ people }) => people.length > 1 || 'count' in (people[0] ?? {})));
  const isGroup = (span?: SpanOf<'people'>): boolean => span?.people[0]?.kind === 'all';

  function sharers(): Someone[] | undefined {
    if (alone && !isSplit && !among?.people.some(({ kind }) => kind === 'speaker')) return resolve(alone);
    if (
      passage.has(WAYS) &&
      countIn(passage.first(WAYS)?.words.count) === sharersIn(reading.group).length &&
      !among &&
      !listed
    )
      return sharersIn(reading.group);
    // "That should count for him" does not say that he alone shares what he paid.
    const isPayers = among && setting.amount !== undefined && samePeople(resolve(among), payers);
    if (among && !isPayers && !(isGroup(among) && (company ?? listed))) return resolve(among);
    if (company) return distinct([...payers, ...resolve(company)]);
    if (listed) {
      const people = resolve(listed);
      return without(payers, people).length > 0 && reading.either() ? distinct([...payers, ...people]) : people;
    }
    const [treated = owner] = unused(BOUGHT_FOR);
    const people = treated && resolve(treated);
    return people && !samePeople(people, payers) ? people : undefined;
  }
  const named = sharers();
  // A member who is named for no other reason, as in "Lena was hungover", is likeliest to have been left out.
  const isOpen = !named && portions.length === 0 && exclude.length === 0 && setting.amount !== undefined;
  const [absent, ...more] = isOpen ? unused(REMARKED).filter(({ people }) => people[0]?.kind === 'member') : [];
  if (absent && more.length === 0 && sharersIn(reading.group).length > 2 && reading.either())
    exclude.push(...resolve(absent));
  const ratio = passage.first(RATIO)?.words;
  const weights =
    ratio && Number(ratio.first) + Number(ratio.second) === 100 && ratio.first !== '50'
      ? [ratio.first, ratio.second]
      : undefined;
  // In "all five of us, Anjali had some too", she is the fifth.
  const [whole] = (among ?? listed)?.people ?? [];
  const isShort = whole?.kind === 'all' && (whole.count ?? 0) > (named?.length ?? 0);
  const include = without(distinct(unused(isShort ? ANYONE : INCLUDED).flatMap(resolve)), exclude);
  const halved = passage.has(HALVES) && !named && portions.length === 0;
  return {
    // With nobody else in the group yet, "everyone" names no one.
    sharers: named && !(named.length < 2 && isGroup(among ?? listed)) ? equally(named) : undefined,
    exclude: exclude.length > 0 && !(named && samePeople(named, exclude)) ? exclude : undefined,
    include: include.length > 0 ? include : undefined,
    portions: portions.length > 0 ? withRest(setting, portions, named) : undefined,
    ratio: weights as string[] | undefined,
    ways: halved ? 2 : named || exclude.length > 0 ? undefined : countIn(passage.first(WAYS)?.words.count),
    evenly: (passage.has(EVENLY) && portions.length === 0) || undefined,
  };
}

function portionsIn({ reading, passage, figures, payers, resolve, amount }: Setting): Portion[] {
  const sums = figures.flatMap(({ role, whose, stated, isEach }): Portion[] => {
    if (!whose || (role !== 'portion' && role !== 'item')) return [];
    const people = resolve(whose);
    // In a personal ledger, nobody shares the rest unless the words say so.
    const isAllTheirs = reading.group.personal && !samePeople(people, payers) && !passage.has(SHARED);
    const kind = role === 'item' && !isAllTheirs ? 'item' : 'amount';
    return [{ people, each: isEach, size: { kind, figure: stated.amount } }];
  });
  const fractions = passage.all(FRACTION).map(({ people, words: { part = '' } }: Match): Portion => {
    const fraction = PARTS[part] ?? `${Number.parseInt(part, 10)}/100`;
    const size: Portion['size'] =
      amount && sums.length > 0
        ? { kind: 'amount', figure: combine(amount, '*', fraction) }
        : { kind: 'fraction', figure: fraction };
    return { people: resolve(people.who as SpanOf<'people'>), each: true, size };
  });
  const weights = passage.all(WEIGHT).map(
    ({ people, words: { count } }): Portion => ({
      people: resolve(people.who as SpanOf<'people'>),
      size: { kind: 'weight', figure: String(countIn(count) ?? 2) },
    }),
  );
  return [...sums, ...fractions, ...weights];
}

/** What the portions leave over is for whoever is said to have the rest, or else for the others. */
function withRest(
  { reading, passage, payers, amount, resolve }: Setting,
  portions: Portion[],
  named?: Someone[],
): Portion[] {
  const fixed = portions.flatMap(({ size, people, each }) =>
    size.kind === 'amount' || size.kind === 'fraction'
      ? combine(size.figure, '*', String(each ? people.length : 1))
      : [],
  );
  const whole = portions.some(({ size }) => size.kind === 'fraction') ? '1' : amount;
  if (fixed.length === 0 || whole === undefined || worth(total(fixed)).gte(worth(whole))) return portions;
  const placed = portions.flatMap(({ people }) => (people === 'others' ? [] : people));
  const taker = passage.first(REST)?.people.who;
  const isPayers =
    !named && !payers.some((who) => includes(placed, who)) && (reading.group.personal || passage.has(OWES));
  return [...portions, { people: taker ? resolve(taker) : isPayers ? payers : 'others', size: { kind: 'rest' } }];
}

const SHARED = pattern(SPLIT);
const OWES = pattern('owes?');
