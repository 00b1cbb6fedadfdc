// Memory, and the time to start.
import { execFileSync } from 'node:child_process';
import { setTimeout as sleep } from 'node:timers/promises';
import { moveIn, scratch, serve, started, startRedis } from './rig.js';
import { millisecondsUntil, printTable, quantile } from './timing.js';

const IOUS = 5000;

const redis = await startRedis();
const server = await serve(redis);
await sleep(3000);
const idle = Number(execFileSync('ps', ['-o', 'rss=', '-p', String(server.child.pid)])) / 1024;
await moveIn(server);

/** With the index for searches, without what expires by itself, and once the outbox is empty. */
async function keptBytes() {
  await server.call('alice', 'search', { text: 'lunch' });
  while ((await redis.send('XLEN', '{yootles}:outbox')) > 0) await sleep(100);
  for (const key of await redis.send('KEYS', '{yootles}:idem:*')) await redis.send('UNLINK', key);
  await sleep(1000);
  return Number(/used_memory:(\d+)/.exec(await redis.send('INFO', 'memory'))[1]);
}

async function bytesEach(cmd, fields) {
  const before = await keptBytes();
  for (let count = 0; count < IOUS; count += 50)
    await Promise.all(
      Array.from({ length: 50 }, (_, index) =>
        server.call('alice', cmd, { ...fields, idem: `${JSON.stringify(fields)} ${count + index}` }),
      ),
    );
  return ((await keptBytes()) - before) / IOUS;
}

async function firstReply() {
  let chat;
  const milliseconds = await millisecondsUntil(async () => {
    chat = await started(process.execPath, ['dist/yootles.js', 'chat'], { YOOTLES_DATA: scratch() }, /\[to alice\] #1/);
    chat.child.stdin.write('alice: bob owes me 12 for lunch\n');
    await chat.printed;
  });
  await chat.stop();
  return milliseconds;
}

const starts = [];
for (let round = 0; round < 7; round++) starts.push(await firstReply());
printTable(
  ['what', 'measured'],
  [
    ['`yootles chat` on an empty folder, to its first reply, ms', quantile(starts, 0.5)],
    ['an idle `serve`, resident MB', idle],
    [
      'bytes of Redis for an IOU between two, by `owe`',
      await bytesEach('owe', { grp: 'flat', amt: 12.5, from: 'bob', to: 'alice', why: 'lunch' }),
    ],
    [
      'the same by `say`, which keeps its text',
      await bytesEach('say', { room: 'flat', text: 'bob owes me 12.50 for lunch' }),
    ],
    ['an expense that four share, by `say`', await bytesEach('say', { room: 'flat', text: 'I paid 60 for dinner' })],
  ],
);
process.exit();
