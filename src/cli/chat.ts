import { mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { TerminalRoom } from '../../bots/terminal/room.ts';
import { Dispatcher } from '../commands/dispatcher.ts';
import { Gateway } from '../gateway/gateway.ts';
import { commands } from '../gateway/say.ts';
import { Notifier } from '../notify/notifier.ts';
import { onStopSignal, openChannels, withLedger } from './ledger.ts';
import type { Settings } from './settings.ts';

/** An alert that takes longer is still shown when it comes, now or in the next chat. */
const ALERT_WAIT_MS = 3000;
const POLL_MS = 4;

export function chat(settings: Settings): Promise<boolean> {
  return withLedger(settings, async (ledger) => {
    const { store, policy, stopping } = ledger;
    await mkdir(settings.dataFolder, { recursive: true, mode: 0o700 });
    const speaker = process.env.USER || process.env.USERNAME || 'guest';
    const room = new TerminalRoom({
      input: process.stdin,
      output: process.stdout,
      historyFile: join(settings.dataFolder, 'chat-history'),
      speaker,
    });
    const gateway = new Gateway({
      dispatcher: new Dispatcher({ store, policy, commands, onBug: console.error }),
      store,
      policy,
      onTrouble: console.error,
    });
    const notifier = new Notifier({
      store,
      policy,
      channels: [room, ...(await openChannels(settings, ledger))],
      gapSeconds: settings.gapSeconds,
      onTrouble: () => {},
    });

    async function alertsDelivered(): Promise<void> {
      let waiting = true;
      const caughtUp = async (): Promise<void> => {
        while (waiting && !(await notifier.hasCaughtUp(room.name).catch(() => true))) await sleep(POLL_MS);
      };
      await Promise.race([caughtUp(), sleep(ALERT_WAIT_MS, undefined, { ref: false })]);
      waiting = false;
    }

    onStopSignal(() => {
      stopping();
      room.close();
    });
    try {
      return await room.run(gateway, alertsDelivered);
    } finally {
      await notifier.stop();
    }
  });
}
