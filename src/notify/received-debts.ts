import type { Context } from '../commands/context.ts';
import { loadImportLineages, MAX_UNDONE } from '../commands/import-record.ts';
import { outstanding } from '../commands/outstanding.ts';
import { endsOf, plural } from '../commands/wire.ts';
import { LedgerFormatter } from '../gateway/ledger-formatter.ts';
import type { Debt } from '../ledger/debts.ts';
import type { GroupId, UserId } from '../ledger/entry.ts';
import { liveFlows } from '../ledger/flow.ts';
import { standingOf } from '../ledger/lineage.ts';
import type { GivenAccount, Import } from '../store/records.ts';
import { netSummary, whoOwesWhom } from '../text/debts.ts';
import { capitalised, day, paragraph, titled } from '../text/format.ts';
import { t } from '../text/message.ts';
import type { AlertItem } from './alert-items.ts';
import { debtsOver } from './debts-over.ts';

// The alerts about many debts that come at once: with an account that someone is given, or with an import.

/** Returns what some pairs will owe once the group's last-dated IOU has fallen due, if that is still to come. */
async function laterBalance(context: Context, group: GroupId, isWanted: (debt: Debt) => boolean): Promise<string> {
  const last = await context.transaction.lastDate({ group });
  if (last <= context.now) return '';
  const formatter = new LedgerFormatter(context);
  const own = await context.access.ownIds();
  const debts = (await outstanding(context, [group], last)).shown.filter(
    (debt) => isWanted(debt) && (own.has(debt.from) || own.has(debt.to)),
  );
  const reader = await formatter.reader(endsOf(debts), debts);
  return debts.length > 0 ? t('alert.later', { day: day(reader, last), debts: whoOwesWhom(reader, debts) }) : '';
}

/** Someone who has never answered gets one message in all, so it waits until there is money to tell of. */
export async function ofGivenAccount(context: Context, { by, account: id }: GivenAccount): Promise<AlertItem[]> {
  const { directory, access, caller, now } = context;
  const account = await directory.account(id);
  const isIts = ({ from, to }: Debt): boolean => from === id || to === id;
  const debts = (await outstanding(context, [account.group])).shown.filter(isIts);
  const later = await laterBalance(context, account.group, isIts);
  const { aliases } = await context.find.invoker();
  const isInvited = aliases.some(({ value, status }) => value === caller.value && status === 'invited');
  if (!access.owns(account) || (isInvited && debts.length === 0 && later === '')) return [];
  const formatter = new LedgerFormatter(context);
  const sentence = async (): Promise<string> =>
    t('alert.given', {
      giver: capitalised(await formatter.nameOfUser(by, [id])),
      label: titled(account.label),
      group: (await directory.group(account.group)).name,
      balance: paragraph(debts.length > 0 && netSummary(await formatter.reader([id], debts), id, debts), later),
      isOffered: access.grantOn(account).givenBy !== undefined,
    });
  return [{ at: now, refusable: false, pairs: [], sentence }];
}

/** Returns the reader's part of an import, up to its last date. One that is too large to read gives nothing. */
async function partOfImport(context: Context, record: Import): Promise<string> {
  const { transaction, now } = context;
  if (record.count > MAX_UNDONE) return '';
  const through = Math.max(now, await transaction.lastDate({ group: record.group }));
  const flows = (await loadImportLineages(context, record)).flatMap((each) => liveFlows(standingOf(each)));
  const formatter = new LedgerFormatter(context);
  const stretches = flows.map((flow) => ({ flow, from: -Infinity, through }));
  const debts = await formatter.concerning(await debtsOver(context, stretches));
  const reader = await formatter.reader(endsOf(debts), debts);
  return debts.length > 0 ? t('alert.partOfImport', { debts: whoOwesWhom(reader, debts) }) : '';
}

export async function ofImport(
  context: Context,
  by: UserId | undefined,
  { id, undone }: Pick<Import, 'id' | 'undone'>,
): Promise<AlertItem[]> {
  const { transaction, directory, now } = context;
  const formatter = new LedgerFormatter(context);
  const record = await transaction.imports.get(id);
  const { group, first, count, rows, accounts } = record;
  const pairs = (await transaction.sheet(group)).flatMap(({ pair: [from, to] }) =>
    accounts.includes(from) && accounts.includes(to) ? { from, to } : [],
  );
  async function sentence(): Promise<string> {
    const actor = capitalised(await formatter.nameOfUser(by as UserId, accounts));
    const what = `${plural(rows, 'IOU')} (#${first}${count > 1 ? `-#${first + count - 1}` : ''})`;
    const { name } = await directory.group(group);
    return undone
      ? `${actor} took back the import of ${what} into ${name}.`
      : paragraph(
          t('alert.imported', { actor, what, group: name, first }),
          await partOfImport(context, record),
          await laterBalance(context, group, ({ from, to }) => accounts.includes(from) && accounts.includes(to)),
        );
  }
  return [{ at: now, refusable: false, pairs: await formatter.concerning(pairs), sentence }];
}
