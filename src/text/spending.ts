import { type Amount, sum } from '../ledger/amount.ts';
import { money, type Reader } from './format.ts';

import { t } from './message.ts';

interface Spent {
  readonly currency: string;
  readonly amount: Amount;
  readonly share: Amount;
  readonly tag?: string;
}

/** In a room, the speaker's share goes by their name. */
type SpendingReader = Reader & { readonly speaker?: string };

const MAX_TAGS_SHOWN = 10;

export const spentLine = (reader: SpendingReader, label: string, { amount, share, currency }: Spent): string =>
  `${label} ${money(reader, amount, currency)} (${t('spending.share', { name: reader.speaker })} ${money(reader, share, currency)})`;

/** For each currency: its largest tags, what has no tag, and the total. */
export function spendingLines(reader: SpendingReader, rows: readonly Spent[], totals: readonly Spent[]): string[] {
  const rowsIn = ({ currency }: Spent): Spent[] => rows.filter((row) => row.currency === currency);
  const lines = totals.flatMap((total) => {
    const tagged = rowsIn(total).filter(({ tag }) => tag !== undefined);
    const untagged = tagged.length > 0 && rowsIn(total).find(({ tag }) => tag === undefined);
    return [
      ...tagged.slice(0, MAX_TAGS_SHOWN).map((row) => spentLine(reader, `#${row.tag}`, row)),
      tagged.length > MAX_TAGS_SHOWN && `Smaller tags not shown: ${tagged.length - MAX_TAGS_SHOWN}`,
      untagged && spentLine(reader, 'Untagged', untagged),
      spentLine(reader, 'Total', total),
    ];
  });
  const overlaps = totals.some((total) => sum(rowsIn(total).map(({ amount }) => amount)) > total.amount);
  return [...lines, overlaps && 'An IOU with several tags counts under each, and once in the total.'].filter(
    (line) => typeof line === 'string',
  );
}
