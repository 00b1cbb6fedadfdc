import { quote, Refusal } from '../ledger/refusal.ts';
import type { Alias } from '../store/records.ts';

export type AliasName = Pick<Alias, 'type' | 'value'>;

const MAX_ALIAS_LENGTH = 254;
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
