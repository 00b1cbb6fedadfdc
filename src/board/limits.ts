import { limiter } from '../ledger/limiter.ts';

export const LIMITS = {
  titleLength: [200, 'A title may be % characters long'],
  commentLength: [2000, 'A comment may be % characters long'],
  textLength: [10_000, "An item's text may be % characters long"],
  annotationLength: [500, 'An annotation may be % characters long'],
  urlLength: [2000, 'A web address may be % characters long'],
  replies: [1000, 'A thread may have % comments'],
  versions: [100, 'An item may have % versions'],
  tags: [100, 'Counting those taken off, an item may have % tags'],
  raters: [2000, 'An item may be rated, tagged or filed by % people'],
  highlights: [200, 'An item may have % highlights, annotations and links'],
  categories: [20, 'An item may be put in % categories'],
  categoriesInGroup: [200, 'A group may have % categories'],
  page: [200, 'A list may have % items'],
} as const;

export const requireWithin = limiter(LIMITS);
