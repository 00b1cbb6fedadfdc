import { randomBytes } from 'node:crypto';
import { UNSURE } from '../../language/branch.ts';
import type { Field } from '../../language/draft/draft.ts';
import type { Choice, DraftIntent, Intent, Option } from '../../language/intent.ts';
import { hasEffect, intentsIn, isOpen, replacesIou } from '../../language/intent-traits.ts';
import { peopleOf } from '../../language/people.ts';
import { excerpt, paragraph } from '../../text/format.ts';
import { type Message, render, t } from '../../text/message.ts';
import type { Turn } from '../turn.ts';
import { type Describer, describerFor } from './describe-intent.ts';
import { saveQuestion } from './state.ts';

/** These are about the first option, so a yes picks that one. */
const OF_THE_FIRST: readonly Message['id'][] = ['ask.didYouMean', 'ask.repayment'];

export const yesPicksFirst = ({ options, doubt }: Choice): boolean =>
  options.length === 1 || (options.length === 2 && doubt !== undefined && OF_THE_FIRST.includes(doubt.id));

/** Returns the draft whose missing field is asked for in words, which is so when every option lacks the same one. */
export function lackingDraft({ options }: Choice): DraftIntent | undefined {
  const drafts = options.map(({ intents }) => intents.find((intent) => intent.kind === 'draft'));
  return drafts.every((each) => each && each.missing === drafts[0]?.missing) ? drafts[0] : undefined;
}

/** Lines that need only a yes are asked about together with the other IOUs of their message, as one. */
function joinPlainDoubts(choices: readonly Choice[]): readonly Choice[] {
  const isPlain = (choice: Choice): boolean =>
    choice.options.length === 1 && choice.doubt?.id === UNSURE.id && !lackingDraft(choice) && !choice.missing;
  const open = choices.filter(isOpen);
  const isAllMoney = choices.every(
    (choice) => !choice.confirmed && intentsIn(choice).every(({ kind }) => kind === 'iou'),
  );
  if ((open.length < 2 && !isAllMoney) || choices.length < 2 || !open.every(isPlain)) return choices;
  return [
    { line: choices.map(({ line }) => line).join('\n'), options: [{ intents: intentsIn(...choices) }], doubt: UNSURE },
  ];
}

/** Asks about the first line that is open, and keeps them all until the answer comes. */
export async function ask(turn: Turn, given: readonly Choice[]): Promise<string> {
  const choices = joinPlainDoubts(given);
  const open = choices.find(isOpen) as Choice;
  const id = randomBytes(6).toString('hex');
  saveQuestion(turn.context, { id, choices, record: turn.record, saidAt: turn.saidAt });
  const count = lackingDraft(open) ? 0 : open.options.length + 1;
  const numbers = Array.from({ length: count }, (_, index) => String(index + 1));
  turn.asked = { id, buttons: numbers.map((says) => ({ label: says, says, question: id })) };
  const about =
    choices.filter((choice) => hasEffect(choice, 'money') || isOpen(choice)).length > 1 &&
    t('failure.line', { line: excerpt(open.line) });
  return paragraph(about, questionText(open, await describerFor(turn, intentsIn(open))));
}

/** Puts a correction that only an IOU's author can make to them, as a question of their own. */
export function suggestTo(turn: Turn, author: number, intents: readonly Intent[]): void {
  const id = randomBytes(6).toString('hex');
  const choices = [{ line: turn.context.message ?? '', options: [{ intents }], doubt: UNSURE }];
  saveQuestion(turn.context, { id, choices, saidAt: turn.saidAt, isSuggestion: true }, author);
  turn.buttons.push({ label: t('button.agree'), says: 'yes', question: id });
}

export const optionText = ({ intents }: Option, describer: Describer): string =>
  intents.map((intent) => describer.describe(intent).replace(/^\p{Ll}/u, (letter) => letter.toUpperCase())).join('; ');

const isChange = ({ intents }: Option): boolean => intents.some(replacesIou);
const isNew = ({ intents }: Option): boolean => intents.every((each) => each.kind === 'iou' && !each.replaces);

/** Options are numbered, since a number is the one answer that no provider reserves. */
export function questionText(choice: Choice, describer: Describer): string {
  const { options, doubt, missing } = choice;
  const lacking = lackingDraft(choice);
  if (lacking) return fieldQuestion(lacking, describer);
  const isAsking = doubt !== undefined && doubt.id !== UNSURE.id && doubt.id.startsWith('ask.');
  const heading = paragraph(
    doubt && doubt.id !== UNSURE.id && render(doubt),
    !isAsking && t(options.length > 1 ? 'ask.which' : 'ask.confirm'),
  );
  return [
    heading,
    ...options.map((option, index) => {
      const text = optionText(option, describer);
      return `${index + 1}. ${options.some(isChange) && isNew(option) ? t('intent.new', { iou: text }) : text}`;
    }),
    `${options.length + 1}. ${t('ask.none', { count: options.length })}`,
    t('ask.how', { missing: missing ?? (intentsIn(choice).some(({ kind }) => kind === 'iou') ? 'change' : undefined) }),
  ].join('\n');
}

const FIELD_QUESTIONS = {
  amount: 'ask.amount',
  payers: 'ask.payers',
  sharers: 'ask.sharers',
} as const satisfies Record<Field, Message['id']>;

function fieldQuestion({ draft, missing }: DraftIntent, describer: Describer): string {
  const names = (people: typeof draft.payers): string[] | undefined => people && peopleOf(people).map(describer.nameOf);
  const ways = draft.ways ?? draft.ratio?.length;
  return t(FIELD_QUESTIONS[missing], {
    kind: draft.kind,
    reason: draft.reason && excerpt(draft.reason, 60),
    sum: draft.amount && describer.sum({ amount: draft.amount, currency: draft.currency ?? draft.usualCurrency }),
    payers: names(draft.payers),
    sharers: names(draft.sharers),
    isPlural: peopleOf(draft.sharers).length > 1 || names(draft.sharers)?.[0] === t('you'),
    isEach: draft.per !== undefined,
    ways: ways === undefined ? undefined : String(ways),
  });
}
