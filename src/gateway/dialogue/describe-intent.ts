import { worth } from '../../language/arithmetic.ts';
import type { ParseContext } from '../../language/context.ts';
import type { Intent, IouIntent, Sum } from '../../language/intent.ts';
import { isSpeaker, peopleOf, type Someone, type Stake } from '../../language/people.ts';
import { toAmount } from '../../ledger/amount.ts';
import { BUILT_IN_CURRENCIES } from '../../ledger/currency.ts';
import { toPeriod } from '../../ledger/schedule.ts';
import { type Share, toShares } from '../../ledger/shares.ts';
import { EARLIEST, parseTime } from '../../ledger/time.ts';
import { day, excerpt, money, paragraph, type Reader } from '../../text/format.ts';
import { describeIou, percentage } from '../../text/ious.ts';
import { listOf, t } from '../../text/message.ts';
import type { Turn } from '../turn.ts';

/** Puts intents into words before they are carried out, when their people may not be in the ledger yet. */
export interface Describer {
  describe(intent: Intent): string;
  nameOf(who: Someone): string;
  sum(sum: Sum): string;
}

/** What the options of one question are written with. */
interface Setting {
  readonly base: Pick<Reader, 'locale' | 'zone' | 'now' | 'isRoom'>;
  readonly parseContext: ParseContext;
  /** What each IOU that an option is about says now. */
  readonly recorded: ReadonlyMap<number, string>;
  /** The options differ only in which repeats they reach. */
  readonly isOfReach: boolean;
}

const reachOf = (intent: Intent): 'all' | number | undefined =>
  intent.kind === 'iou' ? intent.replaces?.reach : intent.kind === 'repudiate' ? intent.reach : undefined;

export async function describerFor(turn: Turn, intents: readonly Intent[]): Promise<Describer> {
  const { formatter, parseContext } = turn;
  const numbers = intents.flatMap((intent) =>
    ['void', 'repudiate', 'revert', 'accept', 'stopRepeating'].includes(intent.kind) && 'iou' in intent
      ? (intent.iou ?? [])
      : [],
  );
  const recorded = numbers.map(async (number) => [number, await formatter.describe(await turn.entry(number))] as const);
  const isOfReach = new Set(intents.map(reachOf).filter((reach) => reach !== undefined)).size > 1;
  return describer({
    base: await formatter.reader(),
    parseContext,
    recorded: new Map(await Promise.all(recorded)),
    isOfReach,
  });
}

export function describer(setting: Setting): Describer {
  return {
    describe: (intent) => describe(intent, setting),
    nameOf: (who) => called(setting, who),
    sum: ({ amount, currency }) => money(readerOf(setting), toAmount(worth(amount)), currency),
  };
}

const called = ({ base }: Setting, who: Someone): string =>
  isSpeaker(who) && !base.isRoom
    ? t('you')
    : who.kind === 'new'
      ? t('intent.newPerson', { name: who.label })
      : who.label;

const itemOf = ({ iou }: { readonly iou?: number }): string => (iou === undefined ? 'the last one' : `#${iou}`);

function readerOf(setting: Setting, people: readonly Someone[] = []): Reader {
  const { base, parseContext } = setting;
  return {
    ...base,
    isReader: (index) => !base.isRoom && people[index]?.kind === 'speaker',
    labelOf: (index) => called(setting, people[index] as Someone),
    currency: (code) =>
      parseContext.currencies.find((each) => each.code === code) ??
      BUILT_IN_CURRENCIES.get(code) ?? { code, name: code, description: '', digits: 2, creator: 0 },
  };
}

