import fc from 'fast-check';
import { readBook } from '../../src/exchange/read.ts';
import { writeBook } from '../../src/exchange/write.ts';
import { toDecimal, UNIT } from '../../src/ledger/amount.ts';
import { BUILT_IN_CURRENCIES } from '../../src/ledger/currency.ts';
import { liveFlows } from '../../src/ledger/flow.ts';
import { accrue, balancesOf, NOTHING_ACCRUED } from '../../src/ledger/interest.ts';
import { amend, begin, standingOf, undoneSteps } from '../../src/ledger/lineage.ts';
import { inForceOrder, liveRateChange, pairOf } from '../../src/ledger/pair.ts';
import { Refusal } from '../../src/ledger/refusal.ts';
import { DAY } from '../../src/ledger/time.ts';

export const at = (iso) => Date.parse(iso) / 1000;
export const NOW = at('2025-06-01T12:00:00Z');
const breathe = async () => {};
const currencyOf = (code) => BUILT_IN_CURRENCIES.get(code);

export const read = (file, options) =>
  readBook(Buffer.from(file), { groupCurrency: 'usd', zone: 'UTC', now: NOW, currencyOf, breathe, ...options });

export const write = (book, format, options) => writeBook(book, format, { now: NOW, zone: 'UTC', breathe, ...options });

/** Its kind and message, like `malformed: Line 2: ...`. */
export async function refusalOf(promise) {
  const error = await promise.then(
    () => new Error('It was not refused'),
    (thrown) => thrown,
  );
  if (!(error instanceof Refusal)) throw error;
  return `${error.kind}: ${error.message}`;
}

/** `{ 'name currency': amount }`, a pair at a time by the ledger's own walk, and with none of the exchange's code. */
export function balancesAt({ lineages, people }, time) {
  const standings = lineages.map(standingOf);
  const flows = standings.flatMap(liveFlows).filter(({ from, to }) => from !== to);
  const changes = standings.map(liveRateChange).filter(Boolean);
  const nets = {};
  for (const key of new Set(flows.map(({ from, to }) => String(pairOf(from, to))))) {
    const series = flows.filter(({ from, to }) => String(pairOf(from, to)) === key);
    const theirs = changes.filter(({ accounts }) => String(pairOf(...accounts)) === key);
    const rates = inForceOrder(theirs.map((change) => ({ ...change, entry: change.number })));
    const [debtor, creditor] = key.split(',').map((id) => people[id].name);
    for (const [currency, amount] of balancesOf(accrue(NOTHING_ACCRUED, { postings: [], series, rates }, time))) {
      nets[`${debtor} ${currency}`] = (nets[`${debtor} ${currency}`] ?? 0n) - amount;
      nets[`${creditor} ${currency}`] = (nets[`${creditor} ${currency}`] ?? 0n) + amount;
    }
  }
  return Object.fromEntries(Object.entries(nets).flatMap(([key, net]) => (net === 0n ? [] : [[key, toDecimal(net)]])));
}

export const netsOf = ({ book }) => balancesAt(book, NOW);

const person = (name) => ({ name, group: 'flat', label: name.toUpperCase(), sharing: name !== 'cy' });
const madeUp = (code, digits) => ({ code, name: code, description: '', digits, creator: 0 });

export const bookOf = (lineages, rest) => ({
  title: 'Flat',
  people: ['ann', 'bob', 'cy', 'żółć_2', '太郎'].map(person),
  authors: ['ann', 'bob'],
  currencies: [currencyOf('usd'), madeUp('beer_2', 0), madeUp('пиво', 3)],
  lineages,
  limits: [],
  ...rest,
});

/** Ann owes Bob 10 dollars, but for what is given. */
export function iouOf(number, { reason = 'Tea', start = at('2025-01-01'), every, until, ...terms } = {}) {
  const [debtors, creditors] = [0, 1].map((account) => [{ account, weight: 1n }]);
  const schedule = { start, zone: 'UTC', every, until };
  return {
    kind: 'iou',
    number,
    by: 0,
    at: at('2025-01-02'),
    group: 0,
    terms: { amount: 10n * UNIT, currency: 'usd', debtors, creditors, schedule, ...terms },
    typed: { amount: '5*2', from: 'ann', to: 'bob', reason },
  };
}

export const rate = {
  kind: 'rate',
  number: 9,
  by: 0,
  at: NOW,
  accounts: [0, 1],
  rate: UNIT / 20n,
  when: at('1900-01-01'),
};

