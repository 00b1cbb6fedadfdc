import { nearMisses } from '../../../ledger/names.ts';
import { titled } from '../../../text/format.ts';
import { unclear } from '../../branch.ts';
import type { GroupContext } from '../../context.ts';
import { peopleIn } from '../../draft/patch.ts';
import {
  distinct,
  equally,
  isSpeaker,
  membersNamed,
  newcomer,
  peopleOf,
  type Someone,
  type Stake,
  sharersIn,
  toSomeone,
  without,
} from '../../people.ts';
import { has, type Token } from '../syntax/tokens.ts';
import type { People, Person } from '../syntax/tree.ts';
import { isOrdinaryWord } from '../words/dictionary.ts';
import { isGivenName } from '../words/names.ts';
import { formsOf } from '../words/nicknames.ts';
import { isThing, TRADES } from '../words/things.ts';
import { RELATIONS } from '../words/vocabulary.ts';
import { arithmeticOf } from './money.ts';
import { type Reading, says } from './reading.ts';

/** Where a name stands, which decides how readily an unknown word is taken for a new person. */
export type NamePlace =
  /** Only a person makes sense: "zed owes me". */
  | 'person'
  /** A shop or a thing would too: "paid zed 20", "with zed". */
  | 'personOrThing'
  /** Nearly always a thing: "for gelato". */
  | 'thing';

const MAX_PRONOUN_OPTIONS = 4;

/** Whether a token is the "them" of "I booked them", which is what was bought and no people. */
export const isBoughtObject = ({ text }: Token, index: number, tokens: readonly Token[]): boolean =>
  text === 'them' &&
  /^(got|bought|booked|ordered|picked|returned)$/.test(tokens[index - 1]?.text ?? '') &&
  !has(tokens[index + 1], 'content') &&
  !has(tokens[index + 1], 'determiner');

export const isGroup = ({ kind }: Person): boolean => kind === 'all' || kind === 'others' || kind === 'we';

