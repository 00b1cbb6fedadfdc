import { beforeEach, describe, expect, it, vi } from 'vitest';
import { configuredChannels } from '../../src/cli/channels.ts';
import { Environment, SetupError } from '../../src/cli/environment.ts';
import { enqueueMessage } from '../../src/commands/enqueue-message.ts';
import { Throttled, Undeliverable } from '../../src/gateway/channel.ts';
import { StoreUnavailable } from '../../src/store/connection.ts';
import { DROP, openHooks } from '../support/hooks.js';
import { PROVIDERS, PUBLIC_URL, telegram, viber } from '../support/providers.js';
import { useWorld } from '../support/world.js';

const world = useWorld();
const IOU = 'zed owes me 12 for lunch';
const visible = (text) => text.replace(/[\u200b\u2060]/g, '');

const HOSTILE = '*b* _i_ ~s~ `c` @all /start <!channel> <@U2> <a href="x">y</a> &amp; &To=1 "}';
const hasNoMarkup = ({ text }) => expect(text).not.toMatch(/(?<!\u200b)[*_~`]|[*_~`](?!\u200b)/);
/** What must hold of a request for its text to be shown as it is, and to ping nobody. */
const IS_INERT = {
  phone: ({ body }) => expect(Object.keys(body).sort()).toEqual(['Body', 'From', 'StatusCallback', 'To']),
  whatsapp: hasNoMarkup,
  messenger: hasNoMarkup,
  viber: hasNoMarkup,
  telegram({ body }) {
    expect([body.parse_mode, body.entities, body.disable_web_page_preview]).toEqual([undefined, undefined, true]);
    expect(body.text).not.toMatch(/[@/]\w/);
  },
  slack({ body }) {
    expect(body).toMatchObject({ mrkdwn: 'false', parse: 'none', link_names: 'false', unfurl_links: 'false' });
    expect(body.text + body.blocks).not.toMatch(/[<>]|mrkdwn/);
  },
  line: ({ body }) => expect(body.messages).toEqual([{ type: 'text', text: HOSTILE }]),
};

