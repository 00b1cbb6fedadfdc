import { setTimeout as sleep } from 'node:timers/promises';

const LARGE_BYTES = 65_536;
/** A call to the ledger waits for Redis several times, so one turn of the event loop would not see it through. */
const PAUSE_MS = 15;

/** The ledger shares this thread, and gets it for a moment between the steps of reading a large body. */
export async function giveWay({ length }: Uint8Array): Promise<void> {
  if (length > LARGE_BYTES) await sleep(PAUSE_MS);
}
