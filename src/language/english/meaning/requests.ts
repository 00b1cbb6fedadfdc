import type { Intent, Revision, Sum } from '../../intent.ts';
import { has } from '../syntax/tokens.ts';
import type { Change, Money, People, Request } from '../syntax/tree.ts';
import { wordSet } from '../words/word-set.ts';
import { boardIntentOf } from './board.ts';
import { boundsOf, dateOf } from './dates.ts';
import { arithmeticOf, combine, currencyFor, sumOf } from './money.ts';
import { distinct, isGroup, membersNamed, newcomer, PeopleResolver } from './people.ts';
import { type Reading, says, unclear } from './reading.ts';
import { iousIn } from './story.ts';

const QUERIES = wordSet('balance history show members groups help greeting thanks web export import');
/** A proposal is a question already. */
const BOARD_QUERIES = wordSet('thread spending search proposals propose');

/** What a sentence that is not a story asks for. */
export function intentsOf(reading: Reading, request: Request): Intent[] {
  const resolver = new PeopleResolver(reading);
  const { name: group } = reading.group;
  const text = (from: number | undefined): string | undefined => (from === undefined ? from : freeText(reading, from));
  const known = (people: People) => {
    const who = resolver.one(people);
    return who.kind === 'new' ? unclear(`I don't know anyone called ${who.label}.`) : who;
  };
  const sum = (money: Money): Sum => {
    const stated = sumOf(reading, money);
    return { ...stated, currency: stated.currency ?? reading.group.currency };
  };

  if (reading.tokens.at(-1)?.text === '?' && !mayBeAsked(request) && !says(reading, 'can', 'could', 'would')) unclear();

  switch (request.kind) {
    case 'number':
    case 'yes':
    case 'no':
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
    case 'repudiate':
      return [{ kind: request.kind, iou: request.iou, reason: reasonAfter(reading, request.reason) }];
    case 'change':
      if (request.unsure) reading.ask();
      return [{ kind: 'change', iou: request.iou, revision: revisionOf(reading, request.change) }];
    case 'settle':
      return [{ ...request, group }];
    case 'settled':
      return request.people.map((person) => ({ kind: 'settled', group, me: resolver.speaker, other: known([person]) }));
    case 'add': {
      if (request.address && request.people.length > 1) unclear('Add one person at a time when you give an address.');
      const address = request.address && resolver.one([{ kind: 'address', token: request.address }]).account;
      const people = request.people.flatMap((person) =>
        // A name that is known from another of the speaker's groups is new to this one.
        person.kind === 'member' && membersNamed(reading.group, person.name).length === 0
          ? [newcomer(reading.group, person.name)]
          : resolver.all([person]),
      );
      return distinct(people).map((who) => ({ kind: 'add', group, who, address }));
    }
    case 'remove':
    case 'block':
    case 'unblock':
      return request.people.map((person) => ({
        kind: request.kind,
        group,
        who: request.kind === 'remove' ? known([person]) : resolver.one([person]),
      }));
    case 'remind': {
      const others = request.people.some(isGroup) ? [] : request.people.map((person) => known([person]));
      if (others.some(({ kind }) => kind === 'speaker')) unclear('I can only remind others of what they owe you.');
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
    case 'newCurrency':
    case 'newGroup':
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
    unclear(
      words.some(({ shape }) => shape === 'number')
        ? 'One at a time, please, or each on a line of its own.'
        : undefined,
    );
  }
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

function revisionOf(reading: Reading, change: Change): Revision {
  switch (change.kind) {
    case 'amount':
      return { sum: sumOf(reading, change.money) };
    case 'reason':
      return { reason: freeText(reading, change.from) };
    case 'date':
      return { when: String(dateOf(reading, change.day, 'past')) };
    case 'story': {
      if (!change.phrases.some(({ kind }) => kind === 'act' || kind === 'party')) unclear();
      const [whole, ...more] = iousIn(reading, change);
      return more.length === 0 ? { whole } : unclear('One IOU can be changed into only one other.');
    }
  }
}
