import * as z from 'zod';
import { type Amount, minorUnit, sum, UNIT } from '../../ledger/amount.ts';
import { labelFrom } from '../../ledger/names.ts';
import { add } from '../../ledger/pair.ts';
import { quote } from '../../ledger/refusal.ts';
import type { AccountId } from '../../ledger/shares.ts';
import { CurrencyResolver } from '../currencies.ts';
import { dayReader, parseInstant, utcDayOf } from '../dates.ts';
import { conform, fieldOf, listOf, placeOf } from '../json.ts';
import { MAX_PEOPLE, MAX_ROWS } from '../limits.ts';
import { mapPaced } from '../pace.ts';
import { peopleCalled } from '../people.ts';
import { type Contents, refuse, type Source, within } from '../source.ts';
import type { Heading } from '../table.ts';
import { tidy } from '../text.ts';
import { alone, contentsOf, type Expense, type Split, splitOfNets } from './expense.ts';

const NOT_WHOLE = 'expected a whole number';
const whole = z.union([z.int(), z.string().regex(/^-?\d{1,15}$/, NOT_WHOLE)], NOT_WHOLE).transform(BigInt);

const groupSchema = z.object({
  name: z.string().nullish(),
  currency: z.string().nullish(),
  currencyCode: z.string().nullish(),
  participants: listOf(z.object({ id: z.string(), name: z.string() }), MAX_PEOPLE),
  expenses: z.array(z.unknown()).max(MAX_ROWS),
});

const expenseSchema = z.object({
  expenseDate: z.string(),
  title: z.string(),
  amount: whole,
  paidById: z.string(),
  paidFor: listOf(z.object({ participantId: z.string(), shares: whole }), MAX_PEOPLE),
  isReimbursement: z.boolean().default(false),
  splitMode: z.enum(['EVENLY', 'BY_SHARES', 'BY_PERCENTAGE', 'BY_AMOUNT']),
});

/** Spliit counts these in whole units, though ISO 4217 gives them hundredths. */
const WITHOUT_CENTS = new Set(['cop', 'huf', 'idr']);

export const isSpliit = (json: unknown): boolean => ['participants', 'expenses'].every((key) => fieldOf(json, key));

export const isSpliitCsv = ({ keys }: Heading): boolean => keys.includes('splitmode') && keys.includes('cost');

export async function readSpliit(json: unknown, source: Source): Promise<Contents> {
  const group = conform(groupSchema, json);
  const names = group.participants.map(({ name }) => name);
  const people = peopleCalled(names, source);
  const accounts = new Map(group.participants.map(({ id }, account) => [id, account]));
  if (accounts.size < people.length) refuse('Two participants have the same id. Export the file again.');
  const accountOf = (id: string): AccountId =>
    accounts.get(id) ?? refuse(`No participant has the id ${quote(id)}. Export the file again.`);

  const purse = new CurrencyResolver(source);
  const currency = purse.codeOf(group.currencyCode || currencyOfSymbol(tidy(group.currency ?? ''), source));
  // Without a code, Spliit counts in hundredths of whatever the currency is.
  const digits = !group.currencyCode ? 2 : WITHOUT_CENTS.has(currency) ? 0 : source.currencyOf(currency)?.digits;
  const readDay = await dayReader([], source);

  const expenses = await mapPaced(group.expenses, source.breathe, (item, index) => {
    const place = placeOf('Expense', index, fieldOf(item, 'title'));
    return within(place, (): Expense => {
      const expense = conform(expenseSchema, item);
      // Spliit writes a date as its midnight in UTC.
      const instant = parseInstant(expense.expenseDate);
      const day = instant === undefined ? readDay(expense.expenseDate) : utcDayOf(instant);
      const split = splitOf(expense, minorUnit(digits ?? 2), accountOf);
      return { place, day, reason: expense.title, currency, payment: expense.isReimbursement, ...split };
    });
  });
  return contentsOf({ tool: 'Spliit', title: labelFrom(tidy(group.name ?? '')), people, purse, expenses }, source);
}

function splitOf(expense: z.output<typeof expenseSchema>, unit: Amount, accountOf: (id: string) => AccountId): Split {
  const [amount, payer] = [expense.amount * unit, accountOf(expense.paidById)];
  const parts = expense.paidFor.map(({ participantId, shares }) => ({ account: accountOf(participantId), shares }));
  if (expense.splitMode === 'BY_AMOUNT') {
    const total = sum(parts.map(({ shares }) => shares));
    if (total !== expense.amount) refuse(`Its shares add up to ${total}, not ${expense.amount}. Correct them.`);
    const nets = new Map([[payer, amount]]);
    for (const { account, shares } of parts) add(nets, account, -shares * unit);
    return splitOfNets(nets, amount);
  }
  const sharers = parts
    .map(({ account, shares }) => ({ account, weight: expense.splitMode === 'EVENLY' ? UNIT : shares * UNIT }))
    .filter(({ weight }) => weight !== 0n);
  if (sharers.length === 0) refuse('It was paid for nobody. Say who shares it, or delete it.');
  if (sharers.some(({ weight }) => weight < 0n)) refuse('One of its shares is negative. Correct it.');
  return { amount, sharers, payers: alone(payer) };
}

/** Older files have only a symbol, which is free text. Blank means the usual fallback. */
function currencyOfSymbol(symbol: string, { currency, groupCurrency, currencyOf, notes }: Source): string {
  if (currency !== undefined || !symbol) return '';
  const code = [symbol.toLowerCase(), ...(symbolsOf(groupCurrency).includes(symbol) ? [groupCurrency] : [])].find(
    (each) => currencyOf(each),
  );
  if (!code)
    refuse(
      `The file's currency is ${quote(symbol)}, and the group's is ${groupCurrency}. Give its code, like cur=eur.`,
    );
  notes.add(`The file's currency, ${quote(symbol)}, was read as ${code}.`);
  return code;
}

function symbolsOf(currency: string): (string | undefined)[] {
  if (!/^[a-z]{3}$/.test(currency)) return [];
  return (['symbol', 'narrowSymbol'] as const).map(
    (currencyDisplay) =>
      new Intl.NumberFormat('en', { style: 'currency', currency, currencyDisplay })
        .formatToParts(1)
        .find(({ type }) => type === 'currency')?.value,
  );
}
