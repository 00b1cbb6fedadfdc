import { describe, expect, it } from 'vitest';
import { playScripts } from '../support/scripts.js';
import { DAY, useWorld } from '../support/world.js';

const world = useWorld();
const nets = () => world.nets('alice', { grp: 'flat' });

playScripts(
  world,
  'coming and going',
  `
  a leaver hears of the rent, and its author splits it anew from the next due date (alice, bob, carol)
  paid 900 for rent monthly
  carol: leave
  ~ This goes on as it was: #1
  alice: yes
  = alice 600, bob -300, carol -300
  + ${31 * DAY}
  = alice 1050, bob -750, carol -300

  so does a newcomer (alice, bob)
  paid 900 for rent monthly
  carol: join
  ~ This goes on as it was: #1
  alice: yes
  + ${31 * DAY}
  = alice 1050, bob -750, carol -300

  an offer takes in everyone who has come or gone
  paid 900 for rent monthly
  bob: leave
  erin: join
  carol: leave
  alice: yes
  + ${31 * DAY}
  = alice 1275, bob -225, carol -225, dan -525, erin -300

  an offer is withdrawn when the leaver comes back (alice, bob, carol)
  paid 900 for rent monthly
  carol: leave
  join
  alice: yes
  + ${31 * DAY}
  = alice 1200, bob -600, carol -600

  a removed author is offered nothing (alice, bob, carol)
  carol: paid 300 for wifi monthly
  alice: remove carol
  ~ say "repudiate 1"
  !~ say "yes"

  refusing a deletion reopens an archived group (alice, bob)
  I owe bob 100 for rent
  delete 1
  archive
  bob: revert 1
  alice: I paid bob 40
  = alice -60, bob 60

  a removed member can only settle (alice, bob, carol)
  paid 90 for dinner
  remove carol
  carol: join
  ~ only its manager can add
  carol: alice owes bob 5
  = alice 60, bob -30, carol -30
  carol: I paid alice 30
  = alice 30, bob -30
  alice: add carol
  paid 30 for tea
  = alice 50, bob -40, carol -10

  a settled group is archived, and reopened (alice, bob)
  paid 20 for tea
  archive
  ~ has debts
  bob: I paid alice 10
  archive the group
  ~ Only the creator
  alice: archive
  ~ can only be read
  paid 30 for gin
  ~ flat is archived
  delete 1
  = even
  history
  ~ tea
  reopen flat
  paid 30 for gin
  = alice 15, bob -15

  a group whose rent runs on is not archived (alice, bob)
  paid 20 for rent monthly
  bob: I paid alice 10
  alice: archive
  ~ still to fall due

  nor is one whose repeat is next due in two years (alice, bob)
  bob owes me 20 for the licence every 2 years
  bob: I paid alice 20
  alice: archive
  ~ still to fall due

  an archived group catches no names (direct)
  new group trip
  add bob
  archive trip
  bob owes me 5 for tea
  !~ archived
  = alice 5, bob -5

  only a manager removes a member
  bob: remove carol
  ~ Only the creator

  a group is renamed, and its old name still finds it (alice, bob)
  paid 20 for tea
  rename the group to Loft
  ~ flat is now loft
  paid 10 for jam
  = alice 15, bob -15
  `,
);

playScripts(
  world,
  'refusing a change',
  `
  an edit
  I owe bob 100 for rent
  change 1 to 10
  carol: revert 2
  ~ at your cost
  bob: revert 2
  = alice -100, bob 100
  revert 2
  = alice -100, bob 100

  a deletion
  I owe bob 100 for rent
  delete 1
  bob: revert 1
  = alice -100, bob 100

  the undoing of an edit
  I owe bob 10 for rent
  change 1 to 100
  undo
  bob: revert 1
  = alice -100, bob 100

  undo steps over no revert, for either of them
  bob: paid 40 for jam
  alice: I owe bob 100 for rent
  delete 2
  bob: revert 2
  undo
  ~ cannot be undone
  alice: undo
  ~ already
  = alice -110, bob 130, carol -10, dan -10

  two edits at once, and their author has both back
  bob owes me 90 for dinner
  change 1 to 120
  change 2 to 300
  bob: revert 2
  ~ #1 is back
  = alice 90, bob -90
  alice: revert 2
  ~ #5 is back: Bob owes Alice $300.00
  = alice 300, bob -300

  not a change that one gains by
  bob owes me 100 for rent
  change 1 to 10
  bob: revert 2
  = alice 10, bob -10
  `,
);

it('lets someone refuse their part of a whole import, and leaves the parts of others', async () => {
  await world.join('alice', 'bob', 'carol');
  const rows = ['Tea,General,9,USD,6,-3,-3', 'Jam,General,4,USD,4,-4,0', 'Gin,General,5,USD,5,0,-5'];
  const file = ['Date,Description,Category,Cost,Currency,Alice,Bob,Carol', ...rows.map((row) => `2025-01-01,${row}`)];
  await world.must('alice', 'import', { grp: 'flat', data: btoa(file.join('\n')) });
  expect(await world.say('bob', 'revert 1')).toContain('Bob repudiated their part of the import');
  expect(await nets()).toMatchObject({ alice: 8, carol: -8 });
  expect(await world.say('bob', 'revert 1')).toContain('nothing to refuse');
});

