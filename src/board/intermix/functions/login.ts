import * as z from 'zod';
import type { Context } from '../../../commands/context.ts';
import { text } from '../../../commands/params.ts';
import { mailPassword, passwordOf } from '../../../commands/users.ts';
import { sameSecret } from '../../../commands/vault.ts';
import { limitingFailures } from '../../../http/failures.ts';
import type { User } from '../../../store/records.ts';
import { setChallenge } from '../challenge.ts';
import { declare } from '../declaration.ts';
import { fault, refusedAs } from '../messages.ts';
import { parseEmail, usernameFrom, userWithEmail, WELCOME_OUTPUTS, welcome } from '../users.ts';

export const NEW_GIFKEY = { gifkey: 'a new one, if it is not ok' };

export const requestAccess = declare({
  name: 'RequestRegistrationLoginAccess',
  description:
    'Gives a picture of four characters, good for one try at registering, logging in or asking for a password.',
  method: 'GET',
  needs: 'nothing',
  inputs: z.object({}),
  outputs: { gifkey: 'a GIF, in base64' },
  cases: ['ok'],
  run: async (call) => ({ fields: setChallenge(call) }),
});

export const login = declare({
  name: 'Login',
  description: "Signs a user in, with the password that they have for the ledger's API.",
  method: 'POST',
  needs: 'gifkey',
  inputs: z.object({
    username: text('unless email_address is given', 300).optional(),
    email_address: text('unless username is given', 300).optional(),
    password: text('this hub has no anonymous login').optional(),
  }),
  outputs: { ...WELCOME_OUTPUTS, ...NEW_GIFKEY },
  cases: ['ok', 'invalid gifkey_text', 'login failed'],

  async run(call, { username = '', email_address: email = '', password = '' }) {
    if ((username === '') === (email === '')) throw fault('invalid input', 'Give one of username and email_address.');
    const typed = username || email;
    const address = typed.includes('@') ? typed.trim().toLowerCase().normalize('NFC') : undefined;
    const name = usernameFrom(typed);
    if (name === 'anonymous' && password === '') throw fault('login failed', 'This hub allows no anonymous login.');

    async function verified(context: Context): Promise<User | undefined> {
      const { directory } = context;
      const user = await (address ? userWithEmail(directory, address) : directory.userByAlias('username', name));
      const expected = user && passwordOf(context, user.password);
      return expected !== undefined && sameSecret(password, expected) ? user : undefined;
    }
    const attempt = { source: call.request.source, invoker: address ? `email:${address}` : name };
    const user = await limitingFailures(call.hub, attempt, () => call.asStranger(verified));
    if (!user) throw fault('login failed', 'The name or the password is wrong.');
    call.signIn(user);
    return { fields: await call.asUser(welcome) };
  },
});

/** An unproved address may be a slip, and a stranger's. It gets the password only of a user with no other way in. */
const hasOnlyRegistered = ({ aliases, formerIds = [] }: User): boolean =>
  formerIds.length === 0 && aliases.every(({ type, status }) => type === 'realname' || status === 'unverified');

export const requestPassword = declare({
  name: 'RequestPasswordBeEmailed',
  description: 'Mails a user their username and password.',
  method: 'POST',
  needs: 'gifkey',
  inputs: z.object({ email_address: text('where to', 300) }),
  outputs: NEW_GIFKEY,
  cases: ['password will be emailed', 'invalid gifkey_text', 'invalid email', 'email not on file'],

  async run(call, given) {
    const address = await refusedAs('invalid email', () => parseEmail(given.email_address));
    await call.asStranger(async (context) => {
      const holder = await context.directory.userByAlias('email', address);
      const user = await userWithEmail(context.directory, address);
      if (!user || !(holder || hasOnlyRegistered(user)))
        throw fault('email not on file', 'No user has that address, or it has yet to be verified.');
      await mailPassword(context, user, { address, asked: holder !== undefined });
    });
    return {};
  },
});
