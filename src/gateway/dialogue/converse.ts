import { explanationOf, UNSURE } from '../../language/branch.ts';
import { withAttachment } from '../../language/english/attachment.ts';
import type { Answer, Attachment, Choice, Understanding } from '../../language/intent.ts';
import { hasEffect, intentsIn, isOpen } from '../../language/intent-traits.ts';
import { understand } from '../../language/understand.ts';
import type { EntryNumber } from '../../ledger/entry.ts';
import { Refusal } from '../../ledger/refusal.ts';
import { excerpt, paragraph } from '../../text/format.ts';
import { type Message, render, t } from '../../text/message.ts';
import { whichAccount } from '../actions/claims.ts';
import { waysToMend } from '../actions/small-talk.ts';
import { keepsTo } from '../tokens.ts';
import type { Turn } from '../turn.ts';
import { afterAnswer, agreedIn, amountPatch, optionNamed, restates, withoutQuestion } from './answers.ts';
import { ask, lackingDraft } from './ask.ts';
import { carryOut } from './carry-out.ts';
import { checkCurrency, checkIsNews, checkIsNoEcho, checkIsNoRepayment, checkReach } from './checks.ts';
import { redirected } from './correction-target.ts';
import { isForQuestion } from './patches.ts';
import { resolveChoice } from './resolve.ts';
import { closeQuestion, type Question } from './state.ts';

/** What a bare answer might be an answer to. */
export interface ReplyContext {
  /** The question that a pressed button belongs to. */
  readonly question?: string;
  readonly alerted: readonly EntryNumber[];
  /** Nothing but an alert's token vouches for it, so it may act on those IOUs alone. */
  readonly isConfined?: boolean;
}

/** Answers one message. A refusal anywhere in it leaves the ledger as it was. */
export async function converse(turn: Turn, text: string, reply: ReplyContext, file?: Attachment): Promise<string> {
  const { question } = turn;
  if (reply.question !== undefined && reply.question !== question?.id) return t('reply.questionClosed');
  const rollBack = turn.context.transaction.savepoint();
  try {
    const plain = understand(text, turn.parseContext);
    const understood = file ? withAttachment(text, file, plain) : plain;
    const { undecided } = turn.membership;
    // The sender was verified without the speaker's names and currencies, and a file can change its meaning too.
    if (understood.kind === 'lines' && reply.isConfined && !keepsTo(understood, reply.alerted))
      return t('reply.confined');
    const isQuery = understood.kind === 'lines' && understood.choices.every((choice) => hasEffect(choice, 'query'));
    // "The new one" may be an option with a new person in it.
    const isAnswer = understood.kind === 'answer' && understood.answer !== 'new';
    const picked = question && !isAnswer && !isQuery ? await optionNamed(turn, text, question) : undefined;
    const meant: Understanding = picked ? { kind: 'answer', answer: picked } : understood;
    if (undecided && !(question && meant.kind === 'answer'))
      return await ask(turn, [whichAccount(text, undecided.candidates, undecided.identity)]);
    const said = await respond(turn, text, meant, reply);
    return turn.waiting === undefined
      ? said
      : [said, await respondToWaiting(turn, turn.waiting)].filter(Boolean).join('\n');
  } catch (error) {
    const explanation = explanationOf(error);
    rollBack();
    const hadWritten = turn.written.splice(0).length > 0;
    turn.calls.splice(0, turn.calls.filter(({ status }) => status === 200).length);
    turn.buttons.length = 0;
    const isOfSeveral = hadWritten || text.trim().includes('\n');
    return paragraph(
      explanation && render(explanation),
      isOfSeveral && t('reply.noLineRecorded'),
      unchangedByEdit(turn),
    );
  }
}

async function respondToWaiting(turn: Turn, text: string): Promise<string> {
  await turn.reload();
  return respond(turn, text, understand(text, turn.parseContext), { alerted: [] });
}

const unchangedByEdit = ({ record }: Turn): string | false =>
  (record?.ious.length ?? 0) > 0 &&
  t('reply.unchanged', { numbers: record?.ious.map((number) => `#${number}`), count: record?.ious.length });

async function respond(turn: Turn, text: string, understood: Understanding, reply: ReplyContext): Promise<string> {
  if (understood.kind === 'unclear') return failure(turn, understood.explanation, understood.mayCorrect);
  if (understood.kind === 'answer') {
    if (turn.record?.isEdit) return t('reply.sendAsNew');
    if (turn.question) return answerQuestion(turn, text, turn.question, understood.answer);
    const meant = withoutQuestion(turn, text, understood.answer, reply.alerted);
    return meant ? proceed(turn, [meant]) : paragraph(t('reply.noQuestion'), await waysToMend(turn));
  }
  const said = await (turn.question
    ? besideQuestion(turn, turn.question, understood)
    : proceed(turn, understood.choices));
  if (!understood.readOn || turn.asked) return said;
  await turn.reload();
  const rest = understood.readOn(turn.parseContext);
  if (rest.kind === 'unclear' && turn.written.length > 0)
    throw new Refusal('malformed', paragraph(...rest.explanation.map(render)));
  return [said, await respond(turn, text, rest, reply)].join('\n');
}

/** These say only how far the bot got, and so need advice after them. */
const LOST: readonly Message['id'][] = ['failure.noAmount', 'failure.noVerb'];

