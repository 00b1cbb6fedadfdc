import { nearMisses } from '../../ledger/names.ts';
import { quote } from '../../ledger/refusal.ts';
import type { ParseContext } from '../context.ts';
import type { Choice } from '../intent.ts';
import { interpretLine } from './hashtags.ts';
import type { Interpretation, ParseEnv } from './interpret.ts';
import { has, type Token } from './syntax/tokens.ts';
import { isOrdinaryWord } from './words/dictionary.ts';
import { isThing } from './words/things.ts';
import { wordSet } from './words/word-set.ts';

// What to do with a line that has no reading. Whatever is found here is offered, and never acted on unasked.

export interface Attempt extends ParseEnv {
  readonly line: string;
  readonly tokens: readonly Token[];
}

const OFTEN_MISTYPED = wordSet(`
  owes owe paid lent borrowed bought spent split covered gave sent with between each every yesterday balance history
  repudiate dispute accept delete change settle undo help join dollars euros propose proposals spending
`);
const QUESTION_WORDS = wordSet('who whom what why how where which when does do did is are can should shall');
const NEGATIONS = wordSet('no not never nothing nobody');
const PLANS = wordSet("if unless when will would might maybe gonna going should could let's lets tomorrow probably");
const EXAMPLES: ReadonlyMap<string, string> = new Map([
  ...['delete', 'repudiate', 'show', 'accept', 'comments'].map((verb) => [verb, `${verb} 41`] as const),
  ['change', 'change 41 to 15'],
  ['comment', "comment 41 that was Tuesday's"],
  ['reply', "reply 41 that was Tuesday's"],
  ['tag', 'tag 41 food'],
  ['untag', 'untag 41 food'],
  ['spending', 'spending by tag last month'],
  ['search', 'search pizza'],
  ['propose', 'propose a new couch for 400'],
  ['proposals', 'proposals by interest'],
  ['rate', 'rate 7 3'],
  ['close', 'close 7'],
]);
const MAX_TRIES = 3;

/** The line with a mistyped word mended. */
export function respelt(attempt: Attempt): Choice | undefined {
  const { line, tokens } = attempt;
  const suspects = tokens.filter(
    (token) =>
      has(token, 'stranger') && token.text.length > 2 && (!isOrdinaryWord(token.text) || token.text.startsWith('own')),
  );
  const mends = suspects
    .slice(0, 10)
    .flatMap((token) => nearMisses(token.text, OFTEN_MISTYPED).map((word) => ({ token, word })));
  for (const { token, word } of mends.slice(0, MAX_TRIES)) {
    const mended = line.slice(0, token.start) + word + line.slice(token.end);
    const { options } = interpretLine(mended, attempt);
    if (options.length > 0) return { line, options, doubt: `Did you mean "${word}"?` };
  }
  return undefined;
}

/** The line with all that follows its "for", or its amount, taken as a reason in quotes. */
export function withLooseReason(attempt: Attempt, { reached }: Interpretation): Choice | undefined {
  const { line, tokens } = attempt;
  if (tokens.at(-1)?.text === '?') return undefined;
  const starts = tokens.filter(
    (_, index) => index > 1 && index <= reached + 1 && ['for', 'on'].includes(tokens[index - 1]?.text ?? ''),
  );
  for (const { start, index } of starts.slice(0, MAX_TRIES)) {
    const rest = line.slice(start).trim();
    const { options } = interpretLine(`${line.slice(0, start)}"${rest.replace(/["“”„]/g, "'")}"`, attempt);
    const culprit =
      tokens[reached] ??
      tokens.slice(index).find((token) => !has(token, 'content') && !has(token, 'link') && !has(token, 'determiner'));
    if (options.length > 0)
      return { line, options, doubt: `I am not sure what ${quote(culprit?.typed ?? rest)} does there.` };
  }
  return undefined;
}

/** Where the line stopped making sense, and the nearest sentence that works. */
export function explain({ line, tokens, context }: Attempt, { explanation, reached }: Interpretation): string {
  const words = tokens.map(({ text }) => text);
  const advice = `Try ${nearestSentences(tokens, context)
    .map((sentence) => quote(sentence))
    .join(' or ')}, or "help".`;
  const stuck = tokens[reached];
  if (words.at(-1) === '?' || QUESTION_WORDS.has(words[0] ?? '')) {
    return 'That sounds like a question, so nothing was recorded. Say "balance" to see who owes what.';
  }
  if (explanation) return explanation.includes('recorded') ? explanation : `${explanation} Nothing was recorded.`;
  const near = tokens.slice(Math.max(0, reached - 1), reached + 1);
  const negation = near.find(({ text }) => NEGATIONS.has(text) || text.endsWith("n't"));
  if (negation)
    return `I stopped at ${quote(negation.typed)}, and recorded nothing. To refuse an IOU, say "repudiate" and its number.`;
  const plan = near.find((token) => !has(token, 'member') && (PLANS.has(token.text) || token.text.endsWith("'ll")));
  if (plan)
    return `That sounds like a plan (${quote(plan.typed)}), so nothing was recorded. Tell me once it has happened.`;
  if (stuck && has(stuck, 'minus')) return `An amount cannot be negative. Say who owes whom. ${advice}`;
  const vague = EXAMPLES.has(words[0] ?? '') ? 'I did not follow that' : 'I could not make an IOU of that';
  return `${stuck ? `I got lost at ${quote(line.slice(stuck.start))}` : vague}, and recorded nothing. ${advice}`;
}

/** Sentences that work, made from as many of the line's own parts as can be picked out. */
function nearestSentences(tokens: readonly Token[], { groups }: ParseContext): string[] {
  const words = tokens.map(({ text }) => text);
  const someoneElse = groups[0]?.members.find((member) => member !== groups[0]?.speaker)?.names[0];
  const named = tokens.find((token) => has(token, 'member'));
  const name = named?.text ?? someoneElse ?? 'bob';
  const amount =
    tokens.find(({ shape, text }) => shape === 'number' && /^[1-9]\d{0,5}(\.\d\d)?$/.test(text))?.text ?? '12';
  const thing = words.find(isThing) ?? 'lunch';
  const verb = words.findIndex((word) => ['owe', 'owes', 'paid', 'split', 'bought', 'spent'].includes(word));
  const example = has(tokens[0], 'member') ? undefined : EXAMPLES.get(words[0] ?? '');
  if (example) return [example];
  if (words[verb] === 'split') return [`split ${amount} with ${name}`];
  const [owed, owing] = [`${name} owes me ${amount} for ${thing}`, `I owe ${name} ${amount} for ${thing}`];
  // With no verb to go by, offering one direction would lead people to record the wrong one.
  if (verb < 0) return named ? [owed, owing] : [owed];
  if (!words[verb]?.startsWith('owe')) return [`I paid ${amount} for ${thing}${named ? ` with ${name}` : ''}`];
  return [words[verb] === 'owe' && words[verb + 1] !== 'me' && (named?.index ?? Infinity) > verb ? owing : owed];
}
