import { describe, expect, inject, it } from 'vitest';
import { runProgram } from '../support/programs.js';
import { result, TEXTS, write } from './support.js';

const { perl, php, sbcl } = inject('readers');
const fromHex = (lines) =>
  lines
    .split('\n')
    .slice(0, -1)
    .map((line) => Buffer.from(line, 'hex').toString());

describe("users' text comes back unchanged from", () => {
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
});