export const someRuns = (share) => ({ numRuns: Math.ceil(fc.readConfigureGlobal().numRuns * share) });

const maybe = (arbitrary) => fc.option(arbitrary, { nil: undefined, freq: 2 });
const START = at('2024-01-31');
export const times = fc.oneof(
  fc.nat(600).map((days) => START + days * DAY),
  fc.integer({ min: START, max: START + 600 * DAY }),
);
const accounts = fc.nat(4);
const side = fc
  .uniqueArray(fc.tuple(accounts, fc.bigInt(1n, 7n)), { minLength: 1, maxLength: 3, selector: ([account]) => account })
  .map((parts) => parts.map(([account, weight], index) => ({ account, weight: index === 0 ? 1n : weight })));
export const reasons = fc.string({
  unit: fc.constantFrom(...'=+-@＝\'",;|*!(#: \t\r\n\u00a0aé😀', 'date:2001-01-01'),
  maxLength: 6,
});

const contents = fc
  .record({
    amount: fc.oneof(fc.bigInt(0n, 500n * UNIT), fc.constant(1_234_000_000_000n)),
    currency: fc.constantFrom('usd', 'usd', 'beer_2', 'пиво'),
    debtors: side,
    creditors: side,
    reason: reasons,
    start: times,
    zone: fc.constantFrom('UTC', 'Europe/Vienna', 'America/Havana'),
    every: maybe(fc.constantFrom({ count: 45, unit: 'day' }, { count: 1, unit: 'month' }, { count: 6, unit: 'month' })),
    lasts: maybe(fc.nat(400 * DAY)),
  })
  .map(({ start, zone, every, lasts, ...rest }) => ({
    ...rest,
    schedule: { start, zone, every, until: every && lasts !== undefined ? start + lasts : undefined },
  }));

const step = fc.record({
  kind: fc.constantFrom('edit', 'edit', 'void', 'repudiate', 'repudiate', 'accept', 'undo'),
  by: fc.nat(1),
  pick: fc.nat(),
  account: accounts,
  effective: maybe(times),
  content: contents,
});

/** Takes a step if the commands would, and otherwise leaves the lineage as it is. */
function take(lineage, { kind, by, pick, account, effective, content }) {
  const { origin, edits, amendments } = lineage;
  const signed = { kind, by, at: NOW - DAY };
  if (kind === 'undo') {
    const undone = undoneSteps(lineage);
    const standing = [{ kind: 'edit' }, ...amendments].map((each, index) => (undone.has(index) ? 'undo' : each.kind));
    const step = pick % standing.length;
    const isBuiltOn = standing.slice(step + 1).some((later) => later === 'edit' || (later === 'void' && step > 0));
    const mayUndo = ['repudiate', 'accept'].includes(standing[step]) || (standing[step] !== 'undo' && !isBuiltOn);
    return mayUndo ? amend(lineage, { ...signed, step }) : lineage;
  }
  const live = standingOf(lineage).versions.filter(({ state }) => state === 'live');
  const entry = live[pick % live.length]?.entry.number;
  if (entry === undefined || (kind === 'edit' && origin.kind === 'rate')) return lineage;
  if (kind === 'repudiate') return amend(lineage, { ...signed, entry, accounts: [account], effective, reason: 'No' });
  if (kind !== 'edit') return amend(lineage, { ...signed, entry });
  const number = origin.number + edits.length + 1;
  const edit = { ...iouOf(number, content), by, at: signed.at, origin: origin.number, replaces: entry, effective };
  return amend(lineage, { ...signed, entry: number }, edit);
}

const origins = fc.oneof(
  fc.tuple(contents, maybe(times)).map(([content, from]) => (number) => ({
    ...iouOf(number, content),
    window: content.schedule.every && from ? { from } : undefined,
  })),
  fc
    .tuple(fc.uniqueArray(fc.nat(2), { minLength: 2, maxLength: 2 }), fc.bigInt(-UNIT / 2n, UNIT / 2n), times)
    .map(([pair, rate, when]) => (number) => ({ kind: 'rate', number, by: 1, at: START, accounts: pair, rate, when })),
);

export const books = fc
  .array(fc.tuple(origins, fc.array(step, { maxLength: 6 })), { minLength: 1, maxLength: 8, size: 'max' })
  .map((plans) => bookOf(plans.map(([origin, steps], index) => steps.reduce(take, begin(origin(10 * index + 1))))));
