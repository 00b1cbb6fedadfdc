import { buildSync } from 'esbuild';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { accuracy, crossValidate, ours, rSquared, STUDIES } from '../../bench/predict.js';
import { estimate } from '../../src/predict/model/index.ts';
import { range, seededRandom } from '../../src/predict/model/numbers.ts';
import { train } from '../../src/predict/model/train.ts';
import { tableOf } from '../../src/predict/table.ts';
import { EMPTY, readValue, writeValue } from '../../src/predict/value.ts';

const TYPES = ['class', 'rank', 'number', 'chance'];
const TOP = 2n ** 64n - 1n;
const NOMINAL = { type: 'categorical' };

/** A number is a real, a bigint a natural, and text is as an encoded specimen has it. */
const valueFrom = (given) => (typeof given === 'number' ? { type: 'real', value: given } : readValue(`${given}`));
/** From values by name, or a list of them, which are named from 1. */
const cellsFrom = (given) =>
  (Array.isArray(given) ? given.map((value, index) => [`${index + 1}`, value]) : Object.entries(given)).map(
    ([name, value]) => [name, valueFrom(value)],
  );

const tableFrom = (rows, columns = {}) =>
  tableOf([
    {
      specimens: rows.map(([cells, predictand, head]) => ({
        ...head,
        predictand: valueFrom(predictand),
        cells: cellsFrom(cells),
      })),
      predictors: Object.entries(columns).map(([name, column]) => ({ name, ...column, cells: [] })),
    },
  ]);

/** Asks the model as it would be after it was stored. */
function learn(type, rows, columns) {
  const model = JSON.parse(JSON.stringify(train(type, tableFrom(rows, columns))));
  return (cells) => {
    const { value, probability } = estimate(model, cellsFrom(cells));
    return { value: value.value, text: writeValue(value), probability };
  };
}

const times = (count, ...rows) => range(count).flatMap(() => rows);
const share = (items, test) => items.filter(test).length / items.length;

describe('a class', () => {
  it('is a predictand that was seen, with its type and all of its bits', () => {
    const classes = [`${TOP}`, `${TOP - 1n}`, '-9223372036854775808', '+2.5', '+1E+308'];
    const ask = learn('class', times(3, ...classes.map((text, code) => [[code], text])), { 1: NOMINAL });
    expect(classes.map((_, code) => ask([code]).text)).toEqual(classes);
  });

  it('is the same however its number is written', () => {
    const ask = learn(
      'class',
      ['3', '+3', '+3.0', '4', '4'].map((text) => [[], text]),
    );
    expect(ask([])).toMatchObject({ text: '3', probability: expect.closeTo(0.6) });
  });

  it('is one of the commonest, where there are thousands, and no likelier for the rest being left out', () => {
    const ask = learn('class', [...range(3000).map((label) => [[], label]), ...times(1000, [[], 2999])]);
    expect(ask([])).toMatchObject({ value: 2999, probability: expect.closeTo(0.25) });
  });
});

describe('a rank', () => {
  const ranks = ['-5', '+0.5', '7', `${TOP - 1n}`, `${TOP}`];

  it('follows the order of the ranks, and not their sizes', () => {
    const ask = learn(
      'rank',
      [3, 0, 4, 1, 2].map((place) => [[place], ranks[place]]),
    );
    expect([-9, 0, 1, 2, 3, 4, 9].map((x) => ask([x]).text)).toEqual([ranks[0], ...ranks, ranks[4]]);
  });

  it('is right about as often as its probability says', () => {
    const random = seededRandom();
    const rows = range(1500)
      .map(random)
      .map((x) => [[x], Math.round(4 * x + random() - random())]);
    const ask = learn('rank', rows.slice(0, 500));
    const answers = rows.slice(500).map(([cells, rank]) => ({ rank, ...ask(cells) }));
    const claimed = answers.reduce((total, { probability }) => total + probability, 0) / answers.length;
    expect(Math.abs(claimed - share(answers, ({ rank, value }) => rank === value))).toBeLessThan(0.08);
  });
});

describe('a number', () => {
  it.each([2, 3, 5, 50])('follows a line from %i rows, also past their end', (count) => {
    const ask = learn(
      'number',
      range(count).map((x) => [[x], 2 * x]),
    );
    expect([ask([0.5]).value, ask([count + 2]).value]).toEqual([expect.closeTo(1), expect.closeTo(2 * count + 4)]);
  });

  it.each([1e-308, 1e307])('follows a line at a scale of %d', (unit) => {
    const ask = learn(
      'number',
      [-17, -5, 0, 9, 17].map((x) => [[x * unit], -x * unit]),
    );
    expect(ask([3 * unit]).value / unit).toBeCloseTo(-3);
  });

  it('follows a curve', () => {
    const ask = learn(
      'number',
      range(200).map((x) => [[x / 20], Math.sin(x / 20)]),
    );
    for (const x of [1.5, 3, 4.7, 8]) expect(ask([x]).value).toBeCloseTo(Math.sin(x), 0.7);
  });
});

