import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { start } from '../support/product.js';
import { useWorld } from '../support/world.js';
import { useService } from '../support/yosokumo.js';

const world = useWorld();
const service = useService(world);

it("runs the manual's example", async () => {
  const [, example] = /```js\n(.*?)```/s.exec(readFileSync('docs/yosokumo.md', 'utf8'));
  world.now = Math.floor(Date.now() / 1000);
  const { identifier, key } = service.users.alice;
  const program = example.replace('http://127.0.0.1:3001', service.url);
  const run = start(process.execPath, ['--input-type=module', '-e', program], { IDENTIFIER: identifier, KEY: key });
  const studies = () => world.store.transact((transaction) => transaction.studies.catalogOf(identifier));
  await expect.poll(studies).toMatchObject([{ blockCount: 1 }]);
  await service.train((await studies())[0]);
  await run.ended;
  expect(run.stdout + run.stderr).toBe('2\n');
});
