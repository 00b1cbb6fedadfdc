import { nameFrom } from '../../../ledger/names.ts';
import { combine } from '../../arithmetic.ts';
import { unclear } from '../../branch.ts';
import type { Intent, Pointer, Sum } from '../../intent.ts';
import { distinct, includes, isSpeaker, membersNamed, newcomer, peopleOf, without } from '../../people.ts';
import { has } from '../syntax/tokens.ts';
import type { Money, Reference, Request } from '../syntax/tree.ts';
import { wordSet } from '../words/word-set.ts';
import { boardIntentOf } from './board.ts';
import { boundsOf, dateOf } from './dates.ts';
import { arithmeticOf, currencyFor, sumOf } from './money.ts';
import { isGroup, PeopleResolver } from './people.ts';
import { pointerOf } from './pointers.ts';
import { type Reading, says } from './reading.ts';

const QUERIES = wordSet('balance history show members groups help greeting thanks web export import');
/** A proposal is a question already. */
const BOARD_QUERIES = wordSet('thread spending search proposals propose');

/** What a sentence that is not a story asks for. */
export function intentsOf(reading: Reading, request: Request): Intent[] {
  const resolver = new PeopleResolver(reading);
  const { name: group } = reading.group;
  const text = (from: number | undefined): string | undefined => (from === undefined ? from : freeText(reading, from));
  const known = resolver.known.bind(resolver);
  const about = (reference: Reference | undefined): { iou?: number; pointer?: Pointer } =>
    reference?.iou !== undefined ? { iou: reference.iou } : { pointer: reference && pointerOf(reading, reference) };
  const { draft: open } = reading.context.conversation.question ?? {};
  const sum = (money: Money): Sum => {
    const stated = sumOf(reading, money);
    return { ...stated, currency: stated.currency ?? reading.group.currency };
  };

  if (reading.tokens.at(-1)?.text === '?' && !mayBeAsked(request) && !says(reading, 'can', 'could', 'would')) unclear();

  switch (request.kind) {
    case 'answer':
      return unclear();
    case 'board':
      return [boardIntentOf(reading, request.request)];
    case 'balance': {
      const [of, others] = [request.of, request.with].map((people) => (people?.some(isGroup) ? undefined : people));
      const asOf = request.asOf && String(dateOf(reading, request.asOf, 'nearest').add({ days: 1 }));
      return [{ kind: 'balance', group, of: of && known(of), with: others?.map((person) => known([person])), asOf }];
    }
    case 'history':
      return [
        {
          kind: 'history',
          group,
          with: request.with && known(request.with),
          page: request.page || 1,
          ...(request.period && boundsOf(reading, request.period)),
        },
      ];
    case 'void':
      return request.pointers.map((each) => ({
        kind: 'void',
        ...about(each),
        reason: reasonAfter(reading, request.reason),
      }));
    case 'revert':
      return [request];
    case 'repudiate':
      return [{ kind: 'repudiate', ...about(request.pointer), reason: reasonAfter(reading, request.reason) }];
    case 'show':
    case 'accept':
    case 'stopRepeating':
      return [{ kind: request.kind, ...about(request.pointer) }];
    case 'reword': {
      const [pointer, reason] = [pointerOf(reading, request.pointer), text(request.from)];
      return [
        {
          kind: 'patch',
          target: open && pointer.number === undefined ? 'open' : 'recorded',
          pointer,
          patch: { reason },
        },
      ];
    }
    case 'settle':
      return [{ ...request, group }];
    case 'settled':
      return settledIntents(reading, resolver, request);
    case 'add': {
      if (request.address && request.people.length > 1) unclear('unclear.oneAddress');
      const address = request.address && resolver.one([{ kind: 'address', token: request.address }]).account;
      const people = request.people.flatMap((person) =>
        // A name that is known from another of the speaker's groups is new to this one.
        person.kind === 'member' && membersNamed(reading.group, person.name).length === 0
          ? [newcomer(reading.group, person.name)]
          : resolver.all([person]),
      );
      // Those who share the group's expenses already can only be added to an IOU.
      const isIn = people.every(({ account }) =>
        reading.group.members.some((each) => each.sharing && each.account === account),
      );
      const sharers = open ? peopleOf(open.sharers) : reading.context.conversation.latest?.sharers;
      if (isIn && !address && sharers && !says(reading, 'group') && !people.some((who) => includes(sharers, who))) {
        if (!open) reading.ask();
        return [{ kind: 'patch', target: open ? 'open' : 'recorded', pointer: {}, patch: { include: people }, group }];
      }
      return [{ kind: 'add', group, people: distinct(people), address }];
    }
    case 'remove': {
      const people = request.people.map((person) => known([person]));
      if (open && !says(reading, 'group') && without(people, peopleOf(open.sharers)).length === 0)
        return [{ kind: 'patch', target: 'open', pointer: {}, patch: { exclude: people }, group }];
      return people.map((who) => ({ kind: 'remove', group, who }));
    }
    case 'block':
    case 'unblock':
      return request.people.map((person) => ({
        kind: request.kind,
        group,
        who: resolver.one([person]),
      }));
    case 'unclaim':
      return [{ kind: 'unclaim', who: request.people && known(request.people) }];
    case 'remind': {
      const others = request.people.some(isGroup) ? [] : request.people.map((person) => known([person]));
      if (others.some(({ kind }) => kind === 'speaker')) unclear('unclear.remindSelf');
      return [{ kind: 'remind', me: resolver.speaker, others }];
    }
    case 'interest': {
      const rate = request.percent && combine(arithmeticOf(reading, request.percent), '/', '100');
      const when = request.since && String(dateOf(reading, request.since, 'past'));
      return [{ kind: 'interest', me: resolver.speaker, other: known(request.people), rate, when }];
    }
    case 'trust':
    case 'route':
      return [{ kind: request.kind, me: resolver.speaker, other: known(request.people), ...sum(request.money) }];
    case 'link':
      return [
        { ...request, address: request.address && resolver.one([{ kind: 'address', token: request.address }]).account },
      ];
    case 'merge':
      return [{ kind: 'merge', old: known(request.old), into: resolver.one(request.into) }];
    case 'currency': {
      const token = reading.tokens[request.text];
      return [
        {
          kind: 'currency',
          text: token?.unit ?? (token?.currency ? currencyFor(reading, token.currency) : (token?.text ?? '')),
        },
      ];
    }
    case 'newGroup': {
      const words = reading.tokens.slice(request.text, request.end);
      if (words.some((token) => [',', '.', '!'].includes(token.text) && token.index < reading.tokens.length - 1))
        reading.ask('doubt.strayWord', { word: text(request.text) });
      reading.cost += 2 * words.length;
      const name = reading.typed(request.text, words.at(-1)?.index).replace(/^["“]|["”]?[.!]*$/g, '');
      const home = { ...reading.group, name: nameFrom(name, '') };
      const people = resolver
        .all(request.people ?? [])
        .flatMap((who) => (isSpeaker(who) ? [] : newcomer(home, who.label)));
      return [
        { kind: 'newGroup', text: name },
        ...(people.length > 0 ? [{ kind: 'add', group: home.name, people } as const] : []),
      ];
    }
    case 'archive':
    case 'reopen':
      if (request.text !== undefined) reading.cost += reading.tokens.length - request.text;
      return [{ kind: request.kind, text: text(request.text)?.replace(/[.!]+$/, '') }];
    case 'newCurrency':
    case 'renameGroup':
    case 'joinByCode':
    case 'use':
    case 'rename':
    case 'zone':
    case 'locale':
    case 'muteGroup':
    case 'unmuteGroup':
      // Of "rename me to ali", the reading that takes "to ali" for the name must lose.
      reading.cost += reading.tokens.length - request.text;
      return [{ kind: request.kind, text: (text(request.text) as string).replace(/[.!]+$/, '') }];
    default:
      return [request];
  }
}

