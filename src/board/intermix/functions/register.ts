import * as z from 'zod';
import type { Context } from '../../../commands/context.ts';
import { CODE_MINUTES, sendCode } from '../../../commands/link.ts';
import { text } from '../../../commands/params.ts';
import { createMainAccount, createUser, freeName, requireOpenSignup } from '../../../commands/provisioning.ts';
import { labelFrom, parseName } from '../../../ledger/names.ts';
import { Refusal } from '../../../ledger/refusal.ts';
import type { Alias, User } from '../../../store/records.ts';
import { declare } from '../declaration.ts';
import { listLength } from '../inputs.ts';
import { type Case, Fault, fault, type Message } from '../messages.ts';
import { parseEmail, usernameFrom, userWithEmail, WELCOME_OUTPUTS, welcome } from '../users.ts';
import { NEW_GIFKEY } from './login.ts';

const [MIN_USERNAME_LENGTH, CHARACTERS_PER_SPACE, MIN_PASSWORD_LENGTH] = [3, 7, 7];

/** A ledger has no use for these, and many could do harm if they got out. They are taken, so that a client works. */
const NOT_KEPT = `password_clue ok_to_track sex birthdate street_address1 street_address2 city state_or_province
  country_code home_phone work_phone cell_phone phonetree_phone hours_best_to_contact company has_funny_bone education
  nationality nation_of_birth ethnicity language religion political_affiliation occupation housing_situation sexuality
  family_situation health capabilities community interests categories title description url`.split(/\s+/);

const namePart = text('a part of the real name').optional();

const kept = z.object({
  email_address: text('it is sent a code to prove it', 300),
  username: text(`${MIN_USERNAME_LENGTH} characters or more; a space or a hyphen is kept as _`),
  password: text(`${MIN_PASSWORD_LENGTH} characters or more, with letters and numbers and no whitespace`),
  password_again: text('the same'),
  personal_title: namePart,
  forename: namePart,
  middle_name: namePart,
  surname: namePart,
  aka: text('what to call the main account').optional(),
  list_length: listLength('how many items a list has').optional(),
});
type Applicant = z.output<typeof kept>;

function parseUsername(typed: string): string {
  const characters = [...typed.trimEnd()];
  const refuse = (rule: string): Refusal => new Refusal('malformed', `A username ${rule}.`);
  if (characters.length < MIN_USERNAME_LENGTH) throw refuse(`needs ${MIN_USERNAME_LENGTH} characters or more`);
  if (/^\s/.test(typed)) throw refuse('may not begin with a space');
  if (characters.filter((character) => character === ' ').length > characters.length / CHARACTERS_PER_SPACE)
    throw refuse(`may have one space for each ${CHARACTERS_PER_SPACE} characters`);
  return parseName(usernameFrom(typed), 'username');
}

const isGoodPassword = (password: string): boolean =>
  [...password].length >= MIN_PASSWORD_LENGTH &&
  /\p{L}/u.test(password) &&
  /\p{N}/u.test(password) &&
  !/\s/.test(password);

/** Each try costs a picture, so all that is wrong is told at once. */
function checked({ email_address, username, password, password_again }: Applicant): { name: string; address: string } {
  const messages: Message[] = [];
  function read(text: Case, parse: () => string): string {
    try {
      return parse();
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      messages.push({ text, detail: error.message });
      return '';
    }
  }
  const address = read('invalid email address', () => parseEmail(email_address));
  const name = read('invalid username', () => parseUsername(username));
  if (password !== password_again)
    messages.push({ text: 'passwords do not match each other', detail: 'password_again is not the same as password.' });
  if (!isGoodPassword(password)) {
    const detail = `A password needs ${MIN_PASSWORD_LENGTH} characters or more, a letter, a number, and no whitespace.`;
    messages.push({ text: 'invalid password', detail });
  }
  if (messages.length > 0) throw new Fault(messages);
  return { name, address };
}

async function requireUnused(context: Context, name: string, address: string): Promise<void> {
  const { directory } = context;
  const free = await freeName(
    context,
    name,
    async (each) => each === 'anonymous' || directory.userByAlias('username', each),
  );
  const causes = [
    free !== name && `The username ${name} is taken.`,
    (await userWithEmail(directory, address)) && `${address} is registered. Ask for its password to be emailed.`,
  ].filter(Boolean);
  if (causes.length > 0)
    throw fault('username or email already taken', causes.join(' '), {
      suggested_username: free === name ? undefined : free,
    });
}

const joined = (...parts: (string | undefined)[]): string =>
  parts
    .map((part = '') => labelFrom(part))
    .filter(Boolean)
    .join(' ');

async function enrol(context: Context, applicant: Applicant, name: string, address: string): Promise<User> {
  const { transaction, directory, policy } = context;
  const { personal_title, forename, middle_name, surname, aka, username, password, list_length } = applicant;
  // Whoever registered with the address before has since given it up.
  const earlier = await directory.userClaiming(address);
  if (earlier) await transaction.record({ user: { ...earlier, claimedEmail: undefined } });

  const aliases: Alias[] = [{ type: 'email', value: address, status: 'unverified' }];
  const realName = joined(personal_title, forename, middle_name, surname);
  if (realName) aliases.push({ type: 'realname', value: realName, status: 'verified' });
  const user: User = {
    ...(await createUser(context, name, aliases)),
    password: policy.vault.seal(password),
    claimedEmail: address,
    listLength: list_length,
  };
  context.actAs(user);
  await createMainAccount(context, user, name, labelFrom(joined(aka) || joined(forename, surname) || username));
  return user;
}

export const registerNewUser = declare({
  name: 'RegisterNewUser',
  description: 'Makes a user of the ledger, with a main account, and signs them in.',
  method: 'POST',
  needs: 'gifkey',
  inputs: kept.extend(
    Object.fromEntries(NOT_KEPT.map((field) => [field, text('not kept', 5000).optional()])) as Record<never, never>,
  ),
  outputs: { ...WELCOME_OUTPUTS, suggested_username: 'a free one, if the username is taken', ...NEW_GIFKEY },
  cases: [
    'ok',
    'profile fields not kept',
    'email address not yet verified',
    'invalid gifkey_text',
    'invalid email address',
    'invalid username',
    'username or email already taken',
    'passwords do not match each other',
    'invalid password',
  ],

  async run(call, applicant) {
    const { user, isCodeSent } = await call.asStranger(async (context) => {
      requireOpenSignup(context);
      const { name, address } = checked(applicant);
      await requireUnused(context, name, address);
      const user = await enrol(context, applicant, name, address);
      return { user, isCodeSent: await sendCode(context, { type: 'email', value: address }) };
    });
    call.signIn(user);
    const proof = isCodeSent
      ? `Give the code that was sent to it to the ledger's link command within ${CODE_MINUTES} minutes.`
      : 'This server cannot send it a code.';
    const notices: Message[] = [{ text: 'email address not yet verified', detail: proof }];
    const dropped = Object.entries(applicant).flatMap(([field, value]) =>
      value && NOT_KEPT.includes(field) ? field : [],
    );
    if (dropped.length > 0)
      notices.push({ text: 'profile fields not kept', detail: `Not stored: ${dropped.join(', ')}.` });
    return { fields: await call.asUser(welcome), notices };
  },
});
