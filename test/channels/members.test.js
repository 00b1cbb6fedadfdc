import { beforeEach, describe, expect, it } from 'vitest';
import { openHooks } from '../support/hooks.js';
import { line, slack, telegram } from '../support/providers.js';
import { useWorld } from '../support/world.js';

// Who is in a chat, by what its provider says.

const world = useWorld();
const [ALICE, BOB] = [0, 1];
let hook;
const use = (provider) =>
  beforeEach(async () => {
    [hook] = await openHooks(world, [provider]);
  });
const textsOf = async (payload) => (await hook.exchange(payload)).map(({ text }) => text);

describe('a Telegram group', () => {
  use(telegram);
  const chat = { id: -500, type: 'group', title: 'Flat' };
  const inGroup = (who, text) =>
    hook.message(who, text, {
      chat,
      entities: [{ type: 'bot_command', offset: 0, length: text.split(' ')[0].length }],
    });
  const nets = () => world.nets(hook.alias(ALICE), { grp: 'flat' });
  beforeEach(async () => {
    for (const who of [ALICE, BOB]) await hook.exchange(inGroup(who, '/join'));
  });

  it('follows who enters and leaves, and lets no bot share', async () => {
    const [bob, carol] = [
      { id: 102, first_name: 'Bob' },
      { id: 103, first_name: 'Carol' },
    ];
    const bot = { id: 900, first_name: 'Poll', is_bot: true };
    await hook.exchange(hook.message(ALICE, undefined, { chat, new_chat_members: [carol, bot] }));
    await hook.exchange(hook.message(BOB, undefined, { chat, left_chat_member: bob }));
    await hook.exchange(inGroup(ALICE, '/paid 30 for wine'));
    expect(await nets()).toEqual({ alice: 15, carol: -15 });
    expect(await hook.exchange(inGroup(ALICE, '/bob owes me 5'))).toContainEqual(
      expect.objectContaining({ to: '102', text: expect.stringContaining('You owe Alice $5.00') }),
    );
  });

  it('is told once that it has more members than share, with a button to join', async () => {
    hook.api.intercept = ({ path }) =>
      path.endsWith('/getChatMemberCount') ? [200, { ok: true, result: 5 }] : undefined;
    expect(await hook.exchange(inGroup(ALICE, '/paid 30 for wine'))).toMatchObject([
      { text: expect.stringContaining('This chat has 4 members, and only 2'), buttons: [{}, { label: 'Join' }] },
    ]);
    expect(await textsOf(inGroup(ALICE, '/paid 8 for jam'))).toEqual([expect.not.stringContaining('This chat')]);
  });

  it('has its members alerted when the reply cannot be delivered', async () => {
    hook.api.next.push([
      403,
      { ok: false, error_code: 403, description: 'Forbidden: bot was kicked from the group chat' },
    ]);
    expect(await hook.exchange(inGroup(ALICE, '/bob owes me 5'))).toContainEqual(
      expect.objectContaining({ to: '102', text: expect.stringContaining('You owe Alice $5.00') }),
    );
  });
});

describe('Slack', () => {
  use(slack);
  const inChannel = (who, text, more) => hook.message(who, '', { channel: 'C1', text, ...more });

  it('follows who enters and leaves a channel', async () => {
    const moves = (who, type) => inChannel(who, undefined, { type, event_ts: `${type}.1` });
    await hook.exchange(inChannel(ALICE, '<@UBOT> join'));
    expect(await textsOf(moves(BOB, 'member_joined_channel'))).toEqual([expect.stringContaining('Alice and Bob')]);
    expect(await textsOf(moves(BOB, 'member_left_channel'))).toEqual([expect.stringContaining('Bob no longer shares')]);
  });

  it("counts a channel's members", async () => {
    hook.api.intercept = ({ body }) =>
      body.include_num_members ? [200, { ok: true, channel: { num_members: 4 } }] : undefined;
    await hook.exchange(inChannel(ALICE, '<@UBOT> add zed'));
    expect(await textsOf(inChannel(ALICE, '<@UBOT> paid 30 for wine'))).toEqual([
      expect.stringContaining('has 3 members'),
    ]);
  });
});

describe('LINE', () => {
  use(line);

  it('follows who enters and leaves a group', async () => {
    const source = { type: 'group', groupId: 'C1' };
    const moves = (type, field, timestamp) => ({
      destination: 'Ubot',
      events: [{ type, mode: 'active', timestamp, source, [field]: { members: [{ type: 'user', userId: 'Ub2' }] } }],
    });
    await hook.exchange(hook.message(ALICE, '/join', { source }));
    expect(await textsOf(moves('memberJoined', 'joined', 1))).toEqual([expect.stringContaining('Alice and Bob')]);
    expect(await textsOf(moves('memberLeft', 'left', 2))).toEqual([expect.stringContaining('Bob no longer shares')]);
  });

  it("counts a group's members", async () => {
    hook.api.intercept = ({ path }) => (path === '/v2/bot/group/C1/members/count' ? [200, { count: 3 }] : undefined);
    const says = (text) => textsOf(hook.message(ALICE, text, { source: { groupId: 'C1' } }));
    await says('/add zed');
    expect(await says('/paid 30 for wine')).toEqual([expect.stringContaining('has 3 members')]);
  });
});
