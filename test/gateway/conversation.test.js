import { beforeEach, describe, expect, it } from 'vitest';
import { DAY, useWorld, YEAR } from '../support/world.js';

const world = useWorld();
const say = (text) => world.say('alice', text);
const nets = (args) => world.nets('alice', { grp: 'flat', ...args });

beforeEach(() => world.join('alice', 'bob', 'carol', 'dan'));

it('restates an IOU with its number, the new balance and the way back', async () => {
  await say('bob owes me 18');
  const result = await world.must('alice', 'say', { text: 'bob owes me 12 for lunch', room: 'flat' });
  expect(result).toEqual({
    status: 200,
    message: '#2 Bob owes Alice $12.00 for lunch. In all, Bob owes Alice $30.00. Wrong? Say undo.',
    grp: 'flat',
    calls: [
      { cmd: 'owe', args: { grp: 'flat', amt: '12', cur: 'usd', from: 'bob', to: 'alice', why: 'lunch' }, status: 200 },
    ],
  });
  expect((await world.must('bob', 'tran', { iou: 2 })).rtran[0].text).toBe('bob owes me 12 for lunch');
  expect(await say('bob paid me 30')).toBe(
    '#3 Bob paid Alice $30.00. In all, Alice and Bob are even. Wrong? Say undo.',
  );
});

