import { type Vault, WrongSecret } from '../commands/vault.ts';
import type { Connection } from '../store/connection.ts';
import { sampleUsers } from '../store/sample.ts';

const SAMPLE = 20;
const WARNING =
  'YOOTLES_SECRET is not the secret that this ledger was kept under. Passwords and links no longer work, and a message ' +
  'from before the change is recorded twice if its provider sends it again. Put the old secret back.';

/** Returns a warning if the secret opens none of the passwords in a sample of users. */
export async function secretRisks(redis: Connection, vault: Vault): Promise<string[]> {
  const sealed = (await sampleUsers(redis, SAMPLE)).flatMap(({ password }) => password ?? []);
  return sealed.length === 0 || sealed.some((password) => opens(vault, password)) ? [] : [WARNING];
}

function opens(vault: Vault, sealed: string): boolean {
  try {
    vault.open(sealed);
    return true;
  } catch (error) {
    if (error instanceof WrongSecret) return false;
    throw error;
  }
}
