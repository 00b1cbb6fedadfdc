import { setTimeout as sleep } from 'node:timers/promises';
import type { Store } from '../store/store.ts';
import { cataloguer } from './cards.ts';

const PAUSE_MS = 1000;
/** Past so many commits in a pause, the ledger has better use for the machine. A search catches up for itself. */
const BUSY = 100;

/** Keeps the catalogue up with the journal until it is stopped, so that a search finds little left to do. */
export async function followJournal(
  store: Store,
  signal: AbortSignal,
  onTrouble: (error: unknown) => void,
  pauseMs = PAUSE_MS,
): Promise<void> {
  let [seen, isBehind] = [0, false];
  while (!signal.aborted) {
    if (!isBehind) await sleep(pauseMs, undefined, { signal }).catch(() => {});
    try {
      const length = await store.catalogue.journalLength();
      const [isBusy, until] = [length - seen > BUSY, performance.now() + PAUSE_MS];
      seen = length;
      const mayGoOn = (): boolean => !signal.aborted && performance.now() < until;
      isBehind = !isBusy && !(await store.catalogue.catchUp(cataloguer, mayGoOn));
    } catch (error) {
      isBehind = false;
      onTrouble(error);
    }
  }
}
