const MAX_WORD_LENGTH = 40;
/** These scripts put no space between words, so each character is taken for one. */
const UNSPACED = String.raw`\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}`;
const WORD = new RegExp(String.raw`[${UNSPACED}]|(?:(?![${UNSPACED}])[\p{L}\p{M}\p{N}])+`, 'gu');

/** Without case or accents. */
export const folded = (text: string): string =>
  text
    .normalize('NFKD')
    .replace(/[\u0300-\u036f]/g, '')
    .toLowerCase()
    .normalize('NFC');

/** It need not be a word: "taxis" and "taxi", "lunches" and "lunch", "movies" and "movie" have only to come out alike. */
const stem = (word: string): string =>
  word
    .replace(/(?<=.us)es?$/, '')
    // Of the words of three letters, "gas" is no plural, and "TVs" is.
    .replace(/(?<=..[^s]|^[^aeiou][^aeious])s$/, '')
    .replace(/(?<=..)(?:ie|y)$/, 'i')
    .replace(/(?<=ch|sh|ss|x|..o)e$/, '');

/** What a text is about, each word once, and spelt so that its plural and singular are the same. */
export function wordsIn(text: string): string[] {
  const words = folded(text.replace(/['’]s\b/g, '')).match(WORD) ?? [];
  return [...new Set(words.map((word) => stem(word).slice(0, MAX_WORD_LENGTH)))];
}
