export const looksPlural = (word: string): boolean => /[^sui']s$/.test(word) && word !== 'gas';

export const pluralOf = (word: string): string =>
  `${word.replace(/(?<![aeiou])y$/, 'ie').replace(/(?:[sx]|[cs]h)$/, '$&e')}s`;

export const singularOf = (word: string): string =>
  looksPlural(word) ? word.replace(/(?<=[^aeiou]{2}|og)ies$/, 'y').replace(/(?<=ss|x|[cs]h)es$|s$/, '') : word;
