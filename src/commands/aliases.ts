import { isValidPhoneNumber } from 'libphonenumber-js/min';
import { quote, Refusal } from '../ledger/refusal.ts';
import type { Alias } from '../store/records.ts';

export type AliasName = Pick<Alias, 'type' | 'value'>;

const MAX_ALIAS_LENGTH = 254;
/** One mailbox, with nothing in it that a mail header would take for a list, a name or a comment. */
const EMAIL = /^[\p{L}\p{N}._%+'=-]{1,64}@[\p{L}\p{N}-]+(\.[\p{L}\p{N}-]+)+$/u;
const ALIAS = /^([a-z0-9][a-z0-9_]{0,39}):([^\p{Cc}]+)$/iu;

/** Reads `type:alias`. An app's ids are kept as they are, since their case may matter. */
export function parseAlias(text: string): AliasName {
  const [, typed, given = ''] = ALIAS.exec(text.trim()) ?? [];
  if (typed === undefined)
    throw new Refusal('malformed', `${quote(text)} is not an alias. Write it like email:ann@example.com.`);
  if (given.length > MAX_ALIAS_LENGTH)
    throw new Refusal('tooLarge', `An alias may be ${MAX_ALIAS_LENGTH} characters long at most.`);
  const type = typed.toLowerCase();
  if (type === 'phone') return { type, value: given.replace(/[\s().-]/g, '') };
  const caseless = type === 'username' || type === 'email';
  return { type, value: caseless ? given.trim().toLowerCase().normalize('NFC') : given };
}

/** The types of alias that are somewhere to send a message, and so can be invited or verified by a code. */
export const isAddress = ({ type }: Pick<Alias, 'type'>): boolean => type === 'email' || type === 'phone';

export function checkAddress({ type, value }: AliasName): void {
  if (type === 'phone' && !(value.startsWith('+') && isValidPhoneNumber(value))) {
    throw new Refusal(
      'malformed',
      `${quote(value)} is not a phone number. Write it with its country, like +14155550134.`,
    );
  }
  if (type === 'email' && !EMAIL.test(value))
    throw new Refusal('malformed', `${quote(value)} is not an e-mail address.`);
}

export const sameAlias = (a: AliasName, b: AliasName): boolean => a.type === b.type && a.value === b.value;
