import { randomBytes } from 'node:crypto';
import type { Context } from '../../commands/context.ts';
import type { ParseContext } from '../../language/context.ts';
import { withAttachment } from '../../language/english/attachment.ts';
import type { Attachment, Choice, Intent, Option } from '../../language/intent.ts';
import { understand } from '../../language/understand.ts';
import { BUILT_IN_CURRENCIES } from '../../ledger/currency.ts';
import type { EntryNumber, GroupId } from '../../ledger/entry.ts';
import { Refusal } from '../../ledger/refusal.ts';
import { DAY, type Time } from '../../ledger/time.ts';
import { listOf, paragraph } from '../../text/format.ts';
import { reachQuestion, reword } from '../actions/corrections.ts';
import { perform } from '../actions/index.ts';
import { repeatQuestion } from '../actions/ious.ts';
import { OTHER_NEWS } from '../alerted.ts';
import { type MessageRecord, saveMessageRecord } from '../inbound/message-edits.ts';
import { LedgerFormatter } from '../ledger-formatter.ts';
import { loadParseContext } from '../parse-context.ts';
import { keepsTo } from '../tokens.ts';
import type { Turn } from '../turn.ts';
import { isTalk, redirected } from './correction-target.ts';
import { type Asked, preview, question } from './describe-intent.ts';

/** A message that waits for an answer. Nothing of it is recorded until every line is settled. */
interface Pending {
  readonly id: string;
  readonly choices: readonly Choice[];
  readonly expires: Time;
  readonly wording?: MessageRecord;
  readonly saidAt: Time;
}

/** What a bare answer might be an answer to. */
export interface ReplyContext {
  readonly question?: string;
  readonly alerted: readonly EntryNumber[];
  /** It is known to answer the alert, whatever question is open. */
  readonly answersAlert: boolean;
  /** Nothing but the alert's token vouches for it, so it may act on those IOUs alone. */
  readonly isConfined?: boolean;
}

type Answer = number | 'yes' | 'no';

const QUESTION_SECONDS = 3600;
const SHORTEST_CODE = 100_000;
/** Intents that change nothing, so that an edit may turn them into an IOU. */
const HARMLESS: readonly Intent['kind'][] = [
  'iou',
  'balance',
  'history',
  'show',
  'thread',
  'search',
  'spending',
  'proposals',
  'members',
  'groups',
  'help',
  'greeting',
  'thanks',
  'web',
  'export',
];

const isOpen = ({ options, doubt }: Choice): boolean => options.length > 1 || doubt !== undefined;
const questionKey = ({ context }: Turn): string => `${context.invoker}:${context.transaction.author.conversation}`;
const only = (line: string, ...intents: Intent[]): Choice[] => [
  { line, options: intents.map((intent) => ({ intents: [intent] })) },
];

/** Answers one message. A refusal anywhere in it leaves the ledger as it was. */
export async function converse(turn: Turn, text: string, cues: ReplyContext, file?: Attachment): Promise<string> {
  const { transaction, now } = turn.context;
  const stored = await transaction.note('question', questionKey(turn));
  const kept: Pending | undefined = stored === undefined ? undefined : JSON.parse(stored);
  const pending = kept && kept.expires > now && !cues.answersAlert ? kept : undefined;
  if (cues.question !== undefined && cues.question !== pending?.id)
    return 'That question is closed, or was not for you.';
  // Whatever the speaker says next closes their question, so that a stray "1" much later records nothing.
  if (kept) transaction.setNote('question', questionKey(turn), undefined);

  const rollBack = transaction.savepoint();
  const earlier = turn.wording?.ious ?? [];
  const unchanged = earlier.length > 0 && `${listOf(earlier.map((number) => `#${number}`))} is as it was.`;
  try {
    const plain = understand(text, turn.parseContext);
    const understood = file ? withAttachment(text, file, plain) : plain;
    if (understood.kind === 'unclear') return paragraph(understood.explanation, unchanged);
    // Screening read it without the speaker's names and currencies, and a file can change its meaning too.
    if (understood.kind === 'lines' && cues.isConfined && !keepsTo(understood, cues.alerted))
      return 'A reply to an alert can act only on its IOU. Send that as a new message.';
    if (understood.kind === 'lines') return await proceed(turn, understood.choices);
    if (turn.wording?.isEdit) return 'Send that as a new message.';
    return await (pending
      ? answer(turn, pending, understood.answer)
      : unasked(turn, text, understood.answer, cues.alerted));
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    rollBack();
    const hadWritten = turn.written.splice(0).length > 0;
    turn.calls.splice(0, turn.calls.filter(({ status }) => status === 200).length);
    return paragraph(
      error.message,
      (hadWritten || text.trim().includes('\n')) && 'Nothing in that message was recorded.',
      unchanged,
    );
  }
}

