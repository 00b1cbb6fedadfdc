import type { AccountId } from '../ledger/shares.ts';
import { keys } from './keys.ts';
import type { Credit } from './records.ts';
import type { UnitOfWork } from './unit-of-work.ts';

type Line = Omit<Credit, 'limit'>;

const fieldOf = ({ creditor, debtor, currency }: Line): string => `${creditor} ${debtor} ${currency}`;

/** Credit limits. Each is kept under both of its accounts. */
export class CreditLines {
  readonly #draft: UnitOfWork;

  constructor(draft: UnitOfWork) {
    this.#draft = draft;
  }

  /** A decimal. Unlike `of`, reading it guards the commit against a change to it. */
  async limit(line: Line): Promise<string> {
    return (await this.#draft.field(keys.credit(line.debtor), fieldOf(line))) ?? '0';
  }

  /** Those that an account has given or been given. */
  async of(account: AccountId): Promise<Credit[]> {
    return [...(await this.#draft.hash(keys.credit(account)))].map(([field, limit]) => {
      const [creditor, debtor, currency = ''] = field.split(' ');
      return { creditor: Number(creditor), debtor: Number(debtor), currency, limit };
    });
  }

  put(credit: Credit): void {
    for (const account of [credit.creditor, credit.debtor]) {
      this.#draft.changes.setField(
        keys.credit(account),
        fieldOf(credit),
        credit.limit === '0' ? undefined : credit.limit,
      );
    }
  }
}
