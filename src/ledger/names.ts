import editDistance from 'damerau-levenshtein';
import { quote, Refusal } from './refusal.ts';

export const MAX_NAME_LENGTH = 40;

/** A name begins with a letter, so that `2bob` is always a weight and a name. */
const NAME = /^\p{L}[\p{L}\p{M}\p{N}_]*$/u;
/** Only a group's name takes hyphens: in an account's, `alice-bob` would pass for a new person. */
const GROUP_NAME = /^\p{L}[\p{L}\p{M}\p{N}_-]*$/u;

export type NameKind = 'username' | 'account name' | 'group name' | 'currency code';

/** The one spelling under which a name is stored. */
export function parseName(text: string, kind: NameKind): string {
  const name = text.trim().toLowerCase().normalize('NFC');
  if (!(kind === 'group name' ? GROUP_NAME : NAME).test(name)) {
    throw new Refusal('malformed', `${quote(text)} is not a valid ${kind}: use a letter, then letters, digits or _.`);
  }
  if ([...name].length > MAX_NAME_LENGTH) {
    throw new Refusal('tooLarge', `The ${kind} ${quote(text)} is longer than ${MAX_NAME_LENGTH} characters.`);
  }
  return name;
}

/** A valid name made from any text, with room left for a number after it: `Mary Jane` gives `mary_jane`. */
export function nameFrom(text: string, fallback: string): string {
  const words =
    text
      .toLowerCase()
      .normalize('NFC')
      .replace(/['’]/g, '')
      .match(/[\p{L}\p{M}\p{N}]+/gu) ?? [];
  const name = [...words.join('_').replace(/^\P{L}+/u, '')].slice(0, MAX_NAME_LENGTH - 8).join('');
  return name || fallback;
}

/** The candidates that `word` could be a slip of the fingers for: the nearest ones, if any is near. */
export function nearMisses(word: string, candidates: Iterable<string>): string[] {
  const allowed = (candidate: string): number => (Math.min(word.length, candidate.length) > 5 ? 2 : 1);
  const near = [...new Set(candidates)]
    .filter((candidate) => Math.abs(candidate.length - word.length) <= allowed(candidate))
    .map((candidate) => ({ candidate, steps: editDistance(word, candidate).steps }))
    .filter(({ candidate, steps }) => steps <= allowed(candidate));
  const fewest = Math.min(...near.map(({ steps }) => steps));
  return near.filter(({ steps }) => steps === fewest).map(({ candidate }) => candidate);
}

/** A name as it is shown: on one line, with nothing invisible in it, and not too long. */
export const labelFrom = (text: string): string =>
  [
    ...text
      .replace(/[\s\p{Cc}]+/gu, ' ')
      .replace(/[^\P{Cf}\u200c\u200d]/gu, '')
      .trim(),
  ]
    .slice(0, MAX_NAME_LENGTH)
    .join('');

/** Returns what a name looks like, without its case, its accents, its spacing or any character that does not show. */
export const appearanceOf = (name: string): string =>
  name
    .normalize('NFKD')
    .replace(/\p{Default_Ignorable_Code_Point}|\p{Cf}|[\u0300-\u036f]|[\s_]/gu, '')
    .toLowerCase();
