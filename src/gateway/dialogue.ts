import type { Choice, Intent } from '../language/intent.ts';
import { question } from '../language/replies/questions.ts';
import { paragraph } from '../language/replies/reader.ts';
import { understand } from '../language/understand.ts';
import { BUILT_IN_CURRENCIES } from '../ledger/currency.ts';
import { Refusal } from '../ledger/refusal.ts';
import type { Time } from '../ledger/time.ts';
import { reachQuestion } from './actions/corrections.ts';
import { perform } from './actions/index.ts';
import { repeatQuestion } from './actions/ious.ts';
import type { Turn } from './turn.ts';

/** A message that waits for an answer. Nothing of it is recorded until every line is settled. */
interface Pending {
  readonly choices: readonly Choice[];
  readonly expires: Time;
}

const QUESTION_SECONDS = 3600;

const isOpen = ({ options, doubt }: Choice): boolean => options.length > 1 || doubt !== undefined;
const questionId = ({ context }: Turn): string => `${context.invoker}:${context.transaction.author.conversation}`;

/** Answers one message. A refusal anywhere in it leaves the ledger as it was. */
export async function converse(turn: Turn, text: string): Promise<string> {
  const { transaction } = turn.context;
  const pending = await takePending(turn);
  const rollBack = transaction.savepoint();
  try {
    const understood = understand(text, turn.scene);
    if (understood.kind === 'unclear') return understood.explanation;
    if (understood.kind === 'lines') return await proceed(turn, understood.choices);
    return pending ? await answer(turn, pending, understood.answer) : unasked(understood.answer);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    rollBack();
    turn.calls.splice(0, turn.calls.filter(({ status }) => status === 200).length);
    return paragraph(
      error.message,
      (turn.written.length > 0 || text.trim().includes('\n')) && 'Nothing in that message was recorded.',
    );
  }
}

/** Whatever the speaker says next closes their question, so that a stray "1" much later records nothing. */
async function takePending(turn: Turn): Promise<Pending | undefined> {
  const { transaction, now } = turn.context;
  const stored = await transaction.note('question', questionId(turn));
  if (stored === undefined) return undefined;
  transaction.setNote('question', questionId(turn), undefined);
  const pending: Pending = JSON.parse(stored);
  return pending.expires > now ? pending : undefined;
}

function unasked(answer: number | 'yes' | 'no'): string {
  if (answer === 'no') return 'To refuse an IOU, say "repudiate" and its number. To take back your own, say undo.';
  return 'No question is open, so nothing was recorded. Say "help" to see what I can do.';
}

async function answer(turn: Turn, { choices }: Pending, given: number | 'yes' | 'no'): Promise<string> {
  const index = choices.findIndex(isOpen);
  const { options, line } = choices[index] as Choice;
  if (given === 'no' || given === 0 || given === options.length + 1) return 'OK, nothing was recorded.';
  const option = given === 'yes' ? options.length === 1 && options[0] : options[given - 1];
  if (!option) return ask(turn, choices);
  turn.context.message = choices.map((choice) => choice.line).join('\n');
  return proceed(turn, choices.with(index, { line, options: [option], confirmed: true }));
}

async function proceed(turn: Turn, given: readonly Choice[]): Promise<string> {
  const choices: Choice[] = [];
  for (const choice of given)
    choices.push(
      isOpen(choice)
        ? choice
        : await reachQuestion(turn, choice.confirmed ? choice : await repeatQuestion(turn, choice)),
    );
  if (choices.some(isOpen)) return ask(turn, choices);

  const intents: Intent[] = choices.flatMap(({ options }) => options[0]?.intents ?? []);
  if (intents.length > 1 && intents.some(({ kind }) => kind === 'undo'))
    throw new Refusal('malformed', 'Send undo on its own.');
  const parts: string[] = [];
  for (const intent of intents) parts.push(await perform(turn, intent));
  if (turn.written.length === 0) return parts.join('\n');
  const closing = paragraph(
    await turn.narrator.inAll(turn.written, turn.concernsSpeakerAlone),
    intents[0]?.kind !== 'undo' && 'Wrong? Say undo.',
  );
  return [...parts, closing].filter(Boolean).join(parts.length > 1 || parts[0]?.includes('\n') ? '\n' : ' ');
}

async function ask(turn: Turn, choices: readonly Choice[]): Promise<string> {
  const { context, scene, narrator } = turn;
  const { locale, zone, now } = await narrator.reader();
  const currency = (code: string) =>
    scene.currencies.find((each) => each.code === code) ?? BUILT_IN_CURRENCIES.get(code);
  const text = question(choices.find(isOpen) as Choice, { locale, zone, now, currency }, scene, choices.length > 1);
  const pending: Pending = { choices, expires: now + QUESTION_SECONDS };
  context.transaction.setNote('question', questionId(turn), {
    value: JSON.stringify(pending),
    seconds: QUESTION_SECONDS,
  });
  return text;
}