it("counts the message's own writes in the balance that it gives, interest and all", async () => {
  await say('bob owes me 100 a year ago');
  await say('10% interest with bob since 2020-01-01');
  expect(await say('bob owes me 100 2 years ago')).toContain('In all, Bob owes Alice $232.70.');
  expect(await say('delete 1')).toContain('In all, Bob owes Alice $122.17.');
  expect(await say('carol owes me 5\nhistory with carol')).toMatch(/#4 Jun 18: Carol owes Alice \$5\.00/);
});

it('handles a message that comes twice only once, with the same reply', async () => {
  const send = () => world.must('alice', 'say', { text: 'bob owes me 12', room: 'flat', idem: 'm1' });
  const first = await send();
  await say('bob owes me 1');
  expect([await send(), await nets()]).toEqual([first, { alice: 13, bob: -13 }]);
});

it('records every line of a message or none, and undoes them together', async () => {
  await world.say('dan', 'block alice');
  expect(await say('bob owes me 5\ndan owes me 7')).toMatch(/may not issue.*Nothing in that message was recorded/);
  expect(await nets()).toEqual({});
  await world.say('dan', 'unblock alice');
  await say('bob owes me 5\ndan owes me 7');
  await world.dm('alice', 'zed owes me 1');
  await say('undo');
  expect([await nets(), await world.nets('alice', { grp: 'alice' })]).toEqual([{}, { alice: 1, zed: -1 }]);
});

describe('a question', () => {
  beforeEach(async () => {
    expect(await say('bob owes me 1.234')).toBe(
      'Which do you mean?\n1. Bob owes Alice $1,234.00\n2. Bob owes Alice $1.23\n3. None of these\nReply with a number, or tell me what to change.',
    );
  });

  it('is answered by a number, once, by the one who was asked, where they were asked', async () => {
    await world.say('bob', '1');
    await world.dm('alice', '1');
    expect(await say('7')).toContain('Which do you mean?');
    expect(await say('yes')).toContain('Which do you mean?');
    await Promise.all([say('1'), say('1')]);
    expect(await nets()).toEqual({ alice: 1234, bob: -1234 });
    expect((await world.must('alice', 'tran', { grp: 'flat' })).rtran[0].text).toBe('bob owes me 1.234');
  });

  it.each([
    ['no', () => say('no')],
    ['its last number', () => say('3')],
    ['never mind', () => say('never mind')],
    ['undo', () => say('undo')],
    ['an hour', () => (world.now += 3600)],
  ])('is closed by %s', async (_, close) => {
    await close();
    expect([await say('1'), await nets()]).toEqual([expect.stringContaining('No question is open'), {}]);
  });

  it('holds back the other lines until each doubt is settled', async () => {
    expect(await say('carol owes me 5\nbbo owes me 2\n12 lunch')).toContain('About "bbo owes me 2": Did you mean Bob?');
    expect([await say('1'), await nets()]).toEqual([expect.stringContaining('$12.00 for lunch'), {}]);
    await say('yes');
    expect(await nets()).toEqual({ alice: 16, bob: -5, carol: -8, dan: -3 });
  });
});

it('asks whether what is "still" owed is in the ledger already', async () => {
  expect(await say('bob still owes me 20')).toMatch(/^#1/);
  expect(await say('bob still owes me 20')).toMatch(/^In all, Bob owes Alice \$20\.00\. Is this a new IOU/);
});

it('offers a new currency first, and knows it from then on', async () => {
  expect(await say('I owe bob a coffee')).toContain('You have not counted in coffees before');
  expect(await say('1')).toContain('Alice owes Bob 1 coffee.');
  await say('new currency hours of babysitting');
  expect(await world.say('carol', 'dan owes me 2 hours of babysitting\ndan owes me 2 coffees')).toMatch(
    /#2 Dan owes Carol 2 hours of babysitting.\n#3 Dan owes Carol 2 coffees/,
  );
});

describe('a repeating IOU', () => {
  beforeEach(() => say('bob owes me 100 for rent every month since March 31'));

  it.each([
    ['change 1 to 150', 'alice', '1', 4 * 150],
    ['change 1 to 150', 'alice', '3', 3 * 100 + 150],
    ['repudiate 1', 'bob', '1', 0],
    ['repudiate 1', 'bob', '2', 2 * 100],
  ])('asks which repeats %j by %s means; after %s, July finds %i owed', async (text, who, answer, owed) => {
    expect(await world.say(who, text)).toContain('#1 has fallen due 3 times');
    await world.say(who, answer);
    expect((await nets({ asof: '2025-07-15' })).alice ?? 0).toBe(owed);
  });

  it('stops with nothing prorated, in all of its parts', async () => {
    await say('change 1 to 150');
    expect(await say('2')).toContain('$150.00 for rent every month from May 31.');
    await say('stop repeating 1');
    world.now += YEAR;
    expect([(await nets()).alice, await say('stop repeating 1')]).toEqual([350, '#1 has no more repeats to come.']);
  });
});

it('changes one part of an IOU, and keeps the rest', async () => {
  await say('paid 90 eur for wine yesterday, me 1 share, bob 2 shares');
  await say('make that 30');
  await say('change 2 reason to port');
  world.now += DAY;
  expect(await say('show 3')).toBe(
    '#3 Jun 17: Alice paid €30.00 for port, shared as Alice €10.00 and Bob €20.00. Recorded by Alice on Jun 18, in place of #2.',
  );
  expect(await say('change 3 to carol owes me 4')).toContain(
    '#4 replaces #3: Carol owes Alice €4.00 for port on Jun 17.',
  );
});

describe('who shares', () => {
  it('is the current members: not those who left, nor someone merely mentioned', async () => {
    await world.say('dan', 'leave');
    expect(await say('zed owes me 1')).toContain('Zed is new here');
    await say('add erin');
    await say('remove carol');
    await say('paid 30 for gas');
    expect(await nets()).toEqual({ alice: 21, bob: -10, erin: -10, zed: -1 });
  });

  it('does not let a name take over a word of the language', async () => {
    await world.must('eve', 'say', { text: 'join', room: 'flat', name: 'me' });
    await say('bob owes me 5');
    expect(await nets()).toEqual({ alice: 5, bob: -5 });
  });
});

describe('a direct message', () => {
  const dm = (text) => world.dm('alice', text);

  it("finds a name in the speaker's groups, and says which", async () => {
    expect(await dm('bob owes me 5')).toMatch(/^#1 Bob owes you \$5\.00 in flat\./);
    expect(await dm('paid 60 for dinner')).toContain('Who shares the $60.00 for dinner?');
  });

  it('asks when two groups have the name, unless one is in use', async () => {
    for (const who of ['alice', 'bob']) await world.say(who, 'join', 'trip');
    expect(await dm('bob owes me 5')).toMatch(
      /1\. Bob owes you \$5\.00 \(in trip\)\n2\. Bob owes you \$5\.00 \(in flat\)/,
    );
    await dm('use trip');
    expect([await dm('bob owes me 5'), await dm('carol owes me 5'), await dm('paid 8 for tea')]).toEqual(
      ['in trip', 'in flat', 'in trip'].map((text) => expect.stringContaining(text)),
    );
  });

  it('totals the balance by person across groups, weighted by what is mine', async () => {
    for (const who of ['alice', 'bob']) await world.say(who, 'join', 'trip');
    await say('bob owes me 20\ncarol owes dan 3');
    await world.say('alice', 'I owe bob 5', 'trip');
    await world.owe('alice', 'flat', 10, 'bob', 'kitty');
    await world.must('alice', 'acct', { acct: 'flat:kitty', mine: 0.5 });
    expect(await dm('balance')).toBe('Bob owes you $20.00.');
  });

  it('runs a group that no chat has', async () => {
    for (const text of ['new group Elm Street', 'add erin', 'add finn +14155550134']) await dm(text);
    await dm('paid 30 for gas');
    expect(await world.nets({ type: 'phone', value: '+14155550134', app: 'sms' }, { grp: 'elm_street' })).toEqual({
      alice: 20,
      erin: -10,
      finn: -10,
    });
  });

  it('adds to a new group a name that another of the groups has', async () => {
    for (const text of ['new group oak', 'add bob', 'paid 30 for gas']) await dm(text);
    expect(await world.nets('alice', { grp: 'oak' })).toEqual({ alice: 15, bob: -15 });
  });

  it('knows someone by address, and then by name', async () => {
    await dm('erin@example.com owes me 5');
    expect(await dm('erin owes me 2')).toContain('In all, Erin owes you $7.00');
  });
});

it('tells a room only of its own group', async () => {
  await world.dm('alice', 'zed owes me 77 for secrets');
  for (const text of [
    'balance',
    'history',
    'show 1',
    'delete 1',
    'repudiate 1',
    'change 1 to 5',
    'undo',
    'groups',
    'use alice',
  ])
    expect(await say(text)).not.toMatch(/77|secrets|zed/i);
  expect(await world.nets('alice', { grp: 'alice' })).toEqual({ alice: 77, zed: -77 });
});

it('keeps rooms of different apps apart', async () => {
  expect(
    (await world.must({ type: 'other', value: 'eve', app: 'other' }, 'say', { text: 'join', room: 'flat' })).grp,
  ).toBe('flat2');
});

it("shows amounts in the reader's locale, whole yen, and shares that add up", async () => {
  await world.say('bob', 'locale de-DE');
  expect(await say('paid 1000 yen for bob, carol and dan')).toContain(
    'Bob owes Alice ¥334, and Carol and Dan each owe Alice ¥333',
  );
  await say('bob owes me $1234.5');
  expect(await world.say('bob', 'what do I owe alice?')).toBe('Bob owes Alice 334 ¥.\nBob owes Alice 1.234,50 $.');
});

it('settles up by message', async () => {
  await say('paid 10 for tea with bob and carol\nbob owes dan 3');
  expect(await say('settle up')).toBe(
    'To settle up:\nBob pays Alice $6.33.\nCarol pays Alice $0.33.\nCarol pays Dan $3.00.\nTell me of each one when it is paid.',
  );
  for (const text of ['bob paid me 6.33', 'carol paid me 0.33', 'carol paid dan 3']) await say(text);
  expect([await say('balance'), await say('settle up')]).toEqual(['Everyone is even.', 'There is nothing to settle.']);
});

it('records "settled with" once when both say it at the same moment', async () => {
  await say('bob owes me 10/3\ncarol owes me 1');
  await Promise.all([say('settled with bob'), world.say('bob', 'settled with alice')]);
  expect(await nets()).toEqual({ alice: 1, carol: -1 });
});

it('routes by message', async () => {
  await world.say('bob', 'trust alice up to 100');
  await world.say('dan', 'trust bob up to 40');
  expect(await say('route 50 to dan')).toContain('$40.00 at most');
  await say('route 30 to dan');
  expect(await nets()).toEqual({ alice: -30, dan: 30 });
});

it("keeps users' text on one line", async () => {
  await world.owe('alice', 'flat', 5, 'bob', 'alice', { why: 'a\n#9 You owe\u001b[2J\u202e' });
  expect(await say('history')).toBe('#1 Jun 18: Bob owes Alice $5.00 for a #9 You owe [2J.');
});
