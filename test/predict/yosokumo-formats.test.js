import fc from 'fast-check';
import { beforeEach, describe, expect, inject, it } from 'vitest';
import { readJson } from '../../src/predict/yosokumo/formats/json-reader.ts';
import { runProgram } from '../support/programs.js';
import { useWorld } from '../support/world.js';
import { ECHO, FULL, textOf, useService } from '../support/yosokumo.js';
import { NAMESPACE } from '../support/yosokumo-formats.js';

const world = useWorld();
const service = useService(world);
const { xmllint } = inject('readers');

let alice;
let study;
const speaking = (format) =>
  beforeEach(async () => {
    ({ alice } = service.speaking(format));
    study = await alice.create({ study_name: 'Trial' });
  });
const post = (location, body, headers) => alice.send('POST', location, { body, headers });
async function refusalOf(location, body) {
  const answer = await post(location, body);
  return [answer.status, textOf(answer)];
}

describe('XML', () => {
  speaking('xml');
  const xpath = ({ bytes }, path) => runProgram(xmllint, ['--xpath', path, '-'], bytes).replace(/\n$/, '');
  const prefixed = (prefix) => ({ 'x-yosokumo-namespace-prefix': prefix });

  it.each([
    `<study study_name='One' type='class'/>`,
    `<study xmlns='${NAMESPACE}' study_name='One' type='class'/>`,
    `\ufeff<?xml version='1.0' encoding='UTF-8'?>\n<yx:study xmlns:yx='${NAMESPACE}' yx:study_name='One' yx:type='class'>\n</yx:study>`,
    `<a:study xmlns:a='${NAMESPACE}' xmlns:b='urn:b' study_name='O&#110;e' a:type='class' b:type='other'><!-- c --></a:study>`,
    '<study><study_name><![CDATA[One]]></study_name><type> class </type></study>',
  ])('reads %s', async (body) =>
    expect((await post('/', body)).study).toMatchObject({ study_name: 'One', type: 'class' }),
  );

  it.each([
    ['', 400, 'root element'],
    ['<study>', 400, 'Line 1 of the XML'],
    ['<yx:study/>', 400, 'prefix'],
    ['<role/>', 400, 'is not the study'],
    [`<study xmlns='urn:other'/>`, 400, 'namespace'],
    ['<study>text</study>', 400, 'no text'],
    ['<study>\n<colour/></study>', 400, 'has no "colour"'],
    [`<study __proto__='x'/>`, 400, 'has no "__proto__"'],
    [`<study owner='me'/>`, 400, 'study/owner must be an object'],
    [`<study type='rank'><type>class</type></study>`, 400, 'has type twice'],
    ['<study><study_name><b/></study_name></study>', 400, 'only text'],
    [`<!DOCTYPE study [<!ENTITY a 'b'>]><study study_name='&a;'/>`, 400, 'DOCTYPE'],
    [Buffer.from(`<study study_name='\xff'/>`, 'latin1'), 400, 'UTF-8'],
    [`<?xml version='1.0' encoding='ISO-8859-1'?><study/>`, 400, 'UTF-8'],
    [`<study>${'<owner>'.repeat(100_000)}`, 400, 'owner has no "owner"'],
    ['<study><table/><table/></study>', 400, 'has table twice'],
    [`<study ${Array.from({ length: 65 }, (_, index) => `xmlns:a${index}='urn:a'`).join(' ')}/>`, 400, '64 attributes'],
  ])('refuses what is no study (%#)', async (body, status, text) =>
    expect(await refusalOf('/', body)).toEqual([status, expect.stringContaining(text)]),
  );

  it('reads a character that lies across two slices of a long document', async () => {
    const opening = `<study study_name='`;
    const { study: made } = await post('/', `${opening.padStart(32_767)}🍕'/>`);
    expect(made.study_name).toBe('🍕');
  });

  it('takes the word null for a privilege, and no other word', async () => {
    const role = (value) =>
      `<role><roleholder user_identifier='${service.users.bob.identifier}'/><privileges get_study='${value}'/></role>`;
    expect(await refusalOf(study.roster, role('yes'))).toEqual([
      400,
      'role/privileges/get_study must be true, false or null.',
    ]);
    expect((await post(study.roster, role('null'))).role.privileges.get_study).toBe('false');
  });

  it.each([
    [undefined, `<yx:specimen xmlns:yx="${NAMESPACE}" yx:key="5" yx:type="empty"/>`],
    ['my.p-1', `<my.p-1:specimen xmlns:my.p-1="${NAMESPACE}" my.p-1:key="5" my.p-1:type="empty"/>`],
    ['off', `<specimen xmlns="${NAMESPACE}" key="5" type="empty"/>`],
    ['', `<specimen xmlns="${NAMESPACE}" key="5" type="empty"/>`],
  ])('writes with the prefix %j', async (prefix, written) =>
    expect(String((await alice.get(`${study.model}?K=5`, prefixed(prefix))).bytes)).toBe(
      `<?xml version="1.0" encoding="UTF-8"?>\n${written}\n`,
    ),
  );

  it.each(['1a', 'a:b', 'a b', 'a="><b', 'xmlns', 'XML', 'p'.repeat(33)])(
    'refuses the prefix %s, and does nothing',
    async (prefix) => {
      expect((await alice.delete(study.location, prefixed(prefix))).status).toBe(400);
      expect((await alice.get(study.location)).status).toBe(200);
    },
  );

  it.skipIf(!xmllint)('is read by xmllint, with every name in the namespace', async () => {
    const name = `"'><b c="&amp;]]>\t\r\n🍕`;
    await service.speaking('json').alice.put(study.study_name, { control: { study_name: `${name}\0` } });
    const locations = [
      '/',
      study.location,
      study.panel,
      study.study_name,
      study.roster,
      study.role,
      `${study.model}?1=1`,
      '/nowhere',
    ];
    for (const location of locations) {
      const answer = await alice.get(location, { ...FULL, ...ECHO });
      expect([location, xpath(answer, `count((//*|//@*)[namespace-uri() != "${NAMESPACE}"])`)]).toEqual([
        location,
        '0',
      ]);
    }
    expect(xpath(await alice.get(study.location), 'string(/*/@*[local-name() = "study_name"])')).toBe(`${name}\ufffd`);
    expect(xpath(await alice.get(study.panel), 'string(/*/*[1]/*[local-name() = "study_name"])')).toBe(`${name}\ufffd`);
  });
});

