import { randomInt } from 'node:crypto';
import * as z from 'zod';
import { Refusal } from '../ledger/refusal.ts';
import { DAY, type Time } from '../ledger/time.ts';
import type { User } from '../store/records.ts';
import { type AliasName, isAddress, sameAlias } from './aliases.ts';
import { defineCommand } from './command.ts';
import type { Context } from './context.ts';
import { enqueueMessage } from './enqueue-message.ts';
import { mergeUsers } from './merge-users.ts';
import { word } from './params.ts';

/** Who asked for a code, and the address that it was sent to, unless it was shown to them. */
interface Offer {
  readonly user: number;
  readonly expires: Time;
  readonly alias?: AliasName;
}

export const CODE_MINUTES = 15;
const CODE_SECONDS = CODE_MINUTES * 60;
const CODES_SENT = { name: 'codes-sent', most: 5, seconds: DAY };
const TRIES = { name: 'code-tries', most: 5, seconds: CODE_SECONDS };
/** Anyone may redeem a code that is bound to no address, so all of its guessers share one allowance. */
const OPEN_TRIES = { name: 'open-code-tries', most: 200, seconds: CODE_SECONDS };
const [SENT_DIGITS, OPEN_DIGITS] = [6, 8];

const offerId = ({ policy }: Context, code: string, alias?: AliasName): string =>
  policy.vault.sign(`${code} ${alias?.type}:${alias?.value}`);

function offer(context: Context, alias?: AliasName): string {
  const digits = alias ? SENT_DIGITS : OPEN_DIGITS;
  const code = String(randomInt(10 ** (digits - 1), 10 ** digits));
  const made: Offer = { user: context.invoker, expires: context.now + CODE_SECONDS, alias };
  context.transaction.setNote('code', offerId(context, code, alias), {
    value: JSON.stringify(made),
    seconds: CODE_SECONDS,
  });
  return code;
}

/** Makes a code worthless, once others may have read it. */
export async function withdrawCode(context: Context, typed: string): Promise<void> {
  const { aliases } = await context.find.invoker();
  for (const alias of [undefined, ...aliases.filter(isAddress)])
    context.transaction.setNote('code', offerId(context, typed.replace(/\s/g, ''), alias), undefined);
}

/** Says whether it could. */
export async function sendCode(context: Context, alias: AliasName): Promise<boolean> {
  const { transaction, policy, invoker } = context;
  if (!isAddress(alias) || !policy.reachable.includes(alias.type)) return false;
  for (const counted of [String(invoker), policy.vault.sign(alias.value)]) {
    if (!(await transaction.tally.take(CODES_SENT, counted)))
      throw new Refusal('tooFast', `Only ${CODES_SENT.most} codes can be sent in a day.`);
  }
  const { name } = await context.find.invoker();
  const text = `Your Yootles code is ${offer(context, alias)}. It joins this address, and its IOUs, to the user ${name}. If that is not you, give it to nobody.`;
  enqueueMessage(
    transaction,
    policy.vault,
    { type: alias.type, address: alias.value, asked: false },
    { kind: 'notice', subject: 'Your Yootles code', text },
  );
  return true;
}

/** The code has now been in the hands of both identities, so they are one person's. */
export async function redeem(context: Context, typed: string, only?: AliasName): Promise<User> {
  const { transaction, directory, now } = context;
  const user = await context.find.invoker();
  const code = typed.replace(/\s/g, '');
  const isOpen = code.length === OPEN_DIGITS && !only;
  if (
    !(await transaction.tally.take(TRIES, String(user.id))) ||
    (isOpen && !(await transaction.tally.take(OPEN_TRIES, 'all')))
  ) {
    throw new Refusal('tooFast', 'Too many tries. Ask for a new code later.');
  }
  for (const alias of isOpen
    ? [undefined]
    : user.aliases.filter((each) => isAddress(each) && sameAlias(each, only ?? each))) {
    const id = offerId(context, code, alias);
    const found: Offer | undefined = JSON.parse((await transaction.note('code', id)) ?? 'null') ?? undefined;
    if (!found || found.expires <= now) continue;
    const asker = await directory.currentUser(found.user);
    // A code for an address is for whoever asked, or for whoever holds that address already.
    if (asker.id !== user.id && alias?.status === 'unverified') continue;
    const other = alias ? await directory.userByAlias(alias.type, alias.value) : user;
    if (!alias && asker.id === user.id)
      throw new Refusal('impossible', 'Send that code from your other address or chat.');
    transaction.setNote('code', id, undefined);
    const united = other && other.id !== asker.id ? await mergeUsers(context, asker, other) : asker;
    const aliases = united.aliases.map((each) =>
      alias && sameAlias(each, alias) ? { ...each, status: 'verified' as const } : each,
    );
    await transaction.record({ user: { ...united, aliases } });
    return directory.user(united.id);
  }
  throw new Refusal('forbidden', 'That code is wrong, or has expired.');
}

export const link = defineCommand({
  name: 'link',
  summary: `Gives a code that lasts ${CODE_MINUTES} minutes. Whoever calls it with that code becomes one user with the invoker.`,
  writes: true,
  hasSecretResult: true,
  params: z.object({ code: word('a code from `link`, or one that `alias` had sent').optional() }),
  returns: z.object({ code: z.string().optional(), username: z.string().optional() }),

  async run(context, { code }): Promise<{ code?: string; user?: User }> {
    return code === undefined ? { code: offer(context) } : { user: await redeem(context, code) };
  },

  present: async ({ code, user }) => ({
    message: user ? `You are linked, as ${user.name}.` : 'Give this code from your other identity, and to nobody else.',
    code,
    username: user?.name,
  }),
});
