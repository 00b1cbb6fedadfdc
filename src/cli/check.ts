import { check as compare } from '../store/check.ts';
import { withLedger } from './ledger.ts';
import type { Settings } from './settings.ts';

const MAX_SHOWN = 50;

/** Says whether the ledger is as its journal makes it. */
export function check(settings: Settings): Promise<boolean> {
  return withLedger(settings, async ({ store }) => {
    const { commits, differences, unsettled } = await compare(store.redis);
    for (const difference of differences.slice(0, MAX_SHOWN)) console.log(difference);
    if (unsettled)
      console.log('The ledger kept changing, which may be all that these show. Check again when it is quiet.');
    else if (differences.length > 0)
      console.log('To rebuild these from the journal, run "yootles backup", and restore it into an empty ledger.');
    console.log(
      `Replayed ${commits} commits: ${differences.length === 0 ? 'everything matches the journal' : `${differences.length} keys differ`}.`,
    );
    return differences.length === 0;
  });
}
