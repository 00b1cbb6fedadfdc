import { quote, Refusal } from './refusal.ts';

const MAX_TAG_LENGTH = 40;

/** It begins with a letter, so that `#41` is always an IOU. */
const TAG = String.raw`\p{L}(?:[\p{L}\p{M}\p{N}_-]*[\p{L}\p{M}\p{N}])?`;
const WHOLE_TAG = new RegExp(`^${TAG}$`, 'u');
/** The `#` of "C#", or in a web address, begins none. */
export const HASHTAG = new RegExp(String.raw`(?<=^|[\s(,;"“])#(${TAG})`, 'gu');

const spelt = (text: string): string => text.toLowerCase().normalize('NFC');
const fits = (tag: string): boolean => [...tag].length <= MAX_TAG_LENGTH;

/** The one spelling under which a tag is stored: `#Eating Out` gives `eating-out`. */
export function parseTag(text: string): string {
  const tag = spelt(text.trim().replace(/^#/, '').replace(/\s+/g, '-'));
  if (!fits(tag)) throw new Refusal('tooLarge', `The tag ${quote(text)} is longer than ${MAX_TAG_LENGTH} characters.`);
  if (!WHOLE_TAG.test(tag))
    throw new Refusal('malformed', `${quote(text)} is not a valid tag: use a letter, then letters, digits, - or _.`);
  return tag;
}

export const hashtagsIn = (text: string): string[] =>
  text.includes('#') ? [...new Set([...text.matchAll(HASHTAG)].map(([, tag = '']) => spelt(tag)))].filter(fits) : [];
