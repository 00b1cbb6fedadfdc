import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { scratchFolder, serve, start, yootles } from './support/product.js';

const read = (path) => readFileSync(path, 'utf8');
const blockIn = (path, language = '') => new RegExp(`\`\`\`${language}\n(.*?)\`\`\``, 's').exec(read(path))[1];

it('shows in the README what the chat really says', async () => {
  const lines = blockIn('README.md').trim().split('\n');
  const typed = lines.filter((line) => !line.startsWith('['));
  const { stdout } = await yootles(['chat'], { YOOTLES_DATA: scratchFolder() }, typed.join('\n'));
  expect(stdout.split('\n')).toEqual(expect.arrayContaining(lines.filter((line) => line.startsWith('['))));
});

it("runs the API page's example", async () => {
  const settings = { YOOTLES_DATA: scratchFolder() };
  const server = await serve(settings);
  expect(
    await start('sh', ['-ec', blockIn('docs/api.md', 'sh')], { ...process.env, ...settings, REDIS_URL: '' }).ended,
  ).toBe(0);
  const example = start(
    process.execPath,
    ['--input-type=module', '-e', blockIn('docs/api.md', 'js').replace('http://127.0.0.1:3000', server.url)],
    {},
  );
  await example.ended;
  expect(example.stdout + example.stderr).toBe('25\n');
});
