import { nameFrom, nearMisses } from '../../../ledger/names.ts';
import type { GroupContext, Member } from '../../context.ts';
import type { Someone, Stake } from '../../intent.ts';
import type { Token } from '../syntax/tokens.ts';
import type { People, Person } from '../syntax/tree.ts';
import { isGivenName, isOrdinaryWord } from '../words/dictionary.ts';
import { arithmeticOf } from './money.ts';
import { type Reading, says, unclear } from './reading.ts';

/** Where a name stands, which decides how readily an unknown word is taken for a new person. */
export type Footing =
  /** Only a person makes sense: "zed owes me". */
  | 'person'
  /** A shop or a thing would too: "paid zed 20", "with zed". */
  | 'personOrThing'
  /** Nearly always a thing: "for gelato". */
  | 'thing';

export const titled = (label: string): string =>
  label === label.toLowerCase() ? label.replace(/(?<=^|[\s-])\p{L}/gu, (letter) => letter.toUpperCase()) : label;

export const same = (a: Someone, b: Someone): boolean => a.account === b.account;
export const includes = (people: readonly Someone[], who: Someone): boolean => people.some((each) => same(each, who));
export const without = (people: readonly Someone[], left: readonly Someone[]): Someone[] =>
  people.filter((who) => !includes(left, who));
export const distinct = (people: readonly Someone[]): Someone[] => [
  ...new Map(people.map((who) => [who.account, who])).values(),
];
export const equally = (people: readonly Someone[]): Stake[] => people.map((who) => ({ who, weight: '1' }));
export const isGroup = ({ kind }: Person): boolean => kind === 'all' || kind === 'others' || kind === 'we';

const someone = (group: GroupContext, member: Member): Someone => ({
  account: member.account,
  label: member.label,
  kind: member === group.speaker ? 'speaker' : member.isAddress ? 'address' : 'member',
});

/** Those of the group whom a name fits best. */
export function membersNamed({ members }: GroupContext, name: string): Member[] {
  const exact = members.filter(({ names }) => names[0] === name);
  return exact.length > 0 ? exact : members.filter(({ names }) => names.includes(name));
}

/** The members' names that a word may be a slip for, or a longer or shorter form of: "danny" for Dan. */
export function namesLike({ members }: GroupContext, word: string): string[] {
  const names = members.flatMap((member) => member.names);
  const opens = (whole: string, part: string): boolean =>
    whole !== part && whole.startsWith(part) && (part.length > 2 || !/^\p{Script=Latin}/u.test(part));
  const related = names.filter((name) => opens(name, word) || opens(word, name) || name.endsWith(` ${word}`));
  return [...new Set([...nearMisses(word, names), ...related])];
}

export const newcomer = ({ name: group }: GroupContext, typed: string): Someone => ({
  account: `${group}:${nameFrom(typed, 'someone')}`,
  label: titled(typed),
  kind: 'new',
});

/** Says who the people of one sentence are. Each is settled once, however often they come up. */
export class PeopleResolver {
  readonly #reading: Reading;
  /** Everyone that the sentence names, for pronouns to point at. */
  readonly #mentioned: People;
  readonly #addressed: People | undefined;
  readonly #opensWithYou: boolean;
  readonly #settled = new Map<unknown, Someone>();

  constructor(reading: Reading, mentioned: People = [], addressed?: People) {
    this.#reading = reading;
    this.#addressed = addressed;
    this.#opensWithYou = mentioned.find(({ kind }) => kind !== 'speaker')?.kind === 'pronoun';
    this.#mentioned = mentioned.filter(({ kind }) => kind === 'member' || kind === 'stranger' || kind === 'address');
  }

  get speaker(): Someone {
    const { group } = this.#reading;
    return group.speaker ? someone(group, group.speaker) : unclear(`You have no account in ${group.name}. Say "join".`);
  }

  /** Those who share the group's expenses. */
  get everyone(): Someone[] {
    const { group } = this.#reading;
    if (group.personal) unclear('Who shares it? Say it like "I paid 60 for dinner with bob and carol".');
    return group.members.filter(({ sharing }) => sharing).map((member) => someone(group, member));
  }

  one(people: People, footing: Footing = 'person'): Someone {
    const [who, ...more] = this.all(people, footing);
    return who && more.length === 0 ? who : unclear('Name one person there.');
  }

  /** `beside` are the others in the matter, who may be all that "we" and "both of us" take in. */
  all(people: People, footing: Footing = 'person', beside: readonly Someone[] = []): Someone[] {
    return distinct(this.stakes(people, footing, beside).map(({ who }) => who));
  }

