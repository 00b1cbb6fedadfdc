import { excerpt } from '../../text/format.ts';
import { type MessageId, message } from '../../text/message.ts';
import { UNSURE } from '../branch.ts';
import type { Choice } from '../intent.ts';
import { effectOf, intentsIn } from '../intent-traits.ts';
import { unrealWordIn } from './failure.ts';
import { interpretLine } from './hashtags.ts';
import { type Interpretation, interpret, type ParseEnv } from './interpret.ts';
import { isFigure, isHarmless, keepOnly, type Piece, piecesOf, wordsOf } from './pieces.ts';
import { answerableQuestion, isQuestion } from './questions.ts';
import { peopleIn } from './syntax/build.ts';
import { type Parse, parse } from './syntax/parser.ts';
import { has, numbered, type Token } from './syntax/tokens.ts';
import type { Placed, Story } from './syntax/tree.ts';
import { isOrdinaryWord } from './words/dictionary.ts';
import { isThing } from './words/things.ts';
import { wordSet } from './words/word-set.ts';

// A long message that does not parse whole is read clause by clause.

type Run = readonly Token[];

const MAX_PIECES = 24;
const MAX_STARTS = 4;
const MAX_STORIES = 6;
const MAX_QUOTED = 80;
const MAX_DROPPED = 3;
const MAX_REASON_WORDS = 7;
const COMMAND_WORDS = wordSet(`
  add invite remove delete cancel undo scrap balance balances history settle new create start make use currency set
  members join leave stop remind repudiate dispute accept help show
`);
const MONEY_VERBS = wordSet(
  'paid owe owes lent borrowed bought spent split covered sent gave add log record put actually meant',
);
const MAY_COME_OF_LOOSE_WORDS: readonly MessageId[] = [
  'failure.tooTangled',
  'unclear.nothingToCorrect',
  'unclear.whoIsThat',
  'unclear.correctsItself',
  'unclear.changeToWhat',
  'unclear.nobodyElse',
];
const SUBJECTS = wordSet("i i've we he she they it that");
/** A verb after one of these has no subject of its own that could be lost. */
const BEFORE_A_VERB = wordSet('and so then just also but please');

/** "Could you add this?" is a courtesy, but any other question puts what is around it in doubt. */
const isCourtesy = ({ tokens, asks }: Piece): boolean =>
  isHarmless(tokens) && (!asks || tokens.some(({ text }) => text === 'you'));

const textOf = (line: string, tokens: Run): string => line.slice(tokens[0]?.start, tokens.at(-1)?.end);

/** Cuts a line wherever a request or a question stands beside something else. With none, it gives one line at most. */
export function commandsIn(line: string, tokens: Run, env: ParseEnv): string[] {
  const pieces = piecesOf(tokens);
  if (pieces.length < 2 || pieces.length > MAX_PIECES) return [];
  const runs: { pieces: Piece[]; isCommand: boolean }[] = [];
  for (let index = 0; index < pieces.length; ) {
    const length = commandLength(line, tokens, pieces.slice(index), env);
    const taken = pieces.slice(index, index + Math.max(1, length));
    const last = runs.at(-1);
    if (length === 0 && last && !last.isCommand) last.pieces.push(...taken);
    else runs.push({ pieces: taken, isCommand: length > 0 });
    index += taken.length;
  }
  const said = runs.filter((run) => run.isCommand || !run.pieces.every(isCourtesy));
  const lines = said.map(
    (run) =>
      textOf(
        line,
        run.pieces.flatMap((piece) => piece.tokens),
      ) + (run.pieces.at(-1)?.asks ? '?' : ''),
  );
  // A lone command among courtesies is read without them.
  return said.length === 1 && said[0]?.isCommand && runs.length > 1 ? [...lines, 'thanks'] : lines;
}

