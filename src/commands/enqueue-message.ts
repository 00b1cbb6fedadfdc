import type { SealedMessage } from '../store/records.ts';
import type { Transaction } from '../store/transaction.ts';
import type { Vault } from './vault.ts';

/** Sends a message once the transaction has committed. It waits sealed, since it may hold a code or a password. */
export function enqueueMessage<Content extends { kind: string; subject: string; text: string }>(
  transaction: Transaction,
  vault: Vault,
  to: Omit<SealedMessage, 'sealed'>,
  content: Content,
): void {
  transaction.post({ letter: { ...to, sealed: vault.seal(JSON.stringify(content)) } });
}