describe('a chance', () => {
  it('is the share of ones', () => {
    const ask = learn(
      'chance',
      range(200).map((row) => [[row % 2], Number(row < (row % 2 ? 160 : 20))]),
    );
    expect([ask([0]).value, ask([1]).value]).toEqual([expect.closeTo(0.1, 1), expect.closeTo(0.8, 1)]);
  });

  it('is learnt from fractions', () => {
    const ask = learn('chance', times(2, [[0], 0.2], [[1], 0.7]));
    expect([ask([0]).value, ask([1]).value]).toEqual([expect.closeTo(0.2), expect.closeTo(0.7)]);
  });
});

describe('rows', () => {
  it.each([1n, 2n ** 62n])('count by their weights, in units of %i', (unit) => {
    const rows = [
      [[], 0, { weight: unit }],
      [[], 1, { weight: 3n * unit }],
    ];
    expect(learn('class', rows)([])).toMatchObject({ value: 1, probability: expect.closeTo(0.75) });
    expect([learn('number', rows)([]).value, learn('chance', rows)([]).value]).toEqual(times(2, expect.closeTo(0.75)));
  });

  it('keep their weight when only a sample is learnt from', () => {
    const ask = learn('number', [...times(60_000, [[], 0]), [[], 1, { weight: 60_000n }]]);
    expect(ask([]).value).toBeCloseTo(0.5);
  });

  it.each(TYPES)('give no %s model if each is inactive or has no predictand', (type) => {
    expect(
      train(
        type,
        tableFrom([
          [[1], 1, { status: 'inactive' }],
          [[1], ''],
        ]),
      ),
    ).toBeUndefined();
  });

  it.each(TYPES)('and predictors that are inactive leave a %s model as it was', (type) => {
    const rows = range(20).map((x) => [[x], Number(x > 9)]);
    const more = [...rows.map(([[x], y]) => [[x, y], y]), [[3], 1, { status: 'inactive' }], [[4], '']];
    expect(train(type, tableFrom(more, { 2: { status: 'inactive' } }))).toEqual(train(type, tableFrom(rows)));
  });
});

describe('a predictor', () => {
  it.each([NOMINAL, { type: 'continuous', level: 'nominal' }])('that is %o has exact codes in no order', (column) => {
    const amounts = [5, 90, 1, 40];
    const ask = learn('number', times(3, ...amounts.map((y, code) => [[TOP - BigInt(code)], y])), { 1: column });
    expect(amounts.map((_, code) => ask([TOP - BigInt(code)]).value)).toEqual(amounts.map((y) => expect.closeTo(y, 1)));
  });

  it('that is ordinal has an exact order, and no distances', () => {
    const rows = [1n, 10n, 1000n, TOP - 1n, TOP].map((step, place) => [[step], place]);
    const ask = learn('number', rows, { 1: { type: 'categorical', level: 'ordinal' } });
    expect([10n, 500n, TOP - 1n, TOP].map((step) => ask([step]).value)).toEqual(
      [1, 1.5, 3, 4].map((y) => expect.closeTo(y)),
    );
  });

  it('can tell by being missing, and by each special value', () => {
    const ask = learn('number', times(4, [[1], 1], [[2], 2], [[3], 3], [[''], 50], [['$1'], -20], [['$2'], 9]));
    expect([2.5, '', '$1', '$2'].map((x) => ask([x]).value)).toEqual(
      [2.5, 50, -20, 9].map((y) => expect.closeTo(y, 1)),
    );
    expect(ask(['$999'])).toEqual(ask([]));
  });

  it('that was never seen changes nothing, and nor does a new category', () => {
    const ask = learn('class', times(5, [[1, 1], 1], [[2, 2], 2], [[3, 2], 2]), { 2: NOMINAL });
    expect([ask({ 1: 3, 77: 1e308 }), ask([3, 999])]).toEqual([ask([3]), ask([3])]);
  });

  it('with many small categories is learnt if they matter, and ignored if they do not', () => {
    const random = seededRandom();
    const rows = range(300).map((row) => [[row % 100, Math.floor(100 * random())], 10 * ((row % 100) % 7) + random()]);
    const ask = learn('number', rows, { 1: NOMINAL, 2: NOMINAL });
    const errors = range(100).map((code) => Math.abs(ask([code, code]).value - 10 * (code % 7) - 0.5));
    expect(Math.max(...errors)).toBeLessThan(1);
  });

  it('that does not matter is not stored', () => {
    const rows = range(40).map((x) => [[x, x % 3], 2 * x]);
    expect(Object.keys(train('number', tableFrom(rows)).encoding.readings)).toEqual(['1']);
  });

  it('is found among a hundred that do not matter', () => {
    const random = seededRandom();
    const rows = range(160)
      .map(() => range(101).map(random))
      .map((x) => [x, 10 * x[57] + random()]);
    const ask = learn('number', rows.slice(0, 60));
    expect(rSquared(rows.slice(60).map(([x, y]) => ({ y, guess: ask(x).value })))).toBeGreaterThan(0.97);
  });
});

