import { createHmac } from 'node:crypto';

// How each provider signs what it brings, and how it takes, refuses and throttles what it is given.
// A `reply` is [HTTP status, JSON, headers]. `api` answers the calls that send nothing.

/** Never called. It stands for a proxy, with a path that the server does not see. */
export const PUBLIC_URL = 'https://iou.example.test/ledger';
export const [TOKEN, SECRET] = ['good-token', 'good-secret'];
export const OUR_NUMBER = '+14155550100';

const hmac = (hash, key, text, encoding) => createHmac(hash, key).update(text).digest(encoding);
const json = (payload, headersFor) => {
  const body = JSON.stringify(payload);
  return { body, headers: { 'content-type': 'application/json', ...headersFor(body) } };
};
const form = (fields, headersFor) => {
  const body = String(new URLSearchParams(fields));
  return { body, headers: { 'content-type': 'application/x-www-form-urlencoded', ...headersFor(body) } };
};

const twilio = (path, prefix, setting) => ({
  path,
  people: ['+14155550111', '+14155550122', '+14155550133'],
  limit: 1600,
  secretSetting: 'TWILIO_AUTH_TOKEN',
  settings: (url, token = SECRET) => ({
    TWILIO_API_URL: url,
    TWILIO_ACCOUNT_SID: 'AC123',
    TWILIO_AUTH_TOKEN: token,
    [setting]: OUR_NUMBER,
  }),
  message: ({ from, text, id, name }) => ({
    From: prefix + from,
    To: prefix + OUR_NUMBER,
    Body: text,
    MessageSid: `SM${id}`,
    ProfileName: name,
  }),
  fromBots: (said) =>
    [OUR_NUMBER, ...(prefix ? [] : ['72345', 'ACME'])].map((from) => ({ ...said, From: prefix + from })),
  sign(fields, { secret = SECRET, url }) {
    const names = Object.keys(fields).sort();
    const signed = url + names.map((name) => name + fields[name]).join('');
    return form(fields, () => ({ 'x-twilio-signature': hmac('sha1', secret, signed, 'base64') }));
  },
  isAuthorised: ({ headers }) => headers.authorization === `Basic ${btoa(`AC123:${SECRET}`)}`,
  sent: ({ path: called, body }) =>
    called.endsWith('/AC123/Messages.json') &&
    body.From === prefix + OUR_NUMBER &&
    body.To.startsWith(prefix) && { to: body.To.slice(prefix.length), text: body.Body },
  api: () => ({ sid: 'SM1', status: 'active' }),
  unauthorised: [401, { code: 20003, message: 'Authenticate' }],
  refusal: [400, { code: prefix ? 63003 : 21211, message: 'No such number' }],
  throttle: [429, { code: 20429, message: 'Too many requests' }],
});

export const sms = { name: 'phone', ...twilio('sms', '', 'TWILIO_FROM') };
export const whatsapp = { name: 'whatsapp', ...twilio('whatsapp', 'whatsapp:', 'WHATSAPP_FROM') };

export const telegram = {
  name: 'telegram',
  people: ['101', '102', '103'],
  limit: 4096,
  bot: { id: 900, is_bot: true, first_name: 'Yootles', username: 'IouBot' },
  settings: (url, token = TOKEN) => ({ TELEGRAM_API_URL: url, TELEGRAM_TOKEN: token, TELEGRAM_SECRET: SECRET }),
  message: ({ from, text, id, name, now }, more) => ({
    update_id: id,
    message: {
      message_id: id,
      date: now,
      chat: { id: Number(from), type: 'private' },
      from: { id: Number(from), is_bot: false, first_name: name, username: `${name}_tg` },
      text,
      ...more,
    },
  }),
  fromBots: (said) =>
    [{ from: telegram.bot }, { from: { id: 901, is_bot: true } }, { via_bot: { id: 901 } }].map((more) => ({
      ...said,
      message: { ...said.message, ...more },
    })),
  sign: (payload, { secret = SECRET }) => json(payload, () => ({ 'x-telegram-bot-api-secret-token': secret })),
  isAuthorised: ({ path }) => path.startsWith(`/bot${TOKEN}/`),
  sent: ({ path, body }) =>
    path.endsWith('/sendMessage') && {
      to: String(body.chat_id),
      text: body.text,
      buttons: body.reply_markup?.inline_keyboard.flat().map((key) => ({ label: key.text, data: key.callback_data })),
    },
  api: ({ path }, calls) => ({
    ok: true,
    result: path.endsWith('/getMe')
      ? telegram.bot
      : { url: calls.findLast((call) => call.path.endsWith('/setWebhook'))?.body.url ?? '' },
  }),
  press: ({ from, id, name }, data) => ({
    update_id: id,
    callback_query: {
      id: String(id),
      from: { id: Number(from), first_name: name },
      message: { message_id: 1, chat: { id: Number(from), type: 'private' } },
      data,
    },
  }),
  unauthorised: [401, { ok: false, error_code: 401, description: 'Unauthorized' }],
  refusal: [403, { ok: false, error_code: 403, description: 'Forbidden: bot was blocked by the user' }],
  throttle: [429, { ok: false, error_code: 429, description: 'Too Many Requests', parameters: { retry_after: 7 } }],
};

