import { describe, expect, it } from 'vitest';
import { caller, DROP, standIns } from '../support/hooks.js';
import { operatorsRedis, SECRET, statusOf, teaFor, texting } from '../support/operator.js';
import { launch, serve } from '../support/product.js';
import { sms, telegram } from '../support/providers.js';

async function metricsOf(running) {
  await expect.poll(() => running.stdout).toContain('Serving metrics');
  const [, port] = /"host":"127\.0\.0\.1","port":(\d+)/.exec(running.stdout);
  async function scrape() {
    const samples = (await (await fetch(`http://127.0.0.1:${port}/metrics`)).text()).matchAll(
      /^yootles_(\S+) (\S+)$/gm,
    );
    return Object.fromEntries([...samples].map(([, name, value]) => [name, Number(value)]));
  }
  return Object.assign(scrape, { port });
}

describe('metrics', () => {
  it('count calls, and show what waits in the outbox and then in a queue', async () => {
    const [redis, texts] = [await operatorsRedis(), await texting()];
    const settings = { ...redis.settings, ...texts.settings, YOOTLES_METRICS_PORT: '0' };
    const web = await serve(settings, ['--role', 'web']);
    const as = (person) => texts.as(web.url, person);
    for (const person of [0, 1]) await as(person).call('reg', { username: `p${person}` });
    for (const amt of [1, 'much']) await statusOf(as(0).call('owe', { ...teaFor(1, `k${amt}`), amt }));
    await statusOf(as(0).call('nonsense'));

    const ofWeb = await metricsOf(web);
    expect(await ofWeb()).toMatchObject({
      'commands_total{command="owe",status="200"}': 1,
      'commands_total{command="owe",status="400"}': 1,
      'command_duration_seconds_count{command="owe"}': 2,
      outbox_events: 1,
      outbox_age_seconds: expect.toSatisfy((seconds) => seconds > 0),
      'queue_jobs{queue="predict",state="waiting"}': 0,
      redis_up: 1,
    });
    expect(Object.keys(await ofWeb()).join()).not.toContain('nonsense');
    expect((await fetch(`${web.url}/metrics`)).status).toBe(404);

    texts.api.intercept = () => sms.throttle;
    const ofWorker = await metricsOf(launch(['serve', '--role', 'worker'], settings));
    await expect
      .poll(ofWorker)
      .toMatchObject({ outbox_events: 0, outbox_age_seconds: 0, 'queue_jobs{queue="phone",state="delayed"}': 1 });

    const clashing = await serve({ ...settings, YOOTLES_METRICS_PORT: ofWeb.port }, ['--role', 'web']);
    expect([await clashing.health(), clashing.stdout]).toEqual([200, expect.stringContaining('EADDRINUSE')]);

    await redis.kill();
    expect(await ofWorker()).toEqual({ redis_up: 0 });
  });

  it('are not loaded unless they are on', async () => {
    const server = await serve({ ...(await operatorsRedis()).settings, NODE_DEBUG: 'module' }, ['--role', 'web']);
    expect([/node_modules\/fastify/.test(server.stderr), /prom-client/.test(server.stderr)]).toEqual([true, false]);
  });
});

it('logs lines of JSON with no message, address or secret, through traffic, failures and bugs', async () => {
  const redis = await operatorsRedis();
  const { apis, settings } = await standIns([sms, telegram]);
  const server = await serve({ ...settings, ...redis.settings, REDIS_URL: await withPassword(redis) });
  const [texts, chat] = [sms, telegram].map((each) => caller(each, server.url, () => Math.floor(Date.now() / 1000)));
  const logs = (words) => expect.poll(() => server.stdout).toContain(words);

  apis.phone.next.push([400, { code: 21211, message: `${sms.people[0]} is no number` }]);
  await texts.post(texts.message(0, `${sms.people[1]} owes me 12 for marzipan`));
  await logs('Twilio gave error 21211');
  const echo = `Bad Request: cannot send "marzipan" to carol@example.test or ${sms.people[2]}`;
  apis.telegram.next.push(DROP, [400, { ok: false, error_code: 400, description: echo }]);
  await chat.post(chat.message(0, 'carol@example.test owes me 7 for marzipan'));
  await logs('Bad Request');
  expect(await chat.post(chat.message(0, 'marzipan'), { secret: 'forged-secret' })).toBe(403);
  await chat.bring({ ...chat.sign({}), body: 'marzipan' });
  await fetch(`${server.url}/api?cmd=owe&why=marzipan&invoker=email:carol@example.test&key=forged-secret`);

  const zoe = server.as('zoe');
  await zoe.call('reg', { username: 'zoe' });
  expect(await statusOf(zoe.call('usr', { passwd: 'a password of hers' }))).toBe(403);
  const { iou } = await zoe.call('owe', { grp: 'g', amt: 1, from: 'a', to: 'b', why: 'marzipan' });
  // The error that comes of parsing this repeats it.
  await redis.send('HSET', '{yootles}:entries', String(iou), 'marzipan');
  expect(await statusOf(zoe.call('tran'))).toBe(500);
  await logs('A call failed');
  await redis.kill();
  expect(await chat.post(chat.message(0, 'marzipan'))).toBe(503);
  server.kill('SIGTERM');
  await server.ended;

  const lines = server.stdout.trim().split('\n').map(JSON.parse);
  expect(lines).toContainEqual(expect.objectContaining({ error: 'SyntaxError', frames: expect.any(Array) }));
  const secrets = ['marzipan', 'carol', '1415555', 'good-', 'forged-', 'a-key', 'hunter2', SECRET, 'of hers'];
  expect([secrets.filter((secret) => server.stdout.includes(secret)), server.stderr]).toEqual([[], '']);
});

async function withPassword(redis) {
  await redis.send('ACL', 'SETUSER', 'yootles', 'on', '>hunter2', '~*', '&*', '+@all');
  return redis.settings.REDIS_URL.replace('//', '//yootles:hunter2@');
}
