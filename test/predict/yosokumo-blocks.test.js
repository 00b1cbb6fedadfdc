import { beforeEach, describe, expect, it } from 'vitest';
import { useWorld } from '../support/world.js';
import { ECHO, FORMAT_NAMES, textOf, useService } from '../support/yosokumo.js';
import { plain } from '../support/yosokumo-formats.js';

const world = useWorld();
const service = useService(world);
const OTHER = 'ABCDEF9876543211';
const [MAX_NATURAL, MAX_KEY] = [2n ** 64n - 1n, 2n ** 64n - 3n];
const EMPTY = { type: 'empty' };
const EXTREMES = [
  EMPTY,
  { type: 'natural', value: 0n },
  { type: 'natural', value: 2n ** 53n + 1n },
  { type: 'natural', value: MAX_NATURAL },
  { type: 'integer', value: -(2n ** 63n) },
  { type: 'integer', value: 2n ** 63n - 1n },
  { type: 'real', value: 0.1 + 0.2 },
  { type: 'real', value: -Number.MAX_VALUE },
  { type: 'real', value: Number.MIN_VALUE },
  { type: 'special', value: MAX_NATURAL },
];
const EXTREME_CELLS = EXTREMES.map((value, index) => ({ name: MAX_KEY - BigInt(index), ...value }));
const times = (length, make) => Array.from({ length }, (_, index) => make(index));

let alice;
let study;
async function begin(format) {
  ({ alice } = service.speaking(format));
  study = await alice.create({ type: 'class' });
}

/** Class 7 lies near 0, and class 9 near 100. */
async function learnTwoClasses() {
  const specimen = times(40, (index) => ({
    type: 'natural',
    value: index % 2 ? 9 : 7,
    cell: [{ name: 1, value: (index % 2) * 100 + index / 10 }],
  }));
  await alice.post(study.table, { block: { specimen } });
  await service.train(study);
}

