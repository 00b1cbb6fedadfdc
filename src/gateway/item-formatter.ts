import type { Item, Version } from '../board/item.ts';
import type { Statistics } from '../board/ratings.ts';
import type { Context } from '../commands/context.ts';
import { plural } from '../commands/wire.ts';
import { fromDecimal } from '../ledger/amount.ts';
import { type Authored, accountsOf } from '../ledger/entry.ts';
import type { Rating } from '../store/board/records.ts';
import { excerpt, money } from '../text/format.ts';
import { LedgerFormatter } from './ledger-formatter.ts';

/** Puts the board into words for the context's invoker. It is given only items that they may see. */
export class ItemFormatter {
  readonly #context: Context;
  readonly #formatter: LedgerFormatter;

  constructor(context: Context, formatter = new LedgerFormatter(context)) {
    this.#context = context;
    this.#formatter = formatter;
  }

  /** Whoever wrote a version, or else made a mark on it, by the name that they have where it was written. */
  async author(version: Version, authored: Authored = version): Promise<string> {
    const { audience } = version;
    const near =
      'entry' in audience
        ? accountsOf(audience.entry)
        : (await Promise.all(audience.groups.map((group) => this.#context.directory.accountIdsIn(group)))).flat();
    return this.#formatter.nameOfAuthor(authored, near);
  }

  async price({ price }: Version): Promise<string | undefined> {
    return price && money(await this.#formatter.reader([], [price]), fromDecimal(price.amount), price.currency);
  }

  /** "a new couch for $400.00". */
  async subject({ current }: Item): Promise<string> {
    const price = await this.price(current);
    return `${excerpt(current.title)}${price ? ` for ${price}` : ''}`;
  }
}

const figure = (number: number): string => String(Math.round(10 * number) / 10);

/** "approval 2.5, interest 3, from 2 ratings". */
export function verdict({ raters, approval, interest, controversy }: Statistics, withControversy = false): string {
  if (raters === 0) return 'not rated yet';
  const figures = Object.entries({ approval, interest, controversy: withControversy ? controversy : undefined });
  const said = figures.flatMap(([name, value]) => (value === undefined ? [] : `${name} ${figure(value)}`));
  return `${said.join(', ')}, from ${plural(raters, 'rating')}`;
}

/** "approval 3, interest 4", or nothing for someone who has given neither. */
export const ratingInWords = ({ approval, interest }: Rating): string =>
  Object.entries({ approval, interest })
    .flatMap(([name, value]) => (value === undefined ? [] : `${name} ${value}`))
    .join(', ');
