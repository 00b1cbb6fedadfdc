// What nearleyc does, but in one piece: it reads 64 KiB at a time, and fails on a token that lies across two.
import { readFileSync } from 'node:fs';
import nearley from 'nearley';
import compile from 'nearley/lib/compile.js';
import generate from 'nearley/lib/generate.js';
import lint from 'nearley/lib/lint.js';
import language from 'nearley/lib/nearley-language-bootstrapped.js';

const read = (file) => readFileSync(`grammars/${file}`, 'utf8');

export function parserSource() {
  // nearley would compile an included file without its parent's lexer.
  const grammar = read('main.ne').replace(/^@include "(.+)"$/gm, (_, file) => read(file));
  const [rules] = new nearley.Parser(nearley.Grammar.fromCompiled(language)).feed(`${grammar}\n`).results;
  const compiled = compile(rules, {});
  lint(compiled, { out: process.stderr });
  return generate(compiled, 'grammar');
}
