import { bal } from '../../commands/bal.ts';
import { grp } from '../../commands/grp.ts';
import { tran } from '../../commands/tran.ts';
import { endsOf } from '../../commands/wire.ts';
import type { Someone } from '../../language/intent.ts';
import type { Debt } from '../../ledger/debts.ts';
import { parseTime } from '../../ledger/time.ts';
import type { Account } from '../../store/records.ts';
import { balanceLines } from '../../text/debts.ts';
import { capitalised, listOf, paragraph } from '../../text/format.ts';
import { help } from '../../text/help.ts';
import { byPerson } from '../by-person.ts';
import { lineFor, PAGE } from '../item-lines.ts';
import type { Actions } from '../turn.ts';

const labels = (people: readonly Someone[]): string[] =>
  people.map(({ kind, label }) => (kind === 'speaker' ? 'you' : label));

export const queryActions: Actions<'balance' | 'history' | 'members' | 'groups' | 'help' | 'greeting' | 'thanks'> = {
  async balance(turn, { group, of, with: others = [], asOf }) {
    const { zone } = await turn.group();
    const asof = asOf === undefined ? undefined : parseTime(asOf, zone) - 1;
    const named = [...(of ? [of] : []), ...others];
    const aboutMe = !of || named.some(({ kind }) => kind === 'speaker');
    const totalled = !turn.room && aboutMe;
    const { shown } = await turn.call(bal, { grp: totalled ? undefined : group, asof });

    const subject =
      of ??
      (others.length > 0
        ? turn.parseContext.groups[0]?.speaker && ({ ...turn.parseContext.groups[0].speaker, kind: 'speaker' } as const)
        : undefined);
    const accounts = (people: readonly Someone[]): Promise<Account[]> =>
      Promise.all(people.map((who) => turn.account(who, group)));
    const touching = async (people: readonly Someone[]): Promise<(debt: Debt) => boolean> => {
      const ids = (await accounts(people)).map(({ id }) => id);
      return ({ from, to }) => ids.length === 0 || ids.includes(from) || ids.includes(to);
    };
    const debts = totalled
      ? await byPerson(turn.context, shown, await accounts(named.filter(({ kind }) => kind !== 'speaker')))
      : shown.filter(await touching(subject ? [subject] : [])).filter(await touching(others));
    if (debts.length > 0) return balanceLines(await turn.formatter.reader(endsOf(debts), debts), debts).join('\n');
    if (others.length > 0)
      return `${capitalised(listOf([...(of ? labels([of]) : ['you']), ...labels(others)]))} are even.`;
    return of && of.kind !== 'speaker'
      ? `${of.label} is even with everyone.`
      : totalled || of
        ? 'You are even with everyone.'
        : 'Everyone is even.';
  },

  async history(turn, { group, with: other, start, end, page }) {
    const me = turn.parseContext.groups.find((circle) => circle.name === group)?.speaker?.account;
    const acct1 = other && (await turn.reference(other, group ?? '$INVOKER'));
    const scope = other ? { acct1: me ?? acct1, acct2: acct1 } : { grp: turn.parseContext.chosen ? group : undefined };
    const { count, ious = [] } = await turn.call(tran, {
      ...scope,
      start,
      end,
      limit: PAGE,
      offset: (page - 1) * PAGE,
    });
    if (ious.length === 0) return count > 0 ? 'There are no more IOUs.' : 'No IOUs found.';
    const lines = await Promise.all(ious.map(({ version, standing }) => lineFor(turn, version, standing)));
    const older = count - page * PAGE;
    return [...lines, ...(older > 0 ? [`${older} more. Ask again with "page ${page + 1}" at the end.`] : [])].join(
      '\n',
    );
  },

  async members(turn) {
    const { name: group, members = [] } = turn.parseContext.groups[0] ?? {};
    await turn.call(grp, { grp: group });
    const [sharing, others] = [true, false].map((wanted) =>
      listOf(members.filter((member) => member.sharing === wanted).map(({ label }) => label)),
    );
    return paragraph(`In ${group}: ${sharing || 'nobody'}.`, others && `Not sharing expenses: ${others}.`);
  },

  async groups(turn) {
    turn.requirePrivacy();
    const groups = [await turn.call(grp, {})].flat();
    return `Your groups: ${listOf(groups.map(({ name }) => name))}. Say "use" and a name to choose one.`;
  },

  help: async (_, { topic }) => help(topic),
  greeting: async () => `Hello! ${help()}`,
  thanks: async () => "You're welcome.",
};
