import * as z from 'zod';
import { sum, toDecimal } from '../ledger/amount.ts';
import { evaluate } from '../ledger/arithmetic.ts';
import type { Iou } from '../ledger/entry.ts';
import { atomsOf, repudiationsOf } from '../ledger/flow.ts';
import { add } from '../ledger/pair.ts';
import { Refusal } from '../ledger/refusal.ts';
import type { AccountId, Atom } from '../ledger/shares.ts';
import { parseTime } from '../ledger/time.ts';
import { defineCommand } from './command.ts';
import type { Context } from './context.ts';
import { messageShown } from './message-shown.ts';
import { count, flag, time } from './params.ts';
import { select, selectionParams } from './selection.ts';
import { type Listed, linesOf, listed, type StatementLine, statement } from './statement.ts';
import { accountNames, debtRow, decimal, endsOf, plural, wireAmount } from './wire.ts';

const DEFAULT_ROWS = 1000;
const MAX_ROWS = 10_000;

const iouRow = z.object({
  iou: z.int(),
  amt: z.string(),
  from: z.string(),
  to: z.string(),
  why: z.string(),
  when: z.int(),
  cur: z.string(),
  grp: z.string(),
  rpt: decimal.optional(),
  rptunit: z.string().optional(),
  til: z.int().optional(),
  by: z.string(),
  state: z.enum(['live', 'replaced', 'void', 'repudiated']),
  text: z.string().optional(),
  replaces: z.int().optional(),
  batch: z.int().optional().describe('the same for the IOUs of one `settle`, `route`, `merge` or `import`'),
  effective: z.int().optional().describe('only its repeats from then on count'),
  superseded: z.int().optional().describe('its repeats from then on belong to a later edit'),
  partial: z.literal(1).optional().describe('`amt`, `from` and `to` cover only the atoms that the invoker may view'),
});
const atomRow = debtRow.extend({ iou: z.int(), when: z.int(), why: z.string(), state: z.string().optional() });

export interface History {
  readonly count: number;
  readonly ious?: readonly Listed[];
  readonly lines?: readonly StatementLine[];
}

export const tran = defineCommand({
  name: 'tran',
  summary: 'Lists IOUs, newest first: as they were given in `rtran`, or as atoms and interest in `atran`.',
  writes: false,
  params: z.object({
    iou: count('only this IOU, whatever its state').optional(),
    ...selectionParams,
    start: time('the earliest date').optional(),
    end: time('the latest date').optional(),
    all: flag('include replaced and void IOUs').optional(),
    atomize: flag('list each atom of each repeat').optional(),
    limit: count(`rows to give (${DEFAULT_ROWS}, and ${MAX_ROWS} at most)`).optional(),
    offset: count('rows to skip').optional(),
  }),
  returns: z.object({ count: z.int(), rtran: z.array(iouRow).optional(), atran: z.array(atomRow).optional() }),

  async run(context, { iou, start, end, all, atomize, limit = DEFAULT_ROWS, offset = 0, ...named }): Promise<History> {
    if (limit > MAX_ROWS) throw new Refusal('tooLarge', `limit may be ${MAX_ROWS} at most. Page with offset.`);
    const selection = await select(context, named);
    const [from, through] = [start, end].map((text) => (text === undefined ? text : parseTime(text, selection.zone)));
    const period = { start: from, end: through, withRetired: all };
    const page = (lines: StatementLine[]): History => ({
      count: lines.length,
      lines: lines.sort((a, b) => b.when - a.when || b.entry - a.entry).slice(offset, offset + limit),
    });

    if (iou !== undefined) {
      const entry = await context.find.entry(iou);
      if (entry.kind === 'rate') throw new Refusal('impossible', `#${iou} is a change of interest. intr lists those.`);
      const ious = await listed(context, [iou]);
      if (!atomize) return { count: 1, ious: ious.slice(offset, offset + limit) };
      const counted = ious.filter(({ version }) => all || version.state === 'live');
      return page(
        await linesOf(context, counted, Object.keys(named).length > 0 ? selection.covers : () => true, period),
      );
    }
    if (atomize) return page(await statement(context, selection, period));
    const found = await context.transaction.history({ scopes: selection.scopes, ...period, limit, offset });
    return { count: found.count, ious: await listed(context, found.numbers) };
  },

  async present({ count, ious, lines = [] }, context) {
    if (ious)
      return {
        message: `${plural(count, 'IOU')}.`,
        count,
        rtran: await Promise.all(ious.map((iou) => rowOf(context, iou))),
      };
    const nameOf = await accountNames(context.directory, endsOf(lines));
    const atran = lines.map(({ entry, from, to, currency, amount, when, reason, state }) => ({
      iou: entry,
      from: nameOf(from),
      to: nameOf(to),
      cur: currency,
      amt: wireAmount(amount),
      when,
      why: reason,
      state: state === 'live' ? undefined : state,
    }));
    return { message: `${plural(count, 'atom')}.`, count, atran };
  },
});

async function rowOf(context: Context, { version, standing }: Listed): Promise<z.output<typeof iouRow>> {
  const { entry, state, window } = version;
  const { typed, terms } = entry;
  const [group, author] = await Promise.all([
    context.directory.group(entry.group),
    context.directory.currentUser(entry.by),
  ]);
  return {
    iou: entry.number,
    amt: typed.amount,
    from: typed.from,
    to: typed.to,
    why: typed.reason,
    when: terms.schedule.start,
    cur: terms.currency,
    grp: group.name,
    rpt: typed.repeat === undefined ? undefined : evaluate(typed.repeat).valueOf(),
    rptunit: typed.repeatUnit,
    til: terms.schedule.until,
    by: author.name,
    state: state === 'live' && repudiationsOf(version, standing).length > 0 ? 'repudiated' : state,
    text: messageShown(context, entry),
    replaces: entry.replaces,
    batch: entry.batch ?? entry.import,
    effective: window.from,
    superseded: window.before,
    ...(await redaction(context, entry)),
  };
}

/** What takes the place of the author's words, for someone who may see only some of the atoms. */
async function redaction(context: Context, iou: Iou): Promise<Partial<z.output<typeof iouRow>>> {
  const all = atomsOf(iou.terms);
  const atoms = await context.access.visibleAtoms(iou, all);
  const hidesNothing = all.every((atom) => atoms.includes(atom));
  if (hidesNothing) return {};
  const nameOf = await accountNames(context.directory, endsOf(atoms));
  function side(end: keyof Omit<Atom, 'amount'>): string {
    const totals = new Map<AccountId, bigint>();
    for (const atom of atoms) add(totals, atom[end], atom.amount);
    return [...totals]
      .map(([id, amount]) => `${totals.size > 1 ? `${toDecimal(amount)}*` : ''}${nameOf(id)}`)
      .join('+');
  }
  const amt = toDecimal(sum(atoms.map(({ amount }) => amount)));
  return { amt, from: side('from'), to: side('to'), text: undefined, partial: 1 };
}
