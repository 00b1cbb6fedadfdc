import { type Amount, sum, toDecimal } from '../../ledger/amount.ts';
import { add } from '../../ledger/pair.ts';
import { quote } from '../../ledger/refusal.ts';
import type { AccountId } from '../../ledger/shares.ts';
import type { Person } from '../book.ts';
import { CurrencyResolver } from '../currencies.ts';
import { dayReader } from '../dates.ts';
import { MAX_CELLS, MAX_PEOPLE, requireAtMost } from '../limits.ts';
import { isNumber, numberReader } from '../numbers.ts';
import { mapPaced, pacer, remembering } from '../pace.ts';
import { peopleCalled } from '../people.ts';
import { type Contents, refuse, type Source, within } from '../source.ts';
import { cellOf, type Heading, keyOf, type Row, type Table } from '../table.ts';
import { contentsOf, type Expense, splitOfNets } from './expense.ts';

const COLUMNS = ['date', 'description', 'category', 'cost', 'currency'] as const;
type Columns = Record<(typeof COLUMNS)[number], number>;

/** The category of a repayment, in the languages that Splitwise speaks. It changes only the wording. */
const PAYMENT = new Set(['payment', 'zahlung', 'paiement', 'pago', 'pagamento', 'betaling', 'betalning', '支払い']);

interface Figures {
  readonly currency: string;
  /** What each person paid, less their share. */
  readonly nets: ReadonlyMap<AccountId, Amount>;
}

const isInEnglish = ({ keys }: Heading): boolean => COLUMNS.every((column) => keys.includes(column));

/** A translated header is known by the row under it. */
export function isSplitwise(heading: Heading): boolean {
  const { keys, firstRow } = heading;
  const [date = '', , , cost = '', currency = ''] = firstRow;
  const hasTitles = keys.length > COLUMNS.length && keys.slice(0, COLUMNS.length).every((key) => /^\D+$/.test(key));
  return isInEnglish(heading) || (hasTitles && /\d/.test(date) && isNumber(cost) && /^[a-z]{3}$/i.test(currency));
}

export async function readSplitwise(table: Table, source: Source): Promise<Contents> {
  const columns = Object.fromEntries(
    COLUMNS.map((column, position) => [column, isInEnglish(table) ? table.keys.indexOf(column) : position]),
  ) as Columns;
  const theirs = await peopleColumns(table, columns, source);
  const titles = theirs.map((column) => table.titles[column] ?? '');
  const people = peopleCalled(titles, source);

  function* numbers(): Generator<string> {
    for (const row of table.rows) for (const column of [columns.cost, ...theirs]) yield cellOf(row, column);
  }
  const has = (row: Row, column: number): boolean => cellOf(row, column) !== '';
  const isTotal = (row: Row): boolean =>
    has(row, columns.currency) && !has(row, columns.cost) && !has(row, columns.category);
  const used = [...Object.values(columns), ...theirs];
  const rows = table.rows.filter((row) => !isTotal(row) && used.some((column) => has(row, column)));
  const dates = rows.map((row) => cellOf(row, columns.date));
  const readDay = await dayReader(dates, source);
  const readNumber = await numberReader(numbers(), table.delimiter, source);
  const purse = new CurrencyResolver(source);

  const figuresOf = (row: Row): Figures => ({
    currency: purse.codeOf(cellOf(row, columns.currency)),
    nets: new Map(theirs.map((column, account) => [account, readNumber(cellOf(row, column) || '0')])),
  });
  const totalsIn = remembering((_currency: string) => new Map<AccountId, Amount>());

  function expenseOf(row: Row): Expense {
    const day = readDay(cellOf(row, columns.date));
    const reason = cellOf(row, columns.description);
    const { currency, nets } = figuresOf(row);
    const excess = sum([...nets.values()]);
    if (excess !== 0n) {
      refuse(`The people's columns of ${quote(reason)} add up to ${toDecimal(excess)}, not 0. Correct them.`);
    }
    for (const [account, net] of nets) add(totalsIn(currency), account, net);
    const payment = PAYMENT.has(keyOf(cellOf(row, columns.category)));
    const split = splitOfNets(nets, readNumber(cellOf(row, columns.cost)));
    return { place: row.place, day, reason, currency, payment, ...split };
  }

  const expenses = await mapPaced(rows, source.breathe, (row) => within(row.place, () => expenseOf(row)));
  const checked = await mapPaced(table.rows.filter(isTotal), source.breathe, (row) =>
    within(row.place, () => {
      const stated = figuresOf(row);
      checkTotals(stated, totalsIn(stated.currency), people);
      return stated.currency;
    }),
  );
  const unchecked = purse.currencies.map(({ code }) => code).filter((code) => !checked.includes(code));
  if (unchecked.length > 0) source.notes.add(`The file has no total to check against in ${unchecked.join(', ')}.`);
  return contentsOf({ tool: 'Splitwise', title: '', people, purse, expenses }, source);
}

const hasAmount = (cell: string): boolean => isNumber(cell) || /\d[.,]\d|\p{Sc}/u.test(cell);

/** A column of remarks is passed over. */
async function peopleColumns({ titles, rows }: Table, columns: Columns, source: Source): Promise<number[]> {
  const titled = [...titles.keys()].filter(
    (column) => titles[column]?.trim() && !Object.values(columns).includes(column),
  );
  requireAtMost(titled.length, MAX_PEOPLE, 'people');
  requireAtMost(titled.length * rows.length, MAX_CELLS, 'cells');
  const pace = pacer(source.breathe);
  const theirs: number[] = [];
  for (const column of titled) {
    const isRemarks = !rows.some((row) => hasAmount(cellOf(row, column))) && rows.some((row) => cellOf(row, column));
    if (isRemarks) source.notes.add(`The column ${quote(titles[column] ?? '')} has no numbers, and was left out.`);
    else theirs.push(column);
    await pace(isRemarks ? rows.length : 1);
  }
  if (theirs.length === 0) refuse('The file has no column of amounts for any person. Export it again.');
  return theirs;
}

function checkTotals({ currency, nets }: Figures, found: Figures['nets'], people: readonly Person[]): void {
  for (const [account, stated] of nets) {
    const actual = found.get(account) ?? 0n;
    if (actual === stated) continue;
    refuse(
      `The total for ${people[account]?.label} is ${toDecimal(stated)} ${currency}, but the rows come to ` +
        `${toDecimal(actual)}. Export the file again, or delete the totals if you changed its rows on purpose.`,
    );
  }
}
