import { LosslessNumber } from 'lossless-json';
import { describe, expect, inject, it } from 'vitest';
import { parse as parseYaml } from 'yaml';
import { runProgram } from '../support/programs.js';
import { result, TEXTS, write } from './support.js';

const { xmllint } = inject('readers');

describe("users' text comes back unchanged from", () => {
  it('JSON', () => expect(JSON.parse(write('json', result))).toEqual(result));

  it.each(['1.1', '1.2'])('YAML %s', (version) =>
    expect(parseYaml(write('yaml', result), { version })).toEqual(result),
  );

  it.skipIf(!xmllint)('xmllint, but for what XML cannot hold', () => {
    const read = (path, value) =>
      runProgram(xmllint, ['--xpath', `concat("[", ${path}, "]")`, '-'], write('xml', value))
        .trim()
        .slice(1, -1);
    expect(TEXTS.map((_, index) => read(`/ytl/rows[${index + 1}]/why`, result))).toEqual(TEXTS);
    expect(read('/ytl/aliases/_4info', { aliases: { '4info': 'a\u0000b' } })).toBe('a\ufffdb');
  });
});

it('escapes Mathematica strings to ASCII', () =>
  expect(write('mma', { why: '"\\\nü🍕' })).toBe('{"why" -> "\\"\\\\\\:000a\\:00fc\\|01f355"}'));

it.each([
  ['json', '{"status":200,"foo":[{"a":1},{"a":10}],"bar":{"x":"one"}}'],
  ['perl', '{"status" => 200, "foo" => [{"a" => 1}, {"a" => 10}], "bar" => {"x" => "one"}}'],
  ['mma', '{"status" -> 200, "foo" -> {{"a" -> 1}, {"a" -> 10}}, "bar" -> {"x" -> "one"}}'],
  ['lisp', '(("status" . 200) ("foo" . ((("a" . 1)) (("a" . 10)))) ("bar" . (("x" . "one"))))'],
  ['php', 'array("status" => 200, "foo" => array(array("a" => 1), array("a" => 10)), "bar" => array("x" => "one"))'],
  ['xml', '<ytl><status>200</status><foo><a>1</a></foo><foo><a>10</a></foo><bar><x>one</x></bar></ytl>'],
  ['yaml', '---\nstatus: 200\nfoo:\n  - a: 1\n  - a: 10\nbar:\n  x: "one"\n'],
])("gives %s the manual's structure, and every digit of an amount", (format, expected) => {
  expect(write(format, { status: 200, foo: [{ a: 1 }, { a: 10 }], bar: { x: 'one' } })).toContain(expected);
  expect(write(format, { amt: new LosslessNumber('123456789012345.678901') })).toMatch(/[ :>]123456789012345\.678901/);
});
