import type { Amount } from '../ledger/amount.ts';
import { accountsOf, type GroupId, type Iou } from '../ledger/entry.ts';
import { atomsOf, dueBy, flowsOf } from '../ledger/flow.ts';
import { isIou, type Lineage, type Standing, standingOf, type Version } from '../ledger/lineage.ts';
import { add, liveRateChange, type Pair, pairOf, signed } from '../ledger/pair.ts';
import { repeats } from '../ledger/schedule.ts';
import type { AccountId } from '../ledger/shares.ts';
import type { Changes } from './changes.ts';
import { keys, pairName, type Scope } from './keys.ts';
import { rateField, revisionField, seriesField, totalIncrements } from './sheet.ts';
import { entryMember, postingMember } from './timeline.ts';

/** One trace that a lineage leaves in the views. Two marks with the same `id` are the same. */
type IndexEntry = { readonly id: string } & (
  | { readonly kind: 'listing'; readonly key: string; readonly member: string; readonly when: number }
  | { readonly kind: 'total'; readonly pair: Pair; readonly currency: string; readonly amount: Amount }
  | { readonly kind: 'field'; readonly pair: Pair; readonly field: string; readonly value: string }
);

export type GroupOf = (account: AccountId) => GroupId;

/** Brings the sheets and timelines from one state of a lineage to the next, touching only what differs. */
export function moveFootprint(changes: Changes, before: Lineage | undefined, after: Lineage, groupOf: GroupOf): void {
  const old = before ? marksOf(before, groupOf) : new Map<string, IndexEntry>();
  const current = marksOf(after, groupOf);
  const sheetsOf = (pair: Pair): string[] => [...new Set(pair.map(groupOf))].map(keys.sheet);
  const revised = new Map<string, Pair>();

  function change(mark: IndexEntry, added: boolean): void {
    if (mark.kind === 'listing') {
      changes.changeMember(mark.key, mark.member, { score: mark.when, added });
      return;
    }
    if (mark.kind === 'field' || !added) revised.set(pairName(mark.pair), mark.pair);
    for (const sheet of sheetsOf(mark.pair)) {
      if (mark.kind === 'field') {
        changes.setField(sheet, mark.field, added ? mark.value : undefined);
      } else {
        const increments = totalIncrements(mark.pair, mark.currency, added ? mark.amount : -mark.amount);
        for (const [field, by] of increments) changes.increment(sheet, field, by);
      }
    }
  }

  for (const mark of old.values()) if (!current.has(mark.id)) change(mark, false);
  for (const mark of current.values()) if (!old.has(mark.id)) change(mark, true);
  for (const pair of revised.values())
    for (const sheet of sheetsOf(pair)) changes.increment(sheet, revisionField(pair), 1n);
}

function marksOf(lineage: Lineage, groupOf: GroupOf): Map<string, IndexEntry> {
  const standing = standingOf(lineage);
  const marks = standing.versions.filter(isIou).flatMap((version) => [...iouMarks(version, standing, groupOf)]);
  const change = liveRateChange(standing);
  if (change) {
    const pair = pairOf(...change.accounts);
    marks.push(fieldMark(pair, rateField(pair, { entry: change.number, when: change.when, rate: change.rate })));
  }
  return new Map(marks.map((mark) => [mark.id, mark]));
}

const fieldMark = (pair: Pair, [field, value]: [string, string]): IndexEntry => ({
  id: `${field} ${value}`,
  kind: 'field',
  pair,
  field,
  value,
});

function* iouMarks(version: Version<Iou>, { repudiations }: Standing, groupOf: GroupOf): Generator<IndexEntry> {
  const { number, terms } = version.entry;
  const live = version.state === 'live';
  function listing(scope: Scope, member: string): IndexEntry {
    const key = live ? keys.timeline(scope) : keys.retired(scope);
    return { id: `${key} ${member}`, kind: 'listing', key, member, when: terms.schedule.start };
  }

  for (const account of accountsOf(version.entry)) {
    yield listing({ account }, entryMember(number));
    yield listing({ group: groupOf(account) }, entryMember(number));
  }

  const posted = new Map<string, Amount>();
  for (const flow of live ? flowsOf(version, repudiations) : []) {
    if (flow.from === flow.to) continue;
    const pair = pairOf(flow.from, flow.to);
    if (repeats(flow.schedule)) yield fieldMark(pair, seriesField(flow));
    else add(posted, pairName(pair), signed(flow, dueBy(flow, Infinity)));
  }

  for (const { from, to } of atomsOf(terms)) {
    if (from === to) continue;
    const pair = pairOf(from, to);
    const amount = posted.get(pairName(pair)) ?? 0n;
    const member = postingMember(number, terms.currency, amount);
    yield listing({ pair }, member);
    // Even a zero is marked, because taking any member off a pair's timeline must move its revision on.
    if (live) yield { id: `${pairName(pair)} ${member}`, kind: 'total', pair, currency: terms.currency, amount };
  }
}
