import { has, type Token } from './syntax/tokens.ts';
import { isGivenName } from './words/dictionary.ts';
import { CHATTER, MAY_CHANGE_WHO_PAYS, PLEASANTRIES } from './words/pleasantries.ts';
import { isLoaded } from './words/vocabulary.ts';
import { wordSet } from './words/word-set.ts';

/** A clause of a line, as far as punctuation and conjunctions can tell. */
export interface Piece {
  readonly tokens: readonly Token[];
  /** The index of its sentence. */
  readonly sentence: number;
  /** Its sentence ends in a question mark, and so does it. */
  readonly asks: boolean;
}

const STOPS = wordSet('. ! ?');
const PAUSES = wordSet(', - ( )');
const POLITE_BEFORE_YOU = wordSet('can could would will hope');
const CONJUNCTIONS = wordSet('but so because since although though anyway');
const OPEN_A_CLAUSE = wordSet(
  "i we he she they it i'll i'm can could then please what what's how who also now tell show let let's",
);

export function piecesOf(all: readonly Token[]): Piece[] {
  const pieces: Piece[] = [];
  let [tokens, sentence]: [Token[], number] = [[], 0];
  function close(mark?: string): void {
    if (tokens.length > 0) pieces.push({ tokens, sentence, asks: mark === '?' });
    tokens = [];
    if (mark && STOPS.has(mark)) sentence++;
  }
  for (const [index, token] of all.entries()) {
    const opens = OPEN_A_CLAUSE.has(all[index + 1]?.text ?? '');
    const isClause =
      CONJUNCTIONS.has(token.text) && (opens || token.text === 'because' || has(all[index + 1], 'member'));
    if (STOPS.has(token.text) || PAUSES.has(token.text)) close(token.text);
    else if (isClause || (token.text === 'and' && opens && all[index + 1]?.text !== 'i')) close();
    else tokens.push(token);
  }
  close();
  return pieces;
}

export const wordsOf = (tokens: readonly Token[]): Token[] => tokens.flatMap((token) => token.prose ?? token);

export const isFigure = (token: Token): boolean =>
  has(token, 'number') || has(token, 'tens') || (has(token, 'ones') && token.text !== 'one');

/** Whether the words are a courtesy or an order to the bot, with nothing in them that could change an IOU. */
export function isHarmless(tokens: readonly Token[]): boolean {
  const all = wordsOf(tokens).filter(({ shape }) => shape !== 'emoji');
  // "Could you" and "hope you" are polite, where "could" and "I hope" alone are doubts.
  const words = all.filter(
    ({ text }, index) => !(POLITE_BEFORE_YOU.has(text) && /^you/.test(all[index + 1]?.text ?? '')),
  );
  if (words.every(({ text }) => CHATTER.has(text))) return true;
  const matters = (token: Token): boolean =>
    isFigure(token) ||
    token.shape !== 'word' ||
    has(token, 'member') ||
    has(token, 'hashtag') ||
    (token.currency !== undefined && !token.currency.unsure) ||
    isGivenName(token.text) ||
    MAY_CHANGE_WHO_PAYS.has(token.text) ||
    (isLoaded(token.text) && !CHATTER.has(token.text) && !PLEASANTRIES.has(token.text));
  const isThanks = words.length < 4 && ['thanks', 'cheers', 'hi', 'hey', 'hello'].includes(words[0]?.text ?? '');
  return (
    words.some(({ text }) => PLEASANTRIES.has(text)) &&
    !words.some((word) => matters(word) && !(isThanks && has(word, 'member')))
  );
}

/** Returns the line with spaces in place of all but these runs of tokens, so that each word stays where it was. */
export function keepOnly(line: string, runs: readonly (readonly Token[])[]): string {
  let kept = '';
  for (const run of runs) {
    const [{ start }, { end }] = [run[0], run.at(-1)] as [Token, Token];
    const between = line.slice(kept.length, start);
    const isJoint = kept !== '' && /^[\s.,!()-]*(?:(?:and|but|so)\s+)?$/i.test(between);
    kept += isJoint ? between : (kept === '' ? '' : /[.!?]/.test(between) ? '.' : ',').padEnd(between.length);
    kept += line.slice(start, end);
  }
  return kept;
}
