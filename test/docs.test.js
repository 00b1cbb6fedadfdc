import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { loadCommands, reference } from '../scripts/describe.js';
import { TOPICS } from '../src/text/help.ts';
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

  /** Everything that the examples point at: Alice's lunch #1, one she repudiated, rent #3, and proposal #7. */
  async function furnish() {
    await world.join('alice', 'bob', 'carol', 'dan');
    await world.say('alice', 'bob owes me 12 for lunch #food');
    await world.say('bob', 'alice owes me 5 for pizza');
    await world.say('alice', 'repudiate 2');
    await world.say('alice', 'paid 900 for rent monthly');
    for (const text of [
      'zed owes me 1',
      'carol owes me 2',
      'paid 40 for groceries',
      'propose a cat',
      'comment 1 hm',
      'new currency beers',
    ])
      await world.say('alice', text);
    await world.say('dan', 'trust alice up to 900');
    await world.say('alice', 'change 6 to 44');
  }

  const examples = [
    ...rowsUnder('say').flatMap(([sentences, effect]) =>
      sentences.match(/`.*?`/g).map((each) => [each.slice(1, -1), effect]),
    ),
    ...Object.values(TOPICS).flatMap((topic) => topic.examples.map(([sentence]) => [sentence, ''])),
  ];
  const FOR_DIRECT_MESSAGES = /^(new group|use|groups|link|web|import|export)\b/;
  /** These answer without calling a command, or need a real channel or another history. */
  const REPLIES = [
    [/^help/, /paid 60/],
    [/^no$/, /is wrong/],
    [/^(web|import|export)$/, /https:\/\/yootles.test\//],
    [/^new currency/, /is a currency already/],
    [/^alerts by sms/, /Link one first/],
    [/^revert/, /Nobody else has changed/],
    [/^archive$/, /has debts/],
    [/^join$/, /already in/],
  ];

  it.each(examples)('%s is carried out', async (example) => {
    world.configure({ policy: { reachable: ['test', 'email'], siteUrl: async () => 'https://yootles.test' } });
    await furnish();
    const number = { accept: 2, stop: 3 }[example.split(' ')[0]] ?? 1;
    const text = example.replace('41', number).replace('use elmstreet', 'use flat').replace('merge dan', 'merge zed');
    const room = FOR_DIRECT_MESSAGES.test(text) ? {} : { room: 'flat' };
    const { message, calls } = await world.must('alice', 'say', { text, ...room });
    const [, reply] = REPLIES.find(([pattern]) => pattern.test(text)) ?? [];
    if (reply) expect(message).toMatch(reply);
    else expect(new Set(calls.map(({ status }) => status)), message).toEqual(new Set([200]));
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

describe('the page on conversation', () => {
  const world = useWorld();
  const transcripts = [...read('docs/conversation.md').matchAll(/```chat\n(.*?)```/gs)].map(([, text]) => text.trim());

  it.each(transcripts)('shows what the bot really says: %#', async (transcript) => {
    await world.join('alice', 'bob', 'carol', 'dan');
    const played = [];
    for (const [line, name, text] of transcript.matchAll(/^(\w+): (.*)/gm))
      played.push(line, ...(await world.say(name, text)).split('\n').map((reply) => `  ${reply}`));
    expect(played.join('\n')).toBe(transcript);
  });
});
