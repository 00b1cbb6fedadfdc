import { member } from '../syntax/build.ts';
import { has, type Token } from '../syntax/tokens.ts';
import type { People, Person } from '../syntax/tree.ts';
import { isOrdinaryWord } from '../words/dictionary.ts';
import { GIVEN_NAMES, NAMES_AND_WORDS } from '../words/names.ts';
import { isThing } from '../words/things.ts';
import { RELATIONS } from '../words/vocabulary.ts';
import { wordSet } from '../words/word-set.ts';

// Finds the people in a line that the grammar could not read.

export interface Named {
  readonly people: People;
  /** The index of the token after them. */
  readonly end: number;
  readonly isOwner?: boolean;
}

const SPEAKER = wordSet("i me myself i've i'm");
const PRONOUNS: readonly (readonly [ReadonlySet<string>, Person, boolean?])[] = [
  [SPEAKER, { kind: 'speaker' }],
  [wordSet('my mine'), { kind: 'speaker' }, true],
  [wordSet("he she him her he's she's he'd she'd he'll she'll himself herself"), { kind: 'pronoun', word: 'he' }],
  [wordSet('his hers'), { kind: 'pronoun', word: 'he' }, true],
  [wordSet("they them they've they're"), { kind: 'pronoun', word: 'they' }],
  [wordSet('theirs'), { kind: 'pronoun', word: 'they' }, true],
  [wordSet("we us we've we're everyone everybody everyone's"), { kind: 'all' }],
  [wordSet('ours'), { kind: 'all' }, true],
];
const PARENTS = wordSet('mum mom dad');
const JOINERS = wordSet(', and + plus /');
const BEFORE_A_PLACE = wordSet('at in the a an into near on');
const BEFORE_A_PERSON = wordSet(`
  owe owes owed lent loaned spotted gave sent venmoed zelled revoluted transferred repaid reimbursed between except add
`);
const AFTER_A_PERSON = wordSet('owes owe lent gave sent venmoed zelled revoluted transferred repaid borrowed covered');
/** After these, "bob's" is "bob has" or "bob is". */
const AFTER_A_SUBJECT = wordSet(`
  just been not got paid given sent bought already now also still going coming in out off away leaving moving moved left
  paying owed transferred done
`);
/** A name before one of these begins a clause of its own, and so is no part of the list before it. */
const SINGULAR_VERBS = wordSet(`
  owes was wasn't is isn't has hasn't had didn't doesn't did does skipped missed pays gets wants stayed paid got sent gave
  's
`);

const isCapitalised = ({ typed }: Token): boolean => /^\p{Lu}\p{Ll}/u.test(typed);

/** Whether an unknown word is surely a name, or could be one in a list, or is none. */
function likelihood(tokens: readonly Token[], index: number): 'sure' | 'listed' | undefined {
  const token = tokens[index];
  const [before = '.', after = ''] = [tokens[index - 1]?.text, tokens[index + 1]?.text];
  if (!token || !has(token, 'stranger') || has(token, 'month') || has(token, 'weekday')) return undefined;
  if (BEFORE_A_PLACE.has(before) || (/^(that|it|this|you)$/.test(after) && !isCapitalised(token))) return undefined;
  const isProper = isCapitalised(token) && !['.', '!', '?'].includes(before);
  if (GIVEN_NAMES.has(token.text)) return 'sure';
  const mayBeName = isProper || (isCapitalised(token) && after === 'owes') || !isOrdinaryWord(token.text);
  const isPlaced =
    BEFORE_A_PERSON.has(before) ||
    AFTER_A_PERSON.has(after) ||
    (after === 'paid' && (tokens[index + 2]?.text === 'me' || (PARENTS.has(token.text) && before !== 'my')));
  const isRelative = RELATIONS.has(token.text) && !has(tokens[index + 1], 'member') && !GIVEN_NAMES.has(after);
  if ((isPlaced && (mayBeName || isRelative || NAMES_AND_WORDS.has(token.text))) || (RELATIONS.has(before) && isProper))
    return 'sure';
  return mayBeName || NAMES_AND_WORDS.has(token.text) ? 'listed' : undefined;
}

