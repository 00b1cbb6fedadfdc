import { grp } from '../../commands/grp.ts';
import { tran } from '../../commands/tran.ts';
import { paragraph } from '../../text/format.ts';
import { listOf } from '../../text/message.ts';
import { lineFor, PAGE } from '../item-lines.ts';
import type { Actions } from '../turn.ts';

export const queryActions: Actions<'history' | 'members' | 'groups'> = {
  async history(turn, { group, with: other, start, end, page }) {
    const me = turn.parseContext.groups.find(({ name }) => name === group)?.speaker?.account;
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
};