describe('JSON', () => {
  speaking('json');

  it('writes numbers as exact literals, flags as booleans, and a list even of one or none', async () => {
    const cell = '{"name":"18446744073709551613","type":"natural","value":"18446744073709551615"}';
    const { bytes } = await post(
      study.model,
      `{"block":{"specimen":[{"key":9007199254740993,"cell":[${cell}]}]}}`,
      ECHO,
    );
    expect(String(bytes)).toBe(
      `{"block":{"study_identifier":"${study.id}","type":"row","specimen":[{"key":9007199254740993,"type":"empty","cell":[{"name":18446744073709551613,"type":"natural","value":18446744073709551615}]}]}}\n`,
    );
    expect(JSON.parse((await alice.get(study.role)).bytes).role.privileges.get_study).toBe(true);
    expect(JSON.parse((await service.speaking('json').bob.get('/')).bytes).catalog.study).toEqual([]);
  });

  it('reads any number as the digits that it was written with', async () => {
    const numbers = fc.array(fc.oneof(fc.double({ noNaN: true, noDefaultInfinity: true }), fc.bigInt()));
    await fc.assert(
      fc.asyncProperty(fc.string(), numbers, async (name, list) => {
        expect(await readJson(Buffer.from(`{${JSON.stringify(name)}: [${list.join(' ,')}]}`))).toEqual({
          [name]: list.map(String),
        });
      }),
    );
  });

  it('is not misled by brackets in a string, or by half of a character', async () => {
    const { study: made } = await post('/', `{"study":{"study_name":"\\\\\\"[[[[[[[[[[{{\\ud800"}}`);
    expect(made.study_name).toBe('\\"[[[[[[[[[[{{\ufffd');
  });

  it.each([
    ['', 400, 'not valid JSON'],
    ['{"block":{}', 400, 'not valid JSON'],
    ['{"block":{"type":"row","type":"column"}}', 400, 'a name twice'],
    ...['01', '1.', '-', '1e', '1 2', '+1', '.5'].map((key) => [
      `{"block":{"specimen":[{"key":${key}}]}}`,
      400,
      'not valid JSON',
    ]),
    ['{"block":{"specimen":[{"key":1},{"key":2}]}}x', 400, 'position 44'],
    ['1 '.repeat(1_000_000), 400, 'not valid JSON'],
    ['{"block":{"specimen":[{"value":{1:2}}]}}', 400, 'not valid JSON'],
    [`{"block":{${Array.from({ length: 65 }, (_, index) => `"a${index}":1`)}}}`, 400, 'different names'],
    ['[]', 400, 'one key is "block"'],
    ['{"study":{}}', 400, 'one key is "block"'],
    ['{"block":{},"more":1}', 400, 'one key is "block"'],
    ['{"block":null}', 400, 'block must be an object'],
    ['{"block":{"__proto__":{"type":"row"}}}', 400, 'has no "__proto__"'],
    ['{"block":{"specimen":{}}}', 400, 'block/specimen must be a list'],
    ['{"block":{"specimen":[null]}}', 400, 'block/specimen[1] must be an object'],
    ['{"block":{"specimen":[{"key":true}]}}', 400, 'block/specimen[1]/key must be a number'],
    ['{"block":{"study_identifier":[]}}', 400, 'block/study_identifier must be text'],
    [Buffer.from('{"block":{"type":"\xff"}}', 'latin1'), 400, 'UTF-8'],
    ['['.repeat(100_000), 413, 'nested'],
    [`[${'1,'.repeat(1_000_000)}1]`, 413, 'fields'],
  ])('refuses what is no block (%#)', async (body, status, text) =>
    expect(await refusalOf(study.table, body)).toEqual([status, expect.stringContaining(text)]),
  );
});