/** Returns how many of the pieces make one request or question, beginning with the first. */
function commandLength(line: string, all: Run, pieces: readonly Piece[], { context, budget }: ParseEnv): number {
  const [first] = pieces as [Piece];
  if (
    first.tokens
      .slice(0, 5)
      .some(({ text }) => COMMAND_WORDS.has(text) || text === 'square' || text === 'even' || text === 'settled')
  ) {
    const sentence = pieces.filter((piece) => piece.sentence === first.sentence);
    for (const length of new Set([sentence.length, 1])) {
      const run = numbered(all.slice(first.tokens[0]?.index, (sentence[length - 1]?.tokens.at(-1)?.index ?? 0) + 1));
      const { options, doubt, requests } = interpret(line, run, context, budget);
      const intents = intentsIn({ options });
      const isRequest = requests.some(({ kind }) => kind !== 'answer') && doubt?.id !== 'doubt.strayWord';
      const isStory = intents.some(
        (intent) => ['iou', 'draft', 'patch'].includes(intent.kind) || effectOf(intent) === 'smallTalk',
      );
      // "Can you add it" is a request, where "settled with dan?" only asks.
      const isMeant = !sentence[length - 1]?.asks || ['can', 'could', 'would'].includes(first.tokens[0]?.text ?? '');
      if (
        isRequest &&
        intents.length > 0 &&
        !isStory &&
        (isMeant || intents.every((each) => effectOf(each) === 'query'))
      )
        return length;
    }
  }
  const asks = (first.asks || isQuestion(first.tokens)) && !isHarmless(first.tokens);
  const isOrder =
    ['can', 'could', 'would', 'please'].includes(first.tokens[0]?.text ?? '') &&
    !first.tokens.some(({ text }) => ['tell', 'show', 'see', 'list', 'give', 'check', 'remind'].includes(text));
  return asks && !isOrder && answerableQuestion(first.tokens, context, true) ? 1 : 0;
}

/**
 * Reads the clauses that make sense as one story. It is recorded if the rest are courtesies, and otherwise offered with
 * the words that were left out.
 */
export function readInPieces(line: string, { tokens, explanation }: Interpretation, env: ParseEnv): Choice | undefined {
  const pieces = piecesOf(tokens);
  const said = pieces.filter((piece) => !isCourtesy(piece));
  if (said.length === 0 || pieces.length > MAX_PIECES) return undefined;
  const stated = said.filter((piece) => !isAsking(piece, pieces));
  const hasCourtesies = said.length < pieces.length || said.some(({ asks }) => asks);
  const stripped =
    stated.length === said.length && hasCourtesies
      ? readRuns(
          line,
          said.map((piece) => piece.tokens),
          env,
        )
      : undefined;
  if (stripped && isWellRead(stripped)) {
    // "Hotel $300, looks lovely" is a price, since nothing says that it was paid.
    const isPrice = said.length < pieces.length && !tokens.some(({ text }) => MONEY_VERBS.has(text));
    return isPrice ? { ...stripped, doubt: stripped.doubt ?? UNSURE } : stripped;
  }

  // Where it is plain what is wrong with the whole, a part of it would only hide that.
  if (explanation && !MAY_COME_OF_LOOSE_WORDS.includes(explanation.id)) return stripped;
  const isUnreal = (piece: Piece): boolean =>
    pieces.some((other) => other.sentence === piece.sentence && isCondition(other));
  let runs = stated
    .filter((piece) => !isUnreal(piece))
    .map((piece) => readableRun(piece.tokens, env))
    .filter((run) => run.length > 0);
  const hasFigure = (run: Run): boolean => run.some(isFigure);
  if (said.some((piece) => hasFigure(piece.tokens)) && !runs.some(hasFigure)) return stripped;
  // The clause with the first figure is the last to go.
  const anchor = runs.find(hasFigure) ?? runs[0];
  for (let dropped = 0; dropped <= MAX_DROPPED && runs.length > 0; dropped++) {
    const words = leftOut(line, said, new Set(runs.flat()));
    const choice = words === '' ? undefined : readRuns(line, runs, env);
    if (choice && isWellRead(choice)) return { ...choice, doubt: message('doubt.leftOut', { words }) };
    const last = runs.findLast((run) => run !== anchor);
    runs = last ? runs.filter((run) => run !== last) : [];
  }
  return stripped;
}

const isWellRead = ({ doubt }: Choice): boolean => doubt?.id !== 'doubt.strayWord';

function readRuns(line: string, runs: readonly Run[], env: ParseEnv): Choice | undefined {
  const { options, doubt } = interpretLine(keepOnly(line, runs), env);
  const isBusiness = options.length > 0 && intentsIn({ options }).every((intent) => effectOf(intent) !== 'smallTalk');
  return isBusiness ? { line, options, doubt } : undefined;
}

/** Returns the text of the pieces that is not among the kept tokens, with dots for each gap. */
function leftOut(line: string, pieces: readonly Piece[], kept: ReadonlySet<Token>): string {
  const runs: Token[][] = [];
  for (const token of pieces.flatMap(({ tokens }) => tokens).filter((each) => !kept.has(each))) {
    const run = runs.at(-1);
    if (
      run &&
      token.index - (run.at(-1) as Token).index <= 2 &&
      ![...kept].some(({ index }) => index === token.index - 1)
    )
      run.push(token);
    else runs.push([token]);
  }
  return runs.map((run) => excerpt(textOf(line, run), MAX_QUOTED)).join(' ... ');
}

