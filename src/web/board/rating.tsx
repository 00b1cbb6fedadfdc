import type { JSX } from 'preact';
import { ownRating } from '../../board/mark.ts';
import { ratingsOf, SCALES } from '../../board/ratings.ts';
import type { VisibleItem } from '../../board/visibility.ts';
import type { Context } from '../../commands/context.ts';
import { plural } from '../../commands/wire.ts';
import type { Rating } from '../../store/board/records.ts';
import { Form, Notice, Options } from '../layout.tsx';
import type { Host } from '../outcome.ts';

type Scale = keyof Rating;

/** From the least of each scale to the most. */
const WORDS = {
  approval: ['against', 'neutral', 'fine by me', 'in favour', 'all for it'],
  interest: ['none', 'a little', 'some', 'a lot', 'very keen'],
} as const satisfies Record<Scale, readonly string[]>;
const LABELS = [
  ['approval', 'Approval'],
  ['interest', 'Interest'],
] as const;

const wordFor = (scale: Scale, value: number): string => WORDS[scale][Math.round(value) - SCALES[scale].least] ?? '';
const figure = (value: number): string => String(Math.round(10 * value) / 10).replace('-', '−');

const choicesOf = (scale: Scale): [string, string][] => [
  ['none', 'No opinion'],
  ...WORDS[scale]
    .map((word, index): [string, string] => {
      const value = SCALES[scale].least + index;
      return [String(value), `${figure(value)}: ${word}`];
    })
    .reverse(),
];

function Figures({ item }: { item: VisibleItem }): JSX.Element {
  const statistics = ratingsOf(item.marks);
  const { raters, controversy } = statistics;
  if (raters === 0) return <p class="muted">Not rated yet.</p>;
  const Figure = ({ name, value, note }: { name: string; value?: number; note: string }): JSX.Element => (
    <div>
      <dt>{name}</dt>
      <dd>
        <b>{value === undefined ? '–' : figure(value)}</b> <small>{value === undefined ? 'no opinion' : note}</small>
      </dd>
    </div>
  );
  return (
    <dl class="figures">
      {LABELS.map(([scale, name]) => (
        <Figure name={name} value={statistics[scale]} note={wordFor(scale, statistics[scale] ?? 0)} />
      ))}
      <Figure name="Controversy" value={controversy} note={plural(raters, 'rating')} />
    </dl>
  );
}

function inWords(own: Rating): string | undefined {
  const said = LABELS.flatMap(([scale]) => {
    const value = own[scale];
    return value === undefined ? [] : `${scale} ${figure(value)} (${wordFor(scale, value)})`;
  });
  return said.length > 0 ? `Your rating: ${said.join(', ')}` : undefined;
}

/** How an item is rated, and a form for the reader's own rating, which a list keeps folded away. */
export function ratingPart(
  context: Context,
  item: VisibleItem,
  { action, outcome }: Host,
  isFolded = false,
): JSX.Element {
  const [own, part] = [ownRating(context, item), `rating-${item.id}`];
  const { result, typed } = outcome.in(part);
  const said = inWords(own);
  return (
    <div id={part} class="rating">
      <Figures item={item} />
      <Notice result={result} />
      {item.isWithdrawn ? (
        said && <p class="muted">{said}</p>
      ) : (
        <details open={typed.part !== undefined || !(isFolded || said)}>
          <summary>{said ?? 'Rate it'}</summary>
          <Form action={`${action}#${part}`} values={{ part, item: item.shown.id, do: 'rate' }}>
            <div class="fields">
              {LABELS.map(([scale, name]) => (
                <label>
                  {name}
                  <select name={scale}>
                    <Options of={choicesOf(scale)} chosen={typed[scale] ?? String(own[scale] ?? 'none')} />
                  </select>
                </label>
              ))}
            </div>
            <button type="submit">Save my rating</button>
          </Form>
        </details>
      )}
    </div>
  );
}