describe.each(TYPES)('an exclusive or, as a %s,', (type) => {
  const corners = [
    [0, 0],
    [0, 1],
    [1, 0],
    [1, 1],
  ];

  it.each([1, 5])('is learnt from %i of each case', (count) => {
    const ask = learn(type, times(count, ...corners.map(([a, b]) => [[a, b], a ^ b])));
    expect(corners.map((corner) => Math.abs(Math.round(ask(corner).value)))).toEqual([0, 1, 1, 0]);
  });

  it('is learnt among predictors that do not matter', () => {
    const random = seededRandom();
    const rows = range(600)
      .map(() => range(6).map(random))
      .map((x) => [x, Number(x[2] > 0.5 !== x[4] > 0.5)]);
    const ask = learn(type, rows.slice(0, 400));
    expect(share(rows.slice(400), ([x, y]) => Math.abs(ask(x).value - y) < 0.5)).toBeGreaterThan(0.93);
  });
});

describe("a table of IOUs' reasons", () => {
  const [CURRENCY, PEOPLE, LUNCH] = ['1', '2', `${TOP - 2n}`];
  const [USD, JPY] = [840n, 392n];
  const word = (index) => `${2n ** 63n + BigInt(index)}`;
  const columns = Object.fromEntries([CURRENCY, LUNCH, ...range(400).map(word)].map((name) => [name, NOMINAL]));
  const iou = (words, currency = USD, people = 2) => ({
    [CURRENCY]: currency,
    [PEOPLE]: people,
    ...Object.fromEntries(words.map((name) => [name, 1n])),
  });

  /** Each has the word of its topic, and one that means nothing. */
  function others(count, topics, predictandOf) {
    const random = seededRandom();
    const below = (most) => Math.floor(most * random());
    return range(count).map((row) => {
      const [topic, currency] = [row % topics, below(4) ? USD : JPY];
      const cells = iou([word(topic), word(100 + below(300))], currency, 2 + below(3));
      return [cells, predictandOf(topic, currency, random()), { weight: below(3) ? 1n : 3n }];
    });
  }

  it.each([
    [8, 2, 3],
    [20, 4, 3],
    [20, 4, 4],
    [1000, 49, 3],
    [1000, 49, 4],
  ])('of %i rows and %i other tags gives the tag of a word seen %i times', (rows, tags, seen) => {
    const lunches = range(seen).map((row) => [iou([LUNCH, word(100 + row)]), TOP, { weight: row ? 1n : 3n }]);
    const ask = learn('class', [...others(rows - seen, tags, BigInt), ...lunches], columns);
    expect(ask(iou([LUNCH]))).toMatchObject({ value: TOP, probability: expect.toSatisfy((chance) => chance > 0.5) });
    expect(ask(iou([word(0)])).value).toBe(0n);
  });

  const lunches = (currency, unit) =>
    [11, 12, 13, 12.5, 11.5].map((amount) => [iou([LUNCH], currency), Math.log(amount * unit)]);
  const logAmount = (rate) => (topic, currency, noise) =>
    Math.log((topic % 2 ? 800 : 3) * (currency === JPY ? rate : 1)) + noise / 5;
  const errorOf = ({ value }, amount) => Math.abs(Math.exp(value) / amount - 1);

  it.each([
    [8, 2],
    [20, 2],
    [1000, 60],
  ])('of %i rows gives the usual amount of a word seen 5 times', (rows, topics) => {
    const ask = learn('number', [...others(rows - 5, topics, logAmount(1)), ...lunches(USD, 1)], columns);
    expect(errorOf(ask(iou([LUNCH])), 12)).toBeLessThan(0.15);
  });

  it('gives that amount though nothing explains the others', () => {
    const unexplained = range(200).map((row) => [iou([]), Math.log(row % 2 ? 800 : 3)]);
    expect(errorOf(learn('number', [...unexplained, ...lunches(USD, 1)], columns)(iou([LUNCH])), 12)).toBeLessThan(
      0.15,
    );
  });

  it.each([
    [20, 2, 150],
    [20, 2, 1],
    [1000, 60, 150],
    [1000, 60, 1],
  ])('of %i rows and %i topics gives it in each currency, where the others differ %i-fold', (rows, topics, rate) => {
    const table = [...others(rows - 10, topics, logAmount(rate)), ...lunches(USD, 1), ...lunches(JPY, 150)];
    const ask = learn('number', table, columns);
    expect(errorOf(ask(iou([LUNCH], USD)), 12)).toBeLessThan(0.15);
    expect(errorOf(ask(iou([LUNCH], JPY)), 1800)).toBeLessThan(0.15);
  });
});