const SLACK_NAMES = { U1: 'Alice', U2: 'Bob', U3: 'Carol' };

export const slack = {
  name: 'slack',
  people: Object.keys(SLACK_NAMES),
  limit: 40_000,
  secretSetting: 'SLACK_SECRET',
  settings: (url, token = TOKEN) => ({ SLACK_API_URL: url, SLACK_TOKEN: token, SLACK_SECRET: SECRET }),
  message: ({ from, text, id, now }, more) => ({
    type: 'event_callback',
    event_id: `Ev${id}`,
    event: {
      type: 'message',
      channel: `D${from}`,
      user: from,
      text: text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;'),
      ts: `${now}.${String(id).padStart(6, '0')}`,
      ...more,
    },
  }),
  fromBots: (said) =>
    [{ user: 'UBOT' }, { bot_id: 'B1' }, { subtype: 'bot_message' }].map((more) => ({
      ...said,
      event: { ...said.event, ...more },
    })),
  sign: (payload, { secret = SECRET, now }) =>
    (payload.type ? json : form)(payload, (body) => ({
      'x-slack-request-timestamp': String(now),
      'x-slack-signature': `v0=${hmac('sha256', secret, `v0:${now}:${body}`, 'hex')}`,
    })),
  isAuthorised: ({ headers }) => headers.authorization === `Bearer ${TOKEN}`,
  sent: ({ path, body }) =>
    path === '/api/chat.postMessage' && {
      to: body.channel,
      text: body.text.replaceAll('&lt;', '<').replaceAll('&gt;', '>').replaceAll('&amp;', '&'),
      buttons: JSON.parse(body.blocks ?? '[]')
        .at(-1)
        ?.elements.map(({ text, value }) => ({ label: text.text, data: value })),
    },
  api: ({ body }) => ({
    ok: true,
    user_id: 'UBOT',
    team: 'Acme',
    user: { profile: { display_name: SLACK_NAMES[body.user] } },
    channel: { name: 'flat' },
  }),
  press: ({ from, id }, value) => ({
    payload: JSON.stringify({
      type: 'block_actions',
      user: { id: from },
      channel: { id: `D${from}` },
      actions: [{ value, action_ts: `1.${id}` }],
    }),
  }),
  unauthorised: [200, { ok: false, error: 'invalid_auth' }],
  refusal: [200, { ok: false, error: 'channel_not_found' }],
  throttle: [429, { ok: false, error: 'ratelimited' }, { 'retry-after': '7' }],
};

const page = (...messaging) => ({ object: 'page', entry: [{ id: '800', messaging }] });

