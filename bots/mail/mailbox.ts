import { ImapFlow } from 'imapflow';
import { type ChannelEvent, type Inbox, Undecodable } from '../../src/gateway/channel.ts';
import { MAX_AGE_SECONDS } from './decode.ts';
import type { Server } from './settings.ts';

const MAX_MAIL_BYTES = 20 * 1024 * 1024;
/** Servers drop an IDLE after 29 minutes, and some routers long before. Each renewal also looks for mail. */
const IDLE_MS = 4 * 60_000;

export interface MailboxOptions {
  readonly server: Server;
  readonly accessToken?: () => Promise<string>;
  readonly now: () => number;
  decode(source: Buffer, arrived: number): Promise<ChannelEvent[]>;
}

/** imapflow never reconnects, so each connection is a new client. */
export async function connect({ server, accessToken }: MailboxOptions): Promise<ImapFlow> {
  const { host, port, secure, needsTls, user, password } = server;
  const auth = password || !accessToken ? { user, pass: password } : { user, accessToken: await accessToken() };
  const client = new ImapFlow({
    host,
    port,
    secure,
    auth,
    logger: false,
    disableAutoIdle: true,
    socketTimeout: 2 * IDLE_MS,
    ...(needsTls && { doSTARTTLS: true }),
  });
  // Every error is followed by a close, which is what is acted on.
  client.on('error', () => {});
  try {
    await client.connect();
    await client.mailboxOpen(server.folder);
  } catch (error) {
    client.close();
    const { responseText, message } = error as Error & { responseText?: string };
    throw new Error(`IMAP: ${responseText ?? message}`);
  }
  return client;
}

/**
 * Handles unseen mail until the connection closes. The Seen flag is the only record of progress, and no UID outlives
 * a connection, so downtime and a new UIDVALIDITY need no care: what comes round again is known by its Message-ID.
 */
export async function watch(options: MailboxOptions, inbox: Inbox, signal: AbortSignal): Promise<void> {
  const client = await connect(options);
  const close = (): void => client.close();
  signal.addEventListener('abort', close);
  let hasNews = true;
  let wake = (): void => {};
  const onNews = (): void => {
    hasNews = true;
    wake();
  };
  client.on('exists', onNews).on('close', onNews);
  const renewal = setInterval(onNews, IDLE_MS);
  try {
    while (!signal.aborted && client.usable) {
      hasNews = false;
      for (const uid of (await client.search({ seen: false }, { uid: true })) || [])
        await handle(client, uid, options, inbox);
      if (hasNews) continue;
      client.idle().catch(close);
      await new Promise<void>((resolve) => (wake = resolve));
    }
  } finally {
    clearInterval(renewal);
    signal.removeEventListener('abort', close);
    close();
  }
}

async function handle(client: ImapFlow, uid: number, { decode, now }: MailboxOptions, inbox: Inbox): Promise<void> {
  const found = await client.fetchOne(
    String(uid),
    { internalDate: true, source: { maxLength: MAX_MAIL_BYTES + 1 } },
    { uid: true },
  );
  if (found === false || !found?.source) return;
  const flags = ['\\Seen'];
  try {
    const arrived = Math.floor(new Date(found.internalDate ?? 0).getTime() / 1000);
    if (found.source.length > MAX_MAIL_BYTES) throw new Undecodable('A mail is over 20 MB');
    if (now() - arrived > MAX_AGE_SECONDS)
      throw new Undecodable('A mail is too old to be told from one already recorded');
    for (const event of await decode(found.source, arrived)) await inbox.take(event);
  } catch (error) {
    if (inbox.isTransient(error)) throw error;
    inbox.report(new Error(`Mail ${uid} was flagged and set aside: ${(error as Error).message}`));
    flags.push('\\Flagged');
  }
  await client.messageFlagsAdd(String(uid), flags, { uid: true });
}
