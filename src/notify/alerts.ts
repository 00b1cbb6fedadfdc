import type { Context } from '../commands/context.ts';
import { noteAlerted, OTHER_NEWS } from '../gateway/alerted.ts';
import type { Channel, Outgoing } from '../gateway/channel.ts';
import { LedgerFormatter } from '../gateway/ledger-formatter.ts';
import { alertLink } from '../gateway/links.ts';
import { issueToken } from '../gateway/tokens.ts';
import type { News } from '../store/records.ts';
import { paragraph, titled } from '../text/format.ts';
import { t } from '../text/message.ts';
import { type AlertItem, alertItemsOf } from './alert-items.ts';

const MAX_BUTTONS = 5;
const MAX_RUNS = 12;
/** Kept free for the numbers of what does not fit, and for what a channel adds. */
const MARGIN = 250;

/** One message of all this news, for the context's invoker at its caller's address. Nothing, if none is to be sent. */
export async function composeAlert(
  context: Context,
  news: readonly News[],
  { maxLength, isOneWay, isLocal }: Channel,
): Promise<Outgoing | undefined> {
  const { caller, policy, transaction, now } = context;
  const { aliases, preferences } = await context.find.invoker();
  const isInvited = aliases.some(
    ({ type, value, status }) => type === caller.type && value === caller.value && status === 'invited',
  );
  if (preferences.muted || (isInvited && (await transaction.note('invited', policy.vault.sign(caller.value)))))
    return undefined;
  const items = (await Promise.all(news.map((each) => alertItemsOf(context, each)))).flat();
  if (items.length === 0) return undefined;

  const refusable = [...new Set(items.flatMap(({ refusable, number }) => (refusable && number) || []))];
  const numbers = new Set([...refusable, ...items.flatMap(({ number }) => number ?? [])]);
  const link = isLocal || !(isInvited || numbers.size > 0) ? undefined : alertLink(context, [...numbers]);
  const byLinkAlone = isOneWay && link !== undefined;
  const revertible = refusable.filter((each) =>
    items.some(({ number, isRevertible }) => isRevertible && number === each),
  );
  const [first, ...more] = refusable.filter((number) => !revertible.includes(number));
  const saying = paragraph(
    first !== undefined && `Say "repudiate ${first}"${more.length > 0 ? ', or another number' : ''}.`,
    ...revertible.slice(0, MAX_BUTTONS).map((number) => t('alert.revert', { number })),
  );
  const prompt = items.findLast((item) => item.prompt)?.prompt;
  const closing = paragraph(
    await new LedgerFormatter(context).balanceBetween(items.flatMap(({ pairs }) => pairs)),
    refusable.length > 0 && `Wrong? ${byLinkAlone ? 'Refuse it at the link below.' : saying}`,
    prompt && (byLinkAlone ? 'Answer at the link below.' : prompt),
  );
  const ending = [
    isInvited &&
      `This is Yootles, an IOU ledger. ${byLinkAlone ? 'Open the link' : 'Reply "balance"'} to take up your account; until you do, we won't write again.`,
    link,
  ]
    .flatMap((line) => (line ? `\n${line}` : []))
    .join('');
  const lines = await linesWithin(items, maxLength - closing.length - ending.length - MARGIN);
  await noteAlerted(
    context,
    items.map(({ refusable, number }) => (refusable && number) || OTHER_NEWS),
  );
  return {
    kind: isInvited ? 'invitation' : 'alert',
    subject:
      items.length > 1
        ? `${items.length} ${prompt ? 'updates from Yootles' : 'changes to your IOUs'}`
        : (lines[0]?.split(/[:.]\s/)[0] as string),
    text: [...lines, closing].filter(Boolean).join(lines.length > 1 ? '\n' : ' ') + ending,
    buttons: refusable.slice(0, MAX_BUTTONS).map((number) => {
      const verb = revertible.includes(number) ? 'revert' : 'repudiate';
      return { label: `${titled(verb)} #${number}`, says: `${verb} ${number}` };
    }),
    ...(refusable.length > 0 && {
      token: issueToken(policy.vault, caller.value, { kind: 'iou', ids: refusable.map(String) }, now),
    }),
  };
}

/** As many as there is room for, and always the first. The rest are told of by number. */
async function linesWithin(items: readonly AlertItem[], room: number): Promise<string[]> {
  const lines: string[] = [];
  const left: number[] = [];
  for (const { sentence, number } of items) {
    const line = number === undefined || left.length === 0 ? await sentence() : undefined;
    room -= line === undefined ? 0 : line.length + 1;
    if (line !== undefined && (room >= 0 || lines.length === 0 || number === undefined)) lines.push(line);
    else left.push(number as number);
  }
  if (left.length > 0) lines.push(`And ${left.length} more: ${inRuns(left)}. Say "show" and a number.`);
  return lines;
}

/** "#4-#9, #12". */
function inRuns(numbers: readonly number[]): string {
  const runs: [first: number, last: number][] = [];
  for (const number of [...new Set(numbers)].sort((a, b) => a - b)) {
    const run = runs.at(-1);
    if (run?.[1] === number - 1) run[1] = number;
    else runs.push([number, number]);
  }
  const written = runs.map(([first, last]) => (first === last ? `#${first}` : `#${first}-#${last}`));
  return written.length > MAX_RUNS
    ? `${written.slice(0, MAX_RUNS - 1).join(', ')} and others up to #${runs.at(-1)?.[1]}`
    : written.join(', ');
}