describe.each(FORMAT_NAMES)('in %s', (format) => {
  beforeEach(() => begin(format));

  describe('the table', () => {
    it('takes rows, with every bit of their keys and values', async () => {
      const specimen = [{ key: MAX_KEY, status: 'inactive', weight: MAX_KEY, ...EXTREMES[3], cell: EXTREME_CELLS }];
      const answer = await alice.post(study.table, { block: { type: 'row', study_identifier: study.id, specimen } });
      expect(answer).toMatchObject({ status: 202, bytes: Buffer.alloc(0) });
      const cells = EXTREME_CELLS.map(({ name, ...value }) => [String(name), value]);
      expect(await service.blocks(study)).toEqual([
        {
          specimens: [{ key: String(MAX_KEY), status: 'inactive', weight: MAX_KEY, predictand: EXTREMES[3], cells }],
          predictors: [],
        },
      ]);
    });

    it('takes ragged columns', async () => {
      const head = { status: 'inactive', type: 'categorical', level: 'ordinal' };
      const predictor = [
        {
          name: MAX_KEY,
          ...head,
          cell: [
            { key: MAX_KEY, value: 2.5 },
            { key: 1, type: 'special', value: 3 },
          ],
        },
        { name: 2 },
      ];
      expect((await alice.post(study.table, { block: { predictor } })).status).toBe(202);
      expect((await service.blocks(study))[0].predictors).toEqual([
        {
          name: String(MAX_KEY),
          ...head,
          cells: [
            [String(MAX_KEY), { type: 'real', value: 2.5 }],
            ['1', { type: 'special', value: 3n }],
          ],
        },
        { name: '2', cells: [] },
      ]);
    });

    it('tells what is left out from what is empty, and knows an anonymous specimen', async () => {
      const nulls = { key: null, status: null, weight: null, value: null };
      await alice.post(study.table, {
        block: { specimen: [{ key: 1 }, { key: 2, ...EMPTY }, { key: 0 }, nulls, { cell: [{ name: 1 }] }] },
      });
      expect((await service.blocks(study))[0].specimens).toEqual([
        { key: '1', cells: [] },
        { key: '2', predictand: EMPTY, cells: [] },
        { cells: [] },
        { cells: [] },
        { cells: [['1', EMPTY]] },
      ]);
    });

    it.each([{}, { type: 'empty' }, { type: 'row' }, { type: 'column' }])(
      'counts %j, and stores nothing',
      async (block) => {
        expect((await alice.post(study.table, { block })).status).toBe(202);
        expect([(await alice.controls(study)).block_count, await service.blocks(study)]).toEqual(['1', []]);
      },
    );

    it.each([
      [{ study_identifier: OTHER }, 409, 'study_identifier'],
      [{ specimen: [{}], predictor: [{ name: 1 }] }, 400, 'not both'],
      [{ type: 'empty', specimen: [{}] }, 400, 'block is of type empty'],
      [{ specimen: [{}, { key: MAX_KEY + 1n }] }, 400, 'block/specimen[2]/key must be a whole number from 0'],
      [{ specimen: [{ weight: 0 }] }, 400, 'block/specimen[1]/weight must be a whole number from 1'],
      [{ specimen: [{ weight: MAX_KEY + 1n }] }, 400, 'block/specimen[1]/weight'],
      [{ specimen: [{ status: 'bogus' }] }, 400, 'block/specimen[1]/status must be one of active, inactive'],
      [{ specimen: [{ cell: [{ name: 1 }, { name: 0 }] }] }, 400, 'block/specimen[1]/cell[2]/name must be'],
      [{ specimen: [{ cell: [{ key: 1 }] }] }, 400, 'block/specimen[1]/cell[1]/name is missing'],
      [{ predictor: [{}] }, 400, 'block/predictor[1]/name is missing'],
      [{ predictor: [{ name: MAX_NATURAL }] }, 400, 'block/predictor[1]/name must be'],
      [{ predictor: [{ name: 1, type: 'bogus' }] }, 400, 'block/predictor[1]/type must be one of'],
      [{ predictor: [{ name: 1, level: 'bogus' }] }, 400, 'block/predictor[1]/level must be one of'],
      [{ predictor: [{ name: 1, cell: [{ name: 1 }] }] }, 400, 'block/predictor[1]/cell[1]/key is missing'],
      [{ predictor: [{ name: 1, cell: [{ key: 0 }] }] }, 400, 'block/predictor[1]/cell[1]/key must be'],
    ])('refuses a bad block whole (%#)', async (block, status, text) => {
      const answer = await alice.post(study.table, { block });
      expect([answer.status, textOf(answer)]).toEqual([status, expect.stringContaining(text)]);
      expect((await alice.controls(study)).block_count).toBe('0');
    });

    it.each([
      [{ value: 0 }, 202],
      [{ value: 0.5 }, 202],
      [{ type: 'natural', value: 1 }, 202],
      [EMPTY, 202],
      [{ value: 1.01 }, 400],
      [{ value: -0.01 }, 400],
      [{ type: 'natural', value: 2 }, 400],
      [{ type: 'integer', value: -1 }, 400],
    ])('answers a chance of %j with %i', async (chance, status) => {
      const { table } = await alice.create({ type: 'chance' });
      expect((await alice.post(table, { block: { specimen: [chance] } })).status).toBe(status);
    });

    it('takes a block of 100,000 parts, and no more', async () => {
      const blockOf = (cells) => ({
        block: { specimen: [{ cell: times(cells, (index) => ({ name: index + 1 })) }] },
      });
      expect((await alice.post(study.table, blockOf(99_999))).status).toBe(202);
      expect((await alice.post(study.table, blockOf(100_000))).status).toBe(413);
    });

    it('takes no more once it is full', async () => {
      await service.change(study, { table: { first: 0, end: 0, size: 500_000 } });
      const answer = await alice.post(study.table, { block: { specimen: [{}] } });
      expect([answer.status, textOf(answer)]).toEqual([413, expect.stringContaining('500000')]);
    });
  });

  describe('the model', () => {
    it('gives empty estimates until it has learnt', async () => {
      expect((await alice.get(`${study.model}?K=5&1=1`)).specimen).toEqual({ key: '5', ...EMPTY });
      expect((await alice.post(study.model, { block: { specimen: [{ value: 3 }] } })).block).toEqual({
        study_identifier: study.id,
        type: 'row',
        specimen: [EMPTY],
      });
    });

    it('estimates each prospect under its key, whatever predictand it came with', async () => {
      await learnTwoClasses();
      const specimen = [
        { key: 2, type: 'natural', value: 7, cell: [{ name: 1, value: 102 }] },
        {
          cell: [
            { name: 1, value: 102 },
            { name: 1, value: 2 },
          ],
        },
      ];
      expect((await alice.post(study.model, { block: { specimen } })).block.specimen).toEqual([
        { key: '2', type: 'natural', value: '9' },
        { type: 'natural', value: '7' },
      ]);
      expect((await alice.get(`${study.model}?K=3&1=102`)).specimen).toEqual({ key: '3', type: 'natural', value: '9' });
    });

    it.each([EXTREMES[3], EXTREMES[4]])('gives back a class of $value exactly', async (predictand) => {
      const specimen = times(10, (index) => ({ ...predictand, cell: [{ name: 1, value: index }] }));
      await alice.post(study.table, { block: { specimen } });
      await service.train(study);
      expect((await alice.get(`${study.model}?K=${MAX_KEY}&1=3`)).specimen).toEqual(
        plain({ key: MAX_KEY, ...predictand }),
      );
    });

    it('echoes cells exactly, and only when asked', async () => {
      const block = { specimen: [{ key: MAX_KEY, ...EMPTY, cell: EXTREME_CELLS }] };
      expect((await alice.post(study.model, { block }, ECHO)).block.specimen).toEqual(plain(block.specimen));
      const quiet = await alice.post(study.model, { block }, { 'x-yosokumo-echo-prospects': 'off' });
      expect(quiet.block.specimen).toEqual([plain({ key: MAX_KEY, ...EMPTY })]);
      expect((await alice.get(`${study.model}?K=1000&1=&2=2&3=+3&4=-4.5&5=$5`, ECHO)).specimen.cell).toEqual([
        { name: '1', ...EMPTY },
        { name: '2', type: 'natural', value: '2' },
        { name: '3', type: 'integer', value: '3' },
        { name: '4', type: 'real', value: '-4.5' },
        { name: '5', type: 'special', value: '5' },
      ]);
    });

    it('has nothing to say of nothing', async () => {
      const answers = [
        alice.get(study.model),
        alice.get(`${study.model}?`),
        alice.post(study.model, { block: {} }),
        alice.post(study.model, { block: EMPTY }),
      ];
      for (const answer of await Promise.all(answers))
        expect(answer).toMatchObject({ status: 204, bytes: Buffer.alloc(0) });
      expect((await alice.controls(study)).prospect_count).toBe('0');
    });

    it.each([
      [{ predictor: [{ name: 1 }] }, 400, 'row or empty'],
      [{ specimen: [{ cell: [{}] }] }, 400, 'block/specimen[1]/cell[1]/name is missing'],
      [{ study_identifier: OTHER, specimen: [{}] }, 409, 'study_identifier'],
      [{ specimen: times(100_001, () => ({})) }, 413, '100000 specimens'],
    ])('refuses a bad block, and counts none of it (%#)', async (block, status, text) => {
      const answer = await alice.post(study.model, { block });
      expect([answer.status, textOf(answer)]).toEqual([status, expect.stringContaining(text)]);
      expect((await alice.controls(study)).prospect_count).toBe('0');
    });

    it('refuses a bad encoded specimen', async () =>
      expect(await alice.get(`${study.model}?1=x`)).toMatchObject({ status: 400, message: { type: 'error' } }));
  });

  it.each([
    ['running', [202, 202, 200, 204, 200, 204]],
    ['paused', [409, 409, 200, 204, 200, 204]],
    ['stopped', [409, 409, 409, 409, 409, 409]],
  ])('a study that is %s answers %j', async (status, statuses) => {
    await alice.put(study.status, { control: { status } });
    const [row, empty] = [{ block: { specimen: [{}] } }, { block: EMPTY }];
    const answers = await Promise.all([
      alice.post(study.table, row),
      alice.post(study.table, empty),
      alice.post(study.model, row),
      alice.post(study.model, empty),
      alice.get(`${study.model}?1=1`),
      alice.get(study.model),
    ]);
    expect(answers.map((answer) => answer.status)).toEqual(statuses);
  });
});

