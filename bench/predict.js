// How well the models predict held-out public data, beside two baselines, and what the largest tables cost.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { Matrix, pseudoInverse } from 'ml-matrix';
import { estimate } from '../src/predict/model/index.ts';
import { clamp, countsOf, range, seededRandom, sum } from '../src/predict/model/numbers.ts';
import { train } from '../src/predict/model/train.ts';
import { tableOf } from '../src/predict/table.ts';
import { milliseconds, printTable, quantile } from './timing.js';

const FOLDS = 10;
const REPEATS = 5;

const mean = (values) => sum(values) / values.length;
const real = (value) => ({ type: 'real', value });
const natural = (value) => ({ type: 'natural', value: BigInt(value) });

/** Text is coded as categories. Only a row with no predictand is left out. */
function study(type, file, predictand, predictors) {
  const records = JSON.parse(readFileSync(`node_modules/vega-datasets/data/${file}.json`, 'utf8'));
  const codes = new Map();
  const numberOf = (value) => {
    if (typeof value !== 'string') return value;
    if (/^\d{4}-/.test(value)) return Number.parseInt(value, 10);
    if (!codes.has(value)) codes.set(value, codes.size);
    return codes.get(value);
  };
  const names = Object.keys(records[0]).filter(predictors);
  return {
    type,
    isCategorical: names.map((name) => typeof records[0][name] === 'string' && name !== 'Year'),
    rows: records
      .map((record) => ({ x: names.map((name) => numberOf(record[name])), y: numberOf(predictand(record)) }))
      .filter(({ y }) => y !== null),
  };
}

const allBut =
  (...names) =>
  (name) =>
    !names.includes(name);

export const STUDIES = {
  species: study('class', 'penguins', (penguin) => penguin.Species, allBut('Species')),
  fuel: study('number', 'cars', (car) => car.Miles_per_Gallon, allBut('Name', 'Miles_per_Gallon')),
  cylinders: study('rank', 'cars', (car) => car.Cylinders, allBut('Name', 'Cylinders', 'Displacement')),
  sex: study('chance', 'penguins', ({ Sex }) => ({ MALE: 0, FEMALE: 1 })[Sex] ?? null, allBut('Sex')),
};

// A learner takes a study and gives a function from predictors to a guess.

export function ours({ type, isCategorical, rows }) {
  const cellsOf = (x) => x.flatMap((value, index) => (value === null ? [] : [[`${index + 1}`, real(value)]]));
  const specimens = rows.map(({ x, y }) => ({ predictand: real(y), cells: cellsOf(x) }));
  const predictors = isCategorical.flatMap((is, index) =>
    is ? { name: `${index + 1}`, type: 'categorical', cells: [] } : [],
  );
  const model = train(type, tableOf([{ specimens, predictors }]));
  return (x) => {
    const { value, probability } = estimate(model, cellsOf(x));
    return { guess: value.value, probability };
  };
}

const isDiscrete = (type) => type === 'class' || type === 'rank';

function constant({ type, rows }) {
  const ys = rows.map(({ y }) => y);
  const guess = isDiscrete(type) ? [...countsOf(ys)].sort((a, b) => b[1] - a[1])[0][0] : mean(ys);
  return () => ({ guess });
}

/** A column for each category, and standard scores with the mean for what is missing. */
function denseEncoder({ isCategorical, rows }) {
  const encoders = isCategorical.map((is, index) => {
    const values = rows.map(({ x }) => x[index]).filter((value) => value !== null);
    const categories = [...new Set(values)];
    if (is) return (value) => categories.map((category) => Number(category === value));
    const centre = mean(values);
    const spread = Math.sqrt(mean(values.map((value) => (value - centre) ** 2)));
    return (value) => ((value ?? centre) - centre) / spread;
  });
  return (x) => x.flatMap((value, index) => encoders[index](value));
}

const inverseOfGram = (matrix) => pseudoInverse(matrix.transpose().mmul(matrix), 1e-10);

