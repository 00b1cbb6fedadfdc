// Drains an outbox of IOUs to a channel that does nothing, beside BullMQ adding and running as many empty jobs.
import { createNodeRedisClient, Queue, Worker } from 'bullmq';
import { createClient } from 'redis';
import { Dispatcher } from '../src/commands/dispatcher.ts';
import { Vault } from '../src/commands/vault.ts';
import { commands } from '../src/gateway/say.ts';
import { CONCURRENCY, Notifier } from '../src/notify/notifier.ts';
import { Store } from '../src/store/store.ts';
import { SECRET, startRedis } from './rig.js';
import { millisecondsUntil, printTable, quantile } from './timing.js';

const [ALERTS, PEOPLE, ROUNDS] = [3000, 1000, 3];

const { url } = await startRedis();
const store = new Store({ url }, () => Math.floor(Date.now() / 1000));
const policy = { zone: 'UTC', currency: 'usd', signup: 'open', reachable: ['null'], vault: new Vault(SECRET) };
const dispatcher = new Dispatcher({ store, policy, commands, onBug: console.error });
const call = (person, cmd, args) => dispatcher.call({ type: 'null', value: `p${person}`, app: 'bench' }, cmd, args);
async function inLots(count, work) {
  for (let start = 0; start < count; start += 50)
    await Promise.all(Array.from({ length: 50 }, (_, index) => work(start + index)));
}
await inLots(PEOPLE, (person) => call(person, 'reg', { username: `p${person}` }));

/** Calls `start` with a function for it to count with, and gives the rate up to the last count. */
async function rateOf(start) {
  let left = ALERTS;
  const counted = (done) => (count) => {
    left -= count;
    if (left <= 0) done();
  };
  const milliseconds = await millisecondsUntil(() => new Promise((done) => start(counted(done))));
  return (1000 * ALERTS) / milliseconds;
}

async function ours() {
  await inLots(ALERTS, (index) =>
    call(index % PEOPLE, 'owe', { amt: '5', from: `[p${(index + 1) % PEOPLE}]`, to: '[$INVOKER]', why: 'tea' }),
  );
  let notifier;
  const rate = await rateOf((count) => {
    const send = async (_, { text }) => void count(text.match(/recorded #/g).length);
    notifier = new Notifier({
      store,
      policy,
      channels: [{ name: 'null', maxLength: 4000, send }],
      onTrouble: console.error,
    });
  });
  await notifier.stop();
  return rate;
}

async function bare() {
  const options = {
    connection: createNodeRedisClient(createClient({ url, RESP: 2, commandOptions: { timeout: undefined } })),
    prefix: '{bare}',
  };
  const queue = new Queue('bare', options);
  let worker;
  const rate = await rateOf(async (count) => {
    worker = new Worker('bare', async () => void count(1), { ...options, concurrency: CONCURRENCY });
    for (let added = 0; added < ALERTS; added += 200)
      await queue.addBulk(
        Array.from({ length: 200 }, () => ({ name: 'bare', data: { added }, opts: { removeOnComplete: true } })),
      );
  });
  await Promise.all([worker.close(), queue.close()]);
  return rate;
}

const rates = [[], []];
for (let round = 0; round < ROUNDS; round++)
  for (const [index, run] of [bare, ours].entries()) rates[index].push(await run());
const [floor, rate] = rates.map((each) => quantile(each, 0.5));
printTable(
  ['one worker', 'a second', 'of the floor'],
  [
    ['bare BullMQ', floor, 1],
    ['alerts', rate, rate / floor],
  ],
);
process.exit();
