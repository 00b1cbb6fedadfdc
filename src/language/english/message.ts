import { message } from '../../text/message.ts';
import type { ParseContext } from '../context.ts';
import type { Choice, Intent, Understanding } from '../intent.ts';
import { hasEffect, intentsIn, isOpen, isSmallTalk, meaning, optionKey } from '../intent-traits.ts';
import { partComments } from './comments.ts';
import type { ParseEnv } from './interpret.ts';
import { readLine } from './line.ts';
import { Lexicon } from './syntax/lexicon.ts';
import { Budget, BudgetExceeded } from './syntax/parser.ts';
import { tokenize } from './syntax/tokens.ts';

/** A step is about a microsecond. Each line gets a little more, since steps on a short line are the cheapest. */
const STEPS = 22_000;
const STEPS_PER_LINE = 600;
const RESERVE_STEPS = 10_000;
const KEYWORD_STEPS = 16_000;

/** After these, names and amounts may mean something else. */
const CHANGE_THE_CONTEXT: readonly Intent['kind'][] = [
  'add',
  'remove',
  'join',
  'leave',
  'newGroup',
  'renameGroup',
  'joinByCode',
  'use',
  'currency',
  'newCurrency',
];

const has = (choice: Choice, ...kinds: readonly Intent['kind'][]): boolean =>
  intentsIn(choice).some(({ kind }) => kinds.includes(kind));

/** Reads an English message. */
export function readMessage(lines: readonly string[], context: ParseContext): Understanding {
  const budget = new Budget(STEPS + STEPS_PER_LINE * lines.length);
  const env: ParseEnv = {
    context,
    lexicon: new Lexicon(context),
    budget,
    reserve: new Budget(RESERVE_STEPS),
    keywords: new Budget(KEYWORD_STEPS),
  };
  return withinBudget(() => {
    const { commands, comments } = partComments(lines, env.lexicon, budget);
    const filled = unnumbered(commands.filter((line) => line.trim() !== ''));
    if (comments.length > 0 || filled.length > 1) return readLines(filled, comments, env);
    const understood = readLine(filled[0] ?? '', env);
    if (understood.kind !== 'commands') return understood;
    const parts = readLines(understood.lines, [], env);
    return parts.kind === 'lines' ? { ...parts, isDeclined: understood.isDeclined } : parts;
  });
}

/** Takes the numbers off a numbered list. */
function unnumbered(lines: readonly string[]): readonly string[] {
  const numbers = lines.flatMap((line) => /^\s*(\d\d?)[.)]\s/.exec(line)?.[1] ?? []);
  const isList = numbers.length > 1 && numbers.every((number, index) => Number(number) === index + 1);
  return isList ? lines.map((line) => line.replace(/^\s*\d\d?[.)]\s/, '')) : lines;
}

function withinBudget(read: () => Understanding): Understanding {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof BudgetExceeded)) throw error;
    return { kind: 'unclear', explanation: [message('failure.tooTangled')] };
  }
}

/** Each line is a command, or else all of them are one. Nothing is recorded unless all of it is understood. */
function readLines(given: readonly string[], comments: readonly Choice[], env: ParseEnv): Understanding {
  const choices: Choice[] = [];
  const lines = [...given];
  for (let line = lines.shift(); line !== undefined; line = lines.shift()) {
    const understood = readLine(line, env);
    const last = choices.at(-1);
    if (understood.kind === 'commands') {
      lines.unshift(...understood.lines);
    } else if (last && has(last, 'propose') && (understood.kind !== 'lines' || understood.choices.every(isLoose))) {
      choices[choices.length - 1] = describedBy(last, line);
    } else if (
      understood.kind === 'answer'
        ? understood.answer === 'ok' || !env.context.conversation.question
        : understood.kind === 'unclear' && isIdle(line, env)
    ) {
      choices.push(meaning(line, { kind: 'remark' }));
    } else if (
      understood.kind !== 'lines' ||
      understood.choices.some((choice) => leansOnOthers(choice, choices, lines))
    ) {
      const mayJoin = given.length > 1 && !choices.some((choice) => has(choice, 'show', 'history', 'void'));
      const joined = mayJoin && readTogether(given, env);
      if (joined) return joined.kind === 'lines' ? { ...joined, choices: [...joined.choices, ...comments] } : joined;
      const why =
        understood.kind === 'unclear'
          ? understood.explanation
          : [message(understood.kind === 'answer' ? 'failure.answerAmongLines' : 'failure.looseLine')];
      return { kind: 'unclear', explanation: [message('failure.line', { line }), ...why] };
    } else {
      const followsProposal = choices.some((choice) => has(choice, 'propose'));
      choices.push(...(followsProposal ? understood.choices.map(doubted) : understood.choices));
      if (
        lines.length > 0 &&
        !choices.some(isOpen) &&
        understood.choices.some((each) => has(each, ...CHANGE_THE_CONTEXT))
      ) {
        const readOn = (context: ParseContext): Understanding =>
          withinBudget(() => readLines(lines, comments, { ...env, context, lexicon: new Lexicon(context) }));
        return { kind: 'lines', choices: withoutSmallTalk(choices), readOn };
      }
    }
  }
  return { kind: 'lines', choices: withoutSmallTalk([...choices, ...comments]) };
}

