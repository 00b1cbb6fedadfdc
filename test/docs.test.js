import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { loadCommands, reference } from '../scripts/describe.js';
import { useWorld } from './support/world.js';

const PAGES = readdirSync('docs').filter((name) => name.endsWith('.md'));
const read = (path) => readFileSync(path, 'utf8');

describe('the page on the language', () => {
  const world = useWorld();
  const rowsUnder = (heading) =>
    read('docs/language.md')
      .split('\n\n')
      .filter((block) => block.startsWith(`| ${heading} |`))
      .flatMap((table) => table.split('\n').slice(2))
      .map((row) => row.slice(2, -2).split(' | '));

  async function reply(message) {
    await world.join('alice', 'bob', 'carol', 'dan');
    return [await world.say('alice', message.slice(1, -1)), (await world.must('alice', 'tran')).count];
  }

  it.each(rowsUnder('message | records'))('%s records %s', async (message, told) => {
    expect(await reply(message)).toEqual([expect.stringContaining(told), expect.toSatisfy((count) => count > 0)]);
  });

  it.each([...rowsUnder('message | asks'), ...rowsUnder('message | replies')])('%s gets %s', async (message, told) => {
    expect(await reply(message)).toEqual([expect.stringContaining(told), 0]);
  });

  it.each(rowsUnder('say').flatMap(([sentences]) => sentences.match(/`.*?`/g)))('%s is understood', async (message) => {
    expect((await reply(message))[0]).not.toMatch(/nothing was recorded|recorded nothing|Reply with a number/i);
  });
});

it('has the reference that the declarations give', async () =>
  expect(read('docs/commands.md')).toBe(reference(await loadCommands())));

it.each(['src/cli/settings.ts', 'src/cli/channels.ts'])('documents every setting in %s', (source) => {
  const settings = new Set(read(source).match(/(?<=')[A-Z]{3,}[A-Z_0-9]*(?=')/g));
  for (const other of ['UTC', 'USER', 'USERNAME']) settings.delete(other);
  expect(settings.size).toBeGreaterThan(0);
  const pages = PAGES.map((page) => read(join('docs', page))).join();
  expect([...settings].filter((name) => !pages.includes(`\`${name}\``))).toEqual([]);
});

it('links only to files that exist', () => {
  const pages = ['README.md', ...PAGES.map((page) => join('docs', page))];
  const links = pages.flatMap((page) =>
    [...read(page).matchAll(/\]\((?!http)([^)#]+)/g)].map(([, target]) => join(dirname(page), target)),
  );
  expect(links.filter((link) => !existsSync(link))).toEqual([]);
});

it('links only to headings that exist', () => {
  const headingsOf = (page) =>
    [...read(page).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title.toLowerCase().replaceAll(' ', '-').replaceAll("'", ''),
    );
  const broken = PAGES.flatMap((page) =>
    [...read(join('docs', page)).matchAll(/\]\(([\w.]*)#([^)]+)/g)]
      .filter(([, target, heading]) => !headingsOf(join('docs', target || page)).includes(heading))
      .map(([link]) => `${page}: ${link}`),
  );
  expect(broken).toEqual([]);
});
