import { readdirSync, readFileSync } from 'node:fs';
import { IntlMessageFormat } from 'intl-messageformat';
import { expect, it } from 'vitest';
import { ENGLISH } from '../../src/text/en/index.ts';

const source = readdirSync('src', { recursive: true })
  .filter((path) => /\.tsx?$/.test(path) && !path.startsWith('text/en/'))
  .map((path) => readFileSync(`src/${path}`, 'utf8'))
  .join('\n');

it('has no sentence that the source never uses', () => {
  expect(Object.keys(ENGLISH).filter((id) => !source.includes(`'${id}'`))).toEqual([]);
});

it('has only sentences that can be filled in', () => {
  for (const [id, text] of Object.entries(ENGLISH))
    expect(() => new IntlMessageFormat(text, 'en', undefined, { ignoreTag: true }), id).not.toThrow();
});
