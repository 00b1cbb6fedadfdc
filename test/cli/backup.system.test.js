import { existsSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { gunzipSync, gzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { createClient } from '../../src/client/index.ts';
import { operatorsRedis, phoneOf, SECRET, teaFor, texting } from '../support/operator.js';
import { BIN, environment, launch, scratchFolder, serve, start, yootles } from '../support/product.js';
import { startCluster } from '../support/topologies.js';

// It is the backup of the ledger in format-1.jsonl, with its alerts in a queue, and is never to be made again.
const FIXTURE = 'test/fixtures/backup-1.gz';
const refusal = (words) => ({ code: 1, stdout: '', stderr: expect.stringMatching(new RegExp(`^yootles: .*${words}`)) });

it('restores a ledger that was in use, with its passwords, its retries and the alerts that it owed', async () => {
  const [texts, file] = [await texting(), join(scratchFolder(), 'ledger.backup')];
  const [old, fresh] = [1, 2].map(() => ({ ...texts.settings, YOOTLES_DATA: scratchFolder() }));
  texts.api.intercept = () => [500, { code: 20500 }];
  const before = await serve(old);
  for (const person of [0, 1]) await texts.as(before.url, person).call('reg', { username: `p${person}` });
  const password = 'a password of theirs';
  await yootles(['call', 'p0', 'usr', `passwd=${password}`], old);
  const charge = ({ url }, serial) => texts.as(url, 0).call('owe', teaFor(1, `k${serial}`));
  const first = await charge(before, 0);
  await expect.poll(() => texts.api.calls.length).toBeGreaterThan(0);

  const backup = launch(['backup', file], { YOOTLES_DATA: old.YOOTLES_DATA });
  let sent = 1;
  while (backup.child.exitCode === null) await Promise.all([charge(before, sent++), sleep(20)]);
  before.kill('SIGKILL');
  expect([await backup.ended, backup.stdout]).toEqual([0, expect.stringContaining('holds the secret')]);
  expect(statSync(file).mode & 0o777).toBe(0o600);

  expect(await yootles(['restore', file], fresh)).toMatchObject({ code: 0 });
  texts.api.intercept = () => undefined;
  const after = await serve(fresh);
  const results = [];
  for (let serial = 0; serial < sent; serial++) results.push(await charge(after, serial));
  expect(results[0]).toEqual(first);
  expect((await createClient(after.url, { user: 'p0', password }).call('tran')).count).toBe(sent);
  const owed = results.map(({ iou }) => `${phoneOf(1)} #${iou}`);
  await expect.poll(() => texts.heard().sort()).toEqual(owed.sort());
  expect(await yootles(['check'], fresh)).toMatchObject({ code: 0 });
});

it('restores format 1, and backs it up and repairs it once damaged, on a Redis that forbids what is dangerous', async () => {
  const redis = await operatorsRedis([
    '--user',
    'default',
    'on',
    'nopass',
    '~*',
    '&*',
    '+@all',
    '-@dangerous',
    '+info',
  ]);
  await expect(redis.send('SAVE')).rejects.toThrow('NOPERM');
  const { settings } = redis;
  const another = { ...settings, YOOTLES_SECRET: 'some other secret' };
  expect(await yootles(['restore', FIXTURE], another)).toMatchObject(refusal('YOOTLES_SECRET.*--new-secret'));
  expect(await yootles(['restore', FIXTURE, '--new-secret'], another)).toMatchObject({ code: 0 });
  expect(await yootles(['restore', FIXTURE], settings)).toMatchObject(refusal('not empty'));

  const { stdout } = await yootles(['call', 'alice', 'bal', 'grp=home', 'asof=2025-01-15'], settings);
  expect(JSON.parse(stdout).pairs.map(({ amt }) => amt)).toEqual([333.333333, 9641, 44.306715]);
  expect((await yootles(['jobs'], settings)).stdout).toContain('terminal: 2 waiting');

  await redis.send('UNLINK', '{yootles}:view:accounts');
  const file = join(scratchFolder(), 'again');
  expect(await yootles(['backup', file], settings)).toMatchObject({ code: 0 });
  const [was, is] = [FIXTURE, file].map((each) => String(gunzipSync(readFileSync(each))));
  const journalIn = (text) => text.match(/^\["(commit|entry|counter)".*/gm);
  expect([journalIn(is), is.includes(SECRET)]).toEqual([journalIn(was), false]);
  expect(await yootles(['check', '--repair'], settings)).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/1 keys differ.*everything matches/s),
  });

  const [whole, limited] = [readFileSync(file), 'ulimit -f 1; exec "$@"'];
  const killedWriting = start(
    'sh',
    ['-c', limited, 'sh', process.execPath, BIN, 'backup', file],
    environment(settings),
  );
  await killedWriting.ended;
  expect([killedWriting.child.signalCode, readFileSync(file).equals(whole)]).toEqual(['SIGXFSZ', true]);
});

it('restores onto a cluster, and backs it up from there', async () => {
  const [{ nodes }, file] = [await startCluster(), join(scratchFolder(), 'again')];
  const settings = { REDIS_URL: nodes[0].url, YOOTLES_SECRET: SECRET };
  expect(await yootles(['restore', FIXTURE], settings)).toMatchObject({ code: 0 });
  expect(await yootles(['backup', file], settings)).toMatchObject({ code: 0 });
  // A note's time left is all that differs.
  const partsIn = (path) => String(gunzipSync(readFileSync(path))).match(/^\["(note","[^"]+|.*)/gm);
  expect(partsIn(file)).toEqual(partsIn(FIXTURE));
});

it('makes nothing of a file that is cut short', async () => {
  const [file, data] = [join(scratchFolder(), 'cut'), join(scratchFolder(), 'data')];
  writeFileSync(file, gzipSync(gunzipSync(readFileSync(FIXTURE)).subarray(0, 5000)));
  expect(await yootles(['restore', file], { YOOTLES_DATA: data })).toMatchObject(refusal('cut short'));
  expect(existsSync(data)).toBe(false);
});
