import { NAMES_AND_WORDS } from '../words/names.ts';
import { NUMBERED } from '../words/things.ts';
import { DRAWN_OUT, NUMBER_WORDS, SPELLINGS } from '../words/vocabulary.ts';
import { wordSet } from '../words/word-set.ts';
import type { Lexicon } from './lexicon.ts';
import type { Lexeme, Shape } from './scanner.ts';

/** What may be written hard against a number, and still be a word of its own. */
const NUMBER_SUFFIXES = wordSet('k x c p ea each pp ish bucks cents for');
const EMOJI_INTRODUCERS = wordSet('for on');
const EMOJI_ANSWERS: readonly (readonly [RegExp, string])[] = [
  [/^[👍👌✅🆗✔☑]/u, 'ok'],
  [/^[👎❌🚫]/u, 'no'],
];
const HOMES = wordSet('place house flat apartment office');
const BEFORE_A_LABEL = wordSet('( at in from outside');

/** Moves the scanner's boundaries to where the words of these people really begin and end. */
export function regroup(lexemes: readonly Lexeme[], lexicon: Lexicon): Lexeme[] {
  const parted = withoutAddressing(lexemes).flatMap((lexeme) => part(lexeme, lexicon));
  const spelt = joinAlphanumerics(parted, lexicon).map((lexeme, index, all) =>
    lexicon.members.has(lexeme.text) ? lexeme : { ...lexeme, text: respelt(lexeme.text, all[index - 1]?.text ?? '') },
  );
  return tidy(joinLabels(joinPhrases(spelt, lexicon)).flatMap((lexeme) => partPossessive(lexeme, lexicon)));
}

/** These are names too, so each is respelt only after certain words. */
const NAMES_AND_SPELLINGS: ReadonlyMap<string, readonly [string, RegExp]> = new Map([
  ['em', ['them', /^(got|bought|booked|paid|split|of)$/]],
  ['mo', ['month', /^(\d+|a|per|every|each|this|last|next|\/)$/]],
  ['ty', ['thanks', /^(|ok|okay|cool|great|yes|[.!])$/]],
]);

function respelt(word: string, before: string): string {
  const [spelling, place] = NAMES_AND_SPELLINGS.get(word) ?? [];
  if (spelling && place) return place.test(before) ? spelling : word;
  const squeezed = /(\p{L})\1\1|([^\Wdlnps])\2$/u.test(word)
    ? [word.replace(/(.)\1+/g, '$1'), word.replace(/(.)\1+$/, '$1')].find((each) => DRAWN_OUT.has(each))
    : undefined;
  return squeezed ?? SPELLINGS.get(word) ?? word;
}

export const touches = (left: Lexeme | undefined, right: Lexeme | undefined): boolean =>
  left !== undefined && left.end === right?.start;

/** Drops the `@bot` of `/cmd@bot`, the `@` before a name, and a bullet or slash before the line. */
function withoutAddressing(lexemes: readonly Lexeme[]): Lexeme[] {
  const [first, command, at, bot] = lexemes;
  const slashed = first?.text === '/' || first?.text === '!';
  const bulleted = ['-', '*', '•', '–'].includes(first?.text ?? '') && !touches(first, command);
  const addressed = slashed && at?.text === '@' && touches(command, at) && touches(at, bot);
  return lexemes.filter((lexeme, index) => {
    if (lexeme === first && (slashed || bulleted)) return false;
    if (addressed && (lexeme === at || lexeme === bot)) return false;
    const next = lexemes[index + 1];
    return !(lexeme.text === '@' && next?.shape === 'word' && touches(lexeme, next));
  });
}

function cut({ start, end }: Lexeme, pieces: readonly (readonly [Shape, string])[], separator = 0): Lexeme[] {
  let at = start;
  return pieces.map(([shape, text], index) => {
    const piece = { shape, text, start: at, end: index === pieces.length - 1 ? end : at + text.length };
    at = piece.end + separator;
    return piece;
  });
}

/** Parts "twenty-five", "lunch.bob", "usd20", "x2" and "bob&carol". */
function part(lexeme: Lexeme, lexicon: Lexicon): Lexeme[] {
  const { shape, text } = lexeme;
  if (shape !== 'word' || !/[-.&\d]/.test(text) || lexicon.members.has(text) || SPELLINGS.has(text)) return [lexeme];
  const halves = text.split('-');
  if (halves.every((half) => NUMBER_WORDS.has(half)))
    return cut(
      lexeme,
      halves.map((half) => ['word', half]),
      1,
    );
  const pieces = text.split(/([.&])/);
  if (pieces.length > 1 && pieces.every((piece, index) => index % 2 === 1 || piece.length > 1)) {
    return cut(
      lexeme,
      pieces.map((piece, index) => [index % 2 === 1 ? 'mark' : 'word', piece]),
    );
  }
  const [, letters = '', digits = ''] = /^(\p{L}+)(\d+)$/u.exec(text) ?? [];
  const currency = lexicon.currency(letters);
  const leadsNumber = letters === 'x' || (currency !== undefined && !currency.unsure);
  return leadsNumber
    ? cut(lexeme, [
        ['word', letters],
        ['number', digits],
      ])
    : [lexeme];
}

const joined = (first: Lexeme, last: Lexeme, shape: Shape, text: string): Lexeme => ({
  shape,
  text,
  start: first.start,
  end: last.end,
});

