import { beforeEach, expect, it } from 'vitest';
import { useWorld } from '../support/world.js';

const world = useWorld();
const nets = () => world.nets('alice', { grp: 'flat' });
const sayAs = async (id, name, text) => (await world.must(id, 'say', { text, name, room: 'flat' })).message;

beforeEach(async () => {
  await world.say('alice', 'add carol and michael');
  await world.say('alice', 'paid 90 for dinner');
});

it.each(['Carol', 'carol 🌸', 'Carol Smith'])(
  'gives %j the account that was added in her name, and says so',
  async (name) => {
    expect(await sayAs('c', name, 'paid 30 for taxi')).toMatch(
      /the Carol whom Alice added\. In all, Carol owes \$30\.00.*"unclaim"/,
    );
    expect(await nets()).toEqual({ alice: 50, carol: -10, michael: -40 });
  },
);

it.each(['c', 'alice'])('lets %s take that back', async (who) => {
  await sayAs('c', 'Carol', 'hi');
  expect(await world.say('dan', 'unclaim')).toContain('Nobody has lately');
  expect(await world.say(who, 'unclaim')).toContain('The newcomer is now Carol2');
  expect(await sayAs('c', 'Carol', 'repudiate 1')).toContain('not yours');
});

it('gives an owned account to nobody else', async () => {
  await sayAs('c', 'Carol', 'hi');
  expect(await sayAs('other', 'Carol', 'hi')).toContain('you are Carol2');
});

it.each([
  ['1', { alice: 50, carol: -40, michael: -10 }],
  ['2', { alice: 52.5, carol: -37.5, michael: -37.5, mike: 22.5 }],
])('asks someone whose name is only like it, and after %s handles their message', async (answer, after) => {
  expect(await sayAs('m', 'Mike', 'paid 30 for taxi')).toMatch(/1\. I am Michael\n2\. I am someone else/);
  await sayAs('m', 'Mike', answer);
  expect(await nets()).toEqual(after);
});

it('asks when two accounts have the name', async () => {
  await world.say('alice', 'Sam Lee owes me 1');
  await world.must('alice', 'acct', { acct: 'flat:sam_roy', label: 'Sam Roy', sharing: 1 });
  expect(await sayAs('s', 'Sam', 'hi')).toMatch(/1\. I am Sam Lee\n2\. I am Sam Roy/);
  expect(await sayAs('s', 'Sam', 'roy')).toContain('the Sam Roy whom Alice added');
});

it('takes a name for nothing outside a room', async () => {
  await world.dm('carol', 'hi');
  expect(await world.dm('carol', 'balance')).toBe('You are even with everyone.');
});
