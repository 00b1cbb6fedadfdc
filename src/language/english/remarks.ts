import { isFigure } from './keywords/spans.ts';
import { has, type Token, wordsOf } from './syntax/tokens.ts';
import { isGivenName } from './words/names.ts';
import { CHATTER, MAY_CHANGE_WHO_PAYS, PLEASANTRIES } from './words/pleasantries.ts';
import { isThing } from './words/things.ts';
import { isLoaded } from './words/vocabulary.ts';
import { wordSet } from './words/word-set.ts';

const POLITE_BEFORE_YOU = wordSet('can could would will hope');
const SIGN_OFFS = wordSet('thanks cheers hi hey hello love regards');

/** Whether a word could bear on an IOU. */
const matters = (token: Token): boolean =>
  isFigure(token) ||
  token.shape !== 'word' ||
  has(token, 'member') ||
  has(token, 'hashtag') ||
  (token.currency !== undefined && !token.currency.unsure) ||
  isGivenName(token.text) ||
  MAY_CHANGE_WHO_PAYS.has(token.text) ||
  (isLoaded(token.text) && !CHATTER.has(token.text) && !PLEASANTRIES.has(token.text));

/** Whether the words are a courtesy, a remark or an order to the bot, with nothing in them that could change an IOU. */
export function isHarmless(tokens: readonly Token[]): boolean {
  const all = wordsOf(tokens).filter(
    (token) => token.shape !== 'emoji' && !has(token, 'filler') && !has(token, 'laughter'),
  );
  // "Could you" and "hope you" are polite, where "could" and "I hope" alone are doubts.
  const words = all.filter(
    ({ text }, index) => !(POLITE_BEFORE_YOU.has(text) && /^you/.test(all[index + 1]?.text ?? '')),
  );
  if (words.every(({ text }) => CHATTER.has(text))) return true;
  const isSigned = words.length < 4 && SIGN_OFFS.has(words[0]?.text ?? '');
  return (
    words.some(({ text }) => PLEASANTRIES.has(text) || SIGN_OFFS.has(text)) &&
    !words.some((word) => matters(word) && !(isSigned && has(word, 'member')))
  );
}

/** Whether the words have a figure, a name or a thing in them, and so may have been meant to change a draft. */
export const hasSubstance = (tokens: readonly Token[]): boolean =>
  tokens.some((token) => isFigure(token) || has(token, 'member') || isGivenName(token.text) || isThing(token.text));
