import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect, it } from 'vitest';
import { signature } from '../../src/client/signature.ts';
import { freePort, scratchFolder, serve, yootles } from '../support/product.js';

async function servePredictions(settings) {
  const port = await freePort();
  const product = await serve({ ...settings, YOOTLES_PREDICT_PORT: String(port) });
  await expect.poll(() => product.stdout).toContain('Serving predictions');
  return { product, origin: `http://127.0.0.1:${port}` };
}

it("runs the manual's example with a key from one command, and has its study after a restore", async () => {
  const [old, fresh] = [1, 2].map(() => ({ YOOTLES_DATA: scratchFolder() }));
  const { product, origin } = await servePredictions(old);
  await product.as('alice').call('reg', { username: 'alice' });
  const { identifier, key } = JSON.parse((await yootles(['call', 'alice', 'enrol'], old)).stdout);
  const [, example] = /```js\n(.*?)```/s.exec(readFileSync('docs/yosokumo.md', 'utf8'));
  const program = ['--input-type=module', '-e', example.replace('http://127.0.0.1:3001', origin)];
  const { stdout } = await promisify(execFile)(process.execPath, program, {
    env: { IDENTIFIER: identifier, KEY: key },
  });
  expect(stdout).toBe('2\n');

  const file = join(scratchFolder(), 'ledger.backup');
  expect([(await yootles(['backup', file], old)).code, (await yootles(['restore', file], fresh)).code]).toEqual([0, 0]);
  async function get(location) {
    const [{ host, pathname, search }, date] = [new URL(location), new Date().toUTCString()];
    const digest = signature({ method: 'GET', target: pathname + search, headers: { host, date } }, key);
    const headers = { date, authorization: `yosokumo ${identifier}:${digest}`, accept: 'application/json' };
    return (await fetch(location, { headers })).json();
  }
  const [{ location }] = (await get((await servePredictions(fresh)).origin)).catalog.study;
  const { study } = await get(location);
  expect([study.study_name, (await get(`${study.model.location}?1=3`)).specimen.value]).toEqual(['Sizes', 1]);
});

it('serves nothing unless it has a port, and names a port that is taken', async () => {
  const settings = { YOOTLES_DATA: scratchFolder() };
  const product = await serve(settings);
  const taken = { ...settings, PORT: '0', YOOTLES_PREDICT_PORT: new URL(product.url).port };
  expect(await yootles(['serve'], taken)).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('Set HOST or YOOTLES_PREDICT_PORT to another'),
  });
  expect(product.stdout).not.toContain('predictions');
});
