import { quote } from '../ledger/refusal.ts';
import { addressOf, type Delivery } from '../notify/jobs.ts';
import { Queues } from '../store/queues.ts';
import { CHANNEL_NAMES } from './channels.ts';
import { SetupError } from './environment.ts';
import { withLedger } from './ledger.ts';
import type { Settings } from './settings.ts';

function withQueues(settings: Settings, work: (queues: Queues<Delivery>, names: readonly string[]) => Promise<void>) {
  return withLedger(settings, async ({ store }) => {
    const queues = new Queues<Delivery>(store.address, () => {});
    await work(queues, CHANNEL_NAMES).finally(() => queues.close());
  });
}

export function listJobs(settings: Settings): Promise<void> {
  return withQueues(settings, async (queues, names) => {
    for (const name of names) {
      const queue = queues.queue(name);
      const [waiting, delayed, failed] = await Promise.all([
        queue.getJobCountByTypes('waiting', 'prioritized', 'active'),
        queue.getDelayedCount(),
        queue.getFailed(),
      ]);
      console.log(`${name}: ${waiting} waiting, ${delayed} for later, ${failed.length} failed`);
      for (const { id, data, finishedOn = 0, failedReason } of failed.toReversed())
        console.log(`  ${id}  ${new Date(finishedOn).toISOString()}  ${addressOf(data)}  ${failedReason}`);
    }
  });
}

/** `which` holds ids, channels or "all". If one of them matches nothing, no job is touched. */
export function treatJobs(settings: Settings, action: 'retry' | 'drop', which: readonly string[]): Promise<void> {
  return withQueues(settings, async (queues, names) => {
    const failed = (await Promise.all(names.map((name) => queues.queue(name).getFailed()))).flat();
    const unknown = which.find(
      (each) => each !== 'all' && !names.includes(each) && !failed.some(({ id }) => id === each),
    );
    if (unknown !== undefined)
      throw new SetupError(`${quote(unknown)} is no failed job or channel. "yootles jobs" lists them.`);
    const chosen = failed.filter(({ id, name }) => which.some((each) => [id, name, 'all'].includes(each)));
    for (const job of chosen.toReversed())
      await (action === 'retry' ? job.retry('failed', { resetAttemptsMade: true }) : job.remove());
    console.log(
      action === 'retry' ? `Queued ${chosen.length} again, for a worker to send.` : `Dropped ${chosen.length}.`,
    );
  });
}
