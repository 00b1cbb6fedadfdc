import { combine, total, worth } from '../../arithmetic.ts';
import { commonCurrency, type Stated, sumOf } from '../meaning/money.ts';
import type { Reading } from '../meaning/reading.ts';
import { knownTotals, partsOfTotal, winningsIn } from './parts-of-total.ts';
import { type Passage, pattern, patterns } from './patterns.ts';
import { countIn, type SpanOf } from './spans.ts';
import { timesIn } from './times.ts';
import { ADVERBS, GAVE, GOT, LENT, PAID } from './verbs.ts';

/**
 * What an amount is to its message. A `main` one is what an IOU is for. A `portion` is someone's whole share, and an
 * `item` is theirs alone, beside their share of the rest. `paid` is what one of several payers put in. A `detail` changes nothing.
 */
export interface Figure {
  readonly span: SpanOf<'amount'>;
  readonly role: 'main' | 'denied' | 'paid' | 'portion' | 'item' | 'tip' | 'discount' | 'detail';
  readonly stated: Stated;
  readonly whose?: SpanOf<'people'>;
  readonly isEach?: boolean;
}

const UNITS = '(?<unit>day|night|week|month|hour|lesson|session|game|ticket|time)';
const DENIED = pattern(
  `(not|instead of|rather than|wasn't|isn't|(said|typed|wrote|entered)(?= ¤ (; |not )))( the| a)? ¤sum`,
);
const REFUSED = pattern('(?<!(wait|sorry|oh|oops) )no ¤sum');
const SECOND_THOUGHT = pattern("(sorry|no|wait|actually|oops|<:me> meant?|make (that|it)) (; )?((it was|it's) )?¤sum");
const INCLUDED = patterns(
  '(including|includes|included|after) (a |an |the )?¤sum (tip|tax|service|delivery|discount)',
  '(what|the) (<> (owes?|owed) )¤sum',
  '(adds?|added) up to ¤sum',
);
const CONVERTED = pattern(
  "¤sum …(; )?(which |that |it )?(came out|came|comes|works out|worked out|is|was|that's|so|about|=) ((as|to|at|about|like|around) )*¤other",
);
const APIECE = patterns('¤sum (each|apiece)', `¤sum (a|per|/) (${UNITS}|visit|go|pop)`);
const NIGHTS_EACH = pattern(`(nights|days) (\\S+ )?¤ (each|(a|per) (head|person))`);
const OWED_IN_THE_END = pattern('owes? <> ¤');
const SOLD = pattern('(sold|refunded) …¤sum');
const ANOTHER = pattern('(another|a further|and|plus) ¤sum');
const PART = pattern('¤sum of (that|it|which)');
const BOTH_WAYS = pattern('¤sum each_way');
const BALANCE = pattern('(?<=¤ …(; …)*)((still|now) owes?|that leaves|which leaves|leaving)( <>)? ¤sum');
const TIP = patterns(
  '(plus|and|with|left|added|\\+) (a |an |the )?¤sum (for |in |as )?(a |the )?(tip|tax|service|delivery|(booking )?fees?|shipping|postage)',
  'tipped ¤sum',
);
const DISCOUNT = patterns(
  `(knock|take|deduct|subtract) ¤sum (off|from)(?! (of )?(what <>|<'s> (tab|total|balance|debt|loan)))`,
  '(minus|less) (the |a )?¤sum',
);
const ITEM = patterns(
  `¤sum (of …)?(was|is|were|are) (just |only |all )?(for <who:single>|(for )?<whose's>)`,
  `¤sum of (that|it|which) …(; )?(for |only |just )+(; )?<who>`,
  `¤sum of (that|it|which) …<whose's>`,
  `(includes?|including|included) ¤sum …for <who:single>`,
  `(includes?|including|included|minus|less|except) <whose's> …¤sum`,
  `(includes?|including|included|minus|less|except) ¤sum …<whose's>`,
);
const PORTION = patterns(
  `(?<=(;|and|¤|each) )(so )?<who> ${ADVERBS}((was|is|had|gets|pays|pay|takes|should pay|ka|=|owes?( <>)?) )?(only |just )?¤sum(?! (for|on|at) [a-z])`,
  `<whose's> ((share|part|half|portion|bit|one|meal|ticket|room) )?(was|is|were|are|comes to|came to|should be) (only |just )?¤sum`,
  `<whose's> (share|part|half|portion|bit) (; )?¤sum`,
  `(?<=(;|and|so) )¤sum (each )?(is |was )?(for|from) <who>(?= (;|and|¤))`,
  `(?<=[a-z] )<who:one> (was|had) ¤sum`,
  `<who:one> ${ADVERBS}had (an?|the) ¤sum`,
  `(?<=; )<who:one> ((?!${GAVE}|${PAID}|${GOT}|${LENT}|owe|borrowed)[a-z]+ ){1,3}¤sum(?= ;)`,
);
const HANDED_OVER = patterns(`(${GAVE}|${LENT}) <:single> (\\S+ )?¤sum`, `(${GAVE}|${LENT}) ¤sum to <>`);
const EACH = patterns(
  '¤sum (each(?! time)|apiece|(a|per) (head|person|piece|man|pop|ticket|child|kid)|for each)',
  '(each|both) (\\S+ ){1,4}¤sum(?! (total|altogether|in))',
);
const RATE = patterns(
  `(?<count>\\S+) ${UNITS}s (\\S+ ){0,3}(at|x|@) ¤sum`,
  `¤sum (a|per|each) ${UNITS} (; )?(for|x|times) (the )?(?<count>\\S+)`,
);
const TOTAL = patterns(
  `(should be|make it|comes to|came to|total|altogether|that's|that is|makes)( is| was| of)? (actually )?¤sum(?! each)`,
  '¤sum (total|altogether|in (total|all)|all (in|together|up))',
  '(?<=; )¤sum(?= ; $)',
);
const ADDEND = patterns('(?<=¤ (; |and |; and ))¤sum(?= (;|and ¤))', '(?<=; ¤ (in|at) \\S+ and )¤sum(?= (in|at))');

