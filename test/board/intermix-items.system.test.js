import { describe, expect, inject, it } from 'vitest';
import { launchChromium } from '../support/browser.js';
import { useHub } from '../support/intermix-hub.js';
import { useWorld } from '../support/world.js';

const world = useWorld();
const hub = useHub(world);
const HOSTILE = `</textarea><script>alert(1)</script>"'><b a="&amp; ]]> 🍕`;

describe('UpdateItem', () => {
  it.skipIf(!inject('chromium') && !process.env.CI)('is what the update form does in a browser', async () => {
    await world.register('alice');
    await world.must('alice', 'grp', { grp: 'flat', access: 'members' });
    const alice = await hub.signIn('alice');
    const get = async (ItemID, flags) => (await alice.must('GetItem', { ItemID, ...flags })).item;
    const text = `${HOSTILE}\nsecond`;
    const { ItemID } = await alice.must('AddItem', {
      title: HOSTILE,
      text,
      categories: 'flat',
      type: 'proposal',
      price: 400,
    });
    const { html } = await get(ItemID, { format: 'update_html' });

    const browser = await launchChromium(inject('chromium'));
    try {
      const page = await browser.newPage();
      await page.setContent(html);
      await page.getByLabel('Price').fill('350');
      const [response] = await Promise.all([page.waitForResponse(/UpdateItem/), page.getByRole('button').click()]);
      expect(response.status()).toBe(200);
    } finally {
      await browser.close();
    }
    const { core } = await get((await get(ItemID)).metadata.replaced_by.ItemID);
    expect(core).toEqual({ title: HOSTILE, text, price: '350', currency: 'usd' });
  });
});
