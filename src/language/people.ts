import { nameFrom } from '../ledger/names.ts';
import { titled } from '../text/format.ts';
import type { GroupContext, Member } from './context.ts';

/** A person of a message, once it is known who they are. */
export interface Someone {
  /** `group:name`, or `type:value` for an address. */
  readonly account: string;
  readonly label: string;
  readonly kind: 'speaker' | 'member' | 'new' | 'address';
  /** The nickname that the message used for them, which is theirs once the speaker has confirmed it. */
  readonly nickname?: string;
}

export interface Stake {
  readonly who: Someone;
  /** Arithmetic. */
  readonly weight: string;
}

export const same = (a: Someone, b: Someone): boolean => a.account === b.account;
export const includes = (people: readonly Someone[], who: Someone): boolean => people.some((each) => same(each, who));

export function without(people: readonly Someone[], left: readonly Someone[]): Someone[] {
  const accounts = new Set(left.map(({ account }) => account));
  return people.filter(({ account }) => !accounts.has(account));
}

export const distinct = (people: readonly Someone[]): Someone[] => [
  ...new Map(people.map((who) => [who.account, who])).values(),
];

export const samePeople = (some: readonly Someone[], others: readonly Someone[]): boolean =>
  without(some, others).length + without(others, some).length === 0;

export const equally = (people: readonly Someone[]): Stake[] => people.map((who) => ({ who, weight: '1' }));
export const peopleOf = (...sides: (readonly Stake[] | undefined)[]): Someone[] =>
  distinct(sides.flatMap((stakes = []) => stakes.map(({ who }) => who)));
export const isSpeaker = ({ kind }: Someone): boolean => kind === 'speaker';

export const toSomeone = (group: GroupContext, member: Member): Someone => ({
  account: member.account,
  label: member.label,
  kind: member.account === group.speaker?.account ? 'speaker' : member.isAddress ? 'address' : 'member',
});

/** Returns those who share the group's expenses. */
export const sharersIn = (group: GroupContext): Someone[] =>
  group.members.filter(({ sharing }) => sharing).map((member) => toSomeone(group, member));

/** Returns the members whom a folded name fits best. */
export function membersNamed({ members }: GroupContext, name: string): Member[] {
  const exact = members.filter(({ names }) => names[0] === name);
  return exact.length > 0 ? exact : members.filter(({ names }) => names.includes(name));
}

export const newcomer = ({ name }: GroupContext, typed: string): Someone => ({
  account: `${name}:${nameFrom(typed, 'someone')}`,
  label: titled(typed),
  kind: 'new',
});