describe.each(TYPES)('any table gives a %s model', (type) => {
  const real = fc.oneof(
    fc.double({ noNaN: true, noDefaultInfinity: true }),
    fc.constantFrom(0, 0.5, 1, 1e308, -1e308, 1e-308),
  );
  const predictand = fc.oneof(real, fc.bigInt(0n, 3n), fc.bigInt(0n, TOP));
  const cells = fc.array(fc.oneof(predictand, fc.constantFrom('', '$1', '$2', '-7')), { maxLength: 4 });
  const head = fc.record({ weight: fc.constantFrom(1n, 1n, 3n, TOP - 2n) });
  const rows = fc.array(fc.tuple(cells, predictand, head), { minLength: 1, maxLength: 30, size: 'max' });
  const column = fc.constantFrom({}, NOMINAL, { level: 'ordinal' });
  const tables = fc.tuple(rows, fc.record({ 1: column, 2: column, 3: column })).map((parts) => tableFrom(...parts));
  const isProbability = (chance) => chance >= 0 && chance <= 1;

  it('that is the same each time, can be stored, and answers within its range', () => {
    fc.assert(
      fc.property(tables, cells, (table, prospect) => {
        const model = train(type, table);
        const json = JSON.stringify(model);
        expect(json).not.toContain('null');
        expect(JSON.stringify(train(type, table))).toBe(json);
        const { value, probability } = estimate(JSON.parse(json), cellsFrom(prospect));
        if (type === 'class' || type === 'rank') {
          expect(table.rows.map((row) => writeValue(row.predictand))).toContain(writeValue(value));
          expect(probability).toSatisfy(isProbability);
        } else {
          expect(value).toEqual({
            type: 'real',
            value: expect.toSatisfy(type === 'chance' ? isProbability : Number.isFinite),
          });
        }
      }),
    );
  });

  it('even from one row', () => {
    expect(learn(type, [[[5], 1]])([9]).value).toBeCloseTo(1);
  });
});

it('reads a stored model of version 1', () => {
  const model = {
    version: 1,
    type: 'number',
    scale: [100, 5],
    encoding: {
      readings: { 1: { magnitude: { feature: 0, scale: [10, 1] } }, 2: { states: { 7: 1 }, present: 2 } },
      pairs: { 1: [[2, 3]] },
    },
    intercepts: [1],
    terms: [[[0, 2]], [[0, 10]], [], [[0, 20]]],
    trees: [{ feature: 0, above: 1, yes: [0.5], no: [0] }],
  };
  expect(estimate(model, cellsFrom([14, 7n])).value.value).toBe(100 + 10 * (1 + 2 * 2 + 10 + 20 + 0.5));
  expect(estimate(model, [['1', EMPTY]]).value.value).toBe(110);
});

it('loads nothing of training in order to estimate', () => {
  const { metafile } = buildSync({
    entryPoints: ['src/predict/model/index.ts'],
    bundle: true,
    write: false,
    metafile: true,
  });
  const files = Object.keys(metafile.inputs).map((path) => path.split('/').at(-1));
  expect(files.sort()).toEqual(['features.ts', 'index.ts', 'numbers.ts', 'scale.ts', 'value.ts']);
});

it.each([
  ['species', 0.95, accuracy],
  ['fuel', 0.8, rSquared],
])('predicts held-out %s to at least %d', (name, aim, score) => {
  expect(score(crossValidate(STUDIES[name], ours, 1)[0])).toBeGreaterThanOrEqual(aim);
});
