/** A set written as running text. An underscore stands for a space within one entry. */
export const wordSet = (text: string): ReadonlySet<string> =>
  new Set(
    text
      .trim()
      .split(/\s+/)
      .map((word) => word.replaceAll('_', ' ')),
  );

const PLAIN = /^[\w .,']*$/;

/** How words are compared: case, accents and the slant of an apostrophe make no difference. */
export const fold = (text: string): string =>
  PLAIN.test(text)
    ? text.toLowerCase()
    : text
        .normalize('NFKD')
        .replace(/(?<=[\p{Script=Latin}\p{Script=Greek}])\p{M}+/gu, '')
        .normalize('NFC')
        .toLowerCase()
        .replace(/[’‘ʼ`´]/g, "'");

/** The word, and each singular that it could be the plural of. */
export const singulars = (word: string): string[] => [
  ...new Set([word, word.replace(/s$/, ''), word.replace(/es$/, ''), word.replace(/ies$/, 'y')]),
];
