import { nearMisses } from '../../../ledger/names.ts';
import { wordsIn } from '../../../ledger/words.ts';
import { looksPlural } from '../../../text/en/plurals.ts';
import { unclear } from '../../branch.ts';
import { has, isMeasure, type Token } from '../syntax/tokens.ts';
import type { Placed, Reason } from '../syntax/tree.ts';
import { isOrdinaryWord } from '../words/dictionary.ts';
import { isGivenName } from '../words/names.ts';
import { isThing, OCCASIONS } from '../words/things.ts';
import { NUMBER_WORDS, REMARKS } from '../words/vocabulary.ts';
import { wordSet } from '../words/word-set.ts';
import { namesLike } from './people.ts';
import type { Reading } from './reading.ts';

/** What the reasons of one IOU come to. */
export interface Purpose {
  readonly text: string;
  /** It names something that people pay for. */
  readonly isThing: boolean;
  /** It names nothing else, as the label on a receipt would. */
  readonly isLabel: boolean;
  /** It could, though none of its words is known. */
  readonly isShort: boolean;
  /** The 2 of "2 tickets". */
  readonly count?: number;
  readonly isOccasion: boolean;
  readonly yesterday: boolean;
}

export interface Setting {
  /** In an expense, the people in a reason may be the people who share it. */
  readonly isExpense: boolean;
  /** The phrase that a reason with no "for" may follow as its object: the "bought" of "bought pizza". */
  readonly buying?: Placed;
  readonly phrases: readonly Placed[];
}

const COLLECTIVE = wordSet("we us we've we're it it's that's was were is had have got bought ordered picked took");
const PAST = wordSet('was were had got went bought took lost left forgot broke came');
/** A slip in one of these, left in a reason, would change the money. */
const MUST_NOT_MISS = wordSet('monthly weekly yearly every yesterday split except euros dollars');
const KEPT_INTROS = wordSet('after because');
const VAGUE_INTROS = wordSet('at in from to after because');
const PERSON_INTROS = wordSet('for with and to ,');

const wordsOf = ({ tokens }: Reading, { first, last }: Reason): Token[] =>
  tokens.slice(first, last + 1).flatMap((token) => token.prose ?? token);
const isContent = (token: Token): boolean => has(token, 'content');
const namesThing = (token: Token): boolean =>
  token.shape === 'emoji' || token.unit !== undefined || isThing(token.text);

/** Whether the word is in the short reason of a recent IOU here. */
const wasBought = ({ context }: Reading, word: Token): boolean =>
  isContent(word) &&
  context.conversation.recent.some(({ words }) => words.length <= 2 && words.includes(wordsIn(word.text)[0] ?? ''));

export function purposeOf(reading: Reading, reasons: readonly Placed<Reason>[], setting: Setting): Purpose {
  for (const reason of reasons) if (!has(reading.tokens[reason.first], 'quoted')) weigh(reading, reason, setting);
  // A second run of words must say how it belongs to the first: "groceries … at Costco".
  const isLoose = (reason: Placed<Reason>, index: number): boolean =>
    reason.intro === undefined &&
    (index > 0
      ? !/ \d+$/.test(reading.tokens[reason.first]?.text ?? '')
      : !reason.owners && !wordsOf(reading, reason).some(namesThing) && !setting.buying);
  const swept = reasons.length > 1 && reasons.find(isLoose);
  if (swept) reading.ask('doubt.strayWord', { word: reading.typed(swept.first, swept.last) });
  reading.cost += Math.max(0, reasons.length - 1) / 2;
  const words = reasons.flatMap((reason) => wordsOf(reading, reason));
  const isBought = (word: Token): boolean => namesThing(word) || wasBought(reading, word);
  const count = words.find((word) => has(word, 'count'));
  const ends = reasons.flatMap((reason) => pieces(wordsOf(reading, reason)).map((piece) => piece.findLast(isContent)));
  const text = reasons.map((reason, index) => textOf(reading, reason, index > 0, setting.isExpense)).join(' ');
  const run = words.map((word) => word.text).join(' ');
  return {
    text,
    isThing: words.some(isBought) || words.some((word) => has(word, 'quoted')),
    isLabel:
      ends.every((word) => word === undefined || isBought(word) || isProperName(word)) &&
      !words.some((word) => has(word, 'clause') || REMARKS.has(word.text) || word.text === 'a' || word.text === 'an'),
    isShort: reasons.length === 1 && [undefined, 'for'].includes(reasons[0]?.intro) && isShortLabel(words),
    count: count && (NUMBER_WORDS.get(count.text) ?? Number(count.text)),
    isOccasion: words.some((word) => OCCASIONS.has(word.text)),
    yesterday: ["yesterday's", 'last night'].some((phrase) => run.includes(phrase)),
  };
}

