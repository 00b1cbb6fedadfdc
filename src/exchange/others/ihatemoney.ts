import * as z from 'zod';
import { type Amount, UNIT } from '../../ledger/amount.ts';
import { quote } from '../../ledger/refusal.ts';
import type { Share } from '../../ledger/shares.ts';
import { CurrencyResolver } from '../currencies.ts';
import { type Day, dayReader } from '../dates.ts';
import { unguard } from '../formula.ts';
import { conform, fieldOf, listOf, placeOf } from '../json.ts';
import { MAX_PEOPLE, MAX_ROWS, requireAtMost } from '../limits.ts';
import { type NumberReader, numberReader, readPlainNumber } from '../numbers.ts';
import { mapPaced, remembering } from '../pace.ts';
import { peopleCalled } from '../people.ts';
import { type Contents, refuse, type Source, within } from '../source.ts';
import { byKey, type Heading, keyOf, type Table } from '../table.ts';
import { tidy } from '../text.ts';
import { alone, contentsOf, type Expense } from './expense.ts';

const REQUIRED = ['what', 'amount', 'date', 'payername', 'owers'] as const;
const COLUMNS = [...REQUIRED, 'payerweight', 'billtype', 'currency'] as const;

const figure = z.union([z.number(), z.string()], 'expected a number').transform(String);
const billSchema = z.object({
  what: z.string(),
  amount: figure,
  date: z.string(),
  payer_name: z.string(),
  payer_weight: figure.default('1'),
  owers: listOf(z.string(), MAX_PEOPLE),
  bill_type: z.string().nullish(),
  currency: z.string().nullish(),
});
type Bill = z.output<typeof billSchema> & { readonly place: string };

interface Member {
  since: Day;
  weight?: Amount;
}

export const isIHateMoneyCsv = ({ keys }: Heading): boolean => REQUIRED.every((column) => keys.includes(column));

export const isIHateMoneyJson = (json: unknown): boolean =>
  Array.isArray(json) && (json.length === 0 || json.some((bill) => fieldOf(bill, 'owers')));

export async function readIHateMoneyCsv(table: Table, source: Source): Promise<Contents> {
  const cellsOf = byKey(table, COLUMNS);
  const bills = await mapPaced(table.rows, source.breathe, (row): Bill => {
    const { what, amount, date, payername, payerweight, owers, billtype, currency } = cellsOf(row);
    if (payername.includes(',')) {
      refuse(`${row.place}: The comma in ${quote(payername)} makes the lists of owers unclear. Export as JSON.`);
    }
    return {
      place: row.place,
      what: unguard(what),
      amount: unguard(amount),
      date,
      payer_name: unguard(payername),
      payer_weight: table.keys.includes('payerweight') ? payerweight : '1',
      owers: unguard(owers).split(',', MAX_PEOPLE),
      bill_type: billtype,
      currency,
    };
  });
  const numbers = bills.flatMap(({ amount, payer_weight }) => [amount, payer_weight]);
  return readBills(bills, await numberReader(numbers, table.delimiter, source), source);
}

export async function readIHateMoneyJson(json: unknown, source: Source): Promise<Contents> {
  const bills = await mapPaced(conform(z.array(z.unknown()).max(MAX_ROWS), json), source.breathe, (item, index) => {
    const place = placeOf('Bill', index, fieldOf(item, 'what'));
    return { place, ...within(place, () => conform(billSchema, item)) };
  });
  return readBills(bills, readPlainNumber, source);
}

async function readBills(bills: readonly Bill[], readNumber: NumberReader, source: Source): Promise<Contents> {
  const dates = bills.map(({ date }) => date);
  const readDay = await dayReader(dates, source);
  const nameOf = remembering(tidy);
  const members = new Map<string, Member>();

  function meet(name: string, day: Day): Member {
    if (!name) refuse('The payer or an ower has no name. Fill it in, or delete the bill.');
    const member = members.get(name) ?? { since: day };
    if (day < member.since) member.since = day;
    requireAtMost(members.set(name, member).size, MAX_PEOPLE, 'people');
    return member;
  }

  await mapPaced(bills, source.breathe, (bill) =>
    within(bill.place, () => {
      const [day, weight] = [readDay(bill.date), readNumber(bill.payer_weight)];
      if (bill.owers.length === 0) refuse('It has no owers. Say who shares it, or delete it.');
      for (const ower of bill.owers) meet(nameOf(ower), day);
      const payer = meet(nameOf(bill.payer_name), day);
      if (weight <= 0n) refuse("The payer's weight must be more than zero.");
      if ((payer.weight ?? weight) !== weight) refuse('The payer has another weight further up. Make them the same.');
      payer.weight = weight;
    }),
  );

  // By seniority, which neither the order of the rows nor newer bills can change.
  const roll = [...members].sort(([a, first], [b, second]) => (first.since + a < second.since + b ? -1 : 1));
  const shares = new Map(roll.map(([name, { weight = UNIT }], account) => [name, { account, weight }]));
  const shareOf = (name: string): Share => shares.get(nameOf(name)) as Share;
  if (roll.some(([, { weight }]) => weight === undefined)) {
    source.notes.add('The file gives no weight for those who never paid, so theirs was read as 1.');
  }

  const purse = new CurrencyResolver(source);
  const expenses = await mapPaced(bills, source.breathe, ({ place, ...bill }) =>
    within(
      place,
      (): Expense => ({
        place,
        day: readDay(bill.date),
        reason: bill.what,
        currency: purse.codeOf((bill.currency ?? '').trim().replace(/^xxx$/i, '')),
        payment: keyOf(bill.bill_type ?? '') === 'reimbursement',
        amount: readNumber(bill.amount),
        sharers: bill.owers.map(shareOf),
        payers: alone(shareOf(bill.payer_name).account),
      }),
    ),
  );
  const people = peopleCalled([...shares.keys()], source);
  return contentsOf({ tool: 'IHateMoney', title: '', people, purse, expenses, weightsDrift: true }, source);
}
