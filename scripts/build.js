// Generates the parser and the client's types, then bundles the command and the client into dist/.
import { execFileSync } from 'node:child_process';
import { chmodSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { build } from 'esbuild';
import { clientTypes, loadCommands } from './describe.js';
import { parserSource } from './grammar.js';

writeFileSync('src/language/english/syntax/grammar.generated.ts', parserSource());
writeFileSync('src/client/commands.generated.ts', clientTypes(await loadCommands()));

rmSync('dist', { recursive: true, force: true });
const { metafile } = await build({
  entryPoints: { yootles: 'src/cli/main.ts', client: 'src/client/index.ts', analyst: 'src/predict/thread.ts' },
  outdir: 'dist',
  bundle: true,
  // Each subcommand loads only what it uses.
  splitting: true,
  // The rest are bundled: bottender's few parts in use, so that users need not install its 500 packages, and zod and
  // libphonenumber-js, whose hundreds of files would add a fifth to the time to start.
  external: Object.keys(JSON.parse(readFileSync('package.json', 'utf8')).dependencies),
  banner: {
    js: "import { createRequire as requireFrom } from 'node:module'; const require = requireFrom(import.meta.url);",
  },
  metafile: true,
  platform: 'node',
  format: 'esm',
  target: 'node20',
  sourcemap: true,
  logLevel: 'warning',
});
chmodSync('dist/yootles.js', 0o755);
await build({
  entryPoints: ['src/web/browser/page.ts', 'src/web/browser/page.css', 'src/web/browser/icon.svg'],
  outdir: 'dist/web',
  loader: { '.svg': 'copy' },
  bundle: true,
  minify: true,
  target: ['es2020', 'safari15'],
  logLevel: 'warning',
});

const bundled = new Set(
  Object.keys(metafile.inputs).flatMap((path) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? []),
);
const notices = [...bundled].sort().map((folder) => {
  const { name, version, license } = JSON.parse(readFileSync(`${folder}/package.json`, 'utf8'));
  const file = readdirSync(folder).find((each) => /^licen[sc]e/i.test(each));
  return `${name} ${version} (${license})\n\n${file ? readFileSync(`${folder}/${file}`, 'utf8') : ''}`;
});
writeFileSync('dist/NOTICES.txt', notices.join('\n\n'));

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
