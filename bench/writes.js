import { HOUSE, moveIn, serve, startRedis, startServer } from './rig.js';
import { printTable, quantile } from './timing.js';

const [ROUNDS, SECONDS] = [3, 5];

const owes = HOUSE.map((name, index) => [
  name,
  'owe',
  { grp: 'flat', amt: 12.5, from: HOUSE[(index + 1) % 4], to: name, why: 'lunch' },
]);
// No two in a row are alike, as no two people's are.
const says = Array.from({ length: 4000 }, (_, index) => {
  const [name, other, amount] = [HOUSE[index % 4], HOUSE[(index + 1) % 4], (5 + index / 100).toFixed(2)];
  const reason = ['lunch', 'groceries', 'the taxi', 'coffee', 'movie tickets'][index % 5];
  const text = [
    `${other} owes me ${amount} for ${reason}`,
    `I paid ${amount} for ${reason} with ${other}`,
    `I owe ${other} $${amount} for ${reason}`,
  ][index % 3];
  return [name, 'say', { room: 'flat', text }];
});

const redis = await startRedis();
const [floor, server] = [await startServer(['bench/floor.js'], redis), await serve(redis, '--role', 'web')];
await moveIn(server);
const loads = {
  floor: () => floor.rate(owes, SECONDS),
  '`owe`': () => server.rate(owes, SECONDS),
  '`say`': () => server.rate(says, SECONDS, '"cmd":"owe"'),
};
const rates = Object.fromEntries(Object.keys(loads).map((name) => [name, []]));
// The first round warms them up. They take turns, so that a busy moment of the machine falls on all alike.
for (let round = 0; round <= ROUNDS; round++) {
  for (const [name, load] of Object.entries(loads)) {
    const rate = await load();
    if (round > 0) rates[name].push(rate);
  }
}
const median = (name) => quantile(rates[name], 0.5);
printTable(
  ['64 callers', 'calls a second', 'of the floor'],
  Object.keys(loads).map((name) => [name, String(Math.round(median(name))), median(name) / median('floor')]),
);
process.exit();