function leastSquares(taught) {
  const encode = denseEncoder(taught);
  const design = new Matrix(taught.rows.map(({ x }) => [1, ...encode(x)]));
  const goals = Matrix.columnVector(taught.rows.map(({ y }) => y));
  const coefficients = inverseOfGram(design).mmul(design.transpose().mmul(goals));
  return (x) => ({ guess: coefficients.dot(Matrix.columnVector([1, ...encode(x)])) });
}

/** Linear discriminant analysis. For a chance it gives the probability of 1. */
function discriminant(taught) {
  const encode = denseEncoder(taught);
  const classes = [...countsOf(taught.rows.map(({ y }) => y))].map(([label, count]) => {
    const members = new Matrix(taught.rows.filter(({ y }) => y === label).map(({ x }) => encode(x)));
    const centre = Matrix.rowVector(members.mean('column'));
    return { label, count, centre, deviations: members.subRowVector(centre).to2DArray() };
  });
  const pooled = new Matrix(classes.flatMap(({ deviations }) => deviations));
  const precision = inverseOfGram(pooled).mul(pooled.rows - classes.length);
  return (x) => {
    const scores = classes.map(({ count, centre }) => {
      const gap = Matrix.rowVector(encode(x)).sub(centre);
      return Math.log(count) - gap.mmul(precision).dot(gap) / 2;
    });
    const best = Math.max(...scores);
    if (isDiscrete(taught.type)) return { guess: classes[scores.indexOf(best)].label };
    const odds = scores.map((score) => Math.exp(score - best));
    return { guess: odds[classes.findIndex(({ label }) => label === 1)] / sum(odds) };
  };
}

const linear = (taught) => (taught.type === 'number' ? leastSquares : discriminant)(taught);

/** For each repeat, every row with the guess of a model that never saw it. */
export function crossValidate(whole, learn, repeats) {
  const random = seededRandom();
  return range(repeats).map(() => {
    const shuffled = whole.rows.map((row) => ({ ...row, order: random() })).sort((a, b) => a.order - b.order);
    return range(FOLDS).flatMap((fold) => {
      const predict = learn({ ...whole, rows: shuffled.filter((_, index) => index % FOLDS !== fold) });
      return shuffled.filter((_, index) => index % FOLDS === fold).map(({ x, y }) => ({ y, ...predict(x) }));
    });
  });
}

export const accuracy = (results) => mean(results.map(({ y, guess }) => Number(y === guess)));

const squaredError = (results) => mean(results.map(({ y, guess }) => (y - guess) ** 2));

export function rSquared(results) {
  const guess = mean(results.map(({ y }) => y));
  return 1 - squaredError(results) / squaredError(results.map(({ y }) => ({ y, guess })));
}

function qualityRow([name, whole, measure, score]) {
  const runs = [constant, linear, ours].map((learn) => crossValidate(whole, learn, REPEATS));
  const figures = runs.map((repeats) => {
    const scores = repeats.map(score);
    return `${mean(scores).toFixed(3)} ± ${((Math.max(...scores) - Math.min(...scores)) / 2).toFixed(3)}`;
  });
  const claimed = isDiscrete(whole.type) ? mean(runs[2].flat().map(({ probability }) => probability)).toFixed(3) : '';
  return [name, whole.type, `${whole.rows.length}`, measure, ...figures, claimed];
}

const random = seededRandom();
const below = (count) => Math.floor(count * random());
const longName = (index) => `${2n ** 63n + BigInt(index)}`;

function dense(rows, columns, predictandOf) {
  const names = range(columns).map(longName);
  return range(rows).map(() => {
    const x = names.map(random);
    const signal = (x[0] > 0.5 === x[1] > 0.5 ? x[2] : 1 - x[2]) * (0.9 + random() / 10);
    return { predictand: predictandOf(signal), cells: names.map((name, index) => [name, real(x[index])]) };
  });
}

