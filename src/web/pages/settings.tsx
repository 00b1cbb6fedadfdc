import type { JSX } from 'preact';
import type { Args } from '../../commands/command.ts';
import type { Context } from '../../commands/context.ts';
import { clockOf, WEEKDAYS } from '../../commands/prefs.ts';
import type { Result } from '../../commands/wire.ts';
import { act } from '../../gateway/act.ts';
import { Refusal } from '../../ledger/refusal.ts';
import type { Alias, Preferences, User } from '../../store/records.ts';
import { titled } from '../../text/format.ts';
import { Card, Form, Notice, Options, statusOf } from '../layout.tsx';
import type { Answer, PageRequest, Route } from '../page-request.ts';

const same = (value: string): [string, string] => [value, value];
const channelName = (type: string): string =>
  ({ phone: 'SMS', email: 'E-mail', whatsapp: 'WhatsApp', line: 'LINE' })[type] ?? titled(type);

const DIGESTS: [string, string][] = [
  ['off', 'Never'],
  ['daily', 'Every day'],
  ...WEEKDAYS.map((day): [string, string] => [`weekly ${day}`, `Every ${titled(day)}`]),
  ...Array.from({ length: 31 }, (_, index): [string, string] => [
    `monthly ${index + 1}`,
    index < 30 ? `Day ${index + 1} of the month` : 'The last day of the month',
  ]),
];

const digestKey = ({ digest }: Preferences): string =>
  digest
    ? { day: 'daily', week: `weekly ${WEEKDAYS[digest.day - 1]}`, month: `monthly ${digest.day}` }[digest.every]
    : 'off';

function PreferencesForm({ user, types }: { user: User; types: readonly string[] }): JSX.Element {
  const { zone, currency, locale, channel, digest, quiet, muted } = user.preferences;
  return (
    <Form action="settings" values={{ do: 'save' }}>
      <Card title="Alerts">
        <label class="check">
          <input type="checkbox" name="alerts" checked={!muted} /> Tell me at once of each IOU with me in it
        </label>
        <div class="fields">
          <label>
            Try first
            <select name="channel">
              <Options
                of={[['off', 'Whichever works'], ...types.map((type) => [type, channelName(type)] as const)]}
                chosen={channel}
              />
            </select>
          </label>
        </div>
        <div class="fields">
          <label>
            Send a digest{' '}
            <select name="digest">
              <Options of={DIGESTS} chosen={digestKey(user.preferences)} />
            </select>
          </label>
          <label>
            Digest time <input type="time" name="at" required value={clockOf(digest?.minute ?? 9 * 60)} />
          </label>
        </div>
        <label class="check">
          <input type="checkbox" name="quiet" checked={quiet !== undefined} /> Hold alerts during quiet hours
        </label>
        <div class="fields">
          <label>
            Quiet from <input type="time" name="from" required value={clockOf(quiet?.from ?? 22 * 60)} />
          </label>
          <label>
            Quiet until <input type="time" name="until" required value={clockOf(quiet?.until ?? 8 * 60)} />
          </label>
        </div>
        <h2>Where you are</h2>
        <div class="fields">
          <label>
            Time zone{' '}
            <select name="tz">
              <Options
                of={[...new Set([zone, 'UTC', ...Intl.supportedValuesOf('timeZone')])].map(same)}
                chosen={zone}
              />
            </select>
          </label>
          <label>
            Usual currency <input name="cur" required maxLength={40} value={currency.toUpperCase()} />
          </label>
          <label>
            Numbers and dates <input name="locale" maxLength={40} value={locale} placeholder="en-US" />
          </label>
        </div>
        <button type="submit">Save</button>
      </Card>
    </Form>
  );
}