/** "Settled with dan?" asks whether, and must not make it so. */
function mayBeAsked(request: Request): boolean {
  if (request.kind === 'board') return BOARD_QUERIES.has(request.request.kind);
  if (request.kind === 'settle') return !request.apply;
  if (request.kind === 'alerts' || request.kind === 'hints') return Object.keys(request).length === 1;
  if (request.kind === 'interest') return request.percent === undefined;
  return QUERIES.has(request.kind) || ('reason' in request && request.reason !== undefined);
}

function freeText(reading: Reading, from: number): string {
  const text = reading.line.slice(reading.tokens[from]?.start).trim();
  return from === reading.tokens.length - 1 && reading.tokens[from]?.shape === 'quoted' ? text.slice(1, -1) : text;
}

/** "Delete 41 and 42" must not void one IOU and give the other as the reason. */
function reasonAfter(reading: Reading, from: number | undefined): string | undefined {
  if (from === undefined) return undefined;
  const words = reading.tokens.slice(from);
  if (
    words.every(({ shape, text }) => shape !== 'word' || text === 'and') &&
    !words.some(({ shape }) => shape === 'quoted')
  ) {
    unclear();
  }
  // "Delete 4, and I paid 20 for the bus" has more in it than a reason.
  if (
    says(reading, 'delete', 'remove', 'cancel') &&
    words.some(({ shape }) => shape === 'number') &&
    says(reading, 'and', 'then', 'instead', 'paid', 'add')
  )
    reading.ask('doubt.strayWord', { word: freeText(reading, from) });
  // In "remove 20 from bob", the 20 is likelier an amount.
  if (
    has(words[0], 'currency') ||
    has(words[0], 'member') ||
    ['from', 'off', 'for', 'of'].includes(words[0]?.text ?? '')
  ) {
    if (reading.tokens[from - 1]?.shape === 'number') reading.ask();
  }
  reading.cost += words.length;
  return freeText(reading, from);
}

/** "Settled with bob", "bob and I are square", "everyone has paid up". */
function settledIntents(reading: Reading, resolver: PeopleResolver, request: Request & { kind: 'settled' }): Intent[] {
  const settled = {
    kind: 'settled',
    group: reading.group.name,
    when: request.day && String(dateOf(reading, request.day, 'past')),
  } as const;
  const others = request.others?.some(isGroup) ? undefined : request.others?.map((person) => resolver.known([person]));
  if (request.isClaim || !others) reading.ask();
  if (request.who.some(isGroup)) {
    const [one, ...more] = others ?? (request.who[0]?.kind === 'we' ? reading.context.conversation.spokenOf : []);
    if (others) return others.map((who) => ({ ...settled, who }));
    // "We" are the speaker and whoever was last spoken of, or else all of the group.
    const isPair = one && more.length === 0 && reading.either();
    return [isPair ? { ...settled, who: resolver.speaker, others: [one] } : settled];
  }
  const people = request.who.map((person) => resolver.known([person]));
  if (others) return people.map((who) => ({ ...settled, who, others: without(others, [who]) }));
  const [first, second, ...more] = people.toSorted((a, b) => Number(isSpeaker(b)) - Number(isSpeaker(a)));
  if (second && more.length === 0 && (request.isClaim || people.some(isSpeaker)))
    return [{ ...settled, who: first, others: [second] }];
  return people.map((who) => ({ ...settled, who }));
}
