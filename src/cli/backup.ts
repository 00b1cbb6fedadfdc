import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { Vault } from '../commands/vault.ts';
import { writeBackup } from '../store/backup/file.ts';
import { gather } from '../store/backup/gather.ts';
import type { QueuedJob } from '../store/backup/parts.ts';
import { Queues } from '../store/queues.ts';
import { CHANNEL_NAMES } from './channels.ts';
import { withLedger } from './ledger.ts';
import type { Settings } from './settings.ts';

export const secretFile = ({ dataFolder }: Settings): string => join(dataFolder, 'secret');
export const secretCheckOf = (vault: Vault): string => vault.sign('backup');

export function backup(settings: Settings, file: string): Promise<void> {
  return withLedger(settings, async ({ store, policy }) => {
    const secret = settings.secret ? undefined : (await readFile(secretFile(settings), 'utf8')).trim();
    const header = { at: new Date().toISOString(), secretCheck: secretCheckOf(policy.vault), secret };
    const queues = new Queues(store.address, () => {});
    async function* queued(): AsyncGenerator<QueuedJob[]> {
      for (const channel of CHANNEL_NAMES) {
        const jobs = await queues.queue(channel).getJobs(['active', 'delayed', 'waiting', 'prioritized'], 0, -1, true);
        // One that was sent as the list was being read is a gap in it.
        yield jobs.filter(Boolean).map(({ id, data }) => ['job', channel, id as string, data]);
      }
    }
    await writeBackup(file, header, gather(store.redis, queued)).finally(() => queues.close());
    console.log(
      secret
        ? `Wrote ${file}. It holds the secret that passwords are sealed under, so keep it as you would a password.`
        : `Wrote ${file}. It holds everyone's IOUs and addresses, but not YOOTLES_SECRET, which a restore needs too.`,
    );
  });
}