/** "7up" and "6-pack" are words. "20usd", "1.5k" and "2bob" are not. */
function joinAlphanumerics(lexemes: readonly Lexeme[], lexicon: Lexicon): Lexeme[] {
  const result: Lexeme[] = [];
  for (let index = 0; index < lexemes.length; index++) {
    const [lexeme, next, third] = lexemes.slice(index, index + 3) as [Lexeme, Lexeme?, Lexeme?];
    const previous = result.at(-1);
    if (lexeme.shape === 'number' && next && touches(lexeme, next)) {
      const priced = previous?.shape === 'sign' && touches(previous, lexeme);
      const inSum = [previous?.text, third?.text].includes('+') || ['from', 'to'].includes(previous?.text ?? '');
      const apart = NUMBER_SUFFIXES.has(next.text) || lexicon.members.has(next.text) || lexicon.currency(next.text);
      if (next.shape === 'word' && !apart && !priced && !inSum) {
        result.push(joined(lexeme, next, 'word', lexeme.text + next.text));
        index++;
        continue;
      }
      if (next.text === '-' && third?.shape === 'word' && touches(next, third) && !priced) {
        result.push(joined(lexeme, third, 'word', `${lexeme.text}-${third.text}`));
        index += 2;
        continue;
      }
      // What is left of "x4.50" or "usd12.50" once its letters are off.
      if (/^[.,]$/.test(next.text) && third?.shape === 'number' && touches(next, third)) {
        result.push(joined(lexeme, third, 'number', lexeme.text + next.text + third.text));
        index += 2;
        continue;
      }
    }
    result.push(lexeme);
  }
  return result;
}

function joinPhrases(lexemes: readonly Lexeme[], lexicon: Lexicon): Lexeme[] {
  const words = lexemes.map(({ text }) => text);
  const result: Lexeme[] = [];
  for (let index = 0; index < lexemes.length; ) {
    const end = index + lexicon.phraseLength(words, index);
    const [first, last] = [lexemes[index], lexemes[end - 1]] as [Lexeme, Lexeme];
    result.push(first === last ? first : joined(first, last, 'word', words.slice(index, end).join(' ')));
    index = end;
  }
  return result;
}

/** Joins the names of places: "to carol's place", and "at terminal 2" provided that the line has another number. */
function joinLabels(lexemes: readonly Lexeme[]): Lexeme[] {
  const hasAnother = lexemes.filter(({ shape }) => shape === 'number').length > 1;
  const result: Lexeme[] = [];
  for (const lexeme of lexemes) {
    const noun = result.at(-1);
    const isLabel = hasAnother && noun && NUMBERED.has(noun.text) && /^\d+$/.test(lexeme.text);
    const isHome =
      noun &&
      /'s$/.test(noun.text) &&
      HOMES.has(lexeme.text) &&
      ['to', 'at', 'from'].includes(result.at(-2)?.text ?? '');
    if (isHome || (isLabel && BEFORE_A_LABEL.has(result.at(-2)?.text ?? '')))
      result[result.length - 1] = joined(noun, lexeme, 'word', `${noun.text} ${lexeme.text}`);
    else result.push(lexeme);
  }
  return result;
}

/** "bob's", and "bobs" too; but with a Bill in the house, "bills" are still bills. */
function partPossessive(lexeme: Lexeme, { members }: Lexicon): Lexeme[] {
  const [, name = '', ending] = /^(.+?)('?s)$/.exec(lexeme.text) ?? [];
  if (members.has(lexeme.text) || !members.has(name) || (ending === 's' && NAMES_AND_WORDS.has(name))) return [lexeme];
  const boundary = lexeme.end - (ending?.length ?? 0);
  return [
    { ...lexeme, text: name, end: boundary },
    { ...lexeme, text: "'s", start: boundary },
  ];
}

const isTight = (lexemes: readonly Lexeme[], index: number): boolean =>
  touches(lexemes[index - 1], lexemes[index]) && touches(lexemes[index], lexemes[index + 1]);

/** Folds runs of punctuation into one. An emoji clings to the word before it, unless it stands for a reason. */
function tidy(lexemes: readonly Lexeme[]): Lexeme[] {
  const result: Lexeme[] = [];
  for (const [index, lexeme] of lexemes.entries()) {
    const previous = result.at(-1);
    if (lexeme.shape === 'emoji') {
      const next = lexemes[index + 1];
      const isReason = previous
        ? EMOJI_INTRODUCERS.has(previous.text)
        : next?.shape === 'sign' || next?.shape === 'number';
      const answer =
        lexemes.every(({ shape }) => shape === 'emoji' || shape === 'mark') &&
        !previous &&
        EMOJI_ANSWERS.find(([emoji]) => emoji.test(lexeme.text));
      if (answer) result.push({ ...lexeme, shape: 'word', text: answer[1] });
      else if (isReason) result.push(lexeme);
      else if (previous?.shape === 'word' || previous?.shape === 'emoji')
        result[result.length - 1] = { ...previous, end: lexeme.end };
    } else if (
      lexeme.text === '-' &&
      Number(previous?.text) + Number(lexemes[index + 1]?.text) === 100 &&
      isTight(lexemes, index)
    ) {
      // "50-50" is a ratio.
      result.push({ ...lexeme, text: '/' });
    } else if (!(previous?.text === lexeme.text && /^[.!?,-]$/.test(lexeme.text))) {
      result.push(lexeme);
    }
  }
  return result;
}
