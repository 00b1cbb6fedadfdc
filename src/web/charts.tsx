import type { JSX } from 'preact';
import { type Amount, abs } from '../ledger/amount.ts';

// The content security policy allows no inline style, so sizes are SVG attributes. Floats here only draw.

export interface Figure {
  readonly amount: Amount;
  /** The amount as the reader writes it, with no sign. */
  readonly text: string;
}

export const toneOf = (amount: Amount): string => (amount > 0n ? 'owed' : amount < 0n ? 'owing' : 'even');

export const signed = ({ amount, text }: Figure): string => `${amount > 0n ? '+' : amount < 0n ? '−' : ''}${text}`;

export interface Bar extends Figure {
  readonly sentence: string;
}

/** Bars in one currency, to the right of zero for what is owed and to the left for what is owing. */
export function Bars({ bars }: { bars: readonly Bar[] }): JSX.Element {
  const values = bars.map(({ amount }) => Number(amount));
  const [left, right] = [Math.min(0, ...values), Math.max(0, ...values)];
  const percent = (value: number): string => `${((100 * value) / (right - left)).toFixed(1)}%`;
  return (
    <ul class="bars">
      {bars.map(({ sentence, amount, text }) => (
        <li class={toneOf(amount)}>
          <span>{sentence}</span>
          <b>{text}</b>
          <svg aria-hidden="true">
            <rect
              x={percent(Math.min(0, Number(amount)) - left)}
              width={percent(Number(abs(amount)))}
              height="100%"
              rx="4"
            />
            {left < 0 && right > 0 && <line x1={percent(-left)} x2={percent(-left)} y2="100%" />}
          </svg>
        </li>
      ))}
    </ul>
  );
}

export interface Point extends Figure {
  readonly date: string;
}

const [WIDTH, HEIGHT] = [600, 160];

/** A balance at evenly spaced moments, the last of them now. */
export function Chart({ points, id }: { points: readonly Point[]; id: string }): JSX.Element {
  const values = points.map(({ amount }) => Number(amount));
  const [top, bottom] = [Math.max(0, ...values), Math.min(0, ...values)];
  const y = (value: number): string => (4 + ((HEIGHT - 8) * (top - value)) / (top - bottom || 1)).toFixed(1);
  const line = values
    .map((value, index) => `${index ? 'V' : 'M0 '}${y(value)}H${((WIDTH * (index + 1)) / values.length).toFixed(1)}`)
    .join('');
  const [highest, lowest] = [top, bottom].map((value) => (value === 0 ? undefined : points[values.indexOf(value)]));
  const [first, last] = [points[0], points.at(-1)] as [Point, Point];
  const changes = points.filter((point, index) => point.amount !== points[index - 1]?.amount);
  return (
    <figure class="chart">
      <small>{highest ? signed(highest) : '0'}</small>
      <svg
        viewBox={`0 0 ${WIDTH} ${HEIGHT}`}
        preserveAspectRatio="none"
        role="img"
        aria-label={`From ${signed(first)} on ${first.date} to ${signed(last)} now`}
      >
        {(['owed', 'owing'] as const).map((tone) => (
          <g class={tone}>
            <clipPath id={`${id}-${tone}`}>
              <rect y={tone === 'owed' ? 0 : y(0)} width={WIDTH} height={tone === 'owed' ? y(0) : HEIGHT} />
            </clipPath>
            <path class="area" d={`${line}V${y(0)}H0Z`} clip-path={`url(#${id}-${tone})`} />
            <path class="line" d={line} clip-path={`url(#${id}-${tone})`} />
          </g>
        ))}
        <line x2={WIDTH} y1={y(0)} y2={y(0)} />
      </svg>
      <small>{lowest ? signed(lowest) : '0'}</small>
      <figcaption>
        <span>{first.date}</span>
        <span>now</span>
      </figcaption>
      <details>
        <summary>As a table</summary>
        <table>
          {changes.map((point) => (
            <tr>
              <th scope="row">{point.date}</th>
              <td>{signed(point)}</td>
            </tr>
          ))}
        </table>
      </details>
    </figure>
  );
}