/** Gives each amount its role. */
export function figuresIn(reading: Reading, passage: Passage, isFollowUp: boolean): Figure[] {
  const figures = new Map<SpanOf<'amount'>, Figure>();
  for (const span of passage.spans) {
    if (span.kind === 'amount')
      figures.set(span, { span, role: 'main', stated: sumOf(reading, { kind: 'sum', quantity: span.quantity }) });
  }
  const mains = (): Figure[] => [...figures.values()].filter(({ role }) => role === 'main');
  const matching = (wanted: RegExp | RegExp[]) =>
    passage.all(wanted).flatMap((match) => {
      const figure = figures.get(match.amounts.sum as SpanOf<'amount'>);
      return figure?.role === 'main' ? { ...match, figure } : [];
    });
  const change = ({ span }: Figure, fields: Partial<Figure>): void =>
    void figures.set(span, { ...(figures.get(span) as Figure), ...fields });
  const assign = (wanted: RegExp | RegExp[], role: Figure['role']): void => {
    for (const { figure, people } of matching(wanted)) change(figure, { role, whose: people.who ?? people.whose });
  };

  for (const { figure } of matching(EACH)) change(figure, { isEach: true });
  assign(DENIED, 'denied');
  if (figures.size > 1) assign(REFUSED, 'denied');
  for (const { figure } of matching(SECOND_THOUGHT)) {
    const slip = mains().findLast(({ span }) => span.first < figure.span.first);
    if (slip) change(slip, { role: 'denied' });
  }
  assign(INCLUDED, 'detail');
  for (const figure of [...winningsIn(passage, mains()), ...partsOfTotal(passage, mains(), knownTotals(reading))])
    change(figure, figure);
  // Of one sum in two currencies, what it came to is the one that is owed.
  for (const { figure, amounts } of matching(CONVERTED))
    if (
      new Set([figure, figures.get(amounts.other as SpanOf<'amount'>)].flatMap((each) => each?.stated.currency ?? []))
        .size > 1
    )
      change(figure, { role: 'denied' });
  assign(DISCOUNT, 'discount');
  if (figures.size > 1 || isFollowUp) {
    assign(BALANCE, 'detail');
    assign(TIP, 'tip');
    assign(ITEM, 'item');
  }
  // In "I sold it for 200, so I owe Helen 100", only the debt is recorded.
  if (passage.has(OWED_IN_THE_END)) assign(SOLD, 'detail');
  const portions = matching(PORTION);
  const [first] = mains();
  // A lone figure, or the first of "bob owes me 5 and carol 7", is no part of anything.
  const hasWhole = mains().length > portions.length && !portions.some(({ figure }) => figure === first);
  const isDebt = portions.some(({ spans }) =>
    spans.some((span) => span.kind === 'word' && /^owe/.test(span.token.text)),
  );
  const areShares = hasWhole || (!isDebt && (portions.length > 1 || isFollowUp));
  // In "gave Bill 296 and Don 352", each is a payment.
  if (areShares && passage.first(HANDED_OVER)?.amounts.sum !== first?.span) assign(PORTION, 'portion');

  const counts = new Map([
    ...matching(APIECE).map(
      ({ figure }) => [figure, mains().length === 1 ? timesIn(passage) : timesIn(passage, figure.span)] as const,
    ),
    ...matching(BOTH_WAYS).map(({ figure }) => [figure, 2] as const),
    ...matching(RATE).flatMap(({ figure, words }) =>
      countIn(words.count) ? [[figure, countIn(words.count)] as const] : [],
    ),
  ]);
  for (const [figure, count] of counts) {
    const stated = { ...figure.stated, amount: combine(figure.stated.amount, '*', String(count ?? 1)) };
    // "3 nights at 25 each" is for each person too.
    if (count) change(figure, { stated, isEach: figure.isEach && passage.has(NIGHTS_EACH) });
  }
  for (const { figure } of matching(ADDEND)) {
    const head = mains().findLast(({ span }) => span.first < figure.span.first) as Figure;
    const sums = [head.stated, figure.stated];
    change(head, { stated: { amount: total(sums.map(({ amount }) => amount)), currency: commonCurrency(sums) } });
    change(figure, { role: 'detail' });
  }
  // "27 of that was wine" is an expense of its own, and leaves that much less of the first.
  for (const { figure } of matching(PART)) {
    const [whole] = mains();
    const left = whole && whole !== figure && combine(whole.stated.amount, '-', figure.stated.amount);
    if (left && worth(left).gt(0)) change(whole, { stated: { ...whole.stated, amount: left } });
  }
  const concluded = matching(TOTAL).at(-1)?.figure;
  if (concluded && sumsUp(concluded, [...figures.values()]))
    for (const figure of figures.values())
      if (
        figure !== concluded &&
        (figure.role === 'main' || (figure.role === 'item' && figure.span.first < concluded.span.first))
      )
        change(figure, { role: 'detail' });
  for (const figure of mains()) {
    const earlier = mains().filter(({ span }) => span.first < figure.span.first);
    const isRepeated = earlier.some(({ stated }) => worth(stated.amount).equals(worth(figure.stated.amount)));
    const isShareOf =
      figure.isEach && earlier.some(({ stated }) => worth(stated.amount).divisible(worth(figure.stated.amount)));
    const isAnother = matching(ANOTHER).some((each) => each.figure === figure);
    if ((isRepeated && !isAnother) || isShareOf) change(figure, { role: 'detail' });
  }
  return [...figures.values()];
}

/** Whether a figure is what those before it come to: their sum, a multiple of one, or what is left after one. */
function sumsUp(conclusion: Figure, figures: readonly Figure[]): boolean {
  const before = figures.filter(
    ({ span, role }) => span.first < conclusion.span.first && (role === 'main' || role === 'item'),
  );
  const [value, ...parts] = [conclusion, ...before].map(({ stated }) => worth(stated.amount));
  if (!value || parts.length === 0 || parts.some((part) => part.equals(0))) return false;
  return (
    before.some(({ role }) => role === 'item') ||
    value.equals(parts.reduce((sum, part) => sum.add(part))) ||
    (parts.length === 1 && value.divisible(parts[0] as typeof value))
  );
}