describe('an invitation', () => {
  const invite = async (who = 'alice') => /"(join \w+)"/.exec(await world.say(who, 'invite'))[1];

  it('lets someone with no room join, and sends their messages to the group', async () => {
    await world.join('alice');
    expect(await world.dm('sam', (await invite()).toUpperCase())).toMatch(/Welcome, Sam.*Alice and Sam.*go to flat/);
    await world.dm('sam', 'paid 20 for tea');
    expect(await nets()).toEqual({ alice: -10, sam: 10 });
  });

  it('lists the repeats to the newcomer', async () => {
    await world.join('alice', 'bob');
    await world.say('alice', 'paid 900 for rent monthly');
    expect(await world.dm('sam', await invite())).toMatch(/goes on as it was: #1.*rent/);
  });

  it('lets a stranger into a ledger that is by invitation only', async () => {
    await world.join('alice');
    const join = await invite();
    world.configure({ policy: { signup: 'invite' } });
    expect(await world.status('eve', 'say', { text: 'join abcdefghj2' })).toBe(403);
    expect(await world.dm('sam', join)).toContain('Welcome, Sam');
  });

  it.each([
    ['is withdrawn', () => world.say('alice', 'withdraw invite')],
    ['is replaced', () => invite()],
    ['is a week old', () => (world.now += 7 * DAY)],
    ['is from someone who was removed', () => world.say('alice', 'remove bob')],
  ])('lets nobody in once it %s', async (_, end) => {
    await world.join('alice', 'bob');
    const join = await invite('bob');
    await end();
    expect(await world.dm('sam', join)).toContain('no longer works');
  });

  it('does not let a removed member back', async () => {
    await world.join('alice', 'bob');
    await world.say('alice', 'remove bob');
    expect(await world.dm('bob', await invite())).toContain('You were removed');
  });
});

describe('one person', () => {
  it('cannot undo the merge that a link made, nor have it repudiated', async () => {
    await world.join('alice', 'bob', 'robert');
    await world.say('alice', 'paid 90 for dinner');
    await world.must('robert', 'link', { code: (await world.must('bob', 'link')).code });
    const linked = await nets();
    expect(linked.bob).toBe(-60);
    expect((await world.call('bob', 'undo')).message).toContain('nothing to undo');
    const [{ iou }] = (await world.must('alice', 'tran', { grp: 'flat' })).rtran;
    expect((await world.call('alice', 'repudiate', { iou })).message).toContain('two accounts of one person');
    expect(await nets()).toEqual(linked);
  });

  it('undoes what they wrote last, under whichever id', async () => {
    await world.join('alice', 'bob', 'robert');
    for (const [who, amount] of [
      ['bob', 5],
      ['robert', 7],
    ]) {
      world.now += 60;
      await world.say(who, `alice owes me ${amount}`);
    }
    await world.must('robert', 'link', { code: (await world.must('bob', 'link')).code });
    await world.say('bob', 'undo');
    expect((await nets()).bob).toBe(5);
  });

  it('loses a link code by saying it in a room', async () => {
    await world.join('alice', 'bob');
    const { code } = await world.must('alice', 'link');
    expect(await world.say('alice', `link ${code}`)).toContain('no longer works');
    expect(await world.status('bob', 'link', { code })).toBe(403);
  });

  it.each(['Alice', 'ALICE', 'Al\u200dice', 'Al\u00edce', 'Ali ce'])(
    "cannot take another's name as %j",
    async (label) => {
      await world.join('alice', 'bob');
      expect((await world.call('bob', 'acct', { acct: 'flat:bob', label })).message).toContain('Alice in your group');
    },
  );
});

it("uses none of the day's invitations for a message that is rolled back", async () => {
  await world.join('alice');
  for (let index = 0; index < 25; index++)
    expect(await world.say('alice', `add friend${index}@example.com\ndelete 99`)).toContain('#99');
  expect(await world.say('alice', 'add zed@example.com')).toContain('Zed is in');
});

it("lists a made-up currency only to its maker and its users' groups", async () => {
  await world.join('alice', 'bob');
  await world.register('eve');
  await world.say('alice', 'new currency beers');
  await world.say('alice', 'bob owes me 3 beers');
  const lists = async (who) => (await world.must(who, 'cur')).currencies.some(({ code }) => code === 'beers');
  expect(await Promise.all(['alice', 'bob', 'eve'].map(lists))).toEqual([true, true, false]);
});

it.each([
  ['carol', 'leave'],
  ['alice', 'remove carol'],
])('after %s says %j, pays no namesake by direct message', async (who, text) => {
  await world.join('alice', 'bob', 'carol');
  await world.say('alice', 'paid 90 for dinner');
  await world.say(who, text);
  expect(await world.dm('carol', 'I paid alice 30')).toContain('say "use flat"');
  await world.dm('carol', 'use flat');
  await world.dm('carol', 'I paid alice 30');
  expect(await nets()).toMatchObject({ alice: 30, bob: -30 });
});

it('lets a member refuse a given account after they have spoken in the room', async () => {
  await world.join('alice', 'bob');
  await world.say('alice', 'zed owes me 50 for tea');
  await world.must('alice', 'acct', { acct: 'flat:zed', user: 'bob', mine: 1 });
  await world.say('bob', 'hi');
  expect(await world.say('bob', 'unclaim')).toContain('Zed in flat is not yours');
});
