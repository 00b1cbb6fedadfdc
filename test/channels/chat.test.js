import { beforeEach, describe, expect, it } from 'vitest';
import { telegramChannel } from '../../bots/telegram/channel.ts';
import { Throttled, Undeliverable } from '../../src/gateway/channel.ts';
import { HANG, linked, openHooks, standIn } from '../support/hooks.js';
import { line, messenger, slack, sms, TOKEN, telegram, viber, whatsapp } from '../support/providers.js';
import { DAY, useWorld } from '../support/world.js';

const world = useWorld();
const [ALICE, BOB, CAROL] = [0, 1, 2];
const NOTICE = { kind: 'notice', subject: '', text: 'Hello' };
let hook;
const use = (provider) =>
  beforeEach(async () => {
    [hook] = await openHooks(world, [provider]);
  });
const textsOf = async (payload) => (await hook.exchange(payload)).map(({ text }) => text);
const nets = () => world.nets(hook.alias(ALICE), { grp: 'flat' });

describe('a Telegram group', () => {
  use(telegram);
  const chat = { id: -500, type: 'group', title: 'Flat' };
  const entitiesIn = (text) =>
    [...text.matchAll(/^\/\S+|@\w+/g)].map(({ 0: word, index: offset }) => ({
      type: word[0] === '/' ? 'bot_command' : 'mention',
      offset,
      length: word.length,
    }));
  const inGroup = (who, text, more) => hook.message(who, text, { chat, entities: entitiesIn(text), ...more });
  const edited = ({ message }, text, seconds) => ({
    update_id: hook.speaker(ALICE).id,
    edited_message: { ...message, text, entities: entitiesIn(text), edit_date: world.now + seconds },
  });
  beforeEach(async () => {
    for (const who of [ALICE, BOB]) await hook.exchange(inGroup(who, '/join'));
  });

  it('is a group, and is answered once, in the chat, under the message', async () => {
    const update = inGroup(ALICE, '@IouBot I paid 30 for wine');
    expect(await hook.exchange(update)).toMatchObject([
      { to: '-500', text: expect.stringMatching(/^#1 /), body: { reply_to_message_id: update.message.message_id } },
    ]);
    expect(await nets()).toEqual({ alice: 15, bob: -15 });
  });

  it('leaves the people and later corrections of an old message alone when its typo is fixed', async () => {
    const update = inGroup(ALICE, '@IouBot I paid 30 for wnie');
    await hook.exchange(update);
    await hook.exchange(inGroup(ALICE, '@IouBot change 1 to 40'));
    await hook.exchange(inGroup(CAROL, '/join'));
    await hook.exchange(edited(update, '@IouBot I paid 30 for wine', 5));
    expect(await nets()).toEqual({ alice: 20, bob: -20 });
  });

  it('is silent unless it is addressed', async () => {
    const before = await world.journalLength();
    const updates = [
      inGroup(CAROL, 'bob owes me 5'),
      inGroup(ALICE, '@OtherBot bob owes me 5'),
      inGroup(ALICE, '/balance@OtherBot'),
      inGroup(ALICE, 'bob owes me 5', { reply_to_message: { from: { id: 102 } } }),
      inGroup(ALICE, '@IouBot bob owes me 5', { sender_chat: chat }),
      inGroup(ALICE, '@IouBot bob owes me 5', { forward_origin: { type: 'user' } }),
    ];
    for (const update of updates) expect(await hook.exchange(update)).toEqual([]);
    expect(await world.journalLength()).toBe(before);
  });

  it('is addressed by a mention, a command or a reply', async () => {
    await hook.exchange(inGroup(ALICE, 'bob owes me 1 @ioubot'));
    await hook.exchange(inGroup(ALICE, 'bob owes me 2', { reply_to_message: { from: telegram.bot } }));
    expect(await textsOf(inGroup(ALICE, '/balance@IouBot'))).toEqual([expect.stringContaining('Bob owes Alice $3.00')]);
  });

  it('resolves a handle, and a mention of someone who has not spoken yet', async () => {
    await hook.exchange(inGroup(ALICE, '@IouBot @bob_TG owes me 5'));
    const text = '@IouBot 🍕 C. J. owes me 7';
    const user = { id: 103, first_name: 'Carol' };
    const entities = [...entitiesIn(text), { type: 'text_mention', offset: text.indexOf('C.'), length: 5, user }];
    await hook.exchange(inGroup(ALICE, text, { entities }));
    expect(await nets()).toEqual({ alice: 12, bob: -5, carol: -7 });
    expect(await textsOf(inGroup(CAROL, '/balance'))).toEqual([expect.stringContaining('Carol owes Alice $7.00')]);
  });

  it('knows people by their ids, and not by their names', async () => {
    await hook.exchange(inGroup(BOB, '@IouBot I owe alice 5'));
    await hook.exchange(inGroup(CAROL, '@IouBot I owe alice 9', { from: { id: 103, first_name: 'Bob' } }));
    expect(await nets()).toEqual({ alice: 14, bob: -5, bob2: -9 });
  });

  it('edits the IOU of a message that is edited, and keeps to the latest wording', async () => {
    const update = inGroup(ALICE, '@IouBot bob owes me 12 for lunch');
    await hook.exchange(update);
    const [earlier, later] = [15, 21].map((amount) =>
      edited(update, `@IouBot bob owes me ${amount} for lunch`, amount),
    );
    expect(await textsOf(later)).toEqual([expect.stringContaining('$21.00')]);
    for (const stale of [earlier, later, update, edited(update, later.edited_message.text, 30)])
      expect(await textsOf(stale)).toEqual([]);
    expect(await textsOf(edited(update, '@IouBot flibber jabber', 40))).toEqual([
      expect.stringContaining('#2 is as it was'),
    ]);
    expect(await nets()).toEqual({ alice: 21, bob: -21 });
  });

  it('changes only what an edit changes, though people have joined and the IOU was corrected', async () => {
    const update = inGroup(ALICE, '@IouBot I paid 30 for wien');
    await hook.exchange(update);
    await hook.exchange(inGroup(ALICE, '@IouBot actually it was 40'));
    await hook.exchange(inGroup(CAROL, '/join'));
    expect(await textsOf(edited(update, '@IouBot I paid 30 for wine', 9))).toContainEqual(
      expect.stringContaining('#3 replaces #2: Alice paid $40.00 for wine, shared by Alice and Bob'),
    );
    expect(await nets()).toEqual({ alice: 20, bob: -20 });
  });

  it("corrects the IOU of the message that is replied to, whether the speaker's or the bot's", async () => {
    const wine = inGroup(ALICE, '@IouBot I paid 30 for wine');
    await hook.exchange(wine);
    const [text] = await textsOf(inGroup(ALICE, '@IouBot I paid 8 for bread'));
    await hook.exchange(inGroup(ALICE, '@IouBot I paid 2 for salt'));
    await hook.exchange(inGroup(ALICE, '@IouBot actually it was 50', { reply_to_message: wine.message }));
    await hook.exchange(inGroup(ALICE, 'actually it was 10', { reply_to_message: { from: telegram.bot, text } }));
    expect(await nets()).toEqual({ alice: 31, bob: -31 });
  });

  it('stays the same group when the chat gets a new id', async () => {
    await hook.exchange(inGroup(ALICE, '@IouBot bob owes me 1'));
    await hook.exchange(hook.message(ALICE, undefined, { chat, migrate_to_chat_id: -100500 }));
    await hook.exchange(inGroup(ALICE, '@IouBot bob owes me 2', { chat: { ...chat, id: -100500 } }));
    expect(await nets()).toEqual({ alice: 3, bob: -3 });
    hook.api.next.push([400, { ok: false, parameters: { migrate_to_chat_id: -100500 } }]);
    await hook.channel.send('-500', NOTICE);
    expect(hook.api.sent).toMatchObject([{ to: '-100500' }]);
  });
});

describe('Telegram by long polling', () => {
  async function polling(take) {
    const api = await standIn(telegram);
    const update = telegram.message({ from: '101', text: 'balance', id: 7, now: world.now });
    api.intercept = ({ path, body }) =>
      path.endsWith('/getUpdates') ? (body.offset > 7 ? HANG : [200, { ok: true, result: [update] }]) : undefined;
    const stop = new AbortController();
    const inbox = { take, isTransient: () => true };
    const ended = telegramChannel({ token: TOKEN, apiUrl: api.url }).listen(inbox, stop.signal);
    const offsets = () => api.calls.filter(({ path }) => path.endsWith('/getUpdates')).map(({ body }) => body.offset);
    return { stop, ended, offsets };
  }

  it('does not confirm an update that it could not store', async () => {
    const { ended, offsets } = await polling(() => Promise.reject(new Error('Redis is down')));
    await expect(ended).rejects.toThrow('Redis is down');
    expect(offsets()).toEqual([undefined]);
  });

  it('confirms one that it stored, and hangs up when it is stopped', async () => {
    const { stop, ended, offsets } = await polling(async () => {});
    await expect.poll(offsets).toEqual([undefined, 8]);
    stop.abort();
    await expect(ended).resolves.toBeUndefined();
  });
});

describe.each([telegram, slack])('buttons on $name', (provider) => {
  use(provider);
  const press = (who, { data }) => provider.press(hook.speaker(who), data);

  it('answer a question, once, for the one who was asked', async () => {
    const [{ buttons }] = await hook.exchange(hook.message(ALICE, 'zed owes me 1.234'));
    expect(buttons.map(({ label }) => label)).toEqual(['1', '2', '3']);
    expect(await textsOf(press(BOB, buttons[0]))).toEqual(['That question is closed, or was not for you.']);
    const pressed = press(ALICE, buttons[1]);
    expect(await textsOf(pressed)).toEqual([expect.stringMatching(/^#1 Zed owes you \$1\.23/)]);
    expect(await textsOf(pressed)).toEqual([]);
    await hook.say(ALICE, 'zed owes me 2.345');
    expect(await textsOf(press(ALICE, buttons[0]))).toEqual(['That question is closed, or was not for you.']);
  });

  it('undo their own IOU, though another has been recorded since', async () => {
    const [{ text, buttons }] = await hook.exchange(hook.message(ALICE, 'zed owes me 5'));
    expect([text.includes('Say undo'), buttons]).toMatchObject([false, [{ label: 'Undo' }]]);
    await hook.say(ALICE, 'zed owes me 7');
    expect(await textsOf(press(ALICE, buttons[0]))).toEqual([expect.stringMatching(/^#1 .*Zed owes you \$7\.00/)]);
  });

  it('repudiate the IOU of an alert', async () => {
    for (const who of [ALICE, BOB])
      await world.must(hook.alias(who), 'say', { text: 'join', room: 'flat', name: ['alice', 'bob'][who] });
    await world.owe(hook.alias(ALICE), 'flat', 5, 'bob', 'alice');
    const [alert] = await hook.delivered();
    expect(alert).toMatchObject({ to: provider.people[BOB], buttons: [{ label: 'Repudiate #1' }] });
    expect(await textsOf(press(BOB, alert.buttons[0]))).toContainEqual(expect.stringContaining('Bob repudiated #1'));
    expect(Object.values(await nets()).filter(Boolean)).toEqual([]);
  });
});

describe('Slack', () => {
  use(slack);
  const inChannel = (who, text, more) => hook.message(who, '', { channel: 'C1', text, ...more });

  it('answers the challenge, and refuses a signature that is not fresh', async () => {
    const challenge = { type: 'url_verification', challenge: 'abc' };
    expect(await hook.bring(hook.sign(challenge))).toEqual({ status: 200, text: 'abc' });
    for (const now of [world.now - 301, world.now + 301, 'soon']) expect(await hook.post(challenge, { now })).toBe(403);
  });

  it('is silent in a channel unless it is the one mentioned', async () => {
    for (const text of ['<@U2> owes me 5', '<@UBOT2> zed owes me 5'])
      expect(await textsOf(inChannel(ALICE, text))).toEqual([]);
    expect(await world.journalLength()).toBe(0);
  });

  it('resolves mentions, answers in the thread, takes a post once, and follows its edit', async () => {
    const post = inChannel(ALICE, '<@UBOT> <@U2> owes me 5 for fish &amp; chips', { thread_ts: '1.5' });
    expect(await hook.exchange(post)).toMatchObject([
      { to: 'C1', text: expect.stringContaining('Bob owes Alice $5.00 for fish & chips'), body: { thread_ts: '1.5' } },
    ]);
    expect(await textsOf({ ...post, event_id: 'Ev99', event: { ...post.event, type: 'app_mention' } })).toEqual([]);
    const message = { ...post.event, text: '<@UBOT> <@U2> owes me 8', edited: { ts: `${world.now + 5}.0` } };
    await hook.exchange({ ...post, event: { type: 'message', subtype: 'message_changed', channel: 'C1', message } });
    expect(await nets()).toEqual({ alice: 8, bob: -8 });
  });

  it('corrects the IOU of the post that a thread hangs from', async () => {
    const post = inChannel(ALICE, '<@UBOT> <@U2> owes me 5 for chips');
    await hook.exchange(post);
    await hook.exchange(inChannel(ALICE, '<@UBOT> <@U2> owes me 20 for fish'));
    const thread = { thread_ts: post.event.ts, parent_user_id: post.event.user };
    await hook.exchange(inChannel(ALICE, '<@UBOT> actually it was 6', thread));
    expect(await nets()).toEqual({ alice: 26, bob: -26 });
  });

  it('takes a slash command', async () => {
    const command = { command: '/iou', user_id: 'U1', channel_id: 'C1', trigger_id: 't1', text: '<@U2|bob> owes me 4' };
    expect([(await textsOf(command)).length, (await textsOf(command)).length]).toEqual([1, 0]);
    expect(await nets()).toEqual({ alice: 4, bob: -4 });
  });

  it('keeps each block within its limit, however much is escaped', async () => {
    await hook.channel.send('U1', { ...NOTICE, text: '&'.repeat(2000), buttons: [{ label: '1', says: '1' }] });
    const texts = JSON.parse(hook.api.sent[0].body.blocks).flatMap(({ text }) => text?.text ?? []);
    expect(Math.max(...texts.map(({ length }) => length))).toBeLessThanOrEqual(3000);
    expect(texts.map((text) => text.replaceAll('&amp;', '&')).join('')).toBe('&'.repeat(2000));
  });
});

describe('LINE', () => {
  use(line);

  it.each([{ groupId: 'C1' }, { roomId: 'R1' }])(
    'in %o, is silent unless addressed, and resolves mentions',
    async (source) => {
      expect(await textsOf(hook.message(ALICE, 'zed owes me 5', { source }))).toEqual([]);
      const mentionees = [
        { index: 0, length: 8, isSelf: true },
        { index: 9, length: 4, userId: 'Ub2' },
      ];
      await hook.exchange(hook.message(ALICE, '@Yootles @Bob owes me 5', { source, mention: { mentionees } }));
      expect(await hook.exchange(hook.message(BOB, '/balance', { source }))).toMatchObject([
        { to: Object.values(source)[0], text: expect.stringContaining('Bob owes Alice $5.00') },
      ]);
    },
  );

  it('pushes a reply whose token has expired', async () => {
    hook.api.next.push([400, { message: 'Invalid reply token' }]);
    expect(await hook.exchange(hook.message(ALICE, 'balance'))).toMatchObject([{ body: { to: 'Ua1' } }]);
  });

  it('answers 400 to a signed body that is no webhook', async () => {
    for (const payload of [null, 5, 'text']) expect(await hook.post(payload)).toBe(400);
  });
});

describe('Messenger', () => {
  use(messenger);

  it('echoes the challenge only for the verify token', async () => {
    const subscribe = (token) => fetch(`${hook.url}?hub.mode=subscribe&hub.verify_token=${token}&hub.challenge=42`);
    expect([await (await subscribe('a-verify-token')).text(), (await subscribe('guess')).status]).toEqual(['42', 403]);
  });

  it('takes every message of a batch', async () => {
    const [first, second] = [1, 2].map((amount) => hook.message(ALICE, `zed owes me ${amount}`));
    first.entry[0].messaging.push(...second.entry[0].messaging);
    expect((await textsOf(first))[1]).toContain('In all, Zed owes you $3.00');
  });

  it.each([
    [2, Error],
    [4, Throttled],
    [32, Throttled],
    [10, Undeliverable],
  ])('judges error %i by its code, since all come as HTTP 400', async (code, kind) => {
    hook.api.next.push([400, { error: { code } }]);
    expect((await hook.channel.send('201', NOTICE).catch((error) => error)).constructor).toBe(kind);
  });
});

it.each([whatsapp, messenger, viber])(
  'once the window of $name has closed, an alert goes by the next channel',
  async (provider) => {
    const [chat, next] = await openHooks(world, [provider, telegram]);
    await chat.say(BOB, 'hello');
    await linked(BOB, chat, next);
    for (const [who, name] of ['alice', 'bob'].entries())
      await world.must(next.alias(who), 'say', { text: 'join', room: 'flat', name });
    async function alertedOn(expected, other) {
      await world.owe(next.alias(ALICE), 'flat', 5, 'bob', 'alice');
      await expect
        .poll(() => expected.api.sent)
        .toMatchObject([{ text: expect.stringContaining('You owe Alice $5.00') }]);
      expect([(await expected.delivered()).length, await other.delivered()]).toEqual([1, []]);
    }
    world.now += DAY - 1;
    await alertedOn(chat, next);
    world.now += 1;
    await alertedOn(next, chat);
    await chat.say(BOB, 'balance');
    await alertedOn(chat, next);
  },
);

it('sends an alert by the next channel when the first has blocked the bot', async () => {
  const [chat, phone] = await openHooks(world, [telegram, sms]);
  await linked(BOB, chat, phone);
  for (const [who, name] of ['alice', 'bob'].entries())
    await world.must(chat.alias(who), 'say', { text: 'join', room: 'flat', name });
  chat.api.next.push(telegram.refusal);
  await world.owe(chat.alias(ALICE), 'flat', 5, 'bob', 'alice');
  await expect.poll(() => phone.api.sent).toMatchObject([{ to: sms.people[BOB] }]);
  expect(await chat.hindrance(BOB)).toBe('unreachable');
});