describe.each(PROVIDERS)('$name', (provider) => {
  const [address] = provider.people;
  let hook;
  beforeEach(async () => {
    [hook] = await openHooks(world, [provider]);
  });
  const notify = (text, more) =>
    world.store.transact(async (transaction) => {
      const to = { type: provider.name, address, asked: false };
      enqueueMessage(transaction, world.policy.vault, to, { kind: 'notice', subject: '', text, ...more });
    });
  const failureOf = (reply) => {
    hook.api.next.push(reply);
    return hook.channel.send(address, { kind: 'alert', subject: '', text: 'Hello' }).catch((error) => error);
  };

  it('records an IOU and answers its sender', async () => {
    expect(await hook.exchange(hook.message(0, 'zed owes me 12 for café'))).toMatchObject([
      { to: expect.stringContaining(address), text: expect.stringMatching(/^#1 Zed owes you \$12\.00 for café\./) },
    ]);
    expect(hook.troubles).toEqual([]);
    expect(await hook.say(0, 'balance')).toBe('Zed owes you $12.00.');
    expect(await hook.say(1, 'balance')).not.toContain('12');
  });

  it('refuses a forged request, and records nothing', async () => {
    const payload = hook.message(0, IOU);
    const good = hook.sign(payload);
    const signature = Object.keys(good.headers).at(-1);
    const forgeries = [
      hook.sign(payload, { secret: 'a-guess' }),
      { ...good, headers: { 'content-type': good.headers['content-type'] } },
      ...['', 'x', 'é'.repeat(good.headers[signature].length)].map((value) => ({
        ...good,
        headers: { ...good.headers, [signature]: value },
      })),
      // Telegram's secret does not cover the body.
      ...(provider === telegram ? [] : [{ ...good, body: good.body.replace('lunch', 'bribe') }]),
    ];
    for (const forgery of forgeries) expect((await hook.bring(forgery)).status).toBe(403);
    expect((await fetch(hook.url)).status).toBe(403);
    expect([await world.journalLength(), await hook.delivered(), hook.api.calls]).toEqual([0, [], []]);
  });

  it('records and answers a redelivery once, but not so the next message', async () => {
    const payload = hook.message(0, IOU);
    expect(await Promise.all([hook.post(payload), hook.post(payload)])).toEqual([200, 200]);
    world.now += 3600;
    expect(await hook.exchange(payload)).toHaveLength(1);
    expect(await hook.say(0, 'zed owes me 1')).toMatch('In all, Zed owes you $13.00');
  });

  it('does not acknowledge what it could not store', async () => {
    const payload = hook.message(0, IOU);
    const down = vi.spyOn(world.store, 'transact').mockRejectedValue(new StoreUnavailable('Redis is down'));
    const status = await hook.post(payload).finally(() => down.mockRestore());
    expect(status).toBe(503);
    expect(await hook.exchange(payload)).toMatchObject([{ text: expect.stringMatching(/^#1 /) }]);
  });

  // LINE brings nothing that a bot says.
  if (provider.fromBots) {
    it('ignores itself and other bots', async () => {
      for (const payload of provider.fromBots(hook.message(0, IOU))) expect(await hook.exchange(payload)).toEqual([]);
      expect(await world.journalLength()).toBe(0);
    });
  }

  it.each([
    ['lines', Array.from({ length: 400 }, (_, index) => `#${index} Zed owes you $1.00`).join('\n')],
    ['emoji', '👩‍👩‍👧'.repeat(800)],
    ['what grows when it is disarmed', `${'*'.repeat(3000)}${'@_'.repeat(3000)}${'&'.repeat(3000)}`],
    ['what grows when it is spelt out', '₹'.repeat(6000)],
  ])('splits a long text of %s within the limit, and loses none', async (_, text) => {
    await notify(text, { buttons: [{ label: 'Undo', says: 'undo' }] });
    const parts = await hook.delivered();
    const bare = (each) => visible(each).replaceAll('INR', '₹').replace(/\s/g, '');
    expect(parts.length).toBeGreaterThan(1);
    expect(bare(parts.map((part) => part.text).join(''))).toBe(bare(text));
    expect(parts.filter((part) => part.text.length > provider.limit || !part.text.isWellFormed())).toEqual([]);
    expect(parts.slice(0, -1).filter(({ buttons }) => buttons)).toEqual([]);
  });

  it("keeps users' text from pinging, formatting or injecting", async () => {
    await notify(HOSTILE, { buttons: [{ label: 'Undo', says: 'undo' }] });
    const [message, ...others] = await hook.delivered();
    const shown = provider.name === 'phone' ? HOSTILE.replaceAll('`', "'") : HOSTILE;
    expect([message.to, visible(message.text), others]).toEqual([address, shown, []]);
    IS_INERT[provider.name](message);
  });

  it('tells a refusal, a request to slow down and a fault apart, and shows no secret', async () => {
    const replies = [provider.refusal, provider.throttle, DROP, [502, 'Bad gateway'], provider.unauthorised];
    const errors = [];
    for (const reply of replies) errors.push(await failureOf(reply));
    expect(errors.map((error) => error?.constructor)).toEqual([Undeliverable, Throttled, Error, Error, Error]);
    expect(errors[0].addressIsDead).toBe(!provider.refusesOnlyMessages);
    expect(errors[2].message).toContain('could not be reached');
    expect(errors.map((error) => error.stack + JSON.stringify(error)).join()).not.toMatch(/good-(token|secret)/);
  });

  it('sends again after a network fault, and gives up after a refusal', async () => {
    hook.api.next.push(provider.refusal, DROP);
    await notify('Refused');
    await hook.delivered();
    expect(await hook.hindrance(0)).toBe(provider.refusesOnlyMessages ? undefined : 'unreachable');
    await hook.post(hook.message(0, IOU));
    await expect.poll(() => hook.api.sent).toMatchObject([{ text: expect.stringMatching(/^#1 /) }]);
    expect([hook.api.calls.filter(provider.sent).length, await hook.hindrance(0)]).toEqual([3, undefined]);
  });
});

describe('settings', () => {
  const configure = (provider, without) =>
    configuredChannels(new Environment({ PUBLIC_URL, ...provider.settings('http://127.0.0.1:1'), [without]: ' ' }));

  it.each(PROVIDERS.filter(({ secretSetting }) => secretSetting))('$name will not start without its secret', (each) => {
    expect(() => configure(each, each.secretSetting)).toThrow(SetupError);
    expect(() => configure(each, each.secretSetting)).toThrow(each.secretSetting);
  });

  it('Telegram serves no webhook without its secret, and polls', async () => {
    const channel = await configure(telegram, 'TELEGRAM_SECRET')[0].open({});
    expect([channel.hooks, typeof channel.listen]).toEqual([undefined, 'function']);
  });

  it("Viber's token is its secret, and it is off without it", () => {
    expect(configure(viber, 'VIBER_TOKEN')).toEqual([]);
  });
});
