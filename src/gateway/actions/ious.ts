import { cur } from '../../commands/cur.ts';
import { outstanding } from '../../commands/outstanding.ts';
import { owe } from '../../commands/owe.ts';
import { titled } from '../../language/english/meaning/people.ts';
import type { Choice, IouIntent, Stake, Sum } from '../../language/intent.ts';
import type { Iou } from '../../ledger/entry.ts';
import { capitalised, listOf, paragraph } from '../../text/format.ts';
import type { Actions, Turn } from '../turn.ts';
import { hintsOn } from './hints.ts';

export type OweArgs = Parameters<typeof Turn.prototype.call<typeof owe.params, unknown>>[1];

export async function ensureCurrency(turn: Turn, { currency, coined }: Sum): Promise<void> {
  if (coined && !(await turn.context.directory.currency(currency)))
    await turn.call(cur, { code: currency, name: currency });
}

/** The call that an IOU becomes, in the manual's own notation. */
export async function oweArgs(turn: Turn, intent: IouIntent): Promise<OweArgs> {
  const { group, amount, currency, reason, when, every, until, payment } = intent;
  async function side(stakes: readonly Stake[]): Promise<string> {
    const terms = stakes.map(async ({ who, weight }) => {
      const reference = await turn.reference(who, group);
      const name = reference.startsWith(`${group}:`) ? reference.slice(group.length + 1) : reference;
      return weight === '1' ? name : `${/^[\d.]+$/.test(weight) ? weight : `(${weight})`}*${name}`;
    });
    return (await Promise.all(terms)).join('+');
  }
  await ensureCurrency(turn, intent);
  const [from, to] = [await side(intent.debtors), await side(intent.creditors)];
  return {
    grp: group,
    amt: amount,
    cur: currency,
    from,
    to,
    why: reason,
    when,
    rpt: every?.count,
    rptunit: every?.unit,
    til: until,
    payment: payment ? 1 : undefined,
  };
}

const LATE_SECONDS = 600;

/** A message that was long on its way is dated when it was written. */
const dated = ({ saidAt, context }: Turn, args: OweArgs): OweArgs =>
  context.now - saidAt > LATE_SECONDS ? { ...args, when: args.when ?? saidAt } : args;

/** Records an IOU, and restates it. */
export async function record(turn: Turn, args: OweArgs): Promise<string> {
  const { context, formatter } = turn;
  const { iou, spawned } = await turn.call(owe, args);
  turn.written.push(iou);
  const group = await context.directory.group(iou.group);
  const newcomers = await context.directory.accounts(spawned);
  const unshared = newcomers.filter(({ sharing }) => !sharing).map(({ label }) => titled(label));
  const invited = newcomers.filter((account) => account.group !== group.id).map(({ label }) => label);
  const isReached = context.policy.reachable.some((type) => `${args.from}${args.to}`.includes(`[${type}:`));
  return paragraph(
    `#${iou.number}${iou.replaces === undefined ? '' : ` replaces #${iou.replaces}:`}`,
    `${paragraph(capitalised(await formatter.describe(iou)), !turn.room && group.access !== 'personal' && `in ${group.name}`)}.`,
    unshared.length > 0 && `${listOf(unshared)} ${unshared.length > 1 ? 'are' : 'is'} new here.`,
    unshared.length > 0 && group.access !== 'personal' && `To have them share expenses, say "add ${listOf(unshared)}".`,
    invited.length > 0 &&
      `${listOf(invited)} ${invited.length > 1 ? 'are' : 'is'} new${isReached ? ', and will be told' : ''}.`,
  );
}

/** "Bob still owes me 20" is news only if the ledger does not have him owing already. */
export async function repeatQuestion(turn: Turn, choice: Choice): Promise<Choice> {
  for (const intent of choice.options[0]?.intents ?? []) {
    if (intent.kind !== 'iou' || !intent.recalled) continue;
    const ids = async (stakes: readonly Stake[]): Promise<number[]> => {
      const known = stakes.filter(({ who }) => who.kind === 'member' || who.kind === 'speaker');
      return (await Promise.all(known.map(({ who }) => turn.account(who, intent.group)))).map(({ id }) => id);
    };
    const [debtors, creditors, group] = await Promise.all([
      ids(intent.debtors),
      ids(intent.creditors),
      turn.context.find.group(intent.group),
    ]);
    const owed = (await outstanding(turn.context, [group.id])).shown.filter(
      ({ from, to }) => debtors.includes(from) && creditors.includes(to),
    );
    const balance = await turn.formatter.balanceBetween(owed);
    if (balance !== '') return { ...choice, doubt: `${balance} Is this a new IOU on top of that?` };
  }
  return choice;
}

export const iouActions: Actions<'iou'> = {
  iou: async (turn, intent) =>
    paragraph(
      await record(turn, dated(turn, await oweArgs(turn, intent))),
      intent.inProportion && 'The total is split in proportion to your figures.',
      await hintsOn(turn, turn.written.at(-1) as Iou),
    ),
};