function textOf(reading: Reading, reason: Placed<Reason>, follows: boolean, isExpense: boolean): string {
  const { first, last, intro, at, owners } = reason;
  if (has(reading.tokens[first], 'quoted')) return reading.typed(first, last).slice(1, -1);
  if (follows || KEPT_INTROS.has(intro ?? '')) return reading.typed(at, last);
  if (!isExpense && owners?.some(({ kind }) => kind === 'member')) return reading.typed(intro ? at + 1 : at, last);
  const article = reading.tokens[first]?.text === 'the' && last > first && !owners;
  const unclosed = wordsOf(reading, reason).some(({ text }) => text === '(') && reading.tokens[last + 1]?.text === ')';
  return reading.typed(article ? first + 1 : first, unclosed ? last + 1 : last);
}

/** A reason's parts between commas and dashes. */
function pieces(words: readonly Token[]): Token[][] {
  const result: Token[][] = [[]];
  for (const word of words) {
    if (/^[,:(-]$/.test(word.text)) result.push([]);
    else result.at(-1)?.push(word);
  }
  return result.filter((piece) => piece.length > 0);
}

/** Decides whether free text is safe to take as no more than a reason. */
function weigh(reading: Reading, reason: Placed<Reason>, { isExpense, buying, phrases }: Setting): void {
  const words = wordsOf(reading, reason);
  const position = phrases.indexOf(reason);
  const previous = phrases[position - 1];
  const doubt = (word: Token | undefined): void => reading.ask('doubt.strayWord', { word: word?.typed });
  reading.cost += words.filter((word) => !has(word, 'link') && !has(word, 'member') && !has(word, 'determiner')).length;

  const isObject = previous !== undefined && previous === buying && reason.gap === 'none';
  const bare = reason.intro === undefined && !reason.owners && !isObject;
  if (bare && reason.gap === 'and' && previous) {
    reading.cost += 1;
    doubt(words[0]);
  }
  // "For the house party" is not "for the house", and then "party".
  if (bare && reason.gap === 'none' && previous && !['amount', 'act', 'back'].includes(previous.kind))
    reading.cost += 3;

  const leads = !phrases.slice(0, position).some(({ kind }) => kind === 'act' || kind === 'amount');
  const [head = [], ...asides] = pieces(words);
  const isDescribed = previous?.kind === 'amount' && previous.describes && reason.gap === 'none';
  const next = phrases[position + 1];
  const isHeading = next?.gap === 'pause';
  const isPriced = leads
    ? next?.kind === 'amount' || (next?.kind === 'act' && next.verb === 'cost')
    : previous?.kind === 'amount' &&
      (isExpense
        ? reason.gap === 'none'
        : looksPlural(head.at(-1)?.text ?? '') && head.every((word) => !isOrdinaryWord(word.text)));
  const isSafe = bare
    ? isDescribed || (isPriced && isShortLabel(head)) || standsAlone(head, leads && !isHeading)
    : !VAGUE_INTROS.has(reason.intro ?? '') || reason.owners !== undefined || namesPlace(head, leads);
  if (!isSafe) reading.cost += leads ? 2 : 0;
  for (const piece of [...(isSafe ? [] : [head]), ...asides.filter((each) => !standsAlone(each, false))]) {
    doubt(piece.find(isContent) ?? piece[0]);
  }

  for (const [index, word] of words.entries()) {
    const [before, after] = [words[index - 1], words[index + 1]];
    const introduced = PERSON_INTROS.has(before?.text ?? reason.intro ?? '');
    if (has(word, 'member') && (before ? has(before, 'link') && before.text !== 'of' : !after)) unclear();
    if (has(word, 'count') && before?.text === 'and') doubt(word);
    // "When we were in Rome" is a memory, and "when the deposit clears" a condition.
    if (word.text === 'when' && !words.slice(index).some(({ text }) => PAST.has(text) || text.endsWith('ed')))
      doubt(word);
    if (OCCASIONS.has(word.text) && words[index - 2]?.text === 'as') doubt(word);
    if (word.text === 'next' && !introduced && (has(after, 'weekday') || isMeasure(after?.text ?? '')) && !isExpense)
      doubt(word);
    if (isProperName(word) && /^\p{L}{5,}$/u.test(word.text) && nearMisses(word.text, MUST_NOT_MISS).length > 0)
      doubt(word);
    // Straight after a sum, a word that no dictionary has may be a currency or a repeat, misspelt.
    if (
      index === 0 &&
      bare &&
      previous?.kind === 'amount' &&
      !isExpense &&
      has(after, 'link') &&
      isProperName(word) &&
      !namesThing(word)
    )
      doubt(word);
    if (word.text === 'this' && !after) doubt(word);
    if (word.text === 'is' || word.text === 'are') doubt(word);
    if (isExpense && has(word, 'clause') && !COLLECTIVE.has(word.text)) doubt(word);
    if (isExpense && word.text === 'with' && !words.slice(index + 1, index + 4).some(namesThing)) doubt(after);
    if (isExpense && after && mayBeSomeones(word)) doubt(word);
    if (introduced && mayBeName(reading, word)) doubt(word);
  }
}

const isProperName = ({ shape, text }: Token): boolean => shape === 'word' && !isOrdinaryWord(text);

/** A word or two, none of which looks like a verb or a comment. */
function isShortLabel(piece: readonly Token[]): boolean {
  const content = piece.filter(isContent);
  const suspect = ({ text }: Token, index: number): boolean =>
    REMARKS.has(text) || /(ly|ed)$/.test(text) || (index < content.length - 1 && text.endsWith('s'));
  return (
    content.length <= 2 &&
    piece.every((word) => isContent(word) || word.text === 'the') &&
    !content.some((word, index) => !namesThing(word) && suspect(word, index))
  );
}

/** With no "for" before it, text has to be a noun phrase for something that costs money, and no clause. */
function standsAlone(piece: readonly Token[], mustBeKnown: boolean): boolean {
  const content = piece.filter(isContent);
  const last = content.at(-1);
  if (!last || piece.some((word) => has(word, 'clause'))) return false;
  if (namesThing(last)) return true;
  if (/(ly|ed)$/.test(last.text) || REMARKS.has(last.text)) return false;
  // The thing may come first, before where it was or what it was for: "taxi to the airport", "beer money".
  const linked = piece.findIndex((word, index) => index > 0 && has(word, 'link'));
  const before = piece[linked - 1];
  if (before && namesThing(before)) return true;
  if (content.some(namesThing))
    return (
      isProperName(last) || (content.length === 2 && !last.text.endsWith('s')) || (!mustBeKnown && content.length === 2)
    );
  return !mustBeKnown && content.length === 1;
}

/** "At the fair" and "in Lisbon" say where. "In theory" and "after the deposit clears" say whether. */
function namesPlace(piece: readonly Token[], leads: boolean): boolean {
  const content = piece.filter(isContent);
  const isDefinite =
    has(piece[0], 'determiner') && (content.length === 1 || (!leads && !content.at(-1)?.text.endsWith('s')));
  return (
    isDefinite ||
    standsAlone(piece, true) ||
    content.some(
      (word) =>
        isProperName(word) ||
        /^\p{Lu}\p{Ll}/u.test(word.typed) ||
        (!leads && namesThing(word) && word === content.at(-1)),
    )
  );
}

/** "Zed's ticket" may be for someone who is not in the group. */
function mayBeSomeones({ text }: Token): boolean {
  const owner = text.replace(/'s$/, '');
  return (
    owner !== text &&
    !isThing(text) &&
    !owner.includes(' ') &&
    (isGivenName(owner) || !isOrdinaryWord(owner)) &&
    !owner.endsWith('day')
  );
}

function mayBeName({ group }: Reading, word: Token): boolean {
  const name = word.text.replace(/'s$/, '');
  if (!isContent(word) || has(word, 'member') || name.length < 3 || isOrdinaryWord(name) || isThing(name)) return false;
  return namesLike(group, name).length > 0;
}
