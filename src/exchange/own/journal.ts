import { type Amount, toDecimal } from '../../ledger/amount.ts';
import type { EntryNumber } from '../../ledger/entry.ts';
import { add } from '../../ledger/pair.ts';
import { Refusal } from '../../ledger/refusal.ts';
import type { AccountId, Atom } from '../../ledger/shares.ts';
import type { Time } from '../../ledger/time.ts';
import type { Book, WriteOptions } from '../book.ts';
import { MAX_INSTALMENTS, withCommas } from '../limits.ts';
import { mapPaced, remembering } from '../pace.ts';
import { fullName } from '../people.ts';
import { tidy } from '../text.ts';
import { countInstalments, eachInstalment, interestIn, liveIn } from './dues.ts';
import { wallClockIn } from './wall-clock.ts';

interface Transaction {
  readonly when: Time;
  /** Interest has none. */
  readonly entry?: EntryNumber;
  readonly currency: string;
  readonly nets: Map<AccountId, Amount>;
}

/** A long reason is repeated with every repeat, and the whole must fit in a string. */
const MAX_DESCRIPTION_LENGTH = 200;

/** A `;` would begin a comment and its tags, and a `|` a note. The code in front rules out a status or another code. */
const description = (reason: string): string =>
  [...tidy(reason)].slice(0, MAX_DESCRIPTION_LENGTH).join('').replaceAll(';', ',').replaceAll('|', '/');

const commodity = (code: string): string => (/^[a-z]+$/.test(code) ? code.toUpperCase() : `"${code}"`);

function post({ nets }: Transaction, { from, to }: Pick<Atom, 'from' | 'to'>, amount: Amount): void {
  add(nets, from, -amount);
  add(nets, to, amount);
}

async function transactionsOf({ lineages }: Book, { now, breathe }: WriteOptions): Promise<Transaction[]> {
  const live = await liveIn(lineages, breathe);
  const fits = (await countInstalments(live.flows, now, breathe)) <= MAX_INSTALMENTS;
  const interest = fits && (await interestIn(live, now, breathe));
  if (!interest) {
    throw new Refusal(
      'tooLarge',
      `Written out, the repeats come to more than ${withCommas(MAX_INSTALMENTS)} shares. Export as json or csv instead.`,
    );
  }
  const repeats = new Map<string, Transaction>();
  await eachInstalment(live.flows, now, breathe, (flow, when, amount) => {
    const { entry, currency } = flow;
    const transaction = repeats.get(`${entry} ${when}`) ?? { when, entry, currency, nets: new Map() };
    repeats.set(`${entry} ${when}`, transaction);
    post(transaction, flow, amount);
  });
  const accruals = await mapPaced(interest, breathe, (due) => {
    const transaction = { when: due.when, currency: due.currency, nets: new Map() };
    post(transaction, due, due.amount);
    return transaction;
  });
  return [...accruals, ...repeats.values()].sort((a, b) => a.when - b.when);
}

/** For hledger and ledger. */
export async function writeJournal(book: Book, options: WriteOptions): Promise<string> {
  const accounts = book.people.map(fullName);
  const clockAt = wallClockIn(options.zone);
  const entries = new Map(
    book.lineages.flatMap(({ origin, edits }) => [origin, ...edits].map((each) => [each.number, each])),
  );
  const headingOf = remembering((number: EntryNumber | undefined): string => {
    const entry = entries.get(number ?? 0);
    return entry?.kind === 'iou' ? `(${number}) ${description(entry.typed.reason)}`.trimEnd() : 'Interest';
  });

  const transactions = await transactionsOf(book, options);
  const paragraphs = await mapPaced(transactions, options.breathe, ({ when, entry, currency, nets }) => {
    const postings = [...nets]
      .filter(([, amount]) => amount !== 0n)
      .map(([account, amount]) => `    ${accounts[account]}  ${toDecimal(amount)} ${commodity(currency)}\n`);
    return postings.length === 0 ? '' : `\n${clockAt(when).day} ${headingOf(entry)}\n${postings.join('')}`;
  });
  return `; From Yootles, up to ${clockAt(options.now).day}. A positive balance is owed to the account.\n${paragraphs.join('')}`;
}
