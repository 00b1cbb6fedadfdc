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

export const looksPlural = (word: string): boolean => /[^sui']s$/.test(word) && word !== 'gas';

export const pluralOf = (word: string): string =>
  `${word.replace(/(?<![aeiou])y$/, 'ie').replace(/(?:[sx]|[cs]h)$/, '$&e')}s`;

export const singularOf = (word: string): string =>
  looksPlural(word) ? word.replace(/(?<=[^aeiou]{2}|og)ies$/, 'y').replace(/(?<=ss|x|[cs]h)es$|s$/, '') : word;
