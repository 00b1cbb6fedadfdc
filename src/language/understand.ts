import { hashtagsIn } from '../ledger/tags.ts';
import type { ParseContext } from './context.ts';
import { botchedComment, partComments } from './english/comments.ts';
import { interpretLine, PASSES_WITH_TAGS } from './english/hashtags.ts';
import type { ParseEnv } from './english/interpret.ts';
import { type Attempt, explain, respelt, withLooseReason } from './english/repair.ts';
import { Lexicon } from './english/syntax/lexicon.ts';
import { Budget, BudgetExceeded } from './english/syntax/parser.ts';
import type { Sentence } from './english/syntax/tree.ts';
import type { Choice, Intent, Understanding } from './intent.ts';

export const MAX_CHARACTERS = 2000;
export const MAX_LINES = 50;

type Unclear = Understanding & { kind: 'unclear' };

const unclear = (explanation: string): Unclear => ({ kind: 'unclear', explanation });

/** The refusal for a message that is too long to read, if it is. */
export function overLimit(text: string): string | undefined {
  // A character is one or two UTF-16 units, so a huge text need not be counted.
  if (text.length > 2 * MAX_CHARACTERS || [...text].length > MAX_CHARACTERS) {
    return `That is over ${MAX_CHARACTERS} characters, so nothing was recorded. Send it in parts.`;
  }
  return linesOf(text).length > MAX_LINES
    ? `That is over ${MAX_LINES} lines, so nothing was recorded. Send it in parts.`
    : undefined;
}

const linesOf = (text: string): string[] => text.trim().split(/\r\n|[\n\r\u2028\u2029]/);

/** What a message means. It does no I/O, and takes a bounded number of steps. */
export function understand(text: string, context: ParseContext): Understanding {
  const refusal = overLimit(text);
  if (refusal) return unclear(refusal);
  const lines = linesOf(text).filter((line) => line.trim() !== '');
  const budget = new Budget(lines.length, hashtagsIn(text).length > 0 ? PASSES_WITH_TAGS : 1);
  const env: ParseEnv = { context, lexicon: new Lexicon(context), budget };
  try {
    const parted = partComments(linesOf(text), env.lexicon, budget);
    const commands = parted.commands.filter((line) => line.trim() !== '');
    if (parted.comments.length === 0 && commands.length < 2) return understandLine(commands[0] ?? '', env);
    const understood = understandLines(commands, env);
    if (understood.kind !== 'lines') return understood;
    const choices = [...understood.choices, ...parted.comments];
    const business = choices.filter((choice) => !isSmallTalk(choice));
    return { kind: 'lines', choices: business.length > 0 ? business : choices.slice(0, 1) };
  } catch (error) {
    if (!(error instanceof BudgetExceeded)) throw error;
    return unclear(
      'That can be read in too many ways, so nothing was recorded. Send less at once, and put a long reason in quotes.',
    );
  }
}

function understandLine(line: string, env: ParseEnv): Understanding {
  const interpretation = interpretLine(line, env);
  const attempt: Attempt = { ...env, line, tokens: interpretation.tokens };
  if (attempt.tokens.length === 0 && !line.includes('#'))
    return { kind: 'lines', choices: [{ line, options: [{ intents: [{ kind: 'greeting' }] }] }] };
  const answer = interpretation.sentences.map(answerIn).find((each) => each !== undefined);
  if (answer !== undefined) return { kind: 'answer', answer };

  const { options, explanation } = interpretation;
  const doubt = botchedComment(attempt.tokens, options) ?? interpretation.doubt;
  const plain: Choice | undefined = options.length > 0 ? { line, options, doubt } : undefined;
  if (plain && doubt === undefined) return { kind: 'lines', choices: [plain] };
  const choice = respelt(attempt) ?? plain ?? (explanation ? undefined : withLooseReason(attempt, interpretation));
  return choice ? { kind: 'lines', choices: [choice] } : unclear(explain(attempt, interpretation));
}

function answerIn(sentence: Sentence): number | 'yes' | 'no' | undefined {
  if (sentence.kind === 'number') return sentence.value;
  return sentence.kind === 'yes' || sentence.kind === 'no' ? sentence.kind : undefined;
}

export const isSmallTalk = ({ options }: Choice): boolean =>
  options.some(({ intents }) => intents.every(({ kind }) => kind === 'greeting' || kind === 'thanks'));

/** Each line is a command, or else all of them are one. Nothing is recorded unless all of it is understood. */
function understandLines(lines: readonly string[], env: ParseEnv): Understanding {
  const choices: Choice[] = [];
  for (const [index, line] of lines.entries()) {
    const understood = understandLine(line, env);
    const last = choices.at(-1);
    if (understood.kind === 'lines') {
      const followsProposal = choices.some((choice) => has(choice, 'propose'));
      choices.push(...(followsProposal ? understood.choices.map(doubted) : understood.choices));
    } else if (last && has(last, 'propose')) {
      choices[choices.length - 1] = describedBy(last, line);
    } else {
      const { options, doubt, sentences } = interpretLine(lines.join('. '), env);
      // A search or a list of tags would swallow the other lines.
      if (options.length > 0 && doubt === undefined && !sentences.some(({ kind }) => kind === 'board'))
        return { kind: 'lines', choices: [{ line: lines.join('\n'), options }] };
      const why = understood.kind === 'unclear' ? understood.explanation : 'An answer must be sent on its own.';
      return unclear(`Line ${index + 1}: ${why} No line was recorded.`);
    }
  }
  return { kind: 'lines', choices };
}

const has = ({ options }: Choice, wanted: Intent['kind']): boolean =>
  options.some(({ intents }) => intents.some(({ kind }) => kind === wanted));

const MOVE_MONEY = [
  'iou',
  'change',
  'void',
  'stopRepeating',
  'repudiate',
  'accept',
  'settle',
  'settled',
  'route',
  'interest',
  'merge',
] as const;

/** Under a proposal, "delivery $40" or "delete 41" is likelier a detail of it than something to do now. */
const doubted = (choice: Choice): Choice =>
  MOVE_MONEY.some((kind) => has(choice, kind))
    ? { ...choice, doubt: choice.doubt || 'It follows a proposal, which moves no money.' }
    : choice;

/** The lines under a proposal that are no command describe it. */
function describedBy(proposal: Choice, line: string): Choice {
  const longer = (intent: Intent): Intent =>
    intent.kind === 'propose' ? { ...intent, text: `${intent.text ?? ''}\n${line}`.trim() } : intent;
  return { ...proposal, options: proposal.options.map(({ intents }) => ({ intents: intents.map(longer) })) };
}