describe.each(['xml', 'json'])('what only text can get wrong, in %s', (format) => {
  beforeEach(() => begin(format));

  it('is empty if it is a value', async () => {
    const values = [
      ...['', 'twelve', '0x10', 'NaN', 'Infinity', '1e999', '1,5', true].map((value) => ({ type: 'real', value })),
      ...[-1, 1.5, '1e3', 2n ** 64n, '9'.repeat(100_000), undefined].map((value) => ({ type: 'natural', value })),
      ...[2n ** 63n, -(2n ** 63n) - 1n].map((value) => ({ type: 'integer', value })),
      { type: 'special', value: 0 },
      { type: 'empty', value: 5 },
    ];
    const specimen = [{ value: 'twelve', cell: values.map((value) => ({ name: 1, ...value })) }, { type: 'natural' }];
    await alice.post(study.table, { block: { specimen } });
    expect((await service.blocks(study))[0].specimens).toEqual([
      { predictand: EMPTY, cells: values.map(() => ['1', EMPTY]) },
      { predictand: EMPTY, cells: [] },
    ]);
  });

  it('is nothing, if a number is merely spelt otherwise', async () => {
    const cell = [
      { name: '007', value: ' +.5E1 ' },
      { name: ' 8 ', type: 'integer', value: '+3' },
    ];
    await alice.post(study.table, { block: { specimen: [{ key: String(MAX_KEY), cell }] } });
    expect((await service.blocks(study))[0].specimens).toEqual([
      {
        key: String(MAX_KEY),
        cells: [
          ['7', { type: 'real', value: 5 }],
          ['8', { type: 'integer', value: 3n }],
        ],
      },
    ]);
  });

  it.each([
    [{ type: 'diagonal' }, 'block/type must be one of row, column, empty'],
    [{ type: 'column', specimen: [{}] }, 'may have no specimens'],
    [{ type: 'row', predictor: [{ name: 1 }] }, 'may have no predictors'],
    [{ specimen: [{ key: -1 }] }, 'block/specimen[1]/key'],
    [{ specimen: [{ key: 'first' }] }, 'block/specimen[1]/key'],
    [{ specimen: [{ weight: 1.5 }] }, 'block/specimen[1]/weight'],
    [{ specimen: [{ weigth: 2 }] }, 'has no "weigth"'],
    [
      { specimen: [{ type: 'special', value: 1 }] },
      'block/specimen[1]/type must be one of empty, natural, integer, real;',
    ],
    [{ specimen: [{ cell: [{ name: 1, type: 'text' }] }] }, 'block/specimen[1]/cell[1]/type'],
  ])('is refused in %j', async (block, text) => {
    const answer = await alice.post(study.table, { block });
    expect([answer.status, textOf(answer)]).toEqual([400, expect.stringContaining(text)]);
  });

  it('leaves a row block with no specimens a row block', async () => {
    expect(await alice.post(study.model, { block: { type: 'row' } })).toMatchObject({
      status: 200,
      block: { type: 'row' },
    });
    expect((await alice.post(study.model, { block: { type: 'column' } })).status).toBe(400);
  });
});