export const messenger = {
  name: 'messenger',
  people: ['201', '202', '203'],
  limit: 2000,
  secretSetting: 'MESSENGER_SECRET',
  settings: (url, token = TOKEN) => ({
    MESSENGER_API_URL: url,
    MESSENGER_TOKEN: token,
    MESSENGER_SECRET: SECRET,
    MESSENGER_VERIFY_TOKEN: 'a-verify-token',
  }),
  message: ({ from, text, id, now }) =>
    page({ sender: { id: from }, recipient: { id: '800' }, timestamp: now * 1000, message: { mid: `m${id}`, text } }),
  fromBots({ entry: [{ messaging }] }) {
    const [{ sender, recipient, message }] = messaging;
    return [page({ sender: recipient, recipient: sender, message: { ...message, is_echo: true } })];
  },
  sign: (payload, { secret = SECRET }) =>
    json(payload, (body) => ({ 'x-hub-signature-256': `sha256=${hmac('sha256', secret, body, 'hex')}` })),
  isAuthorised: ({ query }) =>
    query.get('access_token') === TOKEN && query.get('appsecret_proof') === hmac('sha256', SECRET, TOKEN, 'hex'),
  sent: ({ path, body }) => path === '/me/messages' && { to: body.recipient.id, text: body.message.text },
  api: ({ path }) => ({ name: 'Acme', first_name: { '/201': 'Alice', '/202': 'Bob' }[path] }),
  unauthorised: [400, { error: { code: 190, type: 'OAuthException', message: 'Invalid OAuth access token' } }],
  refusal: [400, { error: { code: 551, type: 'OAuthException', message: 'This person is not available' } }],
  throttle: [400, { error: { code: 613, type: 'OAuthException', message: 'Too many calls' } }],
};

export const line = {
  name: 'line',
  people: ['Ua1', 'Ub2', 'Uc3'],
  limit: 5000,
  secretSetting: 'LINE_SECRET',
  settings: (url, token = TOKEN) => ({ LINE_API_URL: url, LINE_TOKEN: token, LINE_SECRET: SECRET }),
  message: ({ from, text, id, now }, { source, mention } = {}) => ({
    destination: 'Ubot',
    events: [
      {
        type: 'message',
        mode: 'active',
        timestamp: now * 1000,
        replyToken: `for-${source?.groupId ?? source?.roomId ?? from}`,
        source: { type: 'user', userId: from, ...source },
        message: { type: 'text', id: String(id), text, mention },
      },
    ],
  }),
  sign: (payload, { secret = SECRET }) =>
    json(payload, (body) => ({ 'x-line-signature': hmac('sha256', secret, body, 'base64') })),
  isAuthorised: ({ headers }) => headers.authorization === `Bearer ${TOKEN}`,
  sent: ({ path, body }) =>
    path.startsWith('/v2/bot/message/') && { to: body.to ?? body.replyToken.slice(4), text: body.messages[0].text },
  api({ path }) {
    const [, user] = /^\/v2\/bot\/(?:profile|(?:group\/C|room\/R)\w+\/member)\/(\w+)$/.exec(path) ?? [];
    return { displayName: path === '/v2/bot/info' ? 'Acme' : { Ua1: 'Alice', Ub2: 'Bob' }[user] };
  },
  unauthorised: [401, { message: 'Authentication failed' }],
  refusal: [400, { message: 'Failed to send messages' }],
  refusesOnlyMessages: true,
  throttle: [429, { message: 'The API rate limit has been exceeded' }],
};

export const viber = {
  name: 'viber',
  people: ['aa+/A==', 'bb+/B==', 'cc+/C=='],
  limit: 7000,
  settings: (url, token = TOKEN) => ({ VIBER_API_URL: url, VIBER_TOKEN: token }),
  message: ({ from, text, id, name, now }) => ({
    event: 'message',
    timestamp: now * 1000,
    message_token: String(5_000_000_000_000_000_000n + BigInt(id)),
    sender: { id: from, name },
    message: { type: 'text', text },
  }),
  fromBots: (said) => ['delivered', 'seen'].map((event) => ({ ...said, event })),
  sign(payload, { secret = TOKEN }) {
    // On the wire the token is a number, and too long for a double.
    const body = JSON.stringify(payload).replace(/("message_token":)"(\d+)"/, '$1$2');
    const signature = hmac('sha256', secret, body, 'hex');
    return { body, headers: { 'content-type': 'application/json', 'x-viber-content-signature': signature } };
  },
  isAuthorised: ({ headers }) => headers['x-viber-auth-token'] === TOKEN,
  sent: ({ path, body }) => path === '/pa/send_message' && { to: body.receiver, text: body.text },
  api: () => ({ status: 0, name: 'Acme' }),
  unauthorised: [200, { status: 2, status_message: 'invalidAuthToken' }],
  refusal: [200, { status: 6, status_message: 'receiverNotSubscribed' }],
  throttle: [200, { status: 12, status_message: 'tooManyRequests' }],
};

export const PROVIDERS = [sms, whatsapp, telegram, slack, messenger, line, viber];
