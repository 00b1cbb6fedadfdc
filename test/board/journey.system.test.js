import { expect, it } from 'vitest';
import { Vault } from '../../src/commands/vault.ts';
import { caller, standIns } from '../support/hooks.js';
import { intermixClient } from '../support/intermix.js';
import { scratchFolder, serve, yootles } from '../support/product.js';
import { PUBLIC_URL, sms } from '../support/providers.js';

const [ALICE, BOB] = [0, 1];
const SECRET = 'a secret that is long enough for the tests';

it('takes a comment from a text message to its thread by InterMix and on the page', async () => {
  const { apis, settings: forTwilio } = await standIns([sms]);
  const settings = { ...forTwilio, YOOTLES_DATA: scratchFolder(), YOOTLES_SECRET: SECRET };
  const product = await serve(settings);
  const phone = caller(sms, product.url, () => Math.floor(Date.now() / 1000));
  async function hears(who, pattern) {
    const heard = () => apis.phone.sent.find(({ to, text }) => to === sms.people[who] && pattern.test(text))?.text;
    await expect.poll(heard).toBeDefined();
    return pattern.exec(heard());
  }
  const texts = async (who, text) => expect(await phone.post(phone.message(who, text))).toBe(200);
  const words = `that was Tuesday's <b>pizza</b> & I paid 20`;

  await texts(ALICE, `${sms.people[BOB]} owes me 12 for pizza`);
  await hears(BOB, /#1/);
  await texts(BOB, `comment 1 ${words}`);
  await hears(ALICE, /commented on #1/);

  const { stdout } = await yootles(
    ['call', `phone:${sms.people[ALICE]}`, 'usr', 'username=alice', 'passwd=swordfish1'],
    settings,
  );
  expect(stdout).toContain('password has been changed');
  const hub = await intermixClient(product.url, new Vault(SECRET)).login('alice', 'swordfish1');
  const [iou, comment] = (await hub.must('RequestItemList', { query: 'thread:1', sort: 'thread' })).items;
  expect([iou.ItemID, comment.parent]).toEqual(['1', [{ ItemID: '1', MixID: iou.MixID }]]);
  expect((await hub.must('GetItem', { MixID: comment.MixID })).item.core.text).toBe(words);
  await hub.must('ReplyToItem', { ItemID: comment.ItemID, text: 'So it was.' });
  await hears(BOB, /So it was\./);

  await texts(ALICE, 'web');
  const [, path] = await hears(ALICE, new RegExp(`${PUBLIC_URL}(/in/\\w+)`));
  const { headers } = await fetch(product.url + path, { method: 'POST', redirect: 'manual' });
  const page = await fetch(`${product.url}/iou/1`, { headers: { cookie: headers.get('set-cookie').split(';')[0] } });
  expect(await page.text()).toMatch(/that was Tuesday's &lt;b>pizza&lt;\/b> &amp; I paid 20.*So it was\./s);
  expect(await hub.must('RequestItemList', { query: 'type:iou' })).toMatchObject({ items: [{ ItemID: '1' }] });
  expect(await yootles(['check'], settings)).toMatchObject({ code: 0 });
});