describe('the encoded specimen', () => {
  beforeEach(() => begin('json'));
  const ask = (query, headers) => alice.get(`${study.model}?${query}`, { accept: 'text/plain', ...headers });
  const EXAMPLE = 'K=1000&1=&2=2&3=+3&4=-4.0&5=$5';

  it.each([
    [EXAMPLE, EXAMPLE],
    ['K%3D1000%261%3D%262%3D2%263%3D%2B3%264%3D-4.0%265%3D%245', EXAMPLE],
    ['K%3d1000%261%3d%262%3d2%263%3d%2b3%264%3d%2d4%2e0%265%3d%245', EXAMPLE],
    ['K=1000&1=&2=2&3=%2B3&4=-4.0&5=%245', EXAMPLE],
    ['3=%203', '3=+3'],
    ['K=', ''],
    ['K=0&1=0', '1=0'],
    ['1=+1.5E+3&2=-1E-7', '1=+1500.0&2=-1E-7'],
    [`K=${MAX_KEY}&${MAX_KEY}=${MAX_NATURAL}`, `K=${MAX_KEY}&${MAX_KEY}=${MAX_NATURAL}`],
  ])('%s is echoed as %s', async (query, echoed) => {
    const { status, headers, bytes } = await ask(query, ECHO);
    expect([status, headers['content-type'], String(bytes)]).toEqual([
      200,
      'text/plain; charset=utf-8',
      `:${echoed}\r\n`,
    ]);
  });

  it.each([
    ...['1', '&', '1=1&', '=1', '0=1', '01=1', 'a=1', '1=1&K=2', 'K=1&K=2', 'K=x', 'K=01', '1=1=1', '%', '1=%FF'],
    ...['1=01', '1=1.5', '1=+1.', '1=+1E5', '1=+1e+5', '1=$0', '1=+1E+999', `1=${2n ** 64n}`, `1=+${2n ** 63n}`],
    ...[`K=${MAX_KEY + 1n}`, `${MAX_KEY + 1n}=1`],
  ])('%s is refused', async (query) => {
    const { status, bytes } = await ask(query);
    expect([status, String(bytes)]).toEqual([400, expect.stringMatching(/ must .*\r\n$/)]);
  });

  it('gets an empty line before there is a model, and then a value', async () => {
    expect(String((await ask('1=102')).bytes)).toBe('\r\n');
    await learnTwoClasses();
    expect(String((await ask('K=4&1=102')).bytes)).toBe('9\r\n');
    expect(String((await ask('K=4&1=2', ECHO)).bytes)).toBe('7:K=4&1=2\r\n');
  });

  it('is answered from the model as it was, while the study is paused', async () => {
    await learnTwoClasses();
    await alice.put(study.status, { control: { status: 'paused' } });
    expect(String((await ask('1=102')).bytes)).toBe('9\r\n');
  });

  it('gets a 414 if it is too long', async () => expect((await ask('1=1&'.repeat(5000))).status).toBe(414));
});
