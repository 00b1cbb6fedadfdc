import { expect, it } from 'vitest';
import { caller, standIns } from '../support/hooks.js';
import { scratchFolder, serve } from '../support/product.js';
import { PROVIDERS, PUBLIC_URL, SECRET } from '../support/providers.js';

const IOU = 'zed owes me 12 for lunch';

it('the built command serves every channel at once, and registers the webhooks that it can', async () => {
  const { apis, settings } = await standIns(PROVIDERS);
  const server = await serve({ ...settings, YOOTLES_DATA: scratchFolder() });
  for (const provider of PROVIDERS) {
    const hook = caller(provider, server.url, () => Math.floor(Date.now() / 1000));
    expect(await hook.post(hook.message(0, IOU)), provider.name).toBe(200);
    await expect.poll(() => apis[provider.name].sent.length).toBe(1);
    expect(apis[provider.name].sent.pop().text).toContain('Zed owes you $12.00 for lunch');
  }
  const registered = (name) => apis[name].calls.find(({ path }) => /set_?webhook/i.test(path))?.body;
  await expect.poll(() => registered('viber')).toMatchObject({ url: `${PUBLIC_URL}/hooks/viber` });
  await expect
    .poll(() => registered('telegram'))
    .toMatchObject({ url: `${PUBLIC_URL}/hooks/telegram`, secret_token: SECRET });
  server.child.kill('SIGTERM');
  expect(await server.ended).toBe(0);
  expect(server.stdout + server.stderr).not.toMatch(/good-(token|secret)/);
});