function isAsking({ asks, sentence, tokens }: Piece, pieces: readonly Piece[]): boolean {
  const isRequest = (run: Run): boolean =>
    run.some(
      ({ text }, index) =>
        ['can', 'could', 'would'].includes(text) && ['you', 'we'].includes(run[index + 1]?.text ?? ''),
    );
  const sisters = pieces.filter((piece) => piece.sentence === sentence);
  // "Dan owes me 20, right?" asks it all.
  const isTag = sisters.some((piece) => piece.asks && piece.tokens.length < 3);
  return (asks || isTag || isQuestion(tokens)) && !sisters.some((piece) => isRequest(piece.tokens));
}

const isCondition = ({ tokens }: Piece): boolean =>
  tokens.some(({ text }) => ['if', 'unless', 'once', 'jk', 'kidding', 'joking', 'hypothetically'].includes(text)) &&
  !tokens.some(({ text }) => text === 'you');

/** Returns the longest run of a clause that the grammar can read with no loose words in it. */
function readableRun(piece: Run, { budget }: ParseEnv): Run {
  const figure = piece.findIndex(isFigure);
  const starts = [...piece.keys()]
    .filter(
      (index) =>
        index === 0 ||
        ((figure < 0 || index <= figure) &&
          (has(piece[index], 'member') ||
            SUBJECTS.has(piece[index]?.text ?? '') ||
            BEFORE_A_VERB.has(piece[index - 1]?.text ?? '') ||
            (figure >= 0 && isThing(piece[index]?.text ?? '')))),
    )
    // What follows "didn't" or "will" has not happened.
    .filter((index) => unrealWordIn(piece.slice(0, index)) === undefined)
    .slice(0, MAX_STARTS);
  let best: Run = [];
  for (const start of starts) {
    if (piece.length - start <= best.length) break;
    const run = numbered(piece.slice(start));
    const prefixes: [number, Parse][] = [];
    parse(run, budget, (length, prefix) => prefixes.unshift([length, prefix]));
    const [length = 0] =
      prefixes.find(([size, prefix]) => size > best.length && run[size]?.text !== "'s" && hasTidyStory(prefix, run)) ??
      [];
    const isWhole = length === piece.length;
    // A few words cut from a clause with no figure in it may mean anything.
    if (length > best.length && (isWhole || (figure >= 0 ? start + length > figure : length > 2)))
      best = piece.slice(start, start + length);
  }
  return best;
}

function hasTidyStory({ stories }: Parse, tokens: Run): boolean {
  let tried = 0;
  for (const { story } of stories()) {
    if (isTidy(story, tokens)) return true;
    if (++tried === MAX_STORIES) break;
  }
  return false;
}

/** Whether a tree says something of an IOU, and has no free text but a reason in a reason's place. */
function isTidy({ phrases }: Story, tokens: Run): boolean {
  const isPlaced = (phrase: Placed, index: number): boolean => {
    if (
      peopleIn(phrase).some(
        (who) => who.kind === 'stranger' && who.words.some(({ text, typed }) => isOrdinaryWord(text) && text === typed),
      )
    )
      return false;
    if (phrase.kind === 'party' && phrase.role === 'addressed') return phrases.length > 1 || tokens.length === 1;
    if (phrase.kind !== 'reason') return true;
    const words = wordsOf(tokens.slice(phrase.first, phrase.last + 1));
    if (words.length > MAX_REASON_WORDS || words.some((word) => has(word, 'clause'))) return false;
    const isBesideMoney = [phrases[index - 1], phrases[index + 1]].some(
      (other) => other?.kind === 'amount' || other?.kind === 'act' || other?.kind === 'party',
    );
    return phrase.intro
      ? isBesideMoney || words.some(({ text }) => isThing(text))
      : isThing(words.at(-1)?.text ?? '') || (isBesideMoney && words.some(({ text }) => isThing(text)));
  };
  const isTelling = ({ kind }: Placed): boolean => !['filler', 'request', 'laughter', 'act'].includes(kind);
  const hasVerb = phrases.some(
    (phrase) => phrase.kind === 'act' && phrase.verb !== 'cost' && (phrase.verb !== 'get' || phrases.length > 1),
  );
  return phrases.every(isPlaced) && (phrases.some(isTelling) || hasVerb);
}
