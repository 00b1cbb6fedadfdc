import type { JSX } from 'preact';
import { findItem } from '../board/visibility.ts';
import type { Context } from '../commands/context.ts';
import { findReversal } from '../commands/revert.ts';
import { LedgerFormatter } from '../gateway/ledger-formatter.ts';
import { toDecimal } from '../ledger/amount.ts';
import { accountsOf, type EntryNumber, MAX_REASON_LENGTH } from '../ledger/entry.ts';
import { dueRange, repudiationsOf } from '../ledger/flow.ts';
import { isIou, type Lineage, liveInPlaceOf, standingOf, type Version, versionIn } from '../ledger/lineage.ts';
import { dueAt } from '../ledger/schedule.ts';
import { alertItemsOf } from '../notify/alert-items.ts';
import { entriesIn, loadLedgerEvent } from '../notify/ledger-events.ts';
import { capitalised, day } from '../text/format.ts';
import { t } from '../text/message.ts';
import { tagsPart } from './board/tags.tsx';
import { threadPart } from './board/thread.tsx';
import { Form } from './layout.tsx';
import { titleOf } from './listing.tsx';
import type { Host } from './outcome.ts';

/** An IOU as it stands, what has happened to it, what has been said of it, and what the reader can do about it. */
export async function iouCard(context: Context, wanted: EntryNumber, host: Host): Promise<JSX.Element> {
  const { transaction, directory, access, find } = context;
  const asked = await find.entry(wanted);
  const lineage = await transaction.entries.lineage(wanted);
  const latest = liveInPlaceOf(lineage, wanted);
  const standing = standingOf(lineage);
  const version = versionIn(
    standing,
    versionIn(standing, latest.number).state === 'live' && (await access.sees(latest)) ? latest.number : asked.number,
  );
  const { entry, state } = version;
  const formatter = new LedgerFormatter(context);
  const accounts = await directory.accounts(accountsOf(entry));
  const isParty = (await Promise.all(accounts.map((account) => directory.heirOf(account)))).some((account) =>
    access.owns(account),
  );
  const repudiations = repudiationsOf(version, standing);
  const hasRefused = repudiations.some(({ by }) => context.isInvoker(by));
  const isAuthor = context.isInvoker(lineage.origin.by);
  const isCorrectable =
    isIou(version) && entry.batch === undefined && (isAuthor || isParty) && (await access.seesWhole(version.entry));
  const isRevertible = (await findReversal(context, wanted)) !== undefined;
  const reach = await reachField(context, version);
  const [{ action }, values] = [host, { iou: entry.number }];
  const refused = host.outcome.refused.iou === String(entry.number) ? host.outcome.refused : {};
  const correction = refused.do === 'change' ? refused : undefined;
  const repudiation = refused.do === 'repudiate' ? refused : undefined;
  const item = await findItem(context, String(entry.number));
  return (
    <article class="card">
      <h2 class="title">
        <bdi>{entry.kind === 'iou' ? titleOf(entry) : 'Interest'}</bdi> <small>#{entry.number}</small>{' '}
        {state !== 'live' ? (
          <mark>{state === 'void' ? 'deleted' : state}</mark>
        ) : (
          repudiations.length > 0 && <mark>repudiated</mark>
        )}
      </h2>
      <p class={state === 'live' ? 'lead' : 'lead struck'}>
        {capitalised(await formatter.describeStanding(entry, standing))}.
      </p>
      <p class="muted">{await formatter.balanceSummary([entry], true)}</p>
      {tagsPart(item, host)}
      <ol class="timeline" aria-label="Its history">
        {(await historyOf(context, lineage)).map(([date, sentence]) => (
          <li>
            <small>{date}</small> {sentence}
          </li>
        ))}
      </ol>
      {isRevertible && (
        <Form action={action} values={{ iou: wanted }}>
          <button type="submit" class="danger" name="do" value="revert">
            {t('page.revert')}
          </button>
        </Form>
      )}
      {state === 'live' && hasRefused && (
        <Form action={action} values={values}>
          <button type="submit" class="quiet" name="do" value="accept">
            Accept it after all
          </button>
        </Form>
      )}
      {state === 'live' && isParty && !hasRefused && (
        <details open={!isAuthor || repudiation !== undefined}>
          <summary>Not right about you?</summary>
          <Form action={action} values={values}>
            <label>
              Why (the others will see this){' '}
              <input
                name="reason"
                maxLength={MAX_REASON_LENGTH}
                placeholder="I wasn't there"
                value={repudiation?.reason}
              />
            </label>
            {reach}
            <button type="submit" class="danger" name="do" value="repudiate">
              Repudiate my part
            </button>
          </Form>
        </details>
      )}
      {state === 'live' && isCorrectable && (
        <details open={correction !== undefined}>
          <summary>Correct it</summary>
          <Form action={action} values={values}>
            <div class="fields">
              <label>
                Total, in {version.entry.terms.currency.toUpperCase()}{' '}
                <input
                  name="amount"
                  type="number"
                  step="any"
                  min="0"
                  required
                  value={correction?.amount ?? toDecimal(version.entry.terms.amount)}
                />
              </label>
              <label>
                What for{' '}
                <input
                  name="reason"
                  maxLength={MAX_REASON_LENGTH}
                  value={correction?.reason ?? version.entry.typed.reason}
                />
              </label>
            </div>
            {reach}
            {!isAuthor && (
              <p class="muted">
                You can make a change that costs nobody but you. For any other, repudiate it and say why.
              </p>
            )}
            <div class="inline">
              <button type="submit" name="do" value="change">
                Save
              </button>
              {isAuthor && (
                <button type="submit" class="quiet" name="do" value="void" formnovalidate>
                  Delete it
                </button>
              )}
            </div>
          </Form>
        </details>
      )}
      {await threadPart(context, item, host)}
    </article>
  );
}

/** Once a repeat has fallen due, a change may be for all of them or for those to come. */
async function reachField(context: Context, version: Version): Promise<JSX.Element | undefined> {
  if (!isIou(version) || version.entry.batch !== undefined) return undefined;
  const due = { schedule: version.entry.terms.schedule, window: version.window };
  const { first, end } = dueRange(due, -Infinity, context.now);
  if (first === end || dueRange(due, -Infinity, Infinity).end === end) return undefined;
  const next = dueAt(due.schedule, end);
  return (
    <fieldset>
      <legend>Which repeats?</legend>
      <label class="check">
        <input type="radio" name="from" value={next} required /> Those from{' '}
        {day(await new LedgerFormatter(context).reader(), next, due.schedule.zone)} on
      </label>
      <label class="check">
        <input type="radio" name="from" value="all" /> All of them, past ones too
      </label>
    </fieldset>
  );
}

/** The steps that the reader may know of, oldest first. */
async function historyOf(
  context: Context,
  { origin, amendments }: Lineage,
): Promise<[date: string, sentence: string][]> {
  const reader = await new LedgerFormatter(context).reader();
  const told: [string, string][] = [];
  for (const [index, { by, at }] of [origin, ...amendments].entries()) {
    const step = [origin.number, index] as const;
    const seen = await Promise.all(
      entriesIn(await loadLedgerEvent(context.transaction, step)).map((entry) => context.access.sees(entry)),
    );
    const [item] = seen.includes(true) ? await alertItemsOf(context, { money: { by, steps: [step] } }) : [];
    if (item) told.push([day(reader, at), await item.sentence()]);
  }
  return told;
}
