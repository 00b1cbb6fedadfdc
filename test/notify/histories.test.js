import fc from 'fast-check';
import { expect, it } from 'vitest';
import { toDecimal } from '../../src/ledger/amount.ts';
import { owns } from '../../src/store/records.ts';
import { usePost } from '../support/post.js';
import '../support/seed.js';
import { DAY, useWorld } from '../support/world.js';

// Nobody's balance changes unheard, and what they hear tells them how to have it back.

const world = useWorld();
const post = usePost(world);
const PEOPLE = ['alice', 'bob', 'carol', 'dan', 'eve'];
/** Today, and a day by which what is dated later has fallen due, and one repeat too. */
const HORIZONS = [0, 40 * DAY];
const HISTORIES = Number(process.env.RUNS ?? 15);

const date = (days) => new Date((world.now + days * DAY) * 1000).toISOString().slice(0, 10);
const call = (who, ...rest) => world.call({ type: 'test', value: who, app: 'app' }, ...rest);
const lastIou = async (who, back) =>
  (await call(who, 'tran', { grp: 'flat' })).rtran?.filter(({ by }) => by === who)[back % 2]?.iou ?? 1;

/** Each step is taken by `who`. */
const STEPS = {
  join: ({ who }) => post.by(who, 'join'),
  leave: ({ who }) => post.by(who, 'leave'),
  pay: ({ who, amount }) => post.by(who, `paid ${amount} for dinner`),
  borrow: ({ who, other, amount }) => post.by(who, `I owe ${other} ${amount} for tickets`),
  rent: ({ who, other, amount }) => post.by(who, `${other} owes me ${amount} for rent monthly`),
  guest: ({ who, amount }) =>
    call(who, 'owe', {
      grp: 'flat',
      amt: amount,
      from: `${who}_guest`,
      to: who,
      why: 'x',
      when: date(amount % 120 && 9),
    }),
  merge: ({ who, other }) => call(who, 'merge', { old: `flat:${who}_guest`, new: `flat:${other}` }),
  edit: async ({ who, amount }) => post.by(who, `change ${await lastIou(who, amount / 60)} to ${amount}`),
  delete: async ({ who, amount }) => post.by(who, `delete ${await lastIou(who, amount / 60)}`),
  block: ({ who, other }) => post.by(who, `block ${other}`),
  unblock: ({ who, other }) => post.by(who, `unblock ${other}`),
  import: ({ who, other, amount }) => {
    const rows = [-3, 9].map((days) => `${date(days)},Tea ${amount},General,${amount},USD,${amount},-${amount}`);
    const file = [`Date,Description,Category,Cost,Currency,${who},${other}`, ...rows].join('\n');
    return call(who, 'import', { grp: 'flat', data: btoa(file) });
  },
  // The person comes into the room again from another phone, and links the two.
  async link({ who }, index) {
    const phone = `phone${index}`;
    await post.by(phone, 'join');
    await call(phone, 'link', { code: (await call(who, 'link')).code });
  },
};

const step = fc
  .record({
    kind: fc.constantFrom(
      ...Object.keys(STEPS),
      'pay',
      'borrow',
      'borrow',
      'edit',
      'delete',
      'delete',
      'guest',
      'merge',
    ),
    who: fc.constantFrom(...PEOPLE),
    other: fc.constantFrom(...PEOPLE),
    amount: fc.constantFrom(60, 120, 180),
    refuses: fc.constantFrom(true, true, false),
  })
  .filter(({ who, other }) => who !== other);

/** Reads, below all access rules, what each person is owed at each horizon, and how many shares they hold. */
const loadPeople = () =>
  world.store.transact(async (transaction) => {
    const { directory } = transaction;
    const { id: group } = await directory.groupByName('flat');
    const accounts = await directory.accountsIn(group);
    const debts = await Promise.all(HORIZONS.map((ahead) => transaction.debts({ group, asOf: world.now + ahead })));
    const people = PEOPLE.map(async (name) => {
      const user = await directory.userByAlias('test', name);
      const own = accounts.filter(({ grants }) => user && owns(grants[user.id]));
      const isOwn = (id) => own.some((account) => account.id === id);
      const owed = debts.map((all) =>
        all.flatMap(({ from, to, amount }) => (isOwn(to) - isOwn(from)) * Number(toDecimal(amount)) || []),
      );
      return {
        name,
        addresses: user?.aliases.map(({ value }) => value) ?? [],
        nets: owed.map((amounts) => Math.round(1e4 * amounts.reduce((sum, amount) => sum + amount, 0)) / 1e4 + 0),
        figures: owed.flat(),
        shares: own.filter(({ sharing, successor }) => sharing && !successor).length,
      };
    });
    return Promise.all(people);
  });

/** Whether a text gives the change, or else what is owed after it. */
function givesAmount(text, before, after) {
  const told = [...text.matchAll(/\$([\d,]+\.\d\d)/g)].map(([, figure]) => Number(figure.replace(',', '')));
  if (text.includes('It said')) told.push(told[0] - told[1], told[1] - told[0]);
  const changes = after.nets.map((net, index) => net - before.nets[index]);
  const isEven = told.length > 0 && text.includes('are even') && after.figures.length < before.figures.length;
  return (
    isEven ||
    [...changes, ...after.figures].some((figure) => told.some((each) => Math.abs(each - Math.abs(figure)) < 0.011))
  );
}

it('sends the amount to everyone whose balance moves, lets them restore it, and gives nobody two shares', async () => {
  const seen = { alerts: 0, refusals: new Set() };
  const histories = fc.asyncProperty(fc.array(step, { minLength: 25, maxLength: 25 }), async (steps) => {
    await post.stop();
    await world.reset();
    post.start();
    for (const name of PEOPLE.slice(0, 4)) await post.by(name, 'join');
    for (const [index, { kind, refuses, ...given }] of steps.entries()) {
      await post.messages();
      const before = await loadPeople();
      await STEPS[kind](given, index);
      const [sent, after] = [await post.messages(), await loadPeople()];
      let mayRefuse = refuses;
      for (const [at, person] of after.entries()) {
        expect(person.shares).toBeLessThan(2);
        const was = before[at];
        if (person.name === given.who || String(person.nets) === String(was.nets)) continue;
        const text = sent.flatMap(({ to, text }) => (person.addresses.includes(to) ? text : [])).join('\n');
        const story = `${kind} took ${person.name} from ${was.nets} to ${person.nets}: ${text}`;
        expect(givesAmount(text, was, person), story).toBe(true);
        seen.alerts++;
        if (!mayRefuse || person.nets.every((net, horizon) => net >= was.nets[horizon])) continue;
        const reply = await post.by(person.name, /Say "(.*?)"/.exec(text)?.[1] ?? '');
        expect((await loadPeople())[at].nets, `${story}\n${reply}`).toEqual(was.nets);
        seen.refusals.add(kind);
        mayRefuse = false;
      }
    }
  });
  await fc.assert(histories, { numRuns: HISTORIES, endOnFailure: true, unbiased: true });
  expect(seen.alerts).toBeGreaterThan(5 * HISTORIES);
  expect([...seen.refusals]).toEqual(expect.arrayContaining(['pay', 'rent', 'edit', 'delete', 'merge', 'import']));
}, 600_000);