function withoutSmallTalk(choices: readonly Choice[]): readonly Choice[] {
  const keys = choices.map((choice) => (hasEffect(choice, 'query') ? choice.options.map(optionKey).join() : undefined));
  // The plan to settle up answers a question about the whole group's balance too.
  const isCovered = (choice: Choice): boolean =>
    choices.some((other) => has(other, 'settle')) &&
    intentsIn(choice).every((intent) => intent.kind === 'balance' && !intent.of && !intent.with);
  const business = choices.filter(
    (choice, index) =>
      !isSmallTalk(choice) && !isCovered(choice) && (!keys[index] || keys.indexOf(keys[index]) === index),
  );
  return business.length > 0 ? business : choices.slice(0, 1);
}

/** Whether a line that could not be read is a heading or a signature, and so can be passed over. */
function isIdle(line: string, { lexicon }: ParseEnv): boolean {
  const tokens = tokenize(line, lexicon);
  const isHeading =
    /:\s*$/.test(line) && !tokens.some((token) => token.shape === 'number' || token.roles.includes('member'));
  return (
    isHeading ||
    (tokens.length < 3 &&
      tokens.every(({ roles }) => roles.includes('stranger') || roles.includes('member')) &&
      /^\p{Lu}/u.test(line.trim()))
  );
}

/** Whether a line is only part of a sentence: a draft with a field missing, or a patch that points at no IOU. */
const isLoose = (choice: Choice): boolean =>
  intentsIn(choice).some(
    (intent) =>
      intent.kind === 'draft' ||
      intent.kind === 'remark' ||
      (intent.kind === 'patch' && intent.pointer.number === undefined && intent.pointer.words === undefined),
  );

/** "Bob paid", under "dinner $80", is of that dinner and not of an earlier IOU. */
function leansOnOthers(choice: Choice, above: readonly Choice[], below: readonly string[]): boolean {
  // "It's me, Tom and Jess" says who shares what follows.
  if (has(choice, 'add') && isOpen(choice)) return below.some((line) => /\d/.test(line));
  if (!isLoose(choice) || isSmallTalk(choice)) return false;
  const lacksAmount = intentsIn(choice).some(
    (intent) => intent.kind === 'draft' && intent.missing === 'amount' && !intent.draft.owed,
  );
  return (
    (has(choice, 'patch') && above.some((each) => has(each, 'iou', 'draft'))) ||
    (lacksAmount && above.length + below.length > 0)
  );
}

/** Reads several lines as the sentences of one. A search or a list of tags would swallow the others, and so is refused. */
function readTogether(lines: readonly string[], env: ParseEnv): Understanding | undefined {
  const joined = lines.map((line) => (/[.!?:,]\s*$/.test(line) ? line : `${line}.`)).join(' ');
  const understood = readLine(joined, env, { mayPart: false });
  if (
    understood.kind !== 'lines' ||
    understood.choices.some((choice) => !hasEffect(choice, 'money') || has(choice, 'void', 'repudiate'))
  )
    return undefined;
  return { ...understood, choices: understood.choices.map((choice) => ({ ...choice, line: lines.join('\n') })) };
}

/** Under a proposal, "delivery $40" or "delete 41" is likelier a detail of it than something to do now. */
const doubted = (choice: Choice): Choice =>
  hasEffect(choice, 'money') ? { ...choice, doubt: message('doubt.followsProposal') } : choice;

/** The lines under a proposal that are no command describe it. */
function describedBy(proposal: Choice, line: string): Choice {
  const longer = (intent: Intent): Intent =>
    intent.kind === 'propose' ? { ...intent, text: `${intent.text ?? ''}\n${line}`.trim() } : intent;
  return { ...proposal, options: proposal.options.map(({ intents }) => ({ intents: intents.map(longer) })) };
}