function Channels({ addresses }: { addresses: readonly (Alias & { hindrance?: string })[] }): JSX.Element {
  return (
    <Card title="Linked channels">
      <ul class="plan">
        {addresses.map(({ type, value, status, hindrance }) => (
          <li>
            <span>
              <b>{channelName(type)}</b> <bdi>{value}</bdi>{' '}
              {(hindrance || status !== 'verified') && <mark>{hindrance ?? status}</mark>}
            </span>
            {hindrance && status === 'verified' && (
              <Form action="settings" values={{ do: 'resume', type, value }}>
                <button type="submit" class="quiet" aria-label={`Resume alerts to ${value}`}>
                  Resume
                </button>
              </Form>
            )}
          </li>
        ))}
      </ul>
      <Form action="settings" values={{ do: 'link' }}>
        <label for="link">Add an e-mail address or phone number, or enter a code</label>
        <div class="inline">
          <input id="link" name="address" required maxLength={254} autocomplete="off" />
          <button type="submit">Link</button>
        </div>
      </Form>
      <Form action="settings" values={{ do: 'link' }}>
        <button type="submit" class="quiet">
          Get a code to link a chat
        </button>
      </Form>
    </Card>
  );
}

function show(visit: PageRequest, result?: Result): Promise<Answer> {
  return visit.read(async ({ find, directory, policy }) => {
    const user = await find.invoker();
    const channels = user.aliases.filter(({ type }) => type !== 'realname');
    const addresses = await Promise.all(
      channels.map(async (alias) => ({ ...alias, hindrance: await directory.hindrance(alias.type, alias.value) })),
    );
    const types = channels.flatMap(({ type, status }) =>
      status === 'verified' && policy.reachable.includes(type) ? type : [],
    );
    const body = (
      <div class="narrow">
        <h1>Settings</h1>
        <Notice result={result} />
        <PreferencesForm user={user} types={[...new Set(types)]} />
        <Channels addresses={addresses} />
        <Form action="out">
          <button type="submit" class="quiet">
            Sign out {user.name}
          </button>
        </Form>
      </div>
    );
    return { title: 'Settings', body, status: statusOf(result) };
  });
}

/** The zone and currency are also those of their personal group, which may have been set apart, so they go only if changed. */
function prefsIn({ fields, viewer }: PageRequest): Partial<Args> {
  const { alerts, channel, digest, at, quiet, from, until, tz, cur, locale } = fields;
  const was = viewer?.user.preferences;
  return {
    mute: alerts ? '0' : '1',
    channel,
    digest: digest === 'off' ? digest : `${digest} ${at}`,
    quiet: quiet ? `${from}-${until}` : 'off',
    locale: locale?.trim() || 'off',
    tz: tz === was?.zone ? undefined : tz,
    cur: cur?.toLowerCase() === was?.currency ? undefined : cur,
  };
}

async function change(
  context: Context,
  { fields: { do: wish, address = '', type, value } }: PageRequest,
): Promise<string> {
  if (wish === 'resume') {
    const alias = (await context.find.invoker()).aliases.find(
      (each) => each.type === type && each.value === value && each.status === 'verified',
    );
    if (!alias) throw new Refusal('missing', 'That is not one of your addresses.');
    await context.transaction.record({ address: { type: alias.type, value: alias.value } });
    return `Alerts will be sent to ${alias.value} again.`;
  }
  const typed = address.trim();
  const isCode = /^\d{6}(\d\d)?$/.test(typed);
  const wanted = isCode ? { code: typed } : typed && { address: `${typed.includes('@') ? 'email' : 'phone'}:${typed}` };
  const reply = await act(context, { kind: 'link', ...wanted });
  return reply.replace('say "link" and the code.', 'enter it below.');
}

export const settingsRoutes: Route[] = [
  { method: 'GET', url: '/settings', handle: show },
  {
    method: 'POST',
    url: '/settings',
    async handle(visit) {
      if (visit.fields.do !== 'save') return show(visit, await visit.perform((context) => change(context, visit)));
      const result = await visit.call('prefs', prefsIn(visit));
      return show(visit, result.status === 200 ? { ...result, message: 'Saved.' } : result);
    },
  },
];
