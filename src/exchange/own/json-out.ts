import { toDecimal } from '../../ledger/amount.ts';
import type { Amendment, Iou } from '../../ledger/entry.ts';
import type { Lineage } from '../../ledger/lineage.ts';
import type { AccountId } from '../../ledger/shares.ts';
import type { Time } from '../../ledger/time.ts';
import type { BookItem, Stamp } from '../board.ts';
import type { Book, WriteOptions } from '../book.ts';
import { isoOf } from '../dates.ts';
import { mapPaced } from '../pace.ts';
import { handlesOf } from '../people.ts';
import { writeSide } from '../sides.ts';
import { totalsOf } from './dues.ts';
import { FORMAT, VERSION, type WrittenChange, type WrittenIou, type WrittenLineage } from './json-schema.ts';

const isoOfAny = (time: Time | undefined): string | undefined => (time === undefined ? undefined : isoOf(time));

const oneALine = (lines: readonly string[]): string => (lines.length === 0 ? '[]' : `[\n${lines.join(',\n')}\n]`);

export async function writeJson(book: Book, { now, breathe }: WriteOptions): Promise<string> {
  const handles = handlesOf(book.people);
  const list = async <Item>(items: Iterable<Item>, written: (item: Item) => unknown): Promise<string> =>
    oneALine(await mapPaced(items, breathe, (item) => JSON.stringify(written(item))));

  const totals = await totalsOf(book.lineages, now, breathe);
  const totalRows = handles.flatMap((account, id) =>
    [...(totals?.get(id) ?? [])].flatMap(([currency, amount]) =>
      amount === 0n ? [] : [{ account, currency, amount }],
    ),
  );
  const fields = {
    format: JSON.stringify(FORMAT),
    version: VERSION,
    title: JSON.stringify(book.title),
    exported: JSON.stringify(isoOf(now)),
    currencies: await list(book.currencies, ({ code, name, description, digits }) => ({
      code,
      name,
      description,
      digits,
    })),
    accounts: await list(book.people, ({ name, group, label, sharing }) => ({ name, group, label, sharing })),
    authors: JSON.stringify(book.authors),
    limits: await list(book.limits, ({ creditor, debtor, currency, limit }) => ({
      creditor: handles[creditor],
      debtor: handles[debtor],
      currency,
      limit,
    })),
    lineages: await list(book.lineages, (lineage) => writtenLineage(lineage, handles)),
    ...(book.board?.[0] && { board: await list(book.board, writtenItem) }),
    ...(totals && { totals: await list(totalRows, (row) => ({ ...row, amount: toDecimal(row.amount) })) }),
  };
  const members = Object.entries(fields).map(([key, json]) => `"${key}": ${json}`);
  return `{\n${members.join(',\n')}\n}\n`;
}

function writtenItem(item: BookItem): unknown {
  const { id, kind, groups, parent, iou, versions, closed, tags, ratings, filings, highlights } = item;
  const dated = <Dated extends Stamp>(each: Dated) => ({ ...each, at: isoOf(each.at) });
  const lists = {
    versions: versions.map((each) => ({
      ...dated(each),
      title: each.title || undefined,
      text: each.text || undefined,
    })),
    ...{ tags, ratings, filings },
    highlights: highlights.map(dated),
  };
  const filled = Object.entries(lists).filter(([, { length }]) => length > 0);
  return { id, kind, groups, parent, iou, closed: closed && dated(closed), ...Object.fromEntries(filled) };
}

function writtenLineage({ origin, edits, amendments }: Lineage, handles: readonly string[]): WrittenLineage {
  const handleOf = (account: AccountId): string => handles[account] as string;

  function writtenChange(amendment: Amendment): WrittenChange {
    const at = isoOf(amendment.at);
    if (amendment.kind === 'repudiate') {
      return { ...amendment, at, accounts: amendment.accounts.map(handleOf), effective: isoOfAny(amendment.effective) };
    }
    if (amendment.kind !== 'edit') return { ...amendment, at };
    const edit = edits.find(({ number }) => number === amendment.entry) as Iou;
    const replaces = edit.replaces as number;
    return { kind: 'edit', replaces, effective: isoOfAny(edit.effective), ...writtenIou(edit, handles) };
  }

  const changes = amendments.length > 0 ? amendments.map(writtenChange) : undefined;
  if (origin.kind === 'iou') return { kind: 'iou', ...writtenIou(origin, handles), changes };
  const { number, by, at, batch, accounts, rate, when, carries } = origin;
  return {
    kind: 'rate',
    number,
    by,
    at: isoOf(at),
    batch,
    accounts: [handleOf(accounts[0]), handleOf(accounts[1])],
    rate: toDecimal(rate),
    when: isoOf(when),
    carries,
    changes,
  };
}

function writtenIou({ number, by, at, batch, terms, window, typed }: Iou, handles: readonly string[]): WrittenIou {
  const { start, zone, every, until } = terms.schedule;
  return {
    number,
    by,
    at: isoOf(at),
    batch,
    amount: toDecimal(terms.amount),
    currency: terms.currency,
    from: writeSide(terms.debtors, handles),
    to: writeSide(terms.creditors, handles),
    when: isoOf(start),
    zone,
    every,
    until: isoOfAny(until),
    window: window && { from: isoOfAny(window.from), before: isoOfAny(window.before) },
    typed,
  };
}
