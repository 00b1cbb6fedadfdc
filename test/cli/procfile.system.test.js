import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { phoneOf, teaFor, texting } from '../support/operator.js';
import { environment, freePort, scratchFolder, start } from '../support/product.js';

it('records an IOU and sends its alert by the three lines of the Procfile, and stops them all', async () => {
  const [texts, port] = [await texting(), await freePort()];
  const env = environment({ ...texts.settings, YOOTLES_DATA: scratchFolder(), HOST: '127.0.0.1', PORT: port });
  const lines = [...readFileSync('Procfile', 'utf8').matchAll(/^(\w+): (.*)/gm)];
  const roles = Object.fromEntries(lines.map(([, role, line]) => [role, start('sh', ['-c', line], env)]));
  const logged = (words) => ({ stdout: expect.stringContaining(words) });
  await expect
    .poll(() => roles)
    .toMatchObject({ web: logged('Listening'), worker: logged('Delivering alerts'), mail: logged('Idle') });

  const as = (person) => texts.as(`http://127.0.0.1:${port}`, person);
  for (const person of [0, 1]) await as(person).call('reg', { username: `p${person}` });
  await as(0).call('owe', teaFor(1, 'k'));
  await expect.poll(texts.heard).toEqual([`${phoneOf(1)} #1`]);

  expect(Object.values(roles).map(({ child }) => child.exitCode)).toEqual([null, null, null]);
  for (const role of Object.values(roles)) role.kill('SIGTERM');
  await Promise.all(Object.values(roles).map(({ ended }) => ended));
  expect(roles).toMatchObject({ web: logged('Stopping'), worker: logged('Stopping'), mail: logged('Stopping') });
});
