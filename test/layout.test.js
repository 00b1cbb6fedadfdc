import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join, normalize } from 'node:path';
import { expect, it } from 'vitest';

/** What each part may import, besides itself and the text. The flow is one way. */
const MAY_IMPORT = {
  ledger: [],
  client: [],
  xml: ['ledger'],
  store: ['ledger'],
  text: ['ledger'],
  language: ['ledger'],
  exchange: ['ledger'],
  commands: ['ledger', 'store', 'exchange'],
  board: ['ledger', 'store', 'exchange', 'commands'],
  predict: ['ledger', 'store', 'commands', 'board'],
  gateway: ['ledger', 'store', 'commands', 'board', 'predict', 'language'],
  notify: ['ledger', 'store', 'commands', 'board', 'predict', 'language', 'gateway'],
  http: ['ledger', 'store', 'commands', 'gateway', 'client', 'xml'],
  web: ['ledger', 'store', 'exchange', 'commands', 'board', 'language', 'gateway', 'notify', 'http'],
  intermix: ['ledger', 'store', 'commands', 'board', 'http', 'xml'],
  yosokumo: ['ledger', 'store', 'commands', 'predict', 'http', 'client', 'xml'],
  bots: ['gateway'],
  cli: [
    'ledger',
    'store',
    'exchange',
    'commands',
    'board',
    'intermix',
    'predict',
    'yosokumo',
    'gateway',
    'notify',
    'http',
    'web',
    'bots',
  ],
};

/** A service's protocol is a part by itself, since it stands downstream of HTTP and the service upstream. */
const partOf = (path) =>
  /^src\/\w+\/(intermix|yosokumo)\//.exec(path)?.[1] ?? path.split('/')[path.startsWith('src') ? 1 : 0];
const sources = ['src', 'bots']
  .flatMap((root) => readdirSync(root, { recursive: true }).map((file) => join(root, file)))
  .filter((path) => /\.tsx?$/.test(path))
  .map((path) => ({ path, part: partOf(path), text: readFileSync(path, 'utf8') }));
const importsOf = ({ text }) => [...text.matchAll(/(?:from |import\()'([^']+)'/g)].map(([, name]) => name);
const offenders = (parts, test) =>
  sources.filter((source) => parts(source.part) && test(source)).map(({ path }) => path);

it('imports only downstream', () => {
  const crossings = sources.flatMap((source) =>
    importsOf(source)
      .filter((name) => name.startsWith('.') && /\.tsx?$/.test(name))
      .map((name) => partOf(normalize(join(dirname(source.path), name))))
      .filter((part) => part !== source.part)
      .map((part) => ({
        path: source.path,
        part,
        allowed: part === 'text' ? source.part !== 'ledger' : MAY_IMPORT[source.part].includes(part),
      })),
  );
  expect(crossings.length).toBeGreaterThan(100);
  expect(crossings.filter(({ allowed }) => !allowed)).toEqual([]);
});

it('keeps I/O out of the ledger, the language and the file formats', () => {
  // The language loads its dictionary with node:module, once, as it would any import.
  expect(
    offenders(
      (part) => ['ledger', 'text', 'language', 'exchange'].includes(part),
      (source) => importsOf(source).some((name) => /^node:(?!module|crypto|buffer|stream)/.test(name)),
    ),
  ).toEqual([]);
});

it('keeps Redis and its keys in the store', () => {
  expect(
    offenders(
      (part) => part !== 'store',
      (source) =>
        importsOf(source).includes('redis') ||
        /\.redis\.(send|together)|\{yootles|import \{[^}]*\bkeys\b/.test(source.text),
    ),
  ).toEqual([]);
});

it('reads the clock only where it is wired up', () => {
  expect(
    offenders(
      (part) => !['cli', 'client'].includes(part),
      ({ text }) => /Date\.now|new Date\(\)|Temporal\.Now/.test(text),
    ),
  ).toEqual([]);
});
