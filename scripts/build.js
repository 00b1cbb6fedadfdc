// Generates the parser and the client's types, then bundles the command and the client into dist/.
import { execFileSync } from 'node:child_process';
import { chmodSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { build } from 'esbuild';
import { clientTypes, loadCommands } from './describe.js';

// nearleyc compiles an included file without its parent's lexer, so they are put together here.
const read = (file) => readFileSync(`grammars/${file}`, 'utf8');
const grammar = read('main.ne').replace(/^@include "(.+)"$/gm, (_, file) => read(file));
const nearleyc = createRequire(import.meta.url).resolve('nearley/bin/nearleyc.js');
writeFileSync(
  'src/language/syntax/grammar.generated.ts',
  execFileSync(process.execPath, [nearleyc], { input: grammar }),
);

writeFileSync('src/client/commands.generated.ts', clientTypes(await loadCommands()));

rmSync('dist', { recursive: true, force: true });
await build({
  entryPoints: { yootles: 'src/cli/main.ts', client: 'src/client/index.ts' },
  outdir: 'dist',
  bundle: true,
  // Each subcommand loads only what it uses.
  splitting: true,
  packages: 'external',
  platform: 'node',
  format: 'esm',
  target: 'node20',
  sourcemap: true,
  logLevel: 'warning',
});
chmodSync('dist/yootles.js', 0o755);

const declarations = [
  '--declaration',
  '--emitDeclarationOnly',
  '--outDir',
  'dist/types',
  '--noCheck',
  '--ignoreConfig',
];
execFileSync(process.execPath, ['node_modules/typescript/bin/tsc', 'src/client/index.ts', ...declarations], {
  stdio: 'inherit',
});
