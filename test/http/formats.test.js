import { LosslessNumber } from 'lossless-json';
import { describe, expect, inject, it } from 'vitest';
import { parse as parseYaml } from 'yaml';
import { FORMATS } from '../../src/http/formats.ts';
import { runProgram } from '../support/programs.js';

const { perl, php, sbcl, xmllint } = inject('readers');
const write = (format, result) => FORMATS.get(format).write(result);

const TEXTS = [
  `"double" 'single' \\ \\" \\n back\\`,
  `$HOME \${x} {$y} @list @{[ 6*7 ]} #.(+ 1 2) \`date\` %s <* 1 *>`,
  '<b>&amp; ]]> <!-- ?> <?php',
  'two\nlines\r\nand\ta tab\u0085\u2028',
  ' ü 田中 🍕 👨‍👩‍👧 ',
  'no',
  '1:30',
  '',
];
const result = {
  status: 200,
  message: 'x',
  rows: TEXTS.map((why) => ({ why, amt: -1.5 })),
  none: [],
  absent: undefined,
};
const fromHex = (lines) =>
  lines
    .split('\n')
    .slice(0, -1)
    .map((line) => Buffer.from(line, 'hex').toString());

describe("users' text comes back unchanged from", () => {
  it('JSON', () => expect(JSON.parse(write('json', result))).toEqual(result));

  it.each(['1.1', '1.2'])('YAML %s', (version) =>
    expect(parseYaml(write('yaml', result), { version })).toEqual(result),
  );

  it.skipIf(!perl)('perl', () => {
    const script =
      'local $/; my $r = eval(<STDIN>) or die $@; for (@{$r->{rows}}) { my $t = $_->{why}; utf8::encode($t); print unpack("H*", $t), "\\n" }';
    expect(fromHex(runProgram(perl, ['-e', script], write('perl', result)))).toEqual(TEXTS);
  });

  it.skipIf(!php)('php', () => {
    const script =
      '$r = eval("return " . stream_get_contents(STDIN) . ";"); foreach ($r["rows"] as $row) echo bin2hex($row["why"]), "\\n";';
    expect(fromHex(runProgram(php, ['-n', '-r', script], write('php', result)))).toEqual(TEXTS);
  });

  it.skipIf(!sbcl)('a Common Lisp', () => {
    const field = (name, record) => `(cdr (assoc "${name}" ${record} :test 'equal))`;
    const script = `(dolist (row ${field('rows', '(read)')}) (format t "~{~2,'0x~}~%" (coerce (string-to-octets ${field('why', 'row')} :external-format :utf-8) 'list)))`;
    expect(
      fromHex(
        runProgram(sbcl, ['--noinform', '--non-interactive', '--no-userinit', '--eval', script], write('lisp', result)),
      ),
    ).toEqual(TEXTS);
  });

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
