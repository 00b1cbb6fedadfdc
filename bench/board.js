// Searches and lists in a group of 100,000 items, beside one of 1,000.
import { serve, startRedis } from './rig.js';
import { millisecondsUntil, printTable, quantile } from './timing.js';

const [READS, PAGE, PROPOSALS] = [200, 20, 30];
const REASONS = ['pizza', 'taxi home', 'groceries', 'coffee', 'cinema tickets', 'rent', 'beer', 'pizza night'];

const redis = await startRedis();
const server = await serve(redis, '--role', 'web');
const call = (cmd, fields) => server.call('alice', cmd, fields);
for (const username of ['alice', 'eve']) await server.call(username, 'reg', { username });
async function usedBytes() {
  const keys = await redis.send('KEYS', '{yootles}:catalogue:*');
  const sizes = await Promise.all(keys.map((key) => redis.send('MEMORY', 'USAGE', key, 'SAMPLES', '0')));
  return sizes.reduce((a, b) => a + b, 0);
}

async function fill(grp, count) {
  await call('grp', { grp, access: 'members' });
  for (let index = 0; index < PROPOSALS; index++) {
    await call('owe', { grp, amt: 5, from: 'zed', to: 'ann', why: 'anchovy pizza #treat' });
    const { item } = await call('propose', { grp, title: `couch ${index}` });
    await call('rate', { item, approval: (index % 5) - 1 });
  }
  await call('acct', { acct: `${grp}:zed`, user: 'eve', view: 1 });
  const rows = Array.from({ length: count - 2 * PROPOSALS }, (_, index) => {
    const date = new Date(Date.UTC(2015, 0, 1 + Math.floor((3650 * index) / count))).toISOString().slice(0, 10);
    return `${date},${REASONS[index % REASONS.length]},General,${2 * (index + 1)}.00,USD,${index + 1}.00,-${index + 1}.00`;
  });
  await call('import', { grp, data: btoa(['Date,Description,Category,Cost,Currency,Ann,Bob', ...rows].join('\n')) });
}

await fill('small', 1000);
await call('search', { text: 'pizza' });
await fill('large', 100_000);
const before = await usedBytes();
const building = await millisecondsUntil(async () => {
  const isBuilt = () =>
    call('search', { text: 'pizza' }).catch((error) => (/503/.test(error) ? false : Promise.reject(error)));
  while (!(await isBuilt()));
});
printTable(
  ['indexing 100,000 IOUs', 'measured'],
  [
    ['ms', building],
    ['bytes for each', ((await usedBytes()) - before) / 100_000],
  ],
);

const reads = [
  ['a common word', 'alice', 'search', { text: 'pizza' }],
  ['a rare word and a common one', 'alice', 'search', { text: 'anchovy pizza' }],
  ['a tag', 'alice', 'search', { text: '#treat' }],
  ['everything, by date', 'alice', 'search', { text: '' }],
  ['everything, by name', 'alice', 'search', { text: '', sort: 'name' }],
  ['everything, by approval', 'alice', 'search', { text: '', sort: 'approval' }],
  ['a common word, by approval', 'alice', 'search', { text: 'pizza', sort: 'approval' }],
  ['a common word, by name', 'alice', 'search', { text: 'taxi', sort: 'name' }],
  ['proposals', 'alice', 'proposals', {}],
  ['all that a viewer of one account sees', 'eve', 'search', { text: '' }],
  ['two common words that never meet', 'alice', 'search', { text: 'pizza taxi' }],
];
const rows = [];
for (const [name, who, cmd, fields] of reads) {
  const times = { small: [], large: [] };
  for (let round = 0; round < READS; round++) {
    for (const [grp, each] of Object.entries(times))
      each.push(await millisecondsUntil(() => server.call(who, cmd, { ...fields, grp, limit: PAGE })));
    if (times.large[0] > 100 && round > 5) break;
  }
  const [small, large] = [quantile(times.small, 0.5), quantile(times.large, 0.5)];
  rows.push([name, small, large, large / small]);
}
console.log();
printTable([`a page of ${PAGE}`, '1,000 items, ms', '100,000 items, ms', 'times'], rows);
process.exit();