async function failure(turn: Turn, explanation: readonly Message[], mayCorrect = false): Promise<string> {
  const { id } = explanation.at(-1) as Message;
  const isAsked = turn.question !== undefined && !turn.question.isSuggestion;
  const advice = isAsked ? t('reply.stillAsking') : mayCorrect && !turn.record?.isEdit && (await waysToMend(turn));
  return paragraph(
    ...explanation.map(render),
    id !== 'failure.question' && t('reply.nothingRecorded'),
    unchangedByEdit(turn),
    LOST.includes(id) && (!advice || id === 'failure.noVerb') && t('help.howToSay'),
    advice,
  );
}

/** From here on, it is the message that was asked about that is being handled. */
function resume(turn: Turn, { record, saidAt }: Question, choices: readonly Choice[]): Promise<string> {
  Object.assign(turn, { record, saidAt });
  turn.context.message = choices.map(({ line }) => line).join('\n');
  closeQuestion(turn.context);
  return proceed(turn, choices);
}

async function answerQuestion(turn: Turn, text: string, question: Question, answer: Answer): Promise<string> {
  // An "ok" in a busy room is no consent to someone else's change.
  if (question.isSuggestion && answer === 'ok') return t('reply.remark');
  const amount = question.isSuggestion ? undefined : amountPatch(text, answer, question);
  if (amount) return besideQuestion(turn, question, { kind: 'lines', choices: [amount] });
  const choices = afterAnswer(question, answer);
  if (choices) return resume(turn, question, choices);
  closeQuestion(turn.context);
  return t('reply.dropped');
}

/** Handles a message that comes while a question is open. It may amend the draft, replace it, or leave it waiting. */
async function besideQuestion(
  turn: Turn,
  question: Question,
  { choices, answer, isDeclined }: Understanding & { kind: 'lines' },
): Promise<string> {
  const index = question.choices.findIndex(isOpen);
  const answered = answer === undefined ? question.choices : (afterAnswer(question, answer) ?? []);
  const [asked, [first, ...rest]] = [answered[index], choices as [Choice, ...Choice[]]];
  const [intent] = intentsIn(first);
  if (asked && intent?.kind === 'patch' && isForQuestion(turn, intent)) {
    // The patch goes to the option that the answer picked, if it picked one.
    turn.question = { ...question, choices: answered.with(index, { ...asked, doubt: asked.doubt ?? UNSURE }) };
    const amended = await resolveChoice(turn, first);
    // Amending a draft that was shown confirms the rest of it. Filling in a field does not, as it was not shown.
    const isUnsettled = lackingDraft(asked) || amended.options.length > 1;
    // Of several IOUs that were turned down, the others may be wrong too.
    const isOfSeveral = answer === undefined && intentsIn(amended).length > 1;
    const doubt = amended.doubt ?? (isUnsettled ? asked.doubt : isOfSeveral ? UNSURE : undefined);
    const merged = { ...amended, line: `${asked.line}\n${first.line}`, doubt, confirmed: !lackingDraft(asked) };
    return resume(turn, question, [...answered.with(index, merged), ...rest]);
  }
  if (answer !== undefined && asked) {
    const news = choices.filter((choice) => !restates(choice, answered));
    return resume(turn, question, [...answered, ...news]);
  }
  const takesBack =
    (intent?.kind === 'undo' || intent?.kind === 'void') &&
    intent.iou === undefined &&
    !Object.values(intent.pointer ?? {}).some(Boolean);
  if (
    takesBack &&
    rest.length === 0 &&
    !question.isSuggestion &&
    intentsIn(...question.choices).some(({ kind }) => kind === 'iou' || kind === 'draft')
  ) {
    closeQuestion(turn.context);
    return t('reply.dropped');
  }
  if (!isDeclined && !choices.some((choice) => hasEffect(choice, 'money') || isOpen(choice)))
    return proceed(turn, choices);

  closeQuestion(turn.context);
  const isLost =
    !question.isSuggestion &&
    !isDeclined &&
    !intentsIn(first).some((each) => each.kind === 'patch' && isForQuestion(turn, each)) &&
    intentsIn(...question.choices).some((each) => (each.kind === 'iou' && !each.replaces) || each.kind === 'draft') &&
    !choices.some((choice) => restates(choice, question.choices));
  const said = await proceed(turn, [...agreedIn(question), ...choices]);
  return isLost
    ? `${t('reply.earlierDropped', { line: excerpt(question.choices[index]?.line ?? '', 40) })}\n${said}`
    : said;
}

/** Asks about the first line that is not plain, or else carries them all out. */
async function proceed(turn: Turn, given: readonly Choice[]): Promise<string> {
  const { record } = turn;
  const isAllowed = ({ kind }: { kind: string }): boolean =>
    kind === 'iou' || (kind === 'draft' && record?.ious.length === 0);
  if (record?.isEdit && (record.didMore || !intentsIn(...given).every(isAllowed)))
    throw new Refusal('impossible', t('reply.editOnlyIous'));
  const choices: Choice[] = [];
  for (const each of given) {
    let choice = await redirected(turn, each, choices);
    if (!choice.missing) choice = await resolveChoice(turn, choice);
    const isChecked = choice.confirmed || record?.ious.length;
    for (const check of isChecked ? [] : [checkIsNews, checkIsNoEcho, checkCurrency])
      if (choice.options.length === 1) choice = await check(turn, choice);
    for (const check of isChecked ? [checkReach] : [checkIsNoRepayment, checkReach])
      if (!isOpen(choice)) choice = await check(turn, choice);
    choices.push(choice);
  }
  return choices.some(isOpen) ? ask(turn, choices) : carryOut(turn, choices);
}
