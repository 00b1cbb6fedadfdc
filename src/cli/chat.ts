import { mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { FastifyInstance } from 'fastify';
import { TerminalRoom } from '../../bots/terminal/room.ts';
import type { Policy } from '../commands/context.ts';
import { Dispatcher } from '../commands/dispatcher.ts';
import { Gateway } from '../gateway/gateway.ts';
import { commands } from '../gateway/say.ts';
import type { Notifier } from '../notify/notifier.ts';
import type { Trainer } from '../predict/trainer.ts';
import { onStopSignal, openChannels, withLedger } from './ledger.ts';
import type { Settings } from './settings.ts';

/** An alert that takes longer is still shown when it comes, now or in the next chat. */
const ALERT_WAIT_MS = 3000;
const POLL_MS = 4;
const WORKERS_DELAY_MS = 300;

export function chat(settings: Settings, isDirect = false): Promise<boolean> {
  return withLedger(settings, async (ledger) => {
    const { store, stopping } = ledger;
    let site: Promise<FastifyInstance> | undefined;
    /** Someone who is trying Yootles out has no server running, so the chat serves the page until it is closed. */
    async function ownSite(): Promise<string> {
      site ??= import('./web.ts').then(async ({ createWebServer }) => {
        const server = createWebServer({ settings, store, policy, dispatcher }, console.error);
        await server.listen({ host: '127.0.0.1', port: 0 });
        return server;
      });
      return (await site).listeningOrigin;
    }
    const servesItself = process.stdin.isTTY && settings.publicUrl === undefined;
    const policy: Policy = servesItself ? { ...ledger.policy, siteUrl: ownSite } : ledger.policy;
    const dispatcher: Dispatcher = new Dispatcher({ store, policy, commands, onBug: console.error });
    await mkdir(settings.dataFolder, { recursive: true, mode: 0o700 });
    const room = new TerminalRoom({
      input: process.stdin,
      output: process.stdout,
      historyFile: join(settings.dataFolder, 'chat-history'),
      speaker: settings.login,
      isDirect,
    });
    const gateway = new Gateway({
      dispatcher,
      store,
      policy,
      onTrouble: console.error,
    });
    const channels = [room, ...(await openChannels(settings, ledger))];
    let workers: Promise<{ notifier: Notifier; trainer: Trainer }> | undefined;
    /** BullMQ is slow to load, and a first reply that is piped in need not wait for it. */
    function startedWorkers(): Promise<{ notifier: Notifier; trainer: Trainer }> {
      const onTrouble = (): void => {};
      workers ??= Promise.all([import('../notify/notifier.ts'), import('./training.ts')]).then(
        ([{ Notifier }, { startTrainer }]) => ({
          notifier: new Notifier({ store, policy, channels, gapSeconds: settings.gapSeconds, onTrouble }),
          trainer: startTrainer(store, onTrouble),
        }),
      );
      return workers;
    }
    const start = setTimeout(startedWorkers, WORKERS_DELAY_MS);

    /** Lines that are piped in come far faster than people's, and should get the same alerts and hints. */
    async function caughtUp(): Promise<void> {
      const { notifier, trainer } = await startedWorkers();
      const isDone = async (): Promise<boolean> => (await notifier.hasCaughtUp(room.name)) && trainer.hasCaughtUp();
      let waiting = true;
      const polling = async (): Promise<void> => {
        while (waiting && !(await isDone().catch(() => true))) await sleep(POLL_MS);
      };
      await Promise.race([polling(), sleep(ALERT_WAIT_MS, undefined, { ref: false })]);
      waiting = false;
    }

    onStopSignal(() => {
      stopping();
      room.close();
    });
    try {
      return await room.run(gateway, caughtUp);
    } finally {
      clearTimeout(start);
      const { notifier, trainer } = (await workers) ?? {};
      await Promise.all([notifier?.stop(), trainer?.stop(), site?.then((server) => server.close())]);
    }
  });
}
