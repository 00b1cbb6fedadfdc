import * as z from 'zod';
import { PLACES } from '../ledger/amount.ts';
import type { Currency } from '../ledger/currency.ts';
import { parseName } from '../ledger/names.ts';
import { Refusal } from '../ledger/refusal.ts';
import { defineCommand } from './command.ts';
import type { Context } from './context.ts';
import { groupsOf } from './grp.ts';
import { count, text, word } from './params.ts';
import { plural } from './wire.ts';

const DEFAULT_DIGITS = 2;
const row = z.object({ code: z.string(), name: z.string(), desc: z.string(), digits: z.int() });
const rowOf = ({ code, name, description, digits }: Currency): z.output<typeof row> => ({
  code,
  name,
  desc: description,
  digits,
});

/** Returns the built-in currencies, and those that the invoker made or that a group of theirs has used. */
async function knownCurrencies(context: Context): Promise<Currency[]> {
  const groups = await groupsOf(context);
  const sheets = (await Promise.all(groups.map(({ id }) => context.transaction.sheet(id)))).flat();
  const used = new Set([
    ...sheets.flatMap(({ totals }) => [...totals.keys()]),
    ...[...groups, ...sheets.flatMap(({ series }) => series)].map(({ currency }) => currency),
  ]);
  return (await context.directory.currencies()).filter(
    ({ code, creator }) => creator === undefined || context.isInvoker(creator) || used.has(code),
  );
}

export const cur = defineCommand({
  name: 'cur',
  summary:
    "Lists the built-in currencies and the invoker's groups' own, shows one, or with any other parameter creates or changes one.",
  writes: true,
  params: z.object({
    code: word("the currency's code").optional(),
    name: text('its name', 60).optional(),
    desc: text('what it is', 500).optional(),
    digits: count('decimal places shown, 0 to 12 (2); never changes').optional(),
  }),
  returns: row.partial().extend({ currencies: z.array(row).optional() }),

  async run(context, { code: typed, name, desc, digits }): Promise<Currency | Currency[]> {
    const { directory, transaction, invoker } = context;
    const describes = name !== undefined || desc !== undefined || digits !== undefined;
    if (!describes) return typed === undefined ? knownCurrencies(context) : context.find.currency(typed);
    if (typed === undefined) throw new Refusal('malformed', 'cur needs the parameter code.');
    if (digits !== undefined && digits > PLACES) throw new Refusal('malformed', `digits must be from 0 to ${PLACES}.`);

    const code = parseName(typed, 'currency code');
    const old = await directory.currency(code);
    if (old && !context.isInvoker(old.creator)) throw new Refusal('impossible', `The currency ${code} already exists.`);
    if (old && (digits ?? old.digits) !== old.digits) {
      throw new Refusal('impossible', `${code} has ${plural(old.digits, 'digit')}, and that never changes.`);
    }
    const currency: Currency = {
      code,
      name: name ?? old?.name ?? code,
      description: desc ?? old?.description ?? '',
      digits: digits ?? old?.digits ?? DEFAULT_DIGITS,
      creator: invoker,
    };
    await transaction.record({ currency });
    return currency;
  },

  async present(outcome) {
    if (!Array.isArray(outcome)) return { message: `${outcome.code} is ${outcome.name}.`, ...rowOf(outcome) };
    return { message: `There are ${outcome.length} currencies.`, currencies: outcome.map(rowOf) };
  },
});
