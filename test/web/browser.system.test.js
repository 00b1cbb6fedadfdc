import { readFileSync } from 'node:fs';
import axe from 'axe-core';
import { afterAll, beforeAll, describe, expect, inject, it, onTestFinished } from 'vitest';
import { launchChromium } from '../support/browser.js';
import { startSmtp } from '../support/mail.js';
import { freePort, scratchFolder, serve, yootles } from '../support/product.js';
import { splitwiseFile } from '../support/splitwise.js';

describe.skipIf(!inject('chromium') && !process.env.CI)('in Chromium', () => {
  let browser;
  beforeAll(async () => {
    browser = await launchChromium(inject('chromium'));
  });
  afterAll(() => browser.close());

  async function start(more) {
    const PORT = String(await freePort());
    const settings = { PORT, PUBLIC_URL: `http://127.0.0.1:${PORT}`, YOOTLES_DATA: scratchFolder(), ...more };
    const server = await serve(settings);
    const say = async (name, text, room) => (await server.as(name).call('say', { text, name, room })).message;
    return { server, settings, say };
  }

  /** A page that must raise no error, break no policy, and ask no other host for anything. */
  async function open(url, options) {
    const context = await browser.newContext({ viewport: { width: 360, height: 740 }, ...options });
    const [page, faults] = [await context.newPage(), []];
    page.on('pageerror', (error) => faults.push(error.message));
    page.on(
      'console',
      (line) => line.type() === 'error' && !line.text().includes('status of 4') && faults.push(line.text()),
    );
    await context.route(
      (asked) => asked.origin !== new URL(url).origin,
      (route) => faults.push(route.request().url()) && route.abort(),
    );
    onTestFinished(async () => {
      await context.close();
      expect(faults).toEqual([]);
    });
    await page.goto(url);
    return page;
  }

  const linkIn = (text) => /http\S+/.exec(text)[0];
  const press = (page, name) => page.getByRole('button', { name, exact: true }).click();
  const shows = (page, text, where = 'main') => expect.poll(() => page.locator(where).innerText()).toContain(text);

  async function signIn(text, options) {
    const page = await open(linkIn(text), options);
    await page.getByRole('button', { name: /^Sign in as/ }).click();
    await page.getByRole('navigation', { name: 'Sections' }).waitFor();
    return page;
  }

  async function faultsOf(page) {
    await page.evaluate(axe.source);
    return page.evaluate(async () => {
      for (const details of document.querySelectorAll('details')) details.open = true;
      const { violations } = await window.axe.run();
      const overflows = document.documentElement.scrollWidth > window.innerWidth ? ['wider than the screen'] : [];
      return [...violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`), ...overflows];
    });
  }

  it("goes from an alert's link to a repudiation, and on to claiming the account", async () => {
    const smtp = await startSmtp();
    const { say } = await start({ SMTP_URL: smtp.url, MAIL_FROM: 'iou@example.com' });
    await say('alice', 'bob@example.com owes me 20 for dinner');
    const page = await open(linkIn((await smtp.gets('bob@example.com', /Refuse it at the link/)).text));
    await shows(page, 'You owe Alice $20.00 for dinner.');
    expect(await faultsOf(page)).toEqual([]);

    await page.getByLabel('Why').fill("I wasn't there");
    await press(page, 'Repudiate my part');
    await shows(page, 'You repudiated #1 (dinner): "I wasn\'t there".');
    expect(await say('alice', 'show 1')).toContain('repudiated by Bob "I wasn\'t there"');
    await press(page, 'Send me a link');
    const home = await signIn((await smtp.gets('bob@example.com', /Sign in to Yootles/)).text);
    await shows(home, 'You are all square');
  });

  it('goes from the link that the chat prints to a recorded IOU, by keyboard, reading it as it is typed', async () => {
    const { settings } = await start();
    const { stdout } = await yootles(['chat'], settings, 'bob: join\nalice: join\nweb');
    const page = await signIn(stdout);
    while (!(await page.evaluate(() => document.activeElement.id === 'text'))) await page.keyboard.press('Tab');
    await page.keyboard.type('paid 30 for wine');
    await shows(page, 'Bob owes you $15.00 for wine ($30.00 in total) (in home).', 'output');
    await page.keyboard.press('Enter');
    await shows(page, '#1 Bob owes you $15.00 for wine', '.notice');
    await page.reload();
    await shows(page, 'You are owed $15.00', 'h1');

    await page.getByLabel('What happened?').fill('bbo owes me 5');
    await shows(page, 'I would ask if you mean', 'output');
    await press(page, 'Send');
    await press(page, '1');
    await shows(page, 'You are owed $20.00', 'h1');
    await page.getByRole('button', { name: 'Mark as paid: Bob pays you $20.00' }).click();
    await shows(page, 'You are all square', 'h1');
  });

  it('previews a file, imports it, finds a row in it, and exports it', async () => {
    const { say } = await start();
    const page = await signIn(await say('ann', 'import'));
    await page.getByLabel('File', { exact: true }).setInputFiles({
      name: 'trip_2025-01-05_export.csv',
      mimeType: 'text/csv',
      buffer: Buffer.from(splitwiseFile(40)),
    });
    await press(page, 'Preview');
    await shows(page, '40 IOUs would be imported into trip.', '#outcome');
    await page.getByLabel('Your name in the file').fill('Ann Lee');
    await press(page, 'Import');
    await page.getByRole('link', { name: 'Go to trip' }).click();
    await shows(page, 'You are owed $1,640.00', 'h1');

    await page.getByRole('link', { name: 'All history' }).click();
    await page.getByRole('link', { name: 'Older' }).click();
    await expect.poll(() => page.locator('.rows li').count()).toBe(15);
    await page.getByRole('searchbox').fill('bob item 37');
    await press(page, 'Search');
    await page.getByRole('link', { name: 'Try names, amounts and parts of words' }).click();
    await expect.poll(() => page.locator('.rows strong').allInnerTexts()).toEqual(['Item 37']);
    await page.getByRole('link', { name: 'Files' }).click();
    await page.getByLabel('Format').selectOption('csv');
    const [download] = await Promise.all([page.waitForEvent('download'), press(page, 'Download')]);
    expect([download.suggestedFilename(), readFileSync(await download.path(), 'utf8')]).toEqual([
      'yootles.csv',
      expect.stringContaining('Item 37'),
    ]);
  });

  it.each(['light', 'dark'])("is accessible on a phone in the %s, with users' text as text", async (colorScheme) => {
    const { server, say } = await start();
    const hostile = `<img src=x onerror=alert(1)>"'</bdi>${'W'.repeat(80)}`;
    for (const name of ['alice', 'bob']) await say(name, 'join', 'flat');
    await say('alice', 'bob owes me 10 for gym every week since March 3, 2025', 'flat');
    await server.as('bob').call('acct', { acct: 'flat:bob', label: hostile.slice(0, 40) });
    await server.as('bob').call('owe', { grp: 'flat', amt: 9000, from: 'alice', to: 'bob', why: hostile });
    await say('alice', 'carol owes me 5');
    const page = await signIn(await say('alice', 'web'), { colorScheme });
    for (const path of ['', '?group=flat', 'history', 'iou/1', 'iou/2', 'files', 'settings', 'iou/99', 'in/wrong']) {
      await page.goto(`${server.url}/${path}`);
      expect([path, await faultsOf(page), await page.locator('main img').count()]).toEqual([path, [], 0]);
    }
    await page.goto(`${server.url}/iou/2`);
    await shows(page, hostile);
  });

  it('argues about an IOU, tags it, finds it and decides on a couch, with scripts off', async () => {
    const { say } = await start();
    for (const name of ['alice', 'bob']) await say(name, 'join', 'flat');
    await say('alice', 'paid 30 for pizza', 'flat');
    await say('bob', 'repudiate 1 I was away', 'flat');
    const page = await signIn(await say('alice', 'web'), { javaScriptEnabled: false });
    const follow = (name) => page.getByRole('link', { name }).click();
    await follow(/pizza/);
    await page.getByLabel('Add a comment').fill('You had two slices.\nI counted.');
    await press(page, 'Comment');
    await shows(page, 'You had two slices.\nI counted.', '.thread');
    await page.getByLabel('Tags to add').fill('food, party');
    await page.keyboard.press('Enter');
    await press(page, 'Remove the tag party');
    await expect.poll(() => page.locator('.tag a').allInnerTexts()).toEqual(['#food']);

    await follow('Spending');
    await follow('#food');
    await shows(page, '2 comments', '.rows');
    await page.getByRole('searchbox').fill('slice');
    await press(page, 'Search');
    await follow(/Comment on pizza/);
    await shows(page, 'I counted.', 'li:target');
    await press(page, 'Remove');
    await shows(page, 'The comment is removed.');

    await follow('Proposals');
    await page.getByText('Propose something').click();
    await page.getByLabel('What').fill('a new couch');
    await page.getByLabel('Price').fill('four hundred');
    await press(page, 'Propose');
    await page.getByRole('alert').waitFor();
    await page.getByLabel('Price').fill('400');
    await press(page, 'Propose');
    await shows(page, 'It would cost $400.00.');
    await page.getByLabel('Approval').selectOption('3: all for it');
    await press(page, 'Save my rating');
    await shows(page, 'Your rating: approval 3 (all for it)');
    await page.getByText('Decided, or dropped?').click();
    await press(page, 'Close the proposal');
    await shows(page, '#2 is closed.');
  });

  it.each(['light', 'dark'])('has a board that is accessible on a phone in the %s', async (colorScheme) => {
    const smtp = await startSmtp();
    const { server, say } = await start({ SMTP_URL: smtp.url, MAIL_FROM: 'iou@example.com' });
    const text = `<img src=x onerror=alert(1)></textarea> sofa ${'W'.repeat(80)}`;
    for (const name of ['alice', 'bob']) await say(name, 'join', 'flat');
    await say('alice', 'paid 30 for a sofa', 'flat');
    const [alice, bob] = [server.as('alice'), server.as('bob')];
    await alice.call('propose', { grp: 'flat', title: text, text, amt: 123456789012 });
    await bob.call('rate', { item: 2, approval: -1, interest: 4 });
    await say('alice', 'erin@example.com owes me 5');
    for (const item of [1, 2, 3]) {
      await alice.call('comment', { item, text });
      await alice.call('tag', { item, tags: `home ${'w'.repeat(40)}` });
    }
    const alert = linkIn((await smtp.gets('erin@example.com', /http/)).text).slice(server.url.length + 1);
    const page = await signIn(await say('alice', 'web'), { colorScheme });
    for (const path of ['iou/1', 'item/2', 'proposals', 'spending', 'search?q=sofa', 'history?q=sof', alert]) {
      const response = await page.goto(`${server.url}/${path}`);
      expect([path, response.status(), await faultsOf(page), await page.locator('main img').count()]).toEqual([
        path,
        200,
        [],
        0,
      ]);
    }
  });

  it('saves preferences and corrects an IOU with scripts off', async () => {
    const { server, say } = await start();
    await say('alice', 'bob owes me 10 for gym every week since March 3, 2025');
    const page = await signIn(await say('alice', 'web'), { javaScriptEnabled: false });
    await page.getByRole('link', { name: /gym/ }).click();
    await page.getByText('Correct it').click();
    await page.getByLabel('Total, in USD').fill('12.5');
    await page
      .getByLabel(/Those from/)
      .last()
      .check();
    await press(page, 'Save');
    await shows(page, '#2 replaces #1: Bob owes you $12.50 for gym every week from');

    await page.getByRole('link', { name: 'Settings' }).click();
    await page.getByLabel('Send a digest').selectOption('Every Sunday');
    await page.getByLabel('Hold alerts').check();
    await page.getByLabel('Time zone').selectOption('Europe/Vienna');
    await press(page, 'Save');
    await shows(page, 'Saved.');
    expect(await server.as('alice').call('prefs')).toMatchObject({
      digest: 'weekly sunday 09:00',
      quiet: '22:00-08:00',
      tz: 'Europe/Vienna',
      mute: 0,
    });
    await press(page, 'Sign out alice');
    await shows(page, 'There is no password');
  });
});
