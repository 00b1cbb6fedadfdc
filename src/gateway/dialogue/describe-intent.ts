import type { ParseContext } from '../../language/context.ts';
import type { Choice, Intent, IouIntent, Someone, Stake, Sum, Understanding } from '../../language/intent.ts';
import { toAmount } from '../../ledger/amount.ts';
import { evaluate } from '../../ledger/arithmetic.ts';
import type { Currency } from '../../ledger/currency.ts';
import { toPeriod } from '../../ledger/schedule.ts';
import { type Share, toShares } from '../../ledger/shares.ts';
import { EARLIEST, parseTime } from '../../ledger/time.ts';
import { capitalised, day, excerpt, listOf, money, paragraph, type Reader } from '../../text/format.ts';
import { describeIou, percentage } from '../../text/ious.ts';

/** A reader who has no accounts in view yet: a question is about people who may not be in the ledger. */
export type Asked = Pick<Reader, 'locale' | 'zone' | 'now'> & { currency(code: string): Currency | undefined };

/** Numbered, since a number is the one answer that no provider reserves. */
export function question(
  { options, doubt, line }: Choice,
  asked: Asked,
  parseContext: ParseContext,
  quoteLine: boolean,
): string {
  const lines = options.map(
    ({ intents }, index) =>
      `${index + 1}. ${capitalised(intents.map((intent) => describe(intent, asked, parseContext)).join('; '))}`,
  );
  const ask = options.length > 1 ? 'Which do you mean?' : 'Is this right?';
  return [
    paragraph(quoteLine && `About "${excerpt(line)}":`, doubt, !doubt?.endsWith('?') && ask),
    ...lines,
    `${options.length + 1}. ${options.length > 1 ? 'None of these' : 'No'}`,
    'Reply with a number.',
  ].join('\n');
}

/** How a message that is still being typed would be read. */
export function preview(understood: Understanding, asked: Asked, parseContext: ParseContext): string {
  if (understood.kind !== 'lines') return understood.kind === 'unclear' ? 'Not clear yet.' : 'An answer to a question.';
  const lines = understood.choices.map(({ options, doubt }) => {
    const readings = options.map(({ intents }) =>
      intents.map((intent) => describe(intent, asked, parseContext)).join('; '),
    );
    const lead = options.length > 1 || doubt !== undefined ? 'I would ask if you mean: ' : '';
    return `${lead}${readings.join(', or ').replace(/^\p{Ll}/u, (letter) => (lead ? letter : letter.toUpperCase()))}.`;
  });
  return lines.join('\n');
}

const called = ({ kind, label }: Someone): string =>
  kind === 'speaker' ? 'you' : kind === 'new' ? `${label} (new)` : label;

const itemOf = ({ iou }: { readonly iou?: number }): string => (iou === undefined ? 'the last one' : `#${iou}`);

function readerOf(asked: Asked, people: readonly Someone[] = []): Reader {
  return {
    ...asked,
    isReader: (index) => people[index]?.kind === 'speaker',
    labelOf: (index) => called(people[index] as Someone),
    currency: (code) => asked.currency(code) ?? { code, name: code, description: '', digits: 2, creator: 0 },
  };
}

function describe(intent: Intent, asked: Asked, parseContext: ParseContext): string {
  const reader = readerOf(asked);
  const sum = ({ amount, currency }: Sum): string => money(reader, toAmount(evaluate(amount)), currency);
  const within = (group: string | undefined): string | false =>
    parseContext.groups.length > 1 && group !== undefined && `(in ${group})`;
  const home = ({ account }: Someone): string | false => within(account.split(':')[0]);
  switch (intent.kind) {
    case 'iou':
      return paragraph(describeUnrecorded(intent, asked, parseContext), within(intent.group));
    case 'change':
    case 'repudiate': {
      const { reach } = intent;
      if (reach !== undefined)
        return reach === 'all' ? 'Every repeat, past ones too' : `Those from ${day(reader, reach)} on`;
      const { whole, sum: amount, when } = intent.kind === 'change' ? intent.revision : {};
      const target = whole
        ? describeUnrecorded(whole, asked, parseContext)
        : (when ?? paragraph(amount?.amount, amount?.currency));
      return paragraph(
        intent.kind === 'change' ? 'Change' : 'Repudiate',
        intent.iou !== undefined && `#${intent.iou}`,
        target && `to ${target}`,
      );
    }
    case 'balance':
      return paragraph(
        'The balance',
        intent.of && `of ${called(intent.of)}`,
        intent.with && `with ${listOf(intent.with.map(called))}`,
        intent.asOf && `before ${intent.asOf}`,
      );
    case 'history':
      return paragraph(
        'The history',
        intent.with && `with ${called(intent.with)}`,
        intent.start !== undefined && `from ${day(reader, intent.start)}`,
      );
    case 'settled':
      return paragraph(`You settled with ${called(intent.other)}`, home(intent.me));
    case 'add':
    case 'remove':
    case 'block':
    case 'unblock':
      return paragraph(intent.kind[0]?.toUpperCase() + intent.kind.slice(1), called(intent.who), within(intent.group));
    case 'interest':
      return paragraph(
        intent.rate && percentage(toAmount(evaluate(intent.rate))),
        `interest with ${called(intent.other)}`,
        intent.when && `since ${intent.when}`,
        home(intent.me),
      );
    case 'trust':
      return paragraph(`Trust ${called(intent.other)} up to ${sum(intent)}`, home(intent.me));
    case 'route':
      return paragraph(`Route ${sum(intent)} to ${called(intent.other)}`, home(intent.me));
    case 'remind':
      return paragraph(`Remind ${listOf(intent.others.map(called)) || 'everyone who owes you'}`, home(intent.me));
    case 'merge':
      return paragraph(`Merge ${called(intent.old)} into ${called(intent.into)}`, home(intent.old));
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
    case 'void':
      return paragraph('Delete', intent.iou !== undefined && `IOU #${intent.iou}`);
    default:
      return paragraph(
        intent.kind.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`),
        'text' in intent && intent.text,
        'iou' in intent && intent.iou !== undefined && `#${intent.iou}`,
      );
  }
}

function describeUnrecorded(intent: IouIntent, asked: Asked, { groups }: ParseContext): string {
  const { amount, currency, debtors, creditors, when, every, until, reason, payment } = intent;
  const zone = groups.find(({ name }) => name === intent.group)?.zone ?? asked.zone;
  const people = [...new Map([...debtors, ...creditors].map(({ who }) => [who.account, who])).values()];
  const sharesOf = (stakes: readonly Stake[]): Share[] =>
    toShares(
      stakes.map(({ who, weight }) => ({
        account: people.findIndex(({ account }) => account === who.account),
        weight: evaluate(weight),
      })),
    );
  const schedule = {
    start: when === undefined ? asked.now : parseTime(when, zone),
    zone,
    every: every && toPeriod(evaluate(String(every.count)), every.unit),
    until: until === undefined ? undefined : parseTime(until, zone),
  };
  const terms = {
    amount: toAmount(evaluate(amount)),
    currency,
    debtors: sharesOf(debtors),
    creditors: sharesOf(creditors),
    schedule,
  };
  return describeIou(readerOf(asked, people), { terms, typed: { reason, payment } });
}
