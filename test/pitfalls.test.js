import { beforeEach, expect, it } from 'vitest';
import { base64 } from './support/splitwise.js';
import { unix, useWorld } from './support/world.js';

// What people have reported of other ledgers, as they would meet it here.

const world = useWorld();
const say = (text) => world.say('alice', text);
const centsIn = (text) =>
  [...text.matchAll(/[$¥]([\d,.]*\d)/g)].map(([, figure]) => Number(figure.replace(/[,.]/g, '')));
const total = (numbers) => numbers.reduce((a, b) => a + b, 0);
const plan = async () => (await world.must('alice', 'settle', { grp: 'flat' })).payments;
const pay = ({ from, to, amt }) => world.owe('alice', 'flat', amt, to, from);
const datesOf = async (zone) =>
  (await world.must('alice', 'tran', { atomize: 1 })).atran
    .map(({ when }) => new Date(1000 * when).toLocaleDateString('sv', { timeZone: zone }))
    .reverse();

beforeEach(() => world.join('alice', 'bob', 'carol'));

async function unevenTrip() {
  const people = ['alice', 'bob', 'carol', 'dan', 'erin', 'fay', 'gus', 'hal', 'ivy'];
  for (const [index, payer] of people.entries())
    await world.owe(
      'alice',
      'flat',
      10.01 * (index + 1) ** 2,
      people
        .slice(index % 3)
        .map((name, at) => `${1 + (at % 4)}${name}`)
        .join('+'),
      payer,
    );
}

it('shows shares of 1.00 among three that add up to 1.00', async () => {
  await say('add dan');
  await say('dan paid $1 for alice, bob and carol');
  expect(centsIn(await say('balance for dan')).sort()).toEqual([100, 33, 33, 34]);
});

it('lets no rounding pile up', async () => {
  await say('paid 5 for tea');
  await say('paid 10 for cake');
  expect([total(centsIn(await say('balance'))), (await world.nets('alice')).alice]).toEqual([1000, 10]);
});

it('gives a statement whose lines lead to the balance', async () => {
  await unevenTrip();
  const { atran } = await world.must('alice', 'tran', { acct1: 'flat:ivy', atomize: 1 });
  const net = total(atran.map(({ from, to, amt }) => amt * ((to === 'flat:ivy') - (from === 'flat:ivy'))));
  expect(net).toBeCloseTo((await world.nets('alice')).ivy, 4);
});

it('reads as settled in every view once each suggested payment is made', async () => {
  await unevenTrip();
  const payments = await plan();
  expect(Math.min(...payments.map(({ amt }) => amt))).toBeGreaterThan(0.01);
  for (const payment of payments) await pay(payment);
  expect([
    await plan(),
    (await world.must('alice', 'bal')).pairs,
    await say('balance'),
    await world.dm('bob', 'balance'),
  ]).toEqual([[], [], 'Everyone is even.', 'You are even with everyone.']);
});

it('leaves seven payments as they were when the eighth is made', async () => {
  await unevenTrip();
  const payments = await plan();
  await pay(payments[3]);
  expect([payments.length, await plan()]).toEqual([8, payments.toSpliced(3, 1)]);
});

it('reads a decimal comma, with a minus too', async () => {
  await say('bob owes me 15,38');
  const file = 'date;amount;from;to;reason\n2025-01-25;-100,01;carol;alice;refund';
  await world.must('alice', 'import', { grp: 'flat', data: base64(file) });
  expect(await world.nets('alice')).toMatchObject({ bob: -15.38, carol: 100.01 });
  expect(await say('carol owes me -100,01')).toContain('An amount cannot be negative. Say who owes whom.');
});

it('shows whole yen', async () => {
  await say('add dan');
  await say('dan paid 1,000 yen for alice, bob and carol');
  expect((await say('balance for dan')).match(/¥[\d.,]*\d/g).sort()).toEqual(['¥1,000', '¥333', '¥333', '¥334']);
});

it('repeats from August 31 on September 30 and October 31', async () => {
  await say('bob owes me 60 every month starting August 31, 2025');
  world.now = unix('2025-11-15T00:00:00Z');
  expect(await datesOf('UTC')).toEqual(['2025-08-31', '2025-09-30', '2025-10-31']);
});

it.each(['Europe/Vienna', 'America/Los_Angeles'])(
  'keeps the 1st on the 1st in %s, and counts the first once',
  async (zone) => {
    await say(`timezone ${zone}`);
    expect(await say('bob owes me 60 every month starting August 1')).toContain('every month from Aug 1');
    world.now = unix('2025-11-15T00:00:00Z');
    expect([await datesOf(zone), (await world.nets('alice')).bob]).toEqual([
      ['2025-08-01', '2025-09-01', '2025-10-01', '2025-11-01'],
      -240,
    ]);
  },
);

it('changes nothing when an IOU is deleted a second time', async () => {
  await say('bob owes me 5');
  await say('bob owes me 7');
  await say('delete 1');
  const length = await world.journalLength();
  expect([await say('delete 1'), await world.journalLength(), await world.nets('alice')]).toEqual([
    '#1 is already void.',
    length,
    { alice: 7, bob: -7 },
  ]);
});

it('reads a German export', async () => {
  const file =
    'Datum;Beschreibung;Kategorie;Kosten;Währung;Jörg;Käthe\r\n\r\n24.12.2024;Gänsebraten;Allgemein;1.030,76;EUR;515,38;-515,38\r\n\r\n31.12.2024;Gesamtbilanz; ; ;EUR;515,38;-515,38\r\n';
  await world.must('alice', 'import', { grp: 'fest', data: base64(Buffer.from(file, 'latin1')) });
  expect(await world.nets('alice', { grp: 'fest' })).toEqual({ jörg: 515.38, käthe: -515.38 });
});