describe('Protocol Buffers', () => {
  speaking('protobuf');
  const hex = (text) => Buffer.from(text.replaceAll(' ', ''), 'hex');

  it('reads a study byte for byte, and skips fields that it does not know', async () =>
    // An empty identifier, a name, the type rank, an unknown field 15, and public.
    expect((await post('/', hex('0a00 b206 02 4869 b806 02 7801 c806 02'))).study).toMatchObject({
      study_name: 'Hi',
      type: 'rank',
      visibility: 'public',
    }));

  it('writes a specimen and a message byte for byte', async () => {
    const { bytes } = await alice.get(`${study.model}?K=300&1=-2&2=+1.5&3=18446744073709551615&4=$1&5=`, ECHO);
    expect(bytes).toEqual(
      hex(
        '08ac02 2001 4204 0801 2803 420b 0802 31000000000000f83f 420d 0803 20ffffffffffffffffff01 4204 0804 3801 4204 0805 1801',
      ),
    );
    const missing = await alice.get('/study.ABCDEF9876543211');
    expect(missing.bytes).toEqual(Buffer.concat([hex('a806 02 b206 17'), Buffer.from('There is no such study.')]));
  });

  it('takes a control as its own message alone', async () => {
    expect((await alice.send('PUT', study.status, { body: hex('0803') })).status).toBe(204);
    expect((await alice.controls(study)).status).toBe('stopped');
  });

  it.each([
    ['a flag of false beside a value', '2204 2000 2807', { type: 'natural', value: 7n }],
    ['a flag of false alone', '2202 2000', undefined],
    ['a NaN', '2209 39000000000000f87f', { type: 'empty' }],
    ['a block that says that it is not empty', '1000 2202 3003', { type: 'integer', value: -2n }],
  ])('reads %s', async (_, bytes, predictand) => {
    await post(study.table, hex(bytes));
    expect((await service.blocks(study))[0].specimens).toEqual([{ predictand, cells: [] }]);
  });

  it.each([
    ['2205 0801', 400, 'not a block'],
    ['2202 0880', 400, 'not a block'],
    ['2203 390000 000000000000', 400, 'not a block'],
    ['00', 400, 'not a block'],
    ['7f', 400, 'not a block'],
    ['7b'.repeat(10_000), 400, 'not a block'],
    ['0a01ff', 400, 'UTF-8'],
    ['2001', 400, 'block/specimen has the wrong wire type'],
    ['2202 1000', 400, 'block/specimen[1]/status must be one of'],
    ['2200 2204 2801 3001', 400, 'block/specimen[2] may have only one of'],
    ['2200'.repeat(1_000_000), 413, '100000'],
    ['7800'.repeat(1_000_000), 413, 'fields'],
  ])('refuses what is no block (%#)', async (bytes, status, text) =>
    expect(await refusalOf(study.table, hex(bytes))).toEqual([status, expect.stringContaining(text)]),
  );
});
