// How long the ledger's callers wait while the same process takes the largest blocks, and trains on the largest table.
import { setTimeout as sleep } from 'node:timers/promises';
import { signature } from '../src/client/signature.ts';
import { freePort, startRedis, startServer } from './rig.js';
import { millisecondsUntil, printTable, quantile } from './timing.js';

const [BLOCKS, ROWS] = [5, 25_000];

const port = await freePort();
const server = await startServer(['dist/yootles.js', 'serve'], await startRedis(), {
  YOOTLES_PREDICT_PORT: String(port),
});
const call = (cmd, fields) => server.call('alice', cmd, fields);
await call('reg', { username: 'alice' });
const { identifier, key } = await call('enrol');

async function send(method, location, body) {
  const { host, pathname, search } = new URL(location);
  const headers = { date: new Date().toUTCString(), accept: 'application/json' };
  if (body) Object.assign(headers, { 'content-type': 'application/json', 'content-length': String(body.length) });
  const digest = signature({ method, target: pathname + search, headers: { host, ...headers } }, key);
  const response = await fetch(location, {
    method,
    body,
    headers: { ...headers, authorization: `yosokumo ${identifier}:${digest}` },
  });
  if (!response.ok) throw new Error(await response.text());
  return response.text();
}

async function waitsDuring(name, work) {
  const waits = [];
  let isRunning = true;
  const took = millisecondsUntil(work).finally(() => (isRunning = false));
  while (isRunning) waits.push(await millisecondsUntil(() => call('bal'))) && (await sleep(10));
  return [name, await took, quantile(waits, 0.5), quantile(waits, 1)];
}

const specimen = Array.from({ length: ROWS }, (_, row) => ({
  value: (row % 97) * (row % 13),
  cell: [97, 13, 89].map((period, index) => ({ name: index + 1, value: row % period })),
}));
const block = JSON.stringify({ block: { specimen } });
const rows = [await waitsDuring('nothing', () => sleep(2000))];
const { study } = JSON.parse(await send('POST', `http://127.0.0.1:${port}/`, '{"study":{}}'));
const estimate = async () => JSON.parse(await send('GET', `${study.model.location}?1=50&2=6`)).specimen.value;

rows.push(
  await waitsDuring(`${BLOCKS} blocks of 100,000`, async () => {
    for (let count = 0; count < BLOCKS; count++) await send('POST', study.table.location, block);
  }),
  await waitsDuring('training on them', async () => {
    while (!Number(await estimate())) await sleep(100);
    const first = await estimate();
    while ((await estimate()) === first) await sleep(100);
  }),
  await waitsDuring('25,000 estimates', () => send('POST', study.model.location, block)),
);
printTable(['beside', 'ms', 'median wait for a balance, ms', 'longest'], rows);
process.exit();