/** Returns the members' names that a word may be a slip for, or another form of: "danny" for Dan, "mike" for Michael. */
export function namesLike({ members }: GroupContext, word: string): string[] {
  const names = members.flatMap((member) => member.names);
  const forms = formsOf(word);
  const opens = (whole: string, part: string): boolean =>
    whole !== part && whole.startsWith(part) && (part.length > 2 || !/^\p{Script=Latin}/u.test(part));
  const related = names.filter(
    (name) => opens(name, word) || opens(word, name) || name.endsWith(` ${word}`) || forms.includes(name),
  );
  return [...new Set([...nearMisses(word, names), ...related])];
}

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
    return group.speaker ? toSomeone(group, group.speaker) : unclear('unclear.noAccount', { group: group.name });
  }

  /** Those who share the group's expenses. Where that is the speaker alone, they are the people of the last IOU. */
  get everyone(): Someone[] {
    const { group, context } = this.#reading;
    const sharers = sharersIn(group);
    const { latest } = context.conversation;
    return sharers.length < 2 && latest?.group === group.name
      ? distinct([...latest.payers, ...latest.sharers])
      : sharers;
  }

  one(people: People, place: NamePlace = 'person'): Someone {
    const [who, ...more] = this.all(people, place);
    return who && more.length === 0 ? who : unclear('unclear.onePerson');
  }

  /** Returns one person who is in the ledger already. */
  known(people: People): Someone {
    const who = this.one(people);
    return who.kind === 'new' ? unclear('unclear.unknownPerson', { name: who.label }) : who;
  }

  /** `beside` are the others in the matter, who may be all that "we" and "both of us" take in. */
  all(people: People, place: NamePlace = 'person', beside: readonly Someone[] = []): Someone[] {
    return peopleOf(this.stakes(people, place, beside));
  }

  stakes(people: People, place: NamePlace = 'person', beside: readonly Someone[] = []): Stake[] {
    const amongNames = people.some(({ kind }) => kind !== 'stranger');
    const stakes = people.flatMap((person) => {
      const weight = person.weight ? arithmeticOf(this.#reading, person.weight) : '1';
      const surer = place === 'thing' && amongNames ? 'personOrThing' : place;
      return (
        person.kind === 'pronoun' ? this.#pronoun(person.word, people) : this.#resolve(person, surer, beside)
      ).map((who) => ({ who, weight }));
    });
    return people.some(({ weight }) => weight) ? stakes : equally(peopleOf(stakes));
  }

  /** Whether these are a lone pronoun that nothing in the sentence or the conversation explains. */
  isUnknown([person, ...more]: People): boolean {
    if (person?.kind !== 'pronoun' || more.length > 0 || this.#addressed || this.#mentioned.length > 0) return false;
    return this.#spokenOf(person.word).length === 0;
  }

  #resolve(person: Exclude<Person, { kind: 'pronoun' }>, place: NamePlace, beside: readonly Someone[]): Someone[] {
    switch (person.kind) {
      case 'speaker':
        return [this.speaker];
      case 'member':
        return [this.#once(person.name, () => this.#member(person.name))];
      case 'stranger':
        return [this.#once(person.words[0]?.text, () => this.#stranger(person.words, place))];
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
    if (members.length === 0) unclear('unclear.notInGroup', { name: titled(name), group: group.name });
    return toSomeone(group, this.#reading.choose(members));
  }

  #stranger(words: readonly Token[], given: NamePlace): Someone {
    const reading = this.#reading;
    const { group, context } = reading;
    const name = words.map(({ text }) => text).join(' ');
    const typed = words.map((word) => /^[\p{L}\p{M}\p{N}_'’.-]*/u.exec(word.typed)?.[0]).join(' ');
    const { draft, missing } = context.conversation.question ?? {};
    const asked = draft && peopleIn(draft).find(({ account }) => account === newcomer(group, typed).account);
    if (asked) return asked;
    const index = words[0]?.index ?? 0;
    const capitalised = /^\p{Lu}\p{Ll}/u.test(typed) && (index !== 0 || words.length > 1);
    const ordinary = isOrdinaryWord(name) && !isGivenName(name) && !capitalised;
    // With nobody else in the group, the names of a message are the only way to bring people in.
    const isExpected =
      missing === 'sharers' ||
      missing === 'payers' ||
      (group.personal && (isGivenName(name) || (capitalised && given !== 'thing')));
    const isIntroduced = RELATIONS.has(reading.tokens[index - 1]?.text ?? '');
    const place = !ordinary && (isExpected || isIntroduced) ? 'person' : given;
    const near = namesLike(group, name);
    reading.cost += words.length * (place === given ? 1 : 0.5);
    if ((ordinary || (isThing(name) && !capitalised)) && place !== 'person') unclear();
    if (/^(m[a-z]|[a-z]e)$/.test(typed) && near.length === 0) {
      reading.ask('ask.didYouMeanWord', { word: 'me' });
      if (reading.either()) return this.speaker;
    }

    const meant = near.length > 0 && name.length > 1 ? reading.choose([...near, undefined]) : undefined;
    if (near.length > 0) reading.ask('ask.didYouMean', { names: { anyOf: near.map(titled) } });
    if (meant !== undefined) {
      const isNickname = formsOf(name).includes(meant) || (meant.startsWith(name) && meant.length > name.length + 1);
      return { ...this.#member(meant), ...(isNickname && { nickname: name }) };
    }
    if (place === 'thing' && !isGivenName(name)) unclear();
    if (ordinary) reading.cost += 1;
    if (ordinary || place !== 'person' || (name.length < 3 && !capitalised && /^[a-z]+$/.test(name)))
      reading.ask('doubt.newPerson', { name: titled(typed) });
    return newcomer(group, typed);
  }

  /** In "him and bob", he is not Bob. */
  #pronoun(word: 'he' | 'they' | 'you', list: People): Someone[] {
    if (word === 'you' && this.#addressed) return this.all(this.#addressed);
    const named = without(this.all(this.#mentioned.filter((person) => !list.includes(person))), [this.speaker]);
    // In "you owe me 5, dan 6", you are anyone but Dan.
    if (word === 'you' && named.length > 0 && this.#opensWithYou) this.#reading.ask();
    if (word === 'he' && named.length === 0 && says(this.#reading, ...TRADES)) unclear('unclear.whoIsThat');
    const candidates = named.length > 0 ? named : this.#spokenOf(word);
    const isOfThings = word === 'they' && named.length === 0 && this.#reading.tokens.some(isBoughtObject);
    if (candidates.length === 0 || isOfThings) unclear('unclear.whoIsThat');
    return candidates.length > 1 && word === 'he'
      ? [this.#once(word, () => this.#reading.choose(candidates))]
      : candidates;
  }

  /** Returns whom a pronoun may mean when its own sentence names nobody. */
  #spokenOf(word: 'he' | 'they' | 'you'): Someone[] {
    const { group, context } = this.#reading;
    const contacts = word === 'he' ? group.members.map((each) => toSomeone(group, each)) : [];
    const others = (group.personal ? contacts : sharersIn(group)).filter((who) => !isSpeaker(who));
    const lately = word === 'you' ? [] : context.conversation.spokenOf;
    // "Them both" cannot be the one person who was last spoken of.
    const everyone = group.members.map((each) => toSomeone(group, each)).filter((who) => !isSpeaker(who));
    if (word === 'they' && lately.length < 2 && everyone.length > 1 && says(this.#reading, 'both', 'each', 'all')) {
      this.#reading.ask();
      return everyone;
    }
    const here = lately.filter(
      ({ account, kind }) => kind === 'new' || group.members.some((each) => each.account === account),
    );
    if (here.length > 0) return word === 'he' && here.length > MAX_PRONOUN_OPTIONS ? [] : here;
    return others.length === 1 ? others : [];
  }

  /** In a personal ledger, "everyone" may take in more people than the last IOU did. */
  #whole(count: number | undefined): Someone[] {
    const { group } = this.#reading;
    const [usual, known] = [this.everyone, group.members.map((member) => toSomeone(group, member))];
    if (!group.personal || known.length <= usual.length || usual.length === count) return usual;
    if (known.length === count) return known;
    return count === undefined && known.length <= MAX_PRONOUN_OPTIONS + 1 && this.#reading.either() ? known : usual;
  }

  #group(kind: 'all' | 'others' | 'we', count: number | undefined, beside: readonly Someone[]): Someone[] {
    if (kind === 'all') return this.#whole(count);
    if (kind === 'others') return without(this.everyone, [this.speaker, ...beside]);
    const involved = distinct([this.speaker, ...beside, ...this.all(this.#mentioned)]);
    if (involved.length === count) return involved;
    // "Carol bought us pizza" is everyone. "Carol paid, split between us" may be two.
    const divided = says(this.#reading, 'between', 'split');
    return count === undefined && involved.length > 1 && divided && this.#reading.either() ? involved : this.everyone;
  }
}
