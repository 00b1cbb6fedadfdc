import { acct } from '../../commands/acct.ts';
import { addressesOf } from '../../commands/addresses.ts';
import { outstanding } from '../../commands/outstanding.ts';
import { clockOf, prefs, WEEKDAYS } from '../../commands/prefs.ts';
import { remind } from '../../commands/remind.ts';
import { accountNames, endsOf } from '../../commands/wire.ts';
import type { Recurrence } from '../../ledger/daytime.ts';
import { Refusal } from '../../ledger/refusal.ts';
import type { AccountId } from '../../ledger/shares.ts';
import { groupBy } from '../../text/debts.ts';
import { money, paragraph, titled } from '../../text/format.ts';
import { listOf } from '../../text/message.ts';
import type { Actions, Turn } from '../turn.ts';

function recurrence({ every, day, minute }: Recurrence): string {
  const days = {
    day: 'every day',
    week: `every ${titled(WEEKDAYS[day - 1] ?? '')}`,
    month: day === 31 ? 'on the last day of each month' : `on day ${day} of each month`,
  };
  return `${days[every]} at ${clockOf(minute)}`;
}

async function setGroupAlerts(turn: Turn, text: string, on: boolean): Promise<string> {
  const { find, access, directory } = turn.context;
  const group = /^(?:here|group|chat)$/i.test(text) ? await turn.group() : await find.group(text);
  if (turn.room && turn.room.id !== group.id) turn.requirePrivacy();
  const ids = (await access.ownAccounts(group.id)).map(({ id }) => id);
  if (ids.length === 0) throw new Refusal('impossible', `You have no account in ${group.name}.`);
  for (const name of ids.map(await accountNames(directory, ids)))
    await turn.call(acct, { acct: name, ntfy: Number(on) });
  return on
    ? `You get alerts from ${group.name} again.`
    : `You get no more alerts from ${group.name}, though IOUs there still count. Say "unmute ${group.name}" to get them again.`;
}

/** A refusal for one person is no reason to leave the others unreminded. */
async function remindOne(turn: Turn, from: AccountId, to: AccountId): Promise<string> {
  const nameOf = await accountNames(turn.context.directory, [from, to]);
  const label = (await turn.formatter.reader([from])).labelOf(from);
  const rollBack = turn.context.transaction.savepoint();
  try {
    const debts = await turn.call(remind, { from: nameOf(from), to: nameOf(to) });
    const reader = await turn.formatter.reader(endsOf(debts), debts);
    return `I reminded ${label} of the ${listOf(debts.map(({ amount, currency }) => money(reader, amount, currency)))} owed to you.`;
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    rollBack();
    return `${label}: ${error.message}`;
  }
}

export const alertActions: Actions<'alerts' | 'muteGroup' | 'unmuteGroup' | 'remind'> = {
  async alerts(turn, { kind: _, ...wishes }) {
    const { transaction, directory, access, policy, caller } = turn.context;
    // A chat has no START word to undo the stop that an alert's link offers.
    if (wishes.mute === 0 && (await directory.hindrance(caller.type, caller.value)) === 'stopped')
      await transaction.record({ address: { type: caller.type, value: caller.value } });
    const user = await turn.call(prefs, wishes);
    const { muted, digest, quiet, zone } = user.preferences;
    const [first] = await addressesOf(transaction, policy, user);
    const asksAll = Object.values(wishes).every((wish) => wish === undefined);
    const tells = (...names: (keyof typeof wishes)[]): boolean =>
      asksAll || names.some((name) => wishes[name] !== undefined);
    const silent = (await access.ownAccounts(turn.room?.id)).filter(
      (account) => !access.grantOn(account).notify && !account.successor,
    );
    const groups = await Promise.all([...new Set(silent.map(({ group }) => group))].map(directory.group));
    return paragraph(
      (tells('mute', 'channel') || (muted && tells('digest', 'quiet'))) &&
        (muted
          ? 'Alerts are off, though IOUs with you still count. Say "unmute" to get them again.'
          : `Alerts are on${first ? `, by ${first.type === 'phone' ? 'SMS' : first.type}` : ', but I have no address for you that works'}.`),
      tells('mute') &&
        !muted &&
        groups.length > 0 &&
        `You have muted ${listOf(groups.map(({ name }) => name))}: say "unmute ${groups[0]?.name}".`,
      tells('digest', 'mute') &&
        (digest
          ? `Your digest comes ${recurrence(digest)} (${zone} time), when there is something to tell.`
          : 'You get no digest. For one, say "digest weekly".'),
      tells('quiet') &&
        (quiet
          ? `Alerts wait from ${clockOf(quiet.from)} to ${clockOf(quiet.until)} (${zone} time).`
          : 'You have no quiet hours. For some, say "quiet 22:00-8:00".'),
    );
  },

  muteGroup: (turn, { text }) => setGroupAlerts(turn, text, false),
  unmuteGroup: (turn, { text }) => setGroupAlerts(turn, text, true),

  async remind(turn, { me, others }) {
    const { context, room } = turn;
    const lines: string[] = [];
    if (others.length > 0) {
      const mine = await turn.account(me);
      for (const who of others) lines.push(await remindOne(turn, (await turn.account(who)).id, mine.id));
      return lines.join('\n');
    }
    const own = await context.access.ownAccounts(room?.id);
    const isOwn = (account: AccountId): boolean => own.some(({ id }) => id === account);
    const { shown } = await outstanding(
      context,
      own.map(({ group }) => group),
    );
    const owed = groupBy(
      shown.filter(({ from, to }) => isOwn(to) && !isOwn(from)),
      ({ from, to }) => `${from} ${to}`,
    );
    for (const [{ from, to }] of owed) lines.push(await remindOne(turn, from, to));
    return lines.join('\n') || `Nobody owes you anything${room ? ' here' : ''}.`;
  },
};
