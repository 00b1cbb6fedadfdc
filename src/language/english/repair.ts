import { nearMisses } from '../../ledger/names.ts';
import { excerpt } from '../../text/format.ts';
import { message } from '../../text/message.ts';
import type { Choice } from '../intent.ts';
import { interpretLine } from './hashtags.ts';
import type { Interpretation, ParseEnv } from './interpret.ts';
import { has, type Token } from './syntax/tokens.ts';
import { isOrdinaryWord } from './words/dictionary.ts';
import { wordSet } from './words/word-set.ts';

// Small changes to a line's own text that may give it a reading. What is found is offered, and never acted on unasked.

const OFTEN_MISTYPED = wordSet(`
  owes owe paid lent borrowed bought spent split covered gave sent with between each every yesterday balance history
  repudiate dispute accept delete change settle undo help join dollars euros propose proposals spending actually
`);
const MAX_TRIES = 3;
/** A longer line seldom fails for one slip alone, and is slow to read again. */
const MAX_TOKENS = 16;

/** Reads the line with a mistyped word mended. */
export function respelt(line: string, tokens: readonly Token[], env: ParseEnv): Choice | undefined {
  const suspects = tokens.filter(
    (token) =>
      has(token, 'stranger') && token.text.length > 2 && (!isOrdinaryWord(token.text) || token.text.startsWith('own')),
  );
  const mends = suspects
    .slice(0, 10)
    .flatMap((token) => nearMisses(token.text, OFTEN_MISTYPED).map((word) => ({ token, word })));
  for (const { token, word } of tokens.length > MAX_TOKENS ? [] : mends.slice(0, MAX_TRIES)) {
    const mended = line.slice(0, token.start) + word + line.slice(token.end);
    const { options, doubt } = interpretLine(mended, env);
    if (options.length > 0 && doubt?.id !== 'doubt.strayWord')
      return { line, options, doubt: message('ask.didYouMeanWord', { word }) };
  }
  return undefined;
}

/** Reads the line with all that follows its "for", or its amount, taken as a reason in quotes. */
export function withLooseReason(line: string, { tokens, reached }: Interpretation, env: ParseEnv): Choice | undefined {
  if (tokens.at(-1)?.text === '?') return undefined;
  const starts = tokens.filter(
    (_, index) => index > 1 && index <= reached + 1 && ['for', 'on'].includes(tokens[index - 1]?.text ?? ''),
  );
  for (const { start, index } of starts.slice(0, MAX_TRIES)) {
    const rest = line.slice(start).trim();
    const { options } = interpretLine(`${line.slice(0, start)}"${rest.replace(/["“”„]/g, "'")}"`, env);
    const culprit =
      tokens[reached] ??
      tokens.slice(index).find((token) => !has(token, 'content') && !has(token, 'link') && !has(token, 'determiner'));
    if (options.length > 0 && options.every(({ intents }) => intents.every(({ kind }) => kind === 'iou')))
      return { line, options, doubt: message('doubt.strayWord', { word: excerpt(culprit?.typed ?? rest, 40) }) };
  }
  return undefined;
}
