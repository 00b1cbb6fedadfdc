// Runs the benchmarks that are named, or all, each in a fresh process.
import { execFileSync } from 'node:child_process';
import { buildSync } from 'esbuild';

const named = process.argv.slice(2);
for (const name of named.length > 0
  ? named
  : ['writes', 'reads', 'board', 'alerts', 'footprint', 'language', 'settle', 'predict', 'stalls']) {
  const outfile = `node_modules/.cache/yootles/bench-${name}.mjs`;
  buildSync({
    entryPoints: [`bench/${name}.js`],
    outfile,
    bundle: true,
    packages: 'external',
    platform: 'node',
    format: 'esm',
  });
  console.log(`\n${name}\n`);
  execFileSync(process.execPath, [outfile], { stdio: 'inherit' });
}
