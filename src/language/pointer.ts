import { wordsIn } from '../ledger/words.ts';

/** Words that point nothing out. They are stemmed, as the words of a reason are. */
const VAGUE = new Set(
  wordsIn(`the a an my our your his her their that this those these some any one ones of for to at in on from with and
    last night expense entry iou thing charge cost item s`),
);

/** Words that people use for the same purchase. */
const SYNONYMS = [
  'taxi cab uber lyft bolt ride',
  'groceries supermarket shop shopping costco tesco aldi lidl',
  'hotel airbnb hostel accommodation apartment cabin lodging villa',
  'gas petrol fuel diesel',
  'electricity electric power energy leccy',
  'internet wifi broadband',
  'dinner supper restaurant meal',
  'drinks beer bar pub wine cocktails',
].map(wordsIn);

/** Returns the words of a text that can point an IOU out. */
export const keywordsIn = (text: string): string[] => wordsIn(text).filter((word) => !VAGUE.has(word));

/** Returns the items whose reasons fit the text best. `isLoose` says that none of them has every word of it. */
export function bestMatches<Item extends { readonly words: readonly string[] }>(
  items: readonly Item[],
  text: string,
): { matches: Item[]; isLoose: boolean } {
  const wanted = keywordsIn(text);
  const related = SYNONYMS.filter((set) => wanted.some((word) => set.includes(word))).flat();
  const tests: ((words: readonly string[]) => boolean)[] = [
    (words) => wanted.every((word) => words.includes(word)),
    // "The taxi to the airport" is the IOU for "taxi".
    (words) =>
      words.some((word) => !VAGUE.has(word)) && words.every((word) => wanted.includes(word) || VAGUE.has(word)),
    (words) => wanted.some((word) => words.includes(word)),
    (words) => related.some((word) => words.includes(word)),
  ];
  for (const [index, test] of wanted.length > 0 ? tests.entries() : []) {
    const matches = items.filter(({ words }) => test(words));
    if (matches.length > 0) return { matches, isLoose: index > 1 };
  }
  return { matches: [], isLoose: false };
}
