import { type AliasName, parseAlias, sameAlias } from '../../commands/aliases.ts';
import { Context } from '../../commands/context.ts';
import { enqueueMessage } from '../../commands/enqueue-message.ts';
import type { Result } from '../../commands/wire.ts';
import { readSignIn, SIGN_IN_MINUTES, signInLink } from '../../gateway/links.ts';
import { Refusal } from '../../ledger/refusal.ts';
import { DAY } from '../../ledger/time.ts';
import { Form, Notice } from '../layout.tsx';
import type { Answer, PageRequest, Route, Site } from '../page-request.ts';
import { closeSession, openSession } from '../session.ts';

const LINKS_SENT = { name: 'sign-in-links', most: 5, seconds: DAY };
const ADDRESSES: Record<string, string> = { email: 'e-mail address', phone: 'phone number' };

export async function sendSignInLink(context: Context, { type, value }: AliasName): Promise<void> {
  const { transaction, policy } = context;
  if (!(await transaction.tally.take(LINKS_SENT, policy.vault.sign(`${type}:${value}`))))
    throw new Refusal(
      'tooFast',
      `Only ${LINKS_SENT.most} links can be sent in a day. Send "web" to the bot for another.`,
    );
  const text = `Sign in to Yootles here, within ${SIGN_IN_MINUTES} minutes. If you did not ask to, do nothing.\n${await signInLink(context)}`;
  enqueueMessage(
    transaction,
    policy.vault,
    { type, address: value, asked: true },
    { kind: 'notice', subject: 'Sign in to Yootles', text },
  );
}

export function welcome({ policy }: Site, result?: Result): Extract<Answer, { title: string }> {
  const kinds = policy.reachable.flatMap((type) => ADDRESSES[type] ?? []);
  const body = (
    <div class="narrow">
      <h1>Who owes whom, by message</h1>
      <Notice result={result} />
      <section class="card">
        <h2>Sign in</h2>
        <p>
          There is no password. Send <kbd>web</kbd> to Yootles in a direct message, wherever you use it, and open the
          link that comes back.
        </p>
        {kinds.length > 0 && (
          <Form action="in">
            <label for="address">Or give your {kinds.join(' or ')}</label>
            <div class="inline">
              <input id="address" name="address" required maxLength={254} autocomplete="username" />
              <button type="submit">Send a link</button>
            </div>
          </Form>
        )}
      </section>
    </div>
  );
  return { title: 'Sign in', body };
}

/** The answer is the same whether or not the address is known. */
async function requestLink({ site, fields }: PageRequest): Promise<Answer> {
  const { store, policy } = site;
  const typed = fields.address?.trim() ?? '';
  const alias = parseAlias(`${typed.includes('@') ? 'email' : 'phone'}:${typed}`);
  await store.transact(async (transaction) => {
    const user = await transaction.directory.userByAlias(alias.type, alias.value);
    const isVerified = user?.aliases.some((each) => sameAlias(each, alias) && each.status === 'verified');
    if (
      !isVerified ||
      !policy.reachable.includes(alias.type) ||
      (await transaction.directory.hindrance(alias.type, alias.value))
    )
      return;
    await sendSignInLink(new Context(transaction, policy, alias, user), alias).catch((error) => {
      if (!(error instanceof Refusal)) throw error;
    });
  });
  return welcome(site, { status: 200, message: `If ${alias.value} has used Yootles, a link is on its way there.` });
}

const expired = (site: Site): Answer => ({
  ...welcome(site, { status: 404, message: 'That link has been used, or has expired. Ask for another.' }),
  status: 404,
});

export const signInRoutes: Route[] = [
  { method: 'POST', url: '/in', isOpen: true, handle: requestLink },
  {
    // Mail scanners and chat previews open every link, so opening it only shows the button.
    method: 'GET',
    url: '/in/:code',
    isOpen: true,
    async handle({ site, fields: { code = '' } }) {
      const offer = await site.store.transact((transaction) => readSignIn(transaction, site.policy, code));
      if (!offer) return expired(site);
      const body = (
        <Form class="card narrow" action={`in/${code}`}>
          <h1>Welcome back</h1>
          <p class="muted">This browser will stay signed in for 30 days.</p>
          <button type="submit">Sign in as {offer.user.name}</button>
        </Form>
      );
      return { title: 'Sign in', body };
    },
  },
  {
    method: 'POST',
    url: '/in/:code',
    isOpen: true,
    handle: ({ site, fields: { code = '' } }) =>
      site.store.transact(async (transaction) => {
        const offer = await readSignIn(transaction, site.policy, code);
        offer?.useUp();
        return offer ? { redirect: offer.page, session: openSession(transaction, site, offer.user.id) } : expired(site);
      }),
  },
  {
    method: 'POST',
    url: '/out',
    handle: ({ site, session }) => closeSession(site, session as string).then(() => ({ redirect: '', session: '' })),
  },
];
