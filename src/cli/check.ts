import { type CheckReport, check as compare } from '../store/check.ts';
import { repair as mend } from '../store/repair.ts';
import { withLedger } from './ledger.ts';
import type { Settings } from './settings.ts';

const MAX_SHOWN = 50;

/** Says whether the ledger is as its journal makes it, after mending it if that is asked for. */
export function check(settings: Settings, { repair }: { repair?: boolean }): Promise<boolean> {
  return withLedger(settings, async ({ store }) => {
    const report = await compare(store.redis);
    const isSound = show(report);
    if (report.commits === 0)
      console.log('The journal is empty. If it should not be, check YOOTLES_DATA or REDIS_URL.');
    if (!repair || report.commits === 0) return isSound;
    // A repair that was cut short may have left sound views, and checkpoints that are not.
    if (!isSound) console.log('Repairing, and checking again.');
    await mend(store.redis, report);
    return isSound || show(await compare(store.redis));
  });
}

function show({ commits, differences, unsettled }: CheckReport): boolean {
  for (const difference of differences.slice(0, MAX_SHOWN)) console.log(difference);
  if (unsettled)
    console.log('The ledger kept changing, which may be all that these show. Check again when it is quiet.');
  console.log(
    `Replayed ${commits} commits: ${differences.length === 0 ? 'everything matches the journal' : `${differences.length} keys differ`}.`,
  );
  return differences.length === 0;
}
