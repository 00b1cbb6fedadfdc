import { parseTag } from '../../../ledger/tags.ts';
import { EARLIEST, inZone } from '../../../ledger/time.ts';
import { unclear } from '../../branch.ts';
import type { BoardIntent, Sum } from '../../intent.ts';
import { has, type Token } from '../syntax/tokens.ts';
import type { Asking, BoardRequest } from '../syntax/tree.ts';
import { isLoaded } from '../words/vocabulary.ts';
import { wordSet } from '../words/word-set.ts';
import { boundsOf } from './dates.ts';
import { sumOf } from './money.ts';
import { type Reading, STORY_HANDICAP, says } from './reading.ts';

type Of<Kind> = BoardRequest & { readonly kind: Kind };

/** After "search" or "find", these make the name of something that is paid for. */
const COMPOUNDS = wordSet('fee fees cost costs charge charges engine party ads light lights and my');
const MONEY_VERBS = ['owe', 'owes', 'paid', 'lent', 'borrowed', 'spent', 'split', 'bought', 'cost', 'was'];
const YEARS_PLANNED = 5;

/** What a request about threads, tags or proposals asks for. */
export function boardIntentOf(reading: Reading, request: BoardRequest): BoardIntent {
  switch (request.kind) {
    case 'comment':
      return unclear();
    case 'thread':
      return { ...request, page: request.page || 1 };
    case 'proposals':
      return { kind: 'proposals', sort: request.sort ?? 'approval', page: request.page || 1 };
    case 'tag':
    case 'untag':
      return { kind: request.kind, iou: request.iou, tags: tagsOf(reading, request) };
    case 'search':
      return searchOf(reading, request);
    case 'spending':
      return spendingOf(reading, request);
    case 'propose':
      return proposalOf(reading, request);
    case 'rate':
      // Of "rate that one", the reading that takes "one" for the rating must not be acted on.
      if (request.iou === undefined && reading.tokens.at(-1)?.text === 'one') reading.ask();
      return request;
    default:
      return request;
  }
}

function tagsOf(reading: Reading, { first, last, isBare }: Of<'tag' | 'untag'>): string[] {
  if (first === undefined) return [];
  if (isBare && !says(reading, '#') && tellsOfMoney(reading.tokens.slice(first))) unclear();
  reading.cost += reading.tokens.length - first;
  const listed = reading
    .typed(first, last)
    .replace(/(?:,?\s+(?:please|thanks))?[.!?]*$/i, '')
    .match(/["“][^"“”]+["”]|[^\s,]+/g);
  return (listed ?? [])
    .filter((word) => !/^(?:and|&)$/i.test(word))
    .map((word) => parseTag(word.replace(/["“”]/g, '')));
}

/** "Tag 12 dollars", "tag 12 for the dog" and "tag 12, bob paid" are expenses. */
function tellsOfMoney(tokens: readonly Token[]): boolean {
  const isList = tokens.length === 1 || tokens.some(({ text }) => text === ',' || text === 'and');
  return tokens.some(
    (token) =>
      (token.currency !== undefined && !token.currency.unsure) ||
      (has(token, 'word') && has(token, 'link') && token.text !== 'and') ||
      (tokens.length > 1 && MONEY_VERBS.includes(token.text)) ||
      (!isList && isLoaded(token.text)),
  );
}

function searchOf(reading: Reading, { verb, text: first }: Of<'search'>): BoardIntent {
  const [name, next] = reading.tokens.slice(verb);
  const mayBeStory =
    has(name, 'member') ||
    COMPOUNDS.has(next?.text ?? '') ||
    (has(next, 'content') && !has(next, 'hashtag') && says(reading, ...MONEY_VERBS));
  reading.cost += reading.tokens.length - first + (mayBeStory ? 2 * STORY_HANDICAP : 0);
  const typed = reading.typed(first).replace(/[.!?]+$/, '');
  const [, words = typed, page = '1'] = /^(.*\S)\s+page (\d{1,6})$/i.exec(typed) ?? [];
  return {
    kind: 'search',
    text: words
      .replace(/[,"“”]/g, ' ')
      .replace(/\s+/g, ' ')
      .trim(),
    page: Number(page) || 1,
  };
}

function spendingOf(reading: Reading, { tag, period }: Of<'spending'>): BoardIntent {
  // "Spending on friday" gives a day.
  if (tag) reading.cost += 1;
  // "How much did we spend?" is about the whole trip, though it began last month.
  const isEver = period ? period.kind === 'ever' : !says(reading, 'spending');
  const bounds =
    period?.kind === 'ever' || isEver
      ? { start: EARLIEST }
      : boundsOf(reading, period ?? { kind: 'calendar', unit: 'month', offset: 0 });
  return { kind: 'spending', tag: tag && parseTag(tag.typed), ...bounds, isDefault: !period && !isEver };
}

function proposalOf(reading: Reading, { text: first, price: asking }: Of<'propose'>): BoardIntent {
  const end = asking?.at ?? reading.tokens.length;
  const price = asking && priceOf(reading, asking);
  // The reading that leaves least to the title wins, even if its currency has to be asked about.
  reading.cost += 2 * (end - first);
  const words = asking ? reading.typed(first, end - 1) : reading.line.slice(reading.tokens[first]?.start);
  const title = [
    words.trim().replace(/^["“]([^"“”]+)["”]$|\.$/, '$1'),
    ...(asking?.tags ?? []).map(({ typed }) => typed),
  ];
  return { kind: 'propose', group: reading.group.name, title: title.join(' '), price };
}

/** "For 4 nights", "for two" and "for 2026" are part of what is proposed. */
function priceOf(reading: Reading, { money, at, isIntroduced }: Asking): Sum {
  if (money.kind === 'counted' && !money.noun.unit) unclear();
  const { amount, currency } = sumOf(reading, money);
  if (currency !== undefined) return { amount, currency };
  const { group, context, tokens } = reading;
  const figures = tokens.slice(at).filter((token) => has(token, 'number'));
  const yearsAhead = Number(figures[0]?.text) - inZone(context.now, group.zone).year;
  const isSpeltCount = figures.length === 0 && Number(amount) < 20;
  const isRange = tokens.slice(at).some((token) => has(token, 'minus') || token.text === '/');
  const isHour = tokens[at]?.text === 'at' && Number(amount) <= 24;
  if (!isIntroduced || isSpeltCount || isRange || isHour || (yearsAhead >= 0 && yearsAhead <= YEARS_PLANNED)) unclear();
  return { amount, currency: group.currency };
}
