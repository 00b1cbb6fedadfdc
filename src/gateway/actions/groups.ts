import { requireOpen } from '../../commands/archive.ts';
import { grp } from '../../commands/grp.ts';
import { INVITATION_DAYS, invite, redeemInvitation } from '../../commands/invite.ts';
import { prefs } from '../../commands/prefs.ts';
import { nameFrom } from '../../ledger/names.ts';
import { quote, Refusal } from '../../ledger/refusal.ts';
import { paragraph } from '../../text/format.ts';
import { t } from '../../text/message.ts';
import { openAccount } from '../inbound/ensure-member.ts';
import type { Actions, Turn } from '../turn.ts';
import { welcome } from './people.ts';

export function nameIn(text: string): string {
  const name = nameFrom(text, '');
  if (name === '') throw new Refusal('malformed', `${quote(text)} would not work as a name: it needs a letter in it.`);
  return name;
}

async function setArchived(turn: Turn, typed: string | undefined, archived: 0 | 1): Promise<string> {
  const { name: group } = await (typed === undefined ? turn.group() : turn.context.find.group(typed));
  await turn.call(grp, { grp: group, archived });
  return t(archived ? 'group.archived' : 'group.reopened', { group });
}

export const groupActions: Actions<
  'newGroup' | 'use' | 'renameGroup' | 'invite' | 'uninvite' | 'joinByCode' | 'archive' | 'reopen'
> = {
  async newGroup(turn, { text }) {
    turn.requirePrivacy();
    const name = nameIn(text);
    if (await turn.context.directory.groupByName(name))
      throw new Refusal('impossible', `The name ${name} is taken. Choose another.`);
    await turn.call(grp, { grp: name, access: 'members' });
    await openAccount(turn.context, await turn.context.find.group(name));
    await turn.call(prefs, { use: name });
    return `You are in the new group ${name}, and your messages go to it. Add people like "add bob" or "add carol +14155550134".`;
  },

  async use(turn, { text }) {
    turn.requirePrivacy();
    const group = await turn.context.find.group(text);
    requireOpen(group);
    await turn.call(prefs, { use: group.name });
    return `Your messages now go to ${group.name}.`;
  },

  async renameGroup(turn, { text }) {
    const [{ name: old }, name] = [await turn.group(), nameIn(text)];
    await turn.call(grp, { grp: old, name });
    return t('group.renamed', { old, name });
  },

  archive: (turn, { text }) => setArchived(turn, text, 1),
  reopen: (turn, { text }) => setArchived(turn, text, 0),

  async invite(turn) {
    const { name: group } = await turn.group();
    const { code } = await turn.call(invite, { grp: group });
    return t('group.invitation', { code, group, days: INVITATION_DAYS });
  },

  async uninvite(turn) {
    const { name: group } = await turn.group();
    await turn.call(invite, { grp: group, withdraw: 1 });
    return t('group.invitationWithdrawn', { group });
  },

  async joinByCode(turn, { text }) {
    const { context } = turn;
    turn.requirePrivacy();
    const group = await redeemInvitation(context, text);
    const own = (await context.access.ownAccounts(group.id)).find(({ successor }) => !successor);
    const { account, notice } = own ? { account: own, notice: undefined } : await openAccount(context, group);
    await turn.call(prefs, { use: group.name });
    return welcome(turn, group, account, paragraph(notice, t('group.joined', { group: group.name })));
  },
};