  stakes(people: People, footing: Footing = 'person', beside: readonly Someone[] = []): Stake[] {
    const amongNames = people.some(({ kind }) => kind !== 'stranger');
    const stakes = people.flatMap((person) => {
      const weight = person.weight ? arithmeticOf(this.#reading, person.weight) : '1';
      const surer = footing === 'thing' && amongNames ? 'personOrThing' : footing;
      return (
        person.kind === 'pronoun' ? this.#pronoun(person.word, people) : this.#resolve(person, surer, beside)
      ).map((who) => ({ who, weight }));
    });
    return people.some(({ weight }) => weight) ? stakes : equally(distinct(stakes.map(({ who }) => who)));
  }

  #resolve(person: Exclude<Person, { kind: 'pronoun' }>, footing: Footing, beside: readonly Someone[]): Someone[] {
    switch (person.kind) {
      case 'speaker':
        return [this.speaker];
      case 'member':
        return [this.#once(person.name, () => this.#member(person.name))];
      case 'stranger':
        return [this.#once(person.words[0]?.text, () => this.#stranger(person.words, footing))];
      case 'address': {
        const { shape, text, typed } = person.token;
        return [
          {
            account: `${shape}:${shape === 'email' ? typed.toLowerCase() : text}`,
            label: shape === 'email' ? typed : text,
            kind: 'address',
          },
        ];
      }
      default:
        return without(this.#group(person.kind, person.count, beside), this.all(person.except ?? [], 'personOrThing'));
    }
  }

  #once(key: unknown, settle: () => Someone): Someone {
    if (!this.#settled.has(key)) this.#settled.set(key, settle());
    return this.#settled.get(key) as Someone;
  }

  #member(name: string): Someone {
    const { group } = this.#reading;
    const members = membersNamed(group, name);
    if (members.length === 0) unclear(`${titled(name)} is not in ${group.name}.`);
    return someone(group, this.#reading.choose(members));
  }

  #stranger(words: readonly Token[], footing: Footing): Someone {
    const reading = this.#reading;
    const { group } = reading;
    const name = words.map(({ text }) => text).join(' ');
    const typed = words.map((word) => /^[\p{L}\p{M}\p{N}_'’.-]*/u.exec(word.typed)?.[0]).join(' ');
    const capitalised = /^\p{Lu}\p{Ll}/u.test(typed) && (words[0]?.index !== 0 || words.length > 1);
    const ordinary = isOrdinaryWord(name) && !isGivenName(name) && !capitalised;
    const near = namesLike(group, name);
    reading.cost += words.length;
    if (ordinary && footing !== 'person') unclear();

    const meant = near.length > 0 && name.length > 1 ? reading.choose([...near, undefined]) : undefined;
    if (near.length > 0) reading.ask(`Did you mean ${near.join(' or ')}?`);
    if (meant !== undefined) return this.#member(meant);
    if (footing === 'thing' && !isGivenName(name)) unclear();
    if (ordinary) reading.cost += 1;
    if (ordinary || footing !== 'person' || name.length < 2) reading.ask(`${titled(typed)} is not in the group.`);
    return newcomer(group, typed);
  }

  /** In "him and bob", he is not Bob. */
  #pronoun(word: 'he' | 'they' | 'you', list: People): Someone[] {
    if (word === 'you' && this.#addressed) return this.all(this.#addressed);
    const speaker = this.speaker;
    const named = without(this.all(this.#mentioned.filter((person) => !list.includes(person))), [speaker]);
    // In "you owe me 5, dan 6", you are anyone but Dan.
    if (word === 'you' && named.length > 0 && this.#opensWithYou) this.#reading.ask();
    if (named.length === 1 || (named.length > 1 && word !== 'he')) return named;
    if (named.length > 1) return [this.#once(word, () => this.#reading.choose(named))];
    const others = word === 'you' && !this.#reading.group.personal ? without(this.everyone, [speaker]) : [];
    return others.length === 1 ? others : unclear('Who is that? Use their name.');
  }

  #group(kind: 'all' | 'others' | 'we', count: number | undefined, beside: readonly Someone[]): Someone[] {
    if (kind === 'all') return this.everyone;
    if (kind === 'others') return without(this.everyone, [this.speaker, ...beside]);
    const involved = distinct([this.speaker, ...beside, ...this.all(this.#mentioned)]);
    if (involved.length === count) return involved;
    // "Carol bought us pizza" is everyone. "Carol paid, split between us" may be two.
    const divided = says(this.#reading, 'between', 'split');
    if (count === undefined) return involved.length > 1 && divided && this.#reading.either() ? involved : this.everyone;
    return this.everyone.length === count ? this.everyone : unclear(`Which ${count} of you? Name them.`);
  }
}
