import type { JSX } from 'preact';
import { loadItems } from '../board/item.ts';
import { asSeen } from '../board/visibility.ts';
import type { Context } from '../commands/context.ts';
import { select } from '../commands/selection.ts';
import { type Listed, listed } from '../commands/statement.ts';
import { endsOf } from '../commands/wire.ts';
import { LedgerFormatter } from '../gateway/ledger-formatter.ts';
import { fold } from '../language/english/words/word-set.ts';
import { abs, sum, toDecimal } from '../ledger/amount.ts';
import { accountsOf, type Iou, originOf } from '../ledger/entry.ts';
import { atomsOf, flowsOf, repudiationsOf } from '../ledger/flow.ts';
import { inZone, parseTime } from '../ledger/time.ts';
import { capitalised, day, excerpt, money } from '../text/format.ts';
import { type Gist, gistsOf } from './board/gist.ts';
import { GistLine } from './board/tags.tsx';
import { type Figure, signed, toneOf } from './charts.tsx';

export interface Row {
  readonly href: string;
  readonly title: string;
  readonly detail: string;
  /** From its text, in the results of a search. */
  readonly passage?: string;
  readonly gist: Gist;
  readonly state?: string;
  /** What it does to the reader's balance, each time that it falls due. */
  readonly effect?: Figure;
}

export interface Search {
  readonly group?: string;
  readonly words?: string;
  /** A date. */
  readonly until?: string;
  readonly withDeleted?: boolean;
  readonly skip: number;
  readonly take: number;
}

/** Names, amounts and parts of words are in no index, so a search for them reads only so many IOUs, the newest first. */
export const MAX_SEARCHED = 5000;

export const titleOf = ({ typed }: Iou): string => excerpt(typed.reason) || (typed.payment ? 'Payment' : 'IOU');

/** `stoppedAt` is the date before which a search has not looked. */
export async function findRows(
  context: Context,
  search: Search,
): Promise<{ rows: Row[]; hasMore: boolean; stoppedAt?: string }> {
  const { group: grp, words = '', until, withDeleted: withRetired, skip, take } = search;
  const { scopes, zone } = await select(context, { grp });
  const terms = fold(words).split(/\s+/).filter(Boolean);
  const limit = terms.length > 0 ? MAX_SEARCHED : skip + take + 1;
  const end = until ? parseTime(`${until}T23:59:59`, zone) : undefined;
  // One scope at a time costs a page. Several at once would cost their whole timelines, to be counted.
  const pages = await Promise.all(
    scopes.map((scope) => context.transaction.history({ scopes: [scope], end, withRetired, limit, offset: 0 })),
  );
  const startOf = ({ version }: Listed): number => version.entry.terms.schedule.start;
  const newest = (await listed(context, [...new Set(pages.flatMap(({ numbers }) => numbers))]))
    .sort((a, b) => startOf(b) - startOf(a) || b.version.entry.number - a.version.entry.number)
    .slice(0, limit);
  const found = terms.length > 0 ? await matching(context, newest, terms) : newest;
  const last = newest[MAX_SEARCHED - 1];
  return {
    rows: await iouRows(context, found.slice(skip, skip + take)),
    hasMore: found.length > skip + take,
    stoppedAt: terms.length > 0 && last ? inZone(startOf(last), zone).toPlainDate().toString() : undefined,
  };
}

/** Each word is in the reason, or is a name, the amount or the number. What the reader may not see matches nothing. */
async function matching(
  { directory, access }: Context,
  ious: readonly Listed[],
  terms: readonly string[],
): Promise<Listed[]> {
  const ids = [...new Set(ious.flatMap(({ version }) => accountsOf(version.entry)))];
  const labels = new Map((await directory.accounts(ids)).map(({ id, label }) => [id, fold(label)]));
  const viewable = await access.viewable(ids);
  return ious.filter(({ version: { entry } }) => {
    const atoms = atomsOf(entry.terms);
    const seen = atoms.filter(({ from, to }) => viewable.has(from) || viewable.has(to));
    const text = [fold(entry.typed.reason), ...endsOf(seen).map((id) => labels.get(id))].join(' ');
    const amount = toDecimal(sum(seen.map((atom) => atom.amount)));
    return terms.every(
      (term) =>
        text.includes(term) || term === `#${entry.number}` || term.replace(/\.0*$|(\.\d*?)0+$/, '$1') === amount,
    );
  });
}

export async function iouRows(context: Context, ious: readonly Listed[]): Promise<Row[]> {
  const numbers = ious.map(({ version }) => String(version.entry.number));
  const items = await loadItems(
    context.transaction,
    ious.map(({ version }) => String(originOf(version.entry))),
  );
  const gists = await gistsOf(
    context,
    await Promise.all(items.map((item, index) => asSeen(context, item, numbers[index]))),
  );
  return Promise.all(ious.map((iou, index) => rowOf(context, iou, gists[index] as Gist)));
}

async function rowOf(context: Context, { version, standing }: Listed, gist: Gist): Promise<Row> {
  const { entry, state } = version;
  const { currency, schedule } = entry.terms;
  const formatter = new LedgerFormatter(context);
  const reader = await formatter.reader([], [entry.terms]);
  const own = await context.access.ownIds();
  const flows = state === 'live' ? flowsOf(version, standing.repudiations) : [];
  const amount = sum(flows.map((flow) => (BigInt(own.has(flow.to)) - BigInt(own.has(flow.from))) * flow.amount));
  const told = await formatter.describeStanding({ ...entry, typed: { ...entry.typed, reason: '' } }, standing, {
    undated: true,
  });
  return {
    href: `iou/${entry.number}`,
    title: titleOf(entry),
    detail: `${day(reader, schedule.start, schedule.zone)} · ${capitalised(told)}`,
    gist,
    state:
      state === 'live' ? repudiationsOf(version, standing)[0] && 'repudiated' : state === 'void' ? 'deleted' : state,
    effect: amount === 0n ? undefined : { amount, text: money(reader, abs(amount), currency) },
  };
}

export const Rows = ({ rows }: { rows: readonly Row[] }): JSX.Element => (
  <ol class="rows">
    {rows.map(({ href, title, detail, passage, gist, state, effect }) => (
      <li>
        <a href={href}>
          <span>
            <strong>
              <bdi>{title}</bdi>
            </strong>{' '}
            {state && <mark>{state}</mark>}
            <small>{detail}</small>
            {passage && <bdi class="passage">{passage}</bdi>}
            <GistLine {...gist} />
          </span>
          {effect && <b class={toneOf(effect.amount)}>{signed(effect)}</b>}
        </a>
      </li>
    ))}
  </ol>
);
