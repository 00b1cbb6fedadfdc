import { describe, expect, it } from 'vitest';
import { Gateway } from '../../src/gateway/gateway.ts';
import { usePost } from '../support/post.js';
import { base64, owedAfter, splitwiseFile } from '../support/splitwise.js';
import { byName, DAY, useWorld } from '../support/world.js';

const world = useWorld();
const post = usePost(world);
const { by } = post;
const load = (text, more, who = 'alice') => world.must(who, 'import', { grp: 'trip', data: base64(text), ...more });
const netsAfter = (rows) => ({ ann_lee: 2 * owedAfter(rows), bob: -owedAfter(rows), cy: -owedAfter(rows) });
const keys = (pattern) => world.store.redis.send(['KEYS', `{yootles}:${pattern}`]);

// 1,200 rows are staged, and 12 go in one script.
describe.each([12, 1200])('an import of %i rows', (rows) => {
  it('is one IOU a row, and adds only what is new in a later file', async () => {
    const first = await load(splitwiseFile(rows));
    expect([first.count, byName(first.bal)]).toEqual([rows, netsAfter(rows)]);
    expect(await load(splitwiseFile(rows))).toMatchObject({ count: 0, skipped: rows });
    expect(await load(splitwiseFile(3 * rows))).toMatchObject({ count: 2 * rows, skipped: rows });
    expect(await load(splitwiseFile(4 * rows))).toMatchObject({ count: rows });
    expect([
      (await world.must('alice', 'tran', { grp: 'trip' })).count,
      await world.nets('alice', { grp: 'trip' }),
    ]).toEqual([4 * rows, netsAfter(4 * rows)]);
    expect(await world.nets('alice', { grp: 'trip', asof: '2020-01-02' })).toEqual(
      rows === 12 ? netsAfter(2) : expect.objectContaining({ bob: -(3 + 3003 + 6003 + 9003) }),
    );
    for (const key of await keys('view:timeline:*')) expect(await world.store.redis.send(['TTL', key])).toBe(-1);
    expect(await keys('stag*')).toEqual([]);
  });

  it('counts once when it comes twice at once', async () => {
    await load(splitwiseFile(1));
    const results = await Promise.all([1, 2].map(() => load(splitwiseFile(rows))));
    expect([results.map(({ count }) => count).sort(), await world.nets('alice', { grp: 'trip' })]).toEqual([
      [0, rows - 1],
      netsAfter(rows),
    ]);
    expect([await world.store.redis.send(['HLEN', '{yootles}:entries']), await keys('stag*')]).toEqual([rows, []]);
  });

  it('is previewed with no trace, and uses no numbers', async () => {
    const length = await world.journalLength();
    const { count, bal, message } = await load(splitwiseFile(rows), { dry: 1 });
    expect([count, byName(bal), message, await world.journalLength()]).toEqual([
      rows,
      netsAfter(rows),
      expect.stringContaining('would be'),
      length,
    ]);
    expect(await by('alice', 'bob owes me 5')).toMatch(/^#1 /);
  });

  it('records nothing if its last row is wrong', async () => {
    const length = await world.journalLength();
    const data = base64(`${splitwiseFile(rows)}2025-01-01,Bad,General,3.00,USD,2.00,-1.00,-5.00`);
    expect(await world.call('alice', 'import', { grp: 'trip', data })).toMatchObject({
      status: 400,
      message: expect.stringContaining(`ine ${rows + 2}`),
    });
    expect(await world.journalLength()).toBe(length);
  });

  it('sends each watcher one summary, and can be undone and made again', async () => {
    post.start();
    const file = splitwiseFile(rows, ['Ann Lee', 'Bob', 'Carol']);
    await load(file, { grp: 'flat', me: 'ann lee' });
    expect(await post.delivered()).toEqual(
      ['bob', 'carol'].map((name) =>
        expect.stringMatching(
          new RegExp(
            `^${name}: Alice imported ${rows} IOUs \\(#1-#${rows}\\) into flat\\..* In all, you owe Alice \\$${owedAfter(rows).toLocaleString('en')}\\.00\\.$`,
          ),
        ),
      ),
    );
    await by('bob', 'repudiate 3');
    await post.delivered();
    expect((await world.must('alice', 'undo')).message).toBe(`Your import of ${rows} IOUs is undone.`);
    expect(await post.delivered()).toEqual([1, 2].map(() => expect.stringMatching(/took back the import.*are even/)));
    expect([await world.nets('alice'), await world.status('alice', 'undo')]).toEqual([{}, 402]);
    expect((await load(file, { grp: 'flat', me: 'ann lee' })).count).toBe(rows);
  });
});

describe('a large import', () => {
  /** Runs `meanwhile` once the entries are laid down, before they are published. */
  function interrupt(meanwhile) {
    const { redis } = world.store;
    const { together } = redis;
    redis.together = async (commands) => {
      if (commands[0]?.[0] !== 'ZADD' || !commands[0][1].includes(':staged:')) return together.call(redis, commands);
      delete redis.together;
      await meanwhile();
      return redis.together(commands);
    };
  }

  it('shows its progress and nothing else until it is published, while others write', async () => {
    let seen;
    interrupt(async () => {
      await by('alice', 'bob owes me 5');
      seen = [
        await world.status('alice', 'void', { iou: 7 }),
        await world.nets('alice'),
        (await world.must('alice', 'progress')).message,
      ];
    });
    await load(splitwiseFile(1200, ['Alice', 'Bob', 'Carol']), { grp: 'flat' });
    expect(seen).toEqual([404, { alice: 5, bob: -5 }, expect.stringMatching(/^Storing: \d+%$/)]);
    expect((await world.nets('alice')).bob).toBe(-5 - owedAfter(1200));
  });

  it('is refused, and leaves nothing, if a member blocks the importer meanwhile', async () => {
    interrupt(() => by('bob', 'block alice'));
    expect(await world.status('alice', 'import', { grp: 'flat', data: base64(splitwiseFile(1200)) })).toBe(403);
    expect([await keys('entries'), await keys('stag*')]).toEqual([[], []]);
  });

  it('clears away one that was abandoned', async () => {
    await new Promise((abandoned) => {
      interrupt(() => new Promise(abandoned));
      load(splitwiseFile(1200));
    });
    world.now += DAY;
    await load(splitwiseFile(600));
    expect([await world.store.redis.send(['HLEN', '{yootles}:entries']), await keys('staging')]).toEqual([600, []]);
  });
});

it('follows a merge made since, in a later file and in an undo', async () => {
  await load(splitwiseFile(2));
  await world.must('alice', 'merge', { grp: 'trip', old: 'cy', new: 'bob' });
  await load(splitwiseFile(3));
  expect(await world.nets('alice', { grp: 'trip' })).toEqual({ ann_lee: 12, bob: -12 });
  await world.must('alice', 'undo');
  expect(await world.nets('alice', { grp: 'trip' })).toEqual({ ann_lee: 6, bob: -6 });
});

it('lets each imported IOU be edited alone, and then refuses to undo them all', async () => {
  await load(splitwiseFile(3, ['Alice', 'Bob', 'Carol']), { grp: 'flat' });
  await world.owe('bob', 'flat', 51, '50*bob+carol', 'alice', { replaces: 1 });
  expect((await world.call('alice', 'undo')).message).toContain('so the import cannot be undone');
});

it.each([
  [{ data: 'not base64!' }, 400, 'base64'],
  [{ data: '' }, 400, 'empty'],
  [{ me: 'Zoe' }, 402, 'It has Ann Lee, Bob, Cy'],
  [{ grp: 'bob' }, 403, 'Choose another name'],
])('refuses %o', async (args, status, words) => {
  const result = await world.call('alice', 'import', { grp: 'trip', data: base64(splitwiseFile(2)), ...args });
  expect(result).toMatchObject({ status, message: expect.stringContaining(words) });
});

describe('the people of a file', () => {
  it('are who they were in the last import, and share no expenses with a group that had its own', async () => {
    await load(splitwiseFile(1), { grp: 'flat', me: 'Ann Lee' });
    await load(splitwiseFile(2), { grp: 'flat' });
    expect(await world.nets('alice')).toEqual({ alice: 6, bob: -3, cy: -3 });
    expect(await by('alice', 'members')).toContain('Not sharing expenses: Cy.');
  });

  it('can be claimed after their rows are in, unless they are someone else', async () => {
    await load(splitwiseFile(1));
    await load(splitwiseFile(1), { me: 'Cy' });
    expect(await by('alice', 'balance', null)).toBe('You owe Ann Lee $1.00.');
    const refusal = async (args) =>
      (await world.call('alice', 'import', { data: base64(splitwiseFile(2)), ...args })).message;
    expect(await refusal({ grp: 'trip', me: 'Bob' })).toContain('first say "merge bob into cy"');
    expect(await refusal({ grp: 'flat', me: 'Bob' })).toBe('bob in that group is someone else.');
  });
});

it("keeps a file out of a stranger's group that has its name, and says when a group is open", async () => {
  await world.owe('carol', 'trip', 1, 'x', 'y');
  const named = () =>
    world.must('alice', 'import', { file: 'trip_2025-06-18_export.csv', data: base64(splitwiseFile(1)) });
  const { grp } = await named();
  expect([grp, await world.status('bob', 'export', { grp }), await named()]).toMatchObject([
    expect.stringMatching(/^trip_\d+$/),
    404,
    { grp, count: 0 },
  ]);
  expect((await load(splitwiseFile(1), { dry: 1 })).message).toContain('trip is an open group');
});

describe('an export', () => {
  const DATES = ['2024-01-15', '2024-03-31', '2024-07-01', '2025-06-18', '2031-01-01'];
  const debts = async (who, args) =>
    (await world.must(who, 'bal', args)).pairs.map((debt) => Object.values(debt).join(' ').replace(/\w+:/g, '')).sort();
  const history = (who, grp) => Promise.all(DATES.map((asof) => debts(who, { grp, asof })));

  async function liveALittle() {
    const messages = [
      ['alice', 'paid 100 for groceries on Jan 5, 2024'],
      ['alice', 'bob and carol owe me 800 for rent every month starting January 31, 2024'],
      ['alice', '5% interest with bob since March 1, 2024'],
      ['carol', 'repudiate 1 I was away'],
      ['bob', 'repudiate 1'],
      ['bob', 'accept 1'],
      ['alice', 'change 1 to 90'],
      ['alice', 'new currency beers'],
      ['carol', 'I owe bob 3 beers'],
      ['alice', 'dan owes me 4 for "=1+1" on Feb 2, 2024'],
      ['alice', 'merge dan into carol'],
      ['bob', 'carol owes me 1'],
      ['bob', 'undo'],
      ['bob', 'trust alice up to 100'],
    ];
    for (const [who, text] of messages) await by(who, text);
    await world.owe('alice', 'flat', 900, 'bob+carol', 'alice', {
      replaces: 2,
      effective: '2024-06-30',
      when: '2024-01-31',
      rpt: 1,
      rptunit: 'month',
      til: '2030-03-15',
    });
    await world.must('carol', 'repudiate', { iou: 2, effective: '2026-01-01' });
  }

  it.each(['json', 'csv'])(
    'as %s imports back to the same balances at every date, and into its own group adds nothing',
    async (format) => {
      await liveALittle();
      const { data } = await world.must('bob', 'export', { grp: 'flat', format });
      await load(data, { grp: 'copy' }, 'carol');
      expect(await history('carol', 'copy')).toEqual(await history('bob', 'flat'));
      expect((await load(data, { grp: 'flat' })).count).toBe(0);
      const again = await world.must('carol', 'export', { grp: 'copy', format });
      await load(again.data, { grp: 'third' });
      expect(await history('alice', 'third')).toEqual(await history('bob', 'flat'));
    },
  );

  it('keeps who recorded and who repudiated, and the credit limits', async () => {
    await liveALittle();
    await load((await world.must('bob', 'export', { grp: 'flat' })).data, { grp: 'copy' }, 'bob');
    const { rtran } = await world.must('bob', 'tran', { grp: 'copy' });
    expect(await by('bob', `show ${rtran.find(({ why }) => why === 'groceries').iou}`, null)).toMatch(
      /repudiated by Carol \(imported by you\) "I was away".*Recorded by Alice \(imported by you\)/,
    );
    expect((await world.must('bob', 'cred', { grp: 'copy', from: 'bob', to: 'alice' })).amt).toBe(100);
  });

  it.each(['json', 'csv', 'journal'])('as %s has only the atoms that its reader may see', async (format) => {
    await world.must('alice', 'owe', { amt: 90, from: '[bob]+2*secret_friend', to: '[alice]', why: 'boat' });
    const { data } = await world.must('bob', 'export', { format });
    expect(data).toMatch(/^(?!.*(secret|\b90\b|\b60\b)).*boat.*\b30\b|^(?!.*(secret|\b90\b|\b60\b)).*\b30\b.*boat/s);
  });
});

describe('a file with a message', () => {
  const file = { name: 'Ski trip 2025-01-05 export.csv', base64: base64(splitwiseFile(2)) };
  const send = async (text, id) =>
    (await new Gateway(world).converse('test', { kind: 'message', sender: 'alice', text, file, id })).message;

  it('is imported when that is asked for', async () => {
    expect((await send('Import into alps as Ann Lee', 'm1')).split('\n').slice(1)).toEqual([
      'New to the group: Ann Lee, Bob and Cy.',
      'Ann Lee is owed $6.00.',
      'Bob owes $3.00.',
      'Cy owes $3.00.',
      'Say "use alps" to go on there. Wrong? Say undo.',
    ]);
    expect(await by('alice', 'balance', null)).toBe(
      'Bob owes you $3.00.\nCy owes you $3.00.\nIn all, you are owed $6.00.',
    );
    expect(await by('alice', 'delete that', null)).toContain('Which IOU?');
    expect(await by('alice', 'undo', null)).toBe('Your import of 2 IOUs is undone.');
  });

  it.each([
    ['', '2 IOUs would be imported into ski_trip.'],
    ['here is our old spreadsheet', 'Nothing is recorded yet.'],
    ['import colour=red', 'import has no parameter "colour"'],
    ['import it all, please, somewhere', 'To import the file, send it again'],
    ['import into the old flat', 'would be imported into old_flat.'],
    ['preview into the alps group please', 'would be imported into alps.'],
    ['balance', 'You are even with everyone.'],
  ])('with the words "%s" records nothing', async (text, reply) => {
    expect([await send(text), (await world.must('alice', 'tran')).count]).toEqual([expect.stringContaining(reply), 0]);
  });
});