function personAt(tokens: readonly Token[], index: number): (Named & { isSure: boolean }) | undefined {
  const [token, next] = [tokens[index], tokens[index + 1]];
  if (!token) return undefined;
  const one = (person: Person, isOwner = false, length = 1) => ({
    people: [person],
    end: index + length,
    isOwner,
    isSure: true,
  });
  if (token.crowd) return { people: token.crowd.map(member), end: index + 1, isSure: true };
  if (has(token, 'member')) {
    const isWord =
      has(token, 'content') && (BEFORE_A_PLACE.has(tokens[index - 1]?.text ?? '') || isAfterNoun(tokens, index));
    if (isWord && !isCapitalised(token)) return undefined;
    const isMarked = next?.text === "'s";
    const isSubject =
      AFTER_A_SUBJECT.has(tokens[index + 2]?.text ?? '') && !/^(was|is|were)$/.test(tokens[index - 1]?.text ?? '');
    return one(member(token.text), isMarked && !isSubject, isMarked ? 2 : 1);
  }
  if (/^(mr|mrs|ms|miss|dr|auntie|aunty|uncle)$/.test(token.text) && has(next, 'member'))
    return personAt(tokens, index + 1);
  // In "my buddy Raj", only the name counts.
  if (['my', 'our'].includes(token.text) && has(next, 'relation')) {
    const named = personAt(tokens, index + (tokens[index + 2]?.text === ',' ? 3 : 2));
    if (named?.isSure && ['member', 'stranger'].includes(named.people[0]?.kind ?? '')) return named;
  }
  if (
    token.text === 'her' &&
    (has(next, 'content') || next?.text === 'total') &&
    !/^(back|out|off|down)$/.test(next?.text ?? '')
  )
    return one({ kind: 'pronoun', word: 'he' }, true);
  // In "they were 14 each", they are things.
  if (
    token.text === 'they' &&
    /^(were|are|cost|came)$/.test(next?.text ?? '') &&
    tokens.slice(index + 2, index + 5).some((each) => has(each, 'number'))
  )
    return undefined;
  const [, person, isOwner] = PRONOUNS.find(([words]) => words.has(token.text)) ?? [];
  if (person) return one(person, isOwner);
  const owner = /^(.+)'s$/.exec(token.text)?.[1];
  if (
    owner &&
    (GIVEN_NAMES.has(owner) || (PARENTS.has(owner) && AFTER_A_SUBJECT.has(next?.text ?? ''))) &&
    !BEFORE_A_PLACE.has(tokens[index - 1]?.text ?? '')
  ) {
    const words = [{ ...token, text: owner, typed: token.typed.slice(0, owner.length) }];
    return one({ kind: 'stranger', words }, !AFTER_A_SUBJECT.has(next?.text ?? ''));
  }
  const likely = likelihood(tokens, index);
  return likely && { ...one({ kind: 'stranger', words: [token] }), isSure: likely === 'sure' };
}

/** In the midst of a list, a word with a capital is a name whatever else it means: "me, Max, Sofia". */
function listedAt(tokens: readonly Token[], index: number): (Named & { isSure: boolean }) | undefined {
  const token = tokens[index];
  const isListed = token && isCapitalised(token) && JOINERS.has(tokens[index + 1]?.text ?? '') && !isThing(token.text);
  return isListed && personAt(tokens, index + 2)
    ? { people: [{ kind: 'stranger', words: [token] }], end: index + 1, isSure: false }
    : undefined;
}

const isAfterNoun = (tokens: readonly Token[], index: number): boolean =>
  has(tokens[index - 1], 'content') && !has(tokens[index - 1], 'member');

/** Returns the person or the list of people that begins at a token, if one does. */
export function peopleAt(tokens: readonly Token[], index: number): Named | undefined {
  const first = personAt(tokens, index);
  if (!first) return undefined;
  const isNamed = ({ people: [person] }: Named): boolean => person?.kind !== 'all';
  const items = [{ ...first, joiner: '' }];
  for (let last = first; isNamed(last) && (!last.isOwner || tokens[last.end]?.text === 'and'); ) {
    let at = last.end;
    while (JOINERS.has(tokens[at]?.text ?? '') && at < last.end + 2) at++;
    const next = personAt(tokens, at) ?? (at > last.end ? listedAt(tokens, at) : undefined);
    const joiner = at === last.end ? '' : (tokens[at - 1] as Token).text;
    if (!next || !isNamed(next) || !mayJoin(tokens[at] as Token, joiner) || (next.isOwner && joiner !== 'and')) break;
    // Unknown words side by side are likelier a dish than two people.
    if (joiner === '' && !last.isSure && !next.isSure) return undefined;
    items.push({ ...next, joiner });
    if (joiner === 'and' && !['and', 'plus'].includes(tokens[next.end]?.text ?? '')) break;
    last = next;
  }
  const last = items.at(-1) as (typeof items)[number];
  const followsVerb = /(ed|owes?|paid|gave|sent|lent|by|to)$/.test(tokens[index - 1]?.text ?? '');
  const opensClause =
    SINGULAR_VERBS.has(tokens[last.end]?.text ?? '') &&
    (last.joiner !== 'and' || (followsVerb && items.length === 2 && tokens[index]?.text === 'me'));
  // In "me 30, bob 20" and "paid bob, carol 20", each name has a figure of its own.
  const hasOwnFigure = last.joiner === ',' && items.length === 2;
  if (items.length > 1 && (opensClause || hasOwnFigure || (last.isOwner && !first.isOwner))) items.pop();
  // Two names with nothing between them are two parts of a sentence.
  if (items.length === 2 && items[1]?.joiner === '') items.pop();
  if (!items.some(({ isSure }) => isSure) && items.length < 3) return undefined;
  // Neither of "ex-husband Dave and I" and "foo, Dan" opens with a name.
  if (
    !first.isSure &&
    items.length > 1 &&
    (items[1]?.joiner === '' || items.length === 2) &&
    items[1]?.joiner !== 'and'
  )
    return undefined;
  return {
    people: items.flatMap(({ people }) => people),
    end: items.at(-1)?.end as number,
    isOwner: items.at(-1)?.isOwner,
  };
}

const mayJoin = ({ text }: Token, joiner: string): boolean =>
  text === 'i' ? joiner === 'and' : !/^(s?he|they|i)('|$)/.test(text);
