import { BUILT_IN_CURRENCIES } from '../../../ledger/currency.ts';
import type { ParseContext } from '../../context.ts';
import { CURRENCY_PHRASES, type CurrencyName, currencyNamed, only, spellingsOf } from '../words/currencies.ts';
import { isOrdinaryWord } from '../words/dictionary.ts';
import { isGivenName } from '../words/names.ts';
import { IDIOMS } from '../words/vocabulary.ts';
import { wordSet } from '../words/word-set.ts';

export interface CurrencyWord extends CurrencyName {
  /** A code that may well be a word, as in "20 cup". */
  readonly unsure?: boolean;
  /** Whether it can come before its number, as a sign or a code can. */
  readonly leads: boolean;
}

const LONGEST_PHRASE = 5;
const PHRASES = new Set([...IDIOMS, ...CURRENCY_PHRASES]);
const PHRASE_OPENERS = new Set([...PHRASES].map(firstWord));

/** Codes that are words as well, though nobody who writes one after a number means the word. */
const PLAINLY_CODES = wordSet('cad rub');

function firstWord(phrase: string): string {
  return phrase.split(' ')[0] as string;
}

/** The words that mean something only here: the names of these people, and of their own currencies. */
export class Lexicon {
  readonly members: ReadonlySet<string>;
  readonly #units = new Map<string, string>();
  readonly #inUse: ReadonlySet<string>;
  readonly #openers: ReadonlySet<string>;

  constructor({ groups, currencies }: ParseContext) {
    this.members = new Set(groups.flatMap(({ members }) => members.flatMap(({ names }) => names)));
    this.#inUse = new Set([...groups.map(({ currency }) => currency), ...currencies.map(({ code }) => code)]);
    for (const currency of currencies.filter(({ creator }) => creator !== undefined)) {
      for (const spelling of spellingsOf(currency)) this.#units.set(spelling, currency.code);
    }
    this.#openers = new Set(
      [...this.members, ...this.#units.keys()].filter((name) => name.includes(' ')).map(firstWord),
    );
  }

  /** How many of the words from `start` on make one name or idiom. */
  phraseLength(words: readonly string[], start: number): number {
    const opener = words[start] as string;
    if (!PHRASE_OPENERS.has(opener) && !this.#openers.has(opener)) return 1;
    for (let length = Math.min(LONGEST_PHRASE, words.length - start); length > 1; length--) {
      const phrase = words.slice(start, start + length).join(' ');
      if (PHRASES.has(phrase) || this.#units.has(phrase) || this.members.has(phrase.replace(/'s$/, ''))) return length;
    }
    return 1;
  }

  /** A currency that someone made, such as beers. */
  unit(word: string): string | undefined {
    return this.#units.get(word);
  }

  /** A real currency. */
  currency(word: string, shouted = false): CurrencyWord | undefined {
    if (this.members.has(word) || this.#units.has(word)) return undefined;
    if (!BUILT_IN_CURRENCIES.has(word)) {
      const named = currencyNamed(word);
      return named && { ...named, leads: word.length < 3 || word.endsWith('$') };
    }
    const sure =
      shouted || this.#inUse.has(word) || PLAINLY_CODES.has(word) || !(isOrdinaryWord(word) || isGivenName(word));
    return sure || word !== 'all' ? { ...only(word), unsure: !sure, leads: true } : undefined;
  }
}
