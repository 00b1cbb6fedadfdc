import { randomInt } from 'node:crypto';
import * as z from 'zod';
import type { GroupId, UserId } from '../ledger/entry.ts';
import { Refusal } from '../ledger/refusal.ts';
import { DAY, type Time } from '../ledger/time.ts';
import type { Group } from '../store/records.ts';
import { requireOpen } from './archive.ts';
import { defineCommand } from './command.ts';
import type { Context } from './context.ts';
import { flag, word } from './params.ts';

// A code lets people who share no chat with a group join it. A group has one code at a time.

interface Invitation {
  readonly group: GroupId;
  readonly by: UserId;
  readonly expires: Time;
}

export const INVITATION_DAYS = 7;
const SECONDS = INVITATION_DAYS * DAY;
const TRIES = { name: 'invitation-tries', most: 5, seconds: 15 * 60 };
/** Letters that are not taken for digits. A code ends in a digit, so that no word is one. */
const LETTERS = 'abcdefghjkmnpqrstuvwxyz';
const CODE_LETTERS = 9;

const codeId = ({ policy }: Context, code: string): string => policy.vault.sign(`invitation ${code.toLowerCase()}`);
const groupId = ({ id }: Group): string => `invitation-of-${id}`;

/** Returns the group that a code invites to, or undefined if the code is wrong, withdrawn or too old. */
export async function findInvitedGroup(context: Context, code: string): Promise<Group | undefined> {
  const { transaction, directory, now } = context;
  const stored = await transaction.note('code', codeId(context, code));
  const invitation: Invitation | undefined = stored === undefined ? undefined : JSON.parse(stored);
  if (!invitation || invitation.expires <= now) return undefined;
  const group = await directory.group(invitation.group);
  // The code of someone who has since been removed lets nobody in.
  return (await context.as(await directory.currentUser(invitation.by)).access.isInside(group)) ? group : undefined;
}

/** Returns the group that the invoker may join by a code. Each call counts as a guess. */
export async function redeemInvitation(context: Context, code: string): Promise<Group> {
  if (!(await context.transaction.tally.take(TRIES, String(context.invoker))))
    throw new Refusal('tooFast', 'Too many tries. Check the code, and try again in 15 minutes.');
  const group = await findInvitedGroup(context, code);
  if (!group) throw new Refusal('forbidden', 'That code is wrong, or no longer works. Ask for a new one.');
  requireOpen(group);
  if (context.access.isRemovedFrom(group))
    throw new Refusal('forbidden', `You were removed from ${group.name}, and only its manager can add you.`);
  return group;
}

export const invite = defineCommand({
  name: 'invite',
  summary: `Gives a code with which anyone can join a group for ${INVITATION_DAYS} days, by saying "join" and the code. It replaces the group's last code.`,
  writes: true,
  hasSecretResult: true,
  params: z.object({ grp: word('the group'), withdraw: flag("only end the group's last code").optional() }),
  returns: z.object({ code: z.string().optional() }),

  async run(context, { grp, withdraw }): Promise<{ code?: string }> {
    const { transaction, access, invoker: by, now } = context;
    const group = await context.find.group(grp);
    if (group.access === 'personal')
      throw new Refusal('impossible', 'Nobody can join a personal group. Make a new group first.');
    if (!(await access.isInside(group))) throw new Refusal('forbidden', `Only members of ${group.name} can invite.`);
    const last = await transaction.note('code', groupId(group));
    if (last !== undefined) transaction.setNote('code', last, undefined);
    if (withdraw) return {};
    const letters = Array.from({ length: CODE_LETTERS }, () => LETTERS[randomInt(LETTERS.length)]);
    const code = `${letters.join('')}${randomInt(2, 10)}`;
    const invitation: Invitation = { group: group.id, by, expires: now + SECONDS };
    transaction.setNote('code', codeId(context, code), { value: JSON.stringify(invitation), seconds: SECONDS });
    transaction.setNote('code', groupId(group), { value: codeId(context, code), seconds: SECONDS });
    return { code };
  },

  present: async ({ code }) => ({
    message: code ? `Whoever says "join ${code}" is in the group.` : 'No code lets anyone in now.',
    code,
  }),
});
