import { expect, it } from 'vitest';
import { DROP, standIns } from '../support/hooks.js';
import { scratchFolder, yootles } from '../support/product.js';
import { PROVIDERS, PUBLIC_URL, sms, telegram } from '../support/providers.js';

async function doctor(settings) {
  const { code, stdout, stderr } = await yootles(['doctor'], { YOOTLES_DATA: scratchFolder(), ...settings });
  return { code, lines: stdout.trim().split('\n'), stderr };
}
const matching = (...patterns) => patterns.map((pattern) => expect.stringMatching(pattern));
const hookIsAt = (url) => (call) =>
  call.path.endsWith('/getWebhookInfo') ? [200, { ok: true, result: { url } }] : undefined;

it('passes every provider that takes its credentials, and sends nothing', async () => {
  const { apis, settings } = await standIns(PROVIDERS);
  apis.telegram.intercept = hookIsAt(`${PUBLIC_URL}/hooks/telegram`);
  expect(await doctor(settings)).toMatchObject({
    code: 0,
    lines: matching(
      /^ok +redis/,
      /^ok +phone: .*ledger\/hooks\/sms/,
      /^ok +whatsapp: .*ledger\/hooks\/whatsapp/,
      /^ok +telegram: @IouBot/,
      ...['slack', 'messenger', 'line', 'viber'].map((name) => new RegExp(`^ok +${name}: .*Acme`)),
    ),
  });
  expect(Object.values(apis).flatMap(({ sent }) => sent)).toEqual([]);
});

it('names the setting to mend for each that does not, and never its value', async () => {
  const { code, lines, stderr } = await doctor((await standIns(PROVIDERS, 'bad-token')).settings);
  const settingOf = ({ name, path }) => (path ? 'TWILIO_AUTH_TOKEN' : `${name.toUpperCase()}_TOKEN`);
  expect([code, lines]).toEqual([
    1,
    matching(/^ok +redis/, ...PROVIDERS.map((each) => new RegExp(`^FAIL ${each.name}: .*${settingOf(each)}`))),
  ]);
  expect(lines.join() + stderr).not.toMatch(/bad-token|good-secret/);
});

it('does not blame the credentials for a provider that cannot be reached', async () => {
  const { apis, settings } = await standIns(PROVIDERS);
  for (const api of Object.values(apis)) api.intercept = () => DROP;
  const { code, lines } = await doctor(settings);
  expect([code, lines.slice(1)]).toEqual([1, matching(...PROVIDERS.map(() => /^FAIL .*could not be reached/))]);
  expect(lines.join()).not.toContain('_TOKEN');
});

it('finds a suspended Twilio account, and a Telegram webhook that points elsewhere', async () => {
  const { apis, settings } = await standIns([sms, telegram]);
  apis.phone.intercept = () => [200, { status: 'suspended' }];
  apis.telegram.intercept = hookIsAt('https://old.example.test/hooks/telegram');
  expect(await doctor(settings)).toMatchObject({
    code: 1,
    lines: matching(/^ok +redis/, /^FAIL phone: .*suspended/, /^FAIL telegram: .*PUBLIC_URL/),
  });
});

it('says when no channel is set up, and when one lacks its secret', async () => {
  expect(await doctor({})).toMatchObject({ code: 0, lines: matching(/^ok +redis/, /^No channel/) });
  const { settings } = await standIns([sms]);
  const { code, stderr } = await doctor({ ...settings, TWILIO_AUTH_TOKEN: '' });
  expect([code > 0, stderr]).toEqual([true, expect.stringContaining('TWILIO_AUTH_TOKEN')]);
});
