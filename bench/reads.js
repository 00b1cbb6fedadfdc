// Imports a million IOUs, timing that too, and then reads from them.
import { setTimeout as sleep } from 'node:timers/promises';
import { serve, startRedis } from './rig.js';
import { millisecondsUntil, printTable, quantile } from './timing.js';

const READS = 1000;
const LARGE = Number(process.env.IOUS ?? 1_000_000);

const server = await serve(await startRedis(), '--role', 'web');
const call = (cmd, fields) => server.call('alice', cmd, fields);
await call('reg', { username: 'alice' });

let serial = 0;
function file(rows, shares = '8.00,-4.00,-4.00') {
  const lines = Array.from({ length: rows }, () => {
    const date = new Date(Date.UTC(2015, 0, 1 + (++serial % 3650))).toISOString().slice(0, 10);
    return `${date},Item ${serial},General,12.00,USD,${shares}`;
  });
  return Buffer.from(['Date,Description,Category,Cost,Currency,Ann,Bob,Cy', ...lines].join('\n')).toString('base64');
}

/** How long an import takes, and the waits of a caller who asks for a balance every 20 ms meanwhile. */
async function timedImport(grp, rows) {
  const [data, waits] = [file(rows), []];
  let isRunning = true;
  const took = millisecondsUntil(() => call('import', { grp, data })).finally(() => (isRunning = false));
  while (isRunning) waits.push(await millisecondsUntil(() => call('bal', { grp: 'small' }))) && (await sleep(20));
  return [await took, quantile(waits, 0.5), quantile(waits, 1)];
}

await call('import', { grp: 'small', data: file(100) });
await timedImport('warming', 10_000);
const [ten, hundred] = [await timedImport('ten', 10_000), await timedImport('large', 100_000)];
printTable(
  ['import', 'ms', 'times the first', 'median wait of other calls, ms', 'longest'],
  [
    ['10,000 rows', ten[0], 1, ...ten.slice(1)],
    ['100,000 rows', hundred[0], hundred[0] / ten[0], ...hundred.slice(1)],
  ],
);

for (let rows = 100_000; rows < LARGE; rows += 100_000) await call('import', { grp: 'large', data: file(100_000) });
for (const grp of ['repeat', 'interest']) await call('import', { grp, data: file(grp === 'repeat' ? 100 : 10_000) });
const start = `${new Date().getFullYear() - 30}-01-01`;
await call('owe', {
  grp: 'repeat',
  amt: 1,
  from: 'bob',
  to: 'ann',
  why: 'daily',
  when: start,
  rpt: 1,
  rptunit: 'day',
  tz: 'Europe/Berlin',
});
await call('intr', { grp: 'interest', acct1: 'ann', acct2: 'bob', rate: 0.05, when: '2015-01-01' });

const count = (await call('tran', { grp: 'large', limit: 1 })).count.toLocaleString('en');
const reads = [
  ['`bal`, 100 IOUs', 'bal', { grp: 'small' }],
  [`\`bal\`, ${count} IOUs`, 'bal', { grp: 'large' }],
  ['`bal`, a daily repeat 30 years old', 'bal', { grp: 'repeat' }],
  ['`bal`, interest on a pair of 10,000 IOUs', 'bal', { grp: 'interest' }],
  ['`tran`, 20 of 100 IOUs', 'tran', { grp: 'small', limit: 20 }],
  [`\`tran\`, 20 of ${count} IOUs`, 'tran', { grp: 'large', limit: 20 }],
].map(([name, cmd, fields]) => ({ name, cmd, fields, times: [] }));
for (let round = 0; round <= READS; round++)
  for (const { cmd, fields, times } of reads) times.push(await millisecondsUntil(() => call(cmd, fields)));
const median = ({ times }) => quantile(times.slice(1), 0.5);
console.log();
printTable(
  ['one caller', 'first read, ms', 'median after, ms', 'times that of 100 IOUs'],
  reads.map((read) => [
    read.name,
    read.times[0],
    median(read),
    median(read) / median(reads.find(({ cmd }) => cmd === read.cmd)),
  ]),
);
process.exit();
