import type { Amendment, Authored, Entry, EntryNumber, Iou } from './entry.ts';
import type { Lineage } from './lineage.ts';
import { add } from './pair.ts';
import type { AccountId, Share } from './shares.ts';

/** What each id stands for in another ledger. */
export interface IdMap {
  account(id: AccountId): AccountId;
  number(number: EntryNumber): EntryNumber;
  author(authored: Authored): Pick<Authored, 'by' | 'signed'>;
}

/** The same lineage under other ids. Two accounts that become one have their shares added. */
export function remapIds({ origin, edits, amendments }: Lineage, casting: IdMap): Lineage {
  const { account, number, author } = casting;
  function side(shares: readonly Share[]): Share[] {
    const weights = new Map<AccountId, bigint>();
    for (const share of shares) add(weights, account(share.account), share.weight);
    return [...weights].map(([account, weight]) => ({ account, weight }));
  }
  const iou = (old: Iou): Iou => ({
    ...old,
    ...author(old),
    number: number(old.number),
    origin: old.origin && number(old.origin),
    replaces: old.replaces && number(old.replaces),
    terms: { ...old.terms, debtors: side(old.terms.debtors), creditors: side(old.terms.creditors) },
  });
  const entry = (old: Entry): Entry =>
    old.kind === 'iou'
      ? iou(old)
      : {
          ...old,
          ...author(old),
          number: number(old.number),
          accounts: [account(old.accounts[0]), account(old.accounts[1])],
        };
  const amendment = (old: Amendment): Amendment => ({
    ...old,
    ...author(old),
    ...('entry' in old && { entry: number(old.entry) }),
    ...('accounts' in old && { accounts: old.accounts.map(account) }),
  });
  return { origin: entry(origin), edits: edits.map(iou), amendments: amendments.map(amendment) };
}
