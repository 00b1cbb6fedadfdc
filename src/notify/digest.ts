import type { Context } from '../commands/context.ts';
import { noteAlerted, OTHER_NEWS } from '../gateway/alerted.ts';
import type { Outgoing, Report, ReportRow } from '../gateway/channel.ts';
import { LedgerFormatter } from '../gateway/ledger-formatter.ts';
import { nextOccurrence } from '../ledger/daytime.ts';
import { day, paragraph } from '../text/format.ts';

import { DigestRows } from './digest-rows.ts';
import type { Interval } from './jobs.ts';

const TITLES = { day: 'Your daily digest', week: 'Your weekly digest', month: 'Your monthly digest' };
const MAX_ROWS = 30;
/** A channel of short messages gets one row in each section for every so many characters that it takes. */
const LENGTH_PER_ROW = 240;

/** The digest of the context's invoker. Balances that have only stood still are nothing to say, and then there is none. */
export async function composeDigest(
  context: Context,
  interval: Interval,
  maxLength: number,
): Promise<Outgoing | undefined> {
  const { digest, zone } = (await context.find.invoker()).preferences;
  if (!digest) return undefined;
  const { now } = context;
  const most = Math.min(MAX_ROWS, Math.ceil(maxLength / LENGTH_PER_ROW));
  const parts = await DigestRows.of(context);
  const changes = await parts.changes(interval, most);
  const fallen = await parts.repeats(interval.since + 1, now);
  const coming = await parts.repeats(now + 1, nextOccurrence(digest, zone, now));
  const interest = await parts.interest(interval.since + 1);
  if ([changes.rows, fallen, coming, interest].every((rows) => rows.length === 0)) return undefined;

  const [balances, payments] = [await parts.balances(), await parts.payments()];
  const sections: Report['sections'] = [
    { heading: 'Balances', rows: balances.length > 0 ? balances : [{ text: 'You are even with everyone.' }] },
    { heading: 'What changed', ...changes },
    { heading: 'Fell due', rows: fallen },
    { heading: 'Coming due', rows: coming },
    { heading: 'Interest accrued', rows: interest },
    { heading: 'To settle up', rows: payments, note: 'Tell me of each one when it is paid.' },
    { heading: 'Proposals', ...(await parts.proposals(most)) },
  ];
  await noteAlerted(context, [OTHER_NEWS]);
  const reader = await new LedgerFormatter(context).reader();
  const report: Report = {
    title: TITLES[digest.every],
    period: `${day(reader, interval.since)} to ${day(reader, now)}`,
    sections: sections.filter(({ rows }) => rows.length > 0).map((section) => cutTo(section, most)),
  };
  return { kind: 'digest', subject: `${report.title}, ${report.period}`, text: asText(report), report };
}

function cutTo(section: Report['sections'][number], most: number): Report['sections'][number] {
  const { rows, note } = section;
  if (rows.length <= most) return section;
  return { ...section, rows: rows.slice(0, most), note: paragraph(`And ${rows.length - most} more.`, note) };
}

function asText({ title, period, sections }: Report): string {
  const line = ({ date, text, figure, aside }: ReportRow): string =>
    paragraph(date && `${date}:`, text, figure, aside && `(${aside})`);
  const blocks = sections.map(({ heading, rows, note }) => [`${heading}:`, ...rows.map(line), ...(note ? [note] : [])]);
  return [`${title}, ${period}`, ...blocks.map((lines) => lines.join('\n'))].join('\n\n');
}
