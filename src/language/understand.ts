import type { Choice, Understanding } from './intent.ts';
import { interpret } from './interpret.ts';
import { type Attempt, explain, respelt, withLooseReason } from './repair.ts';
import type { Scene } from './scene.ts';
import { Lexicon } from './syntax/lexicon.ts';
import { Budget, TooTangled } from './syntax/parser.ts';
import { tokenize } from './syntax/tokens.ts';
import type { Sentence } from './syntax/tree.ts';

export const MAX_CHARACTERS = 2000;
export const MAX_LINES = 50;

type Unclear = Understanding & { kind: 'unclear' };
type Shared = Pick<Attempt, 'scene' | 'lexicon' | 'budget'>;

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
export function understand(text: string, scene: Scene): Understanding {
  const refusal = overLimit(text);
  if (refusal) return unclear(refusal);
  const lines = linesOf(text).filter((line) => line.trim() !== '');
  const shared: Shared = { scene, lexicon: new Lexicon(scene), budget: new Budget(lines.length) };
  try {
    return lines.length > 1 ? understandLines(lines, shared) : understandLine(lines[0] ?? '', shared);
  } catch (error) {
    if (!(error instanceof TooTangled)) throw error;
    return unclear(
      'That can be read in too many ways, so nothing was recorded. Send less at once, and put a long reason in quotes.',
    );
  }
}

function understandLine(line: string, shared: Shared): Understanding {
  const attempt: Attempt = { ...shared, line, tokens: tokenize(line, shared.lexicon) };
  if (attempt.tokens.length === 0)
    return { kind: 'lines', choices: [{ line, options: [{ intents: [{ kind: 'greeting' }] }] }] };
  const interpretation = interpret(line, attempt.tokens, shared.scene, shared.budget);
  const answer = interpretation.sentences.map(answerIn).find((each) => each !== undefined);
  if (answer !== undefined) return { kind: 'answer', answer };

  const { options, doubt, explanation } = interpretation;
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
function understandLines(lines: readonly string[], shared: Shared): Understanding {
  const choices: Choice[] = [];
  for (const [index, line] of lines.entries()) {
    const understood = understandLine(line, shared);
    if (understood.kind === 'lines') {
      choices.push(...understood.choices);
      continue;
    }
    const joined = lines.join('. ');
    const { options, doubt } = interpret(joined, tokenize(joined, shared.lexicon), shared.scene, shared.budget);
    if (options.length > 0 && doubt === undefined)
      return { kind: 'lines', choices: [{ line: lines.join('\n'), options }] };
    const why = understood.kind === 'unclear' ? understood.explanation : 'An answer must be sent on its own.';
    return unclear(`Line ${index + 1}: ${why} No line was recorded.`);
  }
  const business = choices.filter((choice) => !isSmallTalk(choice));
  return { kind: 'lines', choices: business.length > 0 ? business : choices.slice(0, 1) };
}
