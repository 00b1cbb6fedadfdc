import { message } from '../../text/message.ts';
import { UNSURE } from '../branch.ts';
import type { Choice, Understanding } from '../intent.ts';
import { hasEffect, intentsIn, isSmallTalk, meaning, only } from '../intent-traits.ts';
import { type Answered, answerIn } from './answers.ts';
import { botchedComment } from './comments.ts';
import { isForeign } from './foreign.ts';
import type { ParseEnv } from './interpret.ts';
import { outlineOf } from './keywords/outline.ts';
import { isFigure } from './keywords/spans.ts';
import { type Commands, interpretWhole, readLoosely, withSecondOpinion } from './loose-line.ts';
import { hasSubstance } from './remarks.ts';
import { respelt } from './repair.ts';
import { amendedOrRestated } from './restatement.ts';
import { BudgetExceeded } from './syntax/parser.ts';
import { has, tokenize } from './syntax/tokens.ts';
import { isTidy } from './tidy.ts';

/** Before other words, this asks nothing. */
const EXCLAMATION = /^\s*(?:(?:wait|sorry|um+|lol),? )?(?:what|eh|huh)[?!]+\s+(?=\p{L})/iu;
/** What may follow a yes, as in "yes, she did". */
const ADDS_NOTHING =
  /^(|(i|we|s?he|they|it|that) (did|has|have|was|is|does|do)|chef|boss|sir|ma'?am|captain|love|bot)\W*$/i;
const FOREIGN: Understanding = { kind: 'unclear', explanation: [message('failure.foreign')] };

/** Reads one line: whole if the grammar can, and otherwise by its parts and its keywords. */
export function readLine(line: string, env: ParseEnv, { mayPart = true } = {}): Understanding | Commands {
  const exclaimed = EXCLAMATION.exec(line);
  if (exclaimed) return readLine(line.slice(exclaimed[0].length), env, { mayPart });
  const whole = interpretWhole(line, env);
  const { tokens, requests, options } = whole;
  if (tokens.length === 0 && !line.includes('#'))
    return only(meaning(line, { kind: line.trim() ? 'remark' : 'greeting' }));
  const answer = requests.find((request) => request.kind === 'answer');
  if (answer) return { kind: 'answer', answer: answer.answer };
  const doubt = botchedComment(tokens, options) ?? whole.doubt;
  const plain: Choice | undefined = options.length > 0 ? { line, options, doubt } : undefined;
  const isSound = plain !== undefined && isTidy(plain, whole, env.context);
  const { question } = env.context.conversation;
  if (isSound && doubt === undefined && !question) return isForeign(tokens) ? FOREIGN : only(plain);

  const spare = { ...env, budget: env.reserve };
  const outline = outlineOf(line, tokens, env.keywords);
  const answered = question && answerIn(outline, question);
  const isDeclined = answered?.answer === 'no' || answered?.answer === 'cancel';
  if (answered && !isDeclined) return withAnswer(answered, spare);
  if (isForeign(tokens)) return FOREIGN;
  const understood = isSound
    ? only((doubt && respelt(line, tokens, spare)) ?? withSecondOpinion(plain, outline, spare))
    : readLoosely(outline, whole, plain, spare, mayPart);
  if (understood.kind === 'commands') return { ...understood, isDeclined };
  const restated = question?.draft && readAfresh(answered?.rest ?? line, spare);
  const meant = amendedOrRestated(understood, restated, env.context.conversation, isDeclined);
  if (!answered) return meant;
  if (meant.kind === 'lines' && !meant.choices.every(isSmallTalk)) return { ...meant, isDeclined };
  const wantsChange = answered.answer === 'no' && hasSubstance(tokenize(answered.rest, env.lexicon));
  return wantsChange ? only(meaning(line, { kind: 'complaint' })) : { kind: 'answer', answer: answered.answer };
}

/** Reads a line as though no question were open. */
function readAfresh(line: string, env: ParseEnv): Understanding | undefined {
  const context = { ...env.context, conversation: { ...env.context.conversation, question: undefined } };
  try {
    const understood = readLine(line, { ...env, context }, { mayPart: false });
    return understood.kind === 'commands' ? undefined : understood;
  } catch (error) {
    if (error instanceof BudgetExceeded) return undefined;
    throw error;
  }
}

/** Reads "yes, but dan wasn't there" and "2, thanks". A yes with a "but" that cannot be read agrees to nothing. */
function withAnswer({ answer, rest, isHedged }: Answered, env: ParseEnv): Understanding {
  const tokens = tokenize(rest, env.lexicon);
  // After an option's number, only a figure, a name or a "but" can change it.
  const isAside =
    typeof answer === 'number' &&
    !isHedged &&
    !tokens.some((token) => isFigure(token) || has(token, 'member')) &&
    !rest.includes('?');
  const more = isAside || ADDS_NOTHING.test(rest) ? undefined : readLine(rest, env, { mayPart: false });
  if (more?.kind === 'lines' && !more.choices.every(isSmallTalk))
    return isHedged && more.choices.every((choice) => hasEffect(choice, 'query'))
      ? more
      : { ...more, choices: more.choices.map(agreed), answer };
  const isQualified =
    more?.kind === 'unclear' && tokens.some(({ shape, text }) => shape === 'number' || /^not$|n't$/.test(text));
  return isQualified ? more : { kind: 'answer', answer };
}

/** A change that comes with a yes needs no other, so long as all of it was read and the payer stays. */
const agreed = (choice: Choice): Choice =>
  choice.doubt === UNSURE &&
  intentsIn({ options: choice.options.filter(({ isFallback }) => !isFallback) }).every(
    (intent) => intent.kind === 'patch' && intent.target === 'open' && !intent.patch.payers,
  )
    ? { ...choice, doubt: undefined }
    : choice;
