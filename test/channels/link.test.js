import { beforeEach, expect, it } from 'vitest';
import { linked, openHooks } from '../support/hooks.js';
import { sms, telegram } from '../support/providers.js';
import { useWorld } from '../support/world.js';

const world = useWorld();
const [ALICE, BOB, CAROL] = [0, 1, 2];
const WRONG = 'That code is wrong, or has expired.';
let phone;
let chat;

beforeEach(async () => {
  [phone, chat] = await openHooks(world, [sms, telegram]);
});

const shownCode = async (who) => /link (\d{8})/.exec(await chat.say(who, 'link'))[1];
async function textedCode(who, number) {
  expect(await chat.say(who, `link ${number}`)).toContain(`I sent a code to ${number}`);
  const [{ to, text }] = await phone.delivered();
  expect(to).toBe(number);
  return /\d{6}/.exec(text)[0];
}

it('makes one person of two identities, with the IOUs of both', async () => {
  await chat.say(ALICE, 'zed owes me 5');
  await phone.say(ALICE, 'yuri owes me 7');
  await linked(ALICE, chat, phone);
  for (const channel of [chat, phone]) {
    const balance = await channel.say(ALICE, 'balance');
    expect(balance).toContain('Zed owes you $5.00');
    expect(balance).toContain('Yuri owes you $7.00');
  }
});

it('takes a code once, and only from another identity', async () => {
  const code = await shownCode(ALICE);
  expect(await chat.say(ALICE, `link ${code}`)).toContain('from your other');
  expect(await phone.say(ALICE, code)).toContain('Linked.');
  expect(await phone.say(BOB, code)).toBe(WRONG);
});

it('lets a code last 15 minutes', async () => {
  const [first, second] = [await shownCode(ALICE), await shownCode(BOB)];
  world.now += 15 * 60 - 1;
  expect(await phone.say(ALICE, `link ${first}`)).toContain('Linked.');
  world.now += 1;
  expect(await phone.say(BOB, `link ${second}`)).toBe(WRONG);
});

it('gives five tries, after which the right code fails too', async () => {
  const code = await textedCode(ALICE, sms.people[ALICE]);
  const guess = code === '111111' ? '222222' : '111111';
  for (let tries = 0; tries < 5; tries++) expect(await chat.say(ALICE, `link ${guess}`)).toBe(WRONG);
  expect(await chat.say(ALICE, `link ${code}`)).toContain('Too many tries');
});

it("brings an invited number's IOUs along, for the one who asked and has the code", async () => {
  await chat.say(ALICE, `add zed ${sms.people[BOB]}`);
  await chat.say(ALICE, 'zed owes me 12 for lunch');
  await phone.delivered();
  const code = await textedCode(BOB, sms.people[BOB]);
  await textedCode(CAROL, sms.people[BOB]);
  expect(await chat.say(BOB, 'balance')).not.toContain('12');
  expect(await chat.say(CAROL, `link ${code}`)).toBe(WRONG);
  expect(await chat.say(BOB, `link ${code}`)).toContain('Linked.');
  expect(await chat.say(BOB, 'balance')).toContain('You owe Alice $12.00');
  expect(await chat.say(CAROL, 'balance')).not.toContain('12');
});

it('texts a number five codes a day at most', async () => {
  for (const who of [ALICE, ALICE, ALICE, BOB, BOB]) await textedCode(who, sms.people[CAROL]);
  expect(await chat.say(BOB, `link ${sms.people[CAROL]}`)).toContain('Only 5 codes');
  expect(await phone.delivered()).toEqual([]);
});

it('shows no code in a group chat', async () => {
  const more = { chat: { id: -500, type: 'group' }, entities: [{ type: 'bot_command', offset: 0, length: 5 }] };
  expect(await chat.say(ALICE, '/link', more)).toMatch(/^\D*(privat|direct)\D*$/);
});
