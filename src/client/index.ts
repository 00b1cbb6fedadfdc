import type { Commands } from './commands.generated.ts';
import { contentMd5, signature } from './signature.ts';

export type { Commands };

export type Credentials =
  | { readonly user: string; readonly password: string }
  /** `invoker` is the `type:alias` that the app acts for. */
  | { readonly app: string; readonly key: string; readonly invoker: string };

export interface Client {
  /** Resolves with the result if its status is 200, and otherwise rejects with a `YootlesError`. */
  call<Name extends keyof Commands>(
    command: Name,
    ...args: object extends Commands[Name]['args'] ? [args?: Commands[Name]['args']] : [args: Commands[Name]['args']]
  ): Promise<Commands[Name]['result']>;
}

export class YootlesError extends Error {
  override readonly name = 'YootlesError';

  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}

const TIMEOUT_MS = 30_000;
const FILE_TIMEOUT_MS = 600_000;

/** A client for the server at `url`, which signs each whole request with HMAC-SHA512. */
export function createClient(url: string | URL, credentials: Credentials): Client {
  const endpoint = new URL('api', String(url).replace(/\/?$/, '/'));
  const [id, secret, identity] =
    'user' in credentials
      ? [credentials.user, credentials.password, {}]
      : [credentials.app, credentials.key, { app: credentials.app, invoker: credentials.invoker }];
  return {
    async call(cmd, ...[args]) {
      const body = Buffer.from(JSON.stringify({ ...args, ...identity, cmd, output: 'json' }));
      const headers = {
        date: new Date().toUTCString(),
        'content-type': 'application/json',
        'content-md5': contentMd5(body),
      };
      const signed = { ...headers, host: endpoint.host, 'content-length': String(body.length) };
      const authorization = `yosokumo ${encodeURIComponent(id)}:${signature({ method: 'POST', target: endpoint.pathname, headers: signed }, secret)}`;
      const response = await fetch(endpoint, {
        method: 'POST',
        headers: { ...headers, authorization },
        body,
        signal: AbortSignal.timeout(cmd === 'import' || cmd === 'export' ? FILE_TIMEOUT_MS : TIMEOUT_MS),
      });
      if (!response.ok) throw new YootlesError(response.status, `${endpoint} answered HTTP ${response.status}`);
      const result = (await response.json()) as Commands[typeof cmd]['result'];
      if (result.status !== 200) throw new YootlesError(result.status, result.message);
      return result;
    },
  };
}