function sparse(rows, words, each, predictandOf) {
  return range(rows).map(() => {
    const said = range(each).map(() => Math.floor(words * random() ** 2));
    const cells = said.map((word) => [longName(word), natural(1)]);
    return { predictand: predictandOf(((said[0] * 37) % 1009) / 1009), cells };
  });
}

const classes = (count) => (signal) => natural(clamp(Math.floor(count * signal), 0, count - 1));
const categories = (rows, count) =>
  range(rows).map(() => {
    const codes = range(3).map(() => below(count));
    return {
      predictand: real((codes[0] % 7) + random()),
      cells: codes.map((code, index) => [longName(index), natural(longName(code))]),
    };
  });

/** Each is a study's type, its specimens and the type of its predictors. */
const SHAPES = {
  '20 rows of 3 words, 4 classes': () => ['class', sparse(20, 12, 3, classes(4)), 'categorical'],
  '1,000 rows of 3 words, 50 classes': () => ['class', sparse(1000, 300, 3, classes(50)), 'categorical'],
  '1,000 rows of 3 words, a number': () => ['number', sparse(1000, 300, 3, real), 'categorical'],
  '124,000 rows of 3 reals, a number': () => ['number', dense(124_000, 3, real)],
  '124,000 rows of 3 reals, 5,000 classes': () => ['class', dense(124_000, 3, classes(5000))],
  '45,000 rows of 10 reals, 5 classes': () => ['class', dense(45_000, 10, classes(5))],
  '4,900 rows of 100 reals, 200 classes': () => ['class', dense(4900, 100, classes(200))],
  '98 rows of 5,000 reals, a rank': () => ['rank', dense(98, 5000, classes(10))],
  '4 rows of 99,000 reals, a chance': () => ['chance', dense(4, 99_000, real)],
  '40,000 rows of 10 words in 50,000, 1,000 classes': () => [
    'class',
    sparse(40_000, 50_000, 10, classes(1000)),
    'categorical',
  ],
  '124,000 rows of 3 categories in 10,000, a number': () => ['number', categories(124_000, 10_000), 'categorical'],
};

function costRow(shape) {
  const [type, specimens, predictorType] = SHAPES[shape]();
  const names = new Set(specimens.flatMap(({ cells }) => cells.map(([name]) => name)));
  const table = tableOf([
    { specimens, predictors: [...names].map((name) => ({ name, type: predictorType, cells: [] })) },
  ]);
  let json;
  const times = range(specimens.length * names.size < 300_001 ? 21 : 1).map(() =>
    milliseconds(() => {
      json = JSON.stringify(train(type, table));
    }),
  );
  const megabytes = process.resourceUsage().maxRSS / 1024;
  const model = JSON.parse(json);
  const prospects = range(2000).map((index) => specimens[index % specimens.length].cells.slice(0, 100));
  const estimates = prospects.map((cells) => 1000 * milliseconds(() => estimate(model, cells)));
  return [shape, quantile(times, 0.5), megabytes, json.length / 1000, quantile(estimates, 0.5)];
}

function report(script) {
  printTable(
    ['predictand', 'type', 'rows', 'measure', 'majority or mean', 'linear', 'ours', 'mean probability given'],
    [
      ["a penguin's species", STUDIES.species, 'accuracy', accuracy],
      ["a car's miles per gallon", STUDIES.fuel, 'R²', rSquared],
      ["a car's cylinders", STUDIES.cylinders, 'accuracy', accuracy],
      ['that a penguin is female', STUDIES.sex, 'Brier score', squaredError],
    ].map(qualityRow),
  );
  console.log();
  // Each in a process of its own, so that the peak of memory is its own.
  printTable(
    ['table', 'ms to train', 'peak MB', 'model kB', 'µs to estimate'],
    Object.keys(SHAPES).map((shape) => JSON.parse(execFileSync(process.execPath, [script, shape]))),
  );
}

const [, script, shape] = process.argv;
if (script === fileURLToPath(import.meta.url)) {
  if (shape) console.log(JSON.stringify(costRow(shape)));
  else report(script);
}