function describe(intent: Intent, setting: Setting): string {
  const { parseContext, recorded, isOfReach } = setting;
  const reader = readerOf(setting);
  const name = (who: Someone): string => called(setting, who);
  const reach = isOfReach ? reachOf(intent) : undefined;
  if (reach !== undefined)
    return reach === 'all' ? t('intent.everyRepeat') : t('intent.repeatsFrom', { day: day(reader, reach) });
  const sum = ({ amount, currency }: Sum): string => money(reader, toAmount(worth(amount)), currency);
  const within = (group: string | undefined): string | false =>
    parseContext.groups.length > 1 && group !== undefined && `(in ${group})`;
  const home = ({ account }: Someone): string | false => within(account.split(':')[0]);
  switch (intent.kind) {
    case 'iou': {
      const told = paragraph(describeUnrecorded(intent, setting), within(intent.group));
      const from = typeof intent.replaces?.reach === 'number' && day(reader, intent.replaces.reach);
      return intent.replaces ? t('intent.change', { number: intent.replaces.number, from, iou: told }) : told;
    }
    case 'draft':
      return t('intent.draft', {
        kind: intent.draft.kind,
        reason: intent.draft.reason && excerpt(intent.draft.reason),
        payers: intent.draft.payers && peopleOf(intent.draft.payers).map(name),
      });
    case 'void':
    case 'repudiate':
    case 'revert':
    case 'accept':
    case 'stopRepeating':
      return t('intent.amend', { kind: intent.kind, number: intent.iou, iou: recorded.get(intent.iou ?? 0) });
    case 'balance':
      return paragraph(
        'The balance',
        intent.of && `of ${name(intent.of)}`,
        intent.with && `with ${listOf(intent.with.map(name))}`,
        intent.asOf && `before ${intent.asOf}`,
      );
    case 'history':
      return paragraph(
        'The history',
        intent.with && `with ${name(intent.with)}`,
        intent.start !== undefined && `from ${day(reader, intent.start)}`,
      );
    case 'add':
      return paragraph(
        t('intent.member', { kind: 'add', name: intent.people.map(({ label }) => label) }),
        within(intent.group),
      );
    case 'claim':
      return t('intent.claim', { label: intent.label });
    case 'currency':
      return t('intent.currency', { code: intent.text.toUpperCase() });
    case 'remove':
    case 'block':
    case 'unblock':
      return paragraph(t('intent.member', { kind: intent.kind, name: intent.who.label }), within(intent.group));
    case 'interest':
      return paragraph(
        intent.rate && percentage(toAmount(worth(intent.rate))),
        `interest with ${name(intent.other)}`,
        intent.when && `since ${intent.when}`,
        home(intent.me),
      );
    case 'trust':
      return paragraph(`Trust ${name(intent.other)} up to ${sum(intent)}`, home(intent.me));
    case 'route':
      return paragraph(`Route ${sum(intent)} to ${name(intent.other)}`, home(intent.me));
    case 'remind':
      return paragraph(`Remind ${listOf(intent.others.map(name)) || 'everyone who owes you'}`, home(intent.me));
    case 'merge':
      return paragraph(`Merge ${name(intent.old)} into ${name(intent.into)}`, home(intent.old));
    case 'settle':
      return intent.apply ? 'Rearrange the debts to match the plan' : 'The plan to settle up';
    case 'alerts':
      return (
        listOf(
          [
            intent.digest && `digest ${intent.digest}`,
            intent.quiet && `quiet hours ${intent.quiet}`,
            intent.channel && `alerts by ${intent.channel}`,
            intent.mute !== undefined && `alerts ${intent.mute ? 'off' : 'on'}`,
          ].flatMap((wish) => wish || []),
        ) || 'How your alerts are set'
      );
    case 'hints':
      return intent.on === undefined ? 'Whether hints are on' : `Turn hints ${intent.on ? 'on' : 'off'}`;
    case 'undo':
      return `Undo your last change to ${intent.iou === undefined ? 'the ledger' : `IOU #${intent.iou}`}`;
    case 'comment':
      return `Comment on #${intent.iou}: "${excerpt(intent.text)}"`;
    case 'uncomment':
      return `Delete your last comment on ${itemOf(intent)}`;
    case 'thread':
      return `The comments on #${intent.iou}`;
    case 'tag':
    case 'untag':
      return paragraph(intent.kind === 'tag' ? 'Tag' : 'Untag', itemOf(intent), ...intent.tags.map((tag) => `#${tag}`));
    case 'spending':
      return paragraph(
        intent.tag ? `Spending on #${intent.tag}` : 'Spending by tag',
        intent.start !== EARLIEST && `from ${day(reader, intent.start, parseContext.groups[0]?.zone)}`,
      );
    case 'search':
      return `Search for "${excerpt(intent.text)}"`;
    case 'propose':
      return paragraph(
        `Propose "${excerpt(intent.title)}"`,
        intent.price ? `at a price of ${sum(intent.price)}` : 'with no price',
        within(intent.group),
      );
    case 'rate': {
      const given = Object.entries(intent.opinion).filter(([, score]) => score !== 'none');
      if (given.length > 0) return `Rate ${itemOf(intent)}: ${given.map((each) => each.join(' ')).join(', ')}`;
      return `${Object.keys(intent.opinion).length > 0 ? 'Take back your rating of' : 'Rate'} ${itemOf(intent)}`;
    }
    case 'proposals':
      return `The open proposals, by ${intent.sort}`;
    case 'close':
      return `Close ${itemOf(intent)}`;
    default:
      return paragraph(
        intent.kind.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`),
        'text' in intent && intent.text,
        'iou' in intent && intent.iou !== undefined && `#${intent.iou}`,
      );
  }
}

function describeUnrecorded(intent: IouIntent, setting: Setting): string {
  const { base, parseContext } = setting;
  const { amount, currency, debtors, creditors, when, every, until, reason, payment } = intent;
  const zone =
    intent.replaces?.zone ?? parseContext.groups.find(({ name }) => name === intent.group)?.zone ?? base.zone;
  const people = peopleOf(debtors, creditors);
  const sharesOf = (stakes: readonly Stake[]): Share[] =>
    toShares(
      stakes.map(({ who, weight }) => ({
        account: people.findIndex(({ account }) => account === who.account),
        weight: worth(weight),
      })),
    );
  const schedule = {
    start: when === undefined ? base.now : parseTime(when, zone),
    zone,
    every: every && toPeriod(worth(String(every.count)), every.unit),
    until: until === undefined ? undefined : parseTime(until, zone),
  };
  const terms = {
    amount: toAmount(worth(amount)),
    currency,
    debtors: sharesOf(debtors),
    creditors: sharesOf(creditors),
    schedule,
  };
  return describeIou(readerOf(setting, people), { terms, typed: { reason, payment } });
}
