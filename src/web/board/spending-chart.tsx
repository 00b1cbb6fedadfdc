import type { JSX } from 'preact';
import type { Spending, Spent } from '../../board/spending.ts';
import { plural } from '../../commands/wire.ts';
import { type Amount, abs } from '../../ledger/amount.ts';
import { money, type Reader } from '../../text/format.ts';

interface SpendingChartProps {
  readonly reader: Reader;
  /** Of one currency. */
  readonly rows: Spending['rows'];
  readonly total: Spent;
  readonly hrefFor: (tag: string) => string;
}

/** A bar for each tag, with the reader's share drawn over it. Every figure is text too, so the bars need no name. */
export function SpendingChart({ reader, rows, total, hrefFor }: SpendingChartProps): JSX.Element {
  const longest = Math.max(...rows.map(({ amount }) => Number(abs(amount))));
  const width = (amount: Amount): string => `${(amount > 0n ? (100 * Number(amount)) / longest : 0).toFixed(1)}%`;
  const written = (amount: Amount): string => money(reader, amount, total.currency);
  const detail = ({ share, ious }: Spent): string => `Your share ${written(share)} · ${plural(ious, 'IOU')}`;
  const isOverlapping = rows.reduce((count, { ious }) => count + ious, 0) > total.ious;
  return (
    <section class="card spent">
      <div class="byline">
        <h2>In {total.currency}</h2>
        <small class="key" aria-hidden="true">
          <span class="share">Your share</span> <span>Others'</span>
        </small>
      </div>
      <ul class="bars">
        {rows.map((row) => (
          <li>
            {row.tag === undefined ? (
              <span>Untagged</span>
            ) : (
              <span>
                <a href={hrefFor(row.tag)}>
                  <bdi>#{row.tag}</bdi>
                </a>
              </span>
            )}
            <b>{written(row.amount)}</b>
            <svg aria-hidden="true">
              <rect width={width(row.amount)} height="100%" rx="4" />
              <rect class="share" width={width(row.share)} height="100%" rx="4" />
            </svg>
            <small>{detail(row)}</small>
          </li>
        ))}
        <li class="total">
          <strong>Total</strong>
          <b>{written(total.amount)}</b>
          <small>
            {detail(total)}
            {isOverlapping && '. One with several tags is in each of their bars, and counts once here.'}
          </small>
        </li>
      </ul>
    </section>
  );
}
