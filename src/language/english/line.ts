import { message } from '../../text/message.ts';
import type { Answer, Choice, Intent, Understanding } from '../intent.ts';
import { intentsIn, isSmallTalk } from '../intent-traits.ts';
import { botchedComment } from './comments.ts';
import { explainFailure } from './failure.ts';
import { isForeign } from './foreign.ts';
import { interpretLine } from './hashtags.ts';
import type { Interpretation, ParseEnv } from './interpret.ts';
import { commandsIn, readInPieces } from './partial.ts';
import { answerableQuestion } from './questions.ts';
import { respelt, withLooseReason } from './repair.ts';
import { membersIntroduced, smallTalkIn } from './small-talk.ts';
import { BudgetExceeded } from './syntax/parser.ts';
import { type Token, tokenize } from './syntax/tokens.ts';
import { wordSet } from './words/word-set.ts';

/** A line that holds several commands, each to be read as a line of its own. */
interface Commands {
  readonly kind: 'commands';
  readonly lines: readonly string[];
}

const YES = wordSet('yes yeah yep yup yea correct exactly');
const AFTER_AN_ANSWER = wordSet(', . ! - ) : but and please');

const only = (choice: Choice): Understanding => ({ kind: 'lines', choices: [choice] });
const meaning = (line: string, ...intents: Intent[]): Choice => ({ line, options: [{ intents }] });

/** Reads one line: whole if the grammar can, and otherwise by whichever of the fallbacks first makes sense of it. */
export function readLine(line: string, env: ParseEnv, { mayPart = true } = {}): Understanding | Commands {
  const whole = interpretWhole(line, env);
  const { tokens, requests, options } = whole;
  if (tokens.length === 0 && !line.includes('#'))
    return only(meaning(line, { kind: line.trim() ? 'remark' : 'greeting' }));
  const answer = requests.find((request) => request.kind === 'answer');
  if (answer) return { kind: 'answer', answer: answer.answer };
  const answered = env.context.conversation.question && withOpeningAnswer(line, tokens, env);
  if (answered) return answered;
  if (isForeign(tokens)) return { kind: 'unclear', explanation: [message('failure.foreign')] };

  const doubt = botchedComment(tokens, options) ?? whole.doubt;
  const plain: Choice | undefined = options.length > 0 ? { line, options, doubt } : undefined;
  // "Can you show me the list?" is no expense for a show.
  const isVague =
    plain &&
    intentsIn(plain).every(
      (intent) => intent.kind === 'draft' && intent.draft.amount === undefined && !intent.draft.owed,
    );
  const query = isVague ? answerableQuestion(tokens, env.context) : undefined;
  if (query) return only(meaning(line, query));
  if (plain && doubt === undefined) return only(plain);
  const spare = { ...env, budget: env.reserve };
  // A reading that has only had to leave words unexplained may be bettered. Any other doubt is about its meaning.
  if (plain && doubt?.id !== 'doubt.strayWord') return only(respelt(line, tokens, spare) ?? plain);

  const lines = mayPart ? commandsIn(line, tokens, spare) : [];
  if (lines.length > 1) return { kind: 'commands', lines };
  const inPieces = readInPieces(line, whole, spare);
  const question =
    inPieces || whole.explanation?.id === 'unclear.remindSelf' ? undefined : answerableQuestion(tokens, env.context);
  const choice =
    (inPieces && inPieces.doubt?.id !== 'doubt.leftOut' ? inPieces : undefined) ??
    (question && meaning(line, question)) ??
    respelt(line, tokens, spare) ??
    (plain && !hasLooseClause(plain) ? plain : undefined) ??
    inPieces ??
    plain ??
    (whole.explanation ? undefined : withLooseReason(line, whole, spare)) ??
    membersIntroduced(line, tokens, env.context);
  if (choice) return only(choice);
  const talk = smallTalkIn(tokens, whole.explanation);
  return talk ? only(meaning(line, talk)) : explainFailure(line, whole);
}

/** A line with too many readings as a whole has none, and may still be read in pieces. */
function interpretWhole(line: string, env: ParseEnv): Interpretation {
  try {
    return interpretLine(line, env);
  } catch (error) {
    if (!(error instanceof BudgetExceeded)) throw error;
    const tokens = tokenize(line, env.lexicon);
    return { options: [], requests: [], tokens, reached: tokens.length, explanation: message('failure.tooTangled') };
  }
}

/** Whether a reading has taken a remark for part of its reason. */
const hasLooseClause = (choice: Choice): boolean =>
  intentsIn(choice).some(
    (intent) => intent.kind !== 'iou' || /[,.(]| - /.test(intent.reason) || intent.reason.split(' ').length > 5,
  );

/** Reads "yes, but dan wasn't there" and "2, thanks". */
function withOpeningAnswer(
  line: string,
  [first, second, third]: readonly Token[],
  env: ParseEnv,
): Understanding | undefined {
  const isNumber = /^\d$/.test(first?.text ?? '') && env.context.conversation.question?.missing !== 'amount';
  const isYes = YES.has(first?.text ?? '');
  if (!second || !third || !(isYes || (isNumber && AFTER_AN_ANSWER.has(second.text)))) return undefined;
  const answer: Answer = isNumber ? Number(first?.text) : 'yes';
  const start = second.shape === 'mark' || second.text === 'but' ? third.start : second.start;
  const rest = readLine(line.slice(start), env, { mayPart: false });
  if (rest.kind === 'answer' || (rest.kind === 'lines' && rest.choices.every(isSmallTalk)))
    return { kind: 'answer', answer };
  return rest.kind === 'lines' ? { ...rest, answer } : undefined;
}
