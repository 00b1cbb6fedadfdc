import { writeFile } from 'node:fs/promises';
import { type Delivery, optionsFor } from '../notify/jobs.ts';
import { type Header, partsIn, replaceFile, verifyBackup } from '../store/backup/file.ts';
import { BackupError, type QueuedJob } from '../store/backup/parts.ts';
import { rebuild } from '../store/backup/rebuild.ts';
import { Queues } from '../store/queues.ts';
import { inChunks } from '../store/staging.ts';
import type { Store } from '../store/store.ts';
import { secretCheckOf, secretFile } from './backup.ts';
import { connect } from './ledger.ts';
import type { Settings } from './settings.ts';

export async function restore(settings: Settings, file: string, { newSecret }: { newSecret?: boolean }): Promise<void> {
  const header = await verifyBackup(file);
  const adopted = settings.secret ? undefined : header.secret;
  // The store is not opened, because what a restore left unfinished cannot be.
  const { store, policy, close } = await connect(settings, () => {}, console.error);
  try {
    if (!adopted && !newSecret && secretCheckOf(policy.vault) !== header.secretCheck) throw wrongSecret(file, header);
    await store.redis.attempted;
    await rebuild(store.redis, partsIn(file), async (jobs) => {
      if (adopted)
        await replaceFile(secretFile(settings), (draft) => writeFile(draft, adopted, { mode: 0o600, flush: true }));
      await enqueue(store, jobs);
    });
    await store.redis.replicated();
    console.log(`Restored the ledger as it was at ${header.at}. Restart any process that is running on it.`);
  } finally {
    await close();
  }
}

function wrongSecret(file: string, { secret }: Header): BackupError {
  const mend = secret ? `, which "gunzip -c ${file} | head -1" shows` : '. If that is lost, add --new-secret';
  return new BackupError(`Set YOOTLES_SECRET to the secret that the backup was made under${mend}.`);
}

async function enqueue({ address }: Store, jobs: readonly QueuedJob[]): Promise<void> {
  const queues = new Queues<Delivery>(address, () => {});
  try {
    for (const name of new Set(jobs.map(([, channel]) => channel))) {
      const its = jobs
        .filter(([, channel]) => channel === name)
        .map(([, , id, data]) => ({ id, data: data as Delivery, options: optionsFor(data as Delivery) }));
      for (const chunk of inChunks(its)) await queues.add(name, chunk);
    }
  } finally {
    await queues.close();
  }
}
