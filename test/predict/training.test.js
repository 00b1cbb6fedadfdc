import { pathToFileURL } from 'node:url';
import fc from 'fast-check';
import { expect, it, onTestFinished } from 'vitest';
import { analyse } from '../../src/predict/analysis.ts';
import { packBlock, unpackBlock } from '../../src/predict/block.ts';
import { addBlock, createStudy, predict, resetStudy } from '../../src/predict/study.ts';
import { blockOf, tableOf } from '../../src/predict/table.ts';
import { trainStudy } from '../../src/predict/training.ts';
import { TrainingThread } from '../../src/predict/training-thread.ts';
import { useWorld } from '../support/world.js';

const world = useWorld();
const transact = (work) => world.store.transact(work);
const here = async (order) => analyse(order);
const natural = (value) => ({ type: 'natural', value: BigInt(value) });
const rows = (...pairs) => ({
  predictors: [],
  specimens: pairs.map(([key, kind]) => ({ key: String(key), predictand: natural(kind), cells: [] })),
});

async function study() {
  const { id } = await transact((transaction) => createStudy(transaction, 'owner', { type: 'class' }));
  const on = (work) => transact(async (transaction) => work(transaction, await transaction.studies.find(id)));
  return {
    on,
    post: (block) => on((transaction, found) => addBlock(transaction, found, block)),
    train: (analyst = here) => trainStudy(world.store, id, analyst),
    answer: async () => (await on((transaction, found) => predict(transaction, found, [[]])))[0].value.value,
    fields: async () => (await world.store.redis.send(['HKEYS', `{yootles}:predict:study:${id}`])).sort(),
  };
}

it('stores any block exactly, and joins any blocks into one that comes to the same table', () => {
  const label = fc.constantFrom('1', '2', '3', '18446744073709551613');
  const number = fc.oneof(
    fc.constant({ type: 'empty' }),
    fc.bigInt(0n, 2n ** 64n - 1n).map(natural),
    fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n).map((value) => ({ type: 'integer', value })),
    fc.double({ noNaN: true, noDefaultInfinity: true }).map((value) => ({ type: 'real', value: value + 0 })),
  );
  const cells = fc.array(fc.tuple(label, fc.oneof(number, fc.constant({ type: 'special', value: 5n }))), {
    maxLength: 3,
  });
  const [status, plain] = [fc.constantFrom('active', 'inactive'), { noNullPrototype: true }];
  const specimen = fc.record(
    { key: label, status, weight: fc.bigInt(1n, 2n ** 64n - 3n), predictand: number, cells },
    { ...plain, requiredKeys: ['cells'] },
  );
  const predictor = fc.record(
    { name: label, status, type: fc.constant('categorical'), level: fc.constant('ordinal'), cells },
    { ...plain, requiredKeys: ['name', 'cells'] },
  );
  const block = fc.record(
    { specimens: fc.array(specimen, { maxLength: 3 }), predictors: fc.array(predictor, { maxLength: 2 }) },
    plain,
  );
  fc.assert(
    fc.property(fc.array(block, { maxLength: 4 }), (blocks) => {
      expect(blocks.map(packBlock).map(unpackBlock)).toEqual(blocks);
      const [table, joined] = [tableOf(blocks), tableOf([blockOf(tableOf(blocks))])];
      expect(joined.rows).toEqual(table.rows);
      for (const { cells: given } of table.rows)
        for (const name of given.keys()) expect(joined.columns.get(name)).toEqual(table.columns.get(name));
    }),
  );
});

it('lets a later block change only what it gives', () => {
  const {
    rows: [row],
  } = tableOf([
    {
      predictors: [],
      specimens: [
        {
          key: '7',
          weight: 3n,
          predictand: natural(1),
          cells: [
            ['1', natural(1)],
            ['2', natural(2)],
          ],
        },
      ],
    },
    { specimens: [], predictors: [{ name: '1', cells: [['7', natural(9)]] }] },
    { predictors: [], specimens: [{ key: '7', status: 'inactive', cells: [['2', { type: 'empty' }]] }] },
  ]);
  expect(row).toEqual({
    key: '7',
    status: 'inactive',
    weight: 3n,
    predictand: natural(1),
    cells: new Map([['1', natural(9)]]),
  });
});

it('keeps a block that comes during training, while it joins those before', async () => {
  const { post, train, answer, fields, on } = await study();
  for (const kind of [1, 2, 3]) await post(rows([1, kind]));
  await train(async (order) => post(rows([2, 4], [3, 4])).then(() => analyse(order)));
  expect([await answer(), (await fields()).filter((field) => field.startsWith('block'))]).toEqual([
    3n,
    ['block:2', 'block:3'],
  ]);
  await train();
  expect([await answer(), await on(async (_, { table, blockCount }) => [table.size, blockCount])]).toEqual([
    4n,
    [3, 4],
  ]);
});

it('counts nothing twice in a table that is nearly full', () => {
  const block = (length) =>
    packBlock({
      predictors: [],
      specimens: Array.from({ length }, (_, index) => ({ key: `${index + 1}`, cells: [] })),
    });
  expect(analyse({ type: 'number', blocks: [block(400_000), block(1)] }).compacted?.size).toBe(400_000);
}, 60_000);

it('stores no model that is older than the last, or whose study was paused or deleted meanwhile', async () => {
  const { post, train, answer, fields, on } = await study();
  const meanwhile = (work) => train(async (order) => work().then(() => analyse(order)));
  const setStatus = (status) => on((transaction, found) => resetStudy(transaction, found, { status }));
  await post(rows([1, 1]));
  await meanwhile(() => post(rows([1, 2])).then(() => train()));
  expect(await answer()).toBe(2n);
  await post(rows([1, 3]));
  await meanwhile(() => setStatus('paused'));
  expect(await answer()).toBe(2n);
  await setStatus('running');
  await meanwhile(() => on(({ studies }, found) => studies.remove(found)));
  expect([await fields(), await world.store.redis.send(['KEYS', '{yootles}:predict:*'])]).toEqual([[], []]);
});

it('trains in a thread while this one goes on, and starts another after a failure or a stop', async () => {
  const analyst = new TrainingThread(pathToFileURL('dist/analyst.js'));
  onTestFinished(() => analyst.stop());
  const order = { type: 'class', blocks: [packBlock(rows([1, 5]))] };
  await expect(analyst.analyse({ type: 'class', blocks: ['{'] })).rejects.toThrow('JSON');
  const cutShort = expect(analyst.analyse(order)).rejects.toThrow('stopped before it was done');
  await analyst.stop();
  await cutShort;
  expect(await analyst.analyse(order)).toEqual(analyse(order));
});

it('gives a user one identifier, and a key that can be renewed', async () => {
  await world.register('alice');
  const [first, again, renewed] = [
    await world.must('alice', 'enrol'),
    await world.must('alice', 'enrol'),
    await world.must('alice', 'enrol', { renew: 1 }),
  ];
  expect(`${first.identifier} ${first.key}`).toMatch(/^[A-Za-z1-9]{16} \w{64}$/);
  expect([again, renewed.identifier, renewed.key === first.key]).toEqual([first, first.identifier, false]);
  expect(await world.store.redis.send(['HGET', '{yootles}:predict:enrolments', first.identifier])).not.toContain(
    renewed.key,
  );
});