async function unasked(turn: Turn, line: string, given: Answer, alerted: readonly EntryNumber[]): Promise<string> {
  if (typeof given === 'number' && given >= SHORTEST_CODE && !turn.room)
    return proceed(turn, only(line, { kind: 'link', code: String(given) }));
  if (given !== 'no') return 'No question is open, so nothing was recorded. Say "help" to see what I can do.';
  const options = alerted
    .filter((iou) => iou !== OTHER_NEWS)
    .map((iou): Option => ({ intents: [{ kind: 'repudiate', iou }] }));
  if (options.length > 0)
    return proceed(turn, [{ line, options, doubt: options.length < alerted.length ? '' : undefined }]);
  return 'To refuse an IOU, say "repudiate" and its number. To take back your own, say undo.';
}

async function answer(turn: Turn, { choices, wording, saidAt }: Pending, given: Answer): Promise<string> {
  const index = choices.findIndex(isOpen);
  const { options, line } = choices[index] as Choice;
  if (given === 'no' || given === 0 || given === options.length + 1) return 'OK, nothing was recorded.';
  // From here on, it is the message that was asked about that is being handled.
  Object.assign(turn, { wording, saidAt });
  turn.context.message = choices.map((choice) => choice.line).join('\n');
  const option = given === 'yes' ? options.length === 1 && options[0] : options[given - 1];
  return option ? proceed(turn, choices.with(index, { line, options: [option], confirmed: true })) : ask(turn, choices);
}

async function proceed(turn: Turn, given: readonly Choice[]): Promise<string> {
  const { wording, context } = turn;
  const kinds = given.flatMap(({ options }) => options.flatMap(({ intents }) => intents.map(({ kind }) => kind)));
  if (wording?.isEdit && (wording.didMore || kinds.some((kind) => kind !== 'iou'))) {
    throw new Refusal('impossible', 'An edit can only change an IOU into another. Send that as a new message.');
  }
  const choices: Choice[] = [];
  for (const each of given) {
    const choice = await redirected(turn, each, choices);
    const isNews = choice.confirmed || wording?.ious.length;
    choices.push(
      isOpen(choice) ? choice : await reachQuestion(turn, isNews ? choice : await repeatQuestion(turn, choice)),
    );
  }
  if (choices.some(isOpen)) return ask(turn, choices);

  const intents = choices.flatMap(({ options }) => options[0]?.intents ?? []);
  if (intents.length > 1 && kinds.includes('undo')) throw new Refusal('malformed', 'Send undo on its own.');
  // An IOU keeps its message for all who may view it. Talk has readers of its own, and can be taken back.
  const kept = choices.filter((choice) => !isTalk(choice));
  if (kept.length < choices.length) context.message = kept.map(({ line }) => line).join('\n');
  const parts: string[] = [];
  for (const intent of await reword(turn, intents, wording?.ious ?? [])) parts.push(await perform(turn, intent));
  if (wording) {
    const ious = turn.written.slice(0, intents.filter(({ kind }) => kind === 'iou').length).map(({ number }) => number);
    const didMore = kinds.some((kind) => !HARMLESS.includes(kind));
    saveMessageRecord(context, { ...wording, ious: didMore ? [] : ious, didMore });
  }
  if (turn.written.length === 0) return parts.join('\n');
  const closing = paragraph(
    await turn.formatter.balanceSummary(turn.written, turn.concernsSpeakerAlone),
    !kinds.includes('undo') && 'Wrong? Say undo.',
  );
  return [...parts, closing].filter(Boolean).join(parts.length > 1 || parts[0]?.includes('\n') ? '\n' : ' ');
}

async function ask(turn: Turn, choices: readonly Choice[]): Promise<string> {
  const { context, parseContext, formatter, wording, saidAt } = turn;
  const { now } = context;
  const open = choices.find(isOpen) as Choice;
  const text = question(open, await askedIn(formatter, parseContext), parseContext, choices.length > 1);
  // People do not sit waiting for mail.
  const seconds = context.caller.type === 'email' ? 3 * DAY : QUESTION_SECONDS;
  const pending: Pending = { id: randomBytes(6).toString('hex'), choices, expires: now + seconds, wording, saidAt };
  context.transaction.setNote('question', questionKey(turn), { value: JSON.stringify(pending), seconds });
  const numbers = Array.from({ length: open.options.length + 1 }, (_, index) => String(index + 1));
  turn.asked = { id: pending.id, buttons: numbers.map((says) => ({ label: says, says, question: pending.id })) };
  return text;
}

async function askedIn(formatter: LedgerFormatter, { currencies }: ParseContext): Promise<Asked> {
  const currency = (code: string) => currencies.find((each) => each.code === code) ?? BUILT_IN_CURRENCIES.get(code);
  return { ...(await formatter.reader()), currency };
}

/** How a message would be read. It changes nothing. */
export async function previewMessage(context: Context, text: string, within: GroupId | undefined): Promise<string> {
  const parseContext = await loadParseContext(context, undefined, { within });
  return preview(
    understand(text.toWellFormed(), parseContext),
    await askedIn(new LedgerFormatter(context), parseContext),
    parseContext,
  );
}
