import { risksOf } from '../store/durability.ts';
import { openChannels, withLedger } from './ledger.ts';
import type { Settings } from './settings.ts';

/** Tries Redis and each configured provider, and says whether all is well. It sends nothing to anyone. */
export function doctor(settings: Settings): Promise<boolean> {
  return withLedger(settings, async (ledger) => {
    const trials = [
      { name: 'redis', diagnose: () => ledger.store.probe().then(() => 'It takes writes.') },
      ...(await openChannels(settings, ledger)),
    ];
    const outcomes = await Promise.allSettled(trials.map(({ diagnose }) => diagnose?.()));
    for (const [index, outcome] of outcomes.entries()) {
      const [verdict, news] =
        outcome.status === 'fulfilled' ? ['ok  ', outcome.value] : ['FAIL', outcome.reason.message];
      console.log(`${verdict} ${trials[index]?.name}: ${news}`);
    }
    for (const risk of await risksOf(ledger.store.redis)) console.log(`warn redis: ${risk}`);
    if (trials.length === 1) console.log('No channel is set up. docs/channels.md says how.');
    return outcomes.every(({ status }) => status === 'fulfilled');
  });
}
