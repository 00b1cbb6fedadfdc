export interface OAuthSettings {
  readonly tokenUrl: string;
  readonly clientId: string;
  readonly clientSecret: string;
  readonly refreshToken: string;
}

export interface MailSettings {
  readonly smtpUrl: string;
  readonly from: string;
  readonly imapUrl?: string;
  /** Used for whichever of the two URLs names a user and no password. */
  readonly oauth?: OAuthSettings;
  /** The name by which our own mail server signs its `Authentication-Results`. */
  readonly trustedServer?: string;
  readonly publicUrl?: string;
}

export interface Server {
  readonly host: string;
  readonly port: number;
  readonly secure: boolean;
  /** A password is sent in the clear to this machine alone. */
  readonly needsTls: boolean;
  readonly user: string;
  readonly password: string;
  readonly folder: string;
}

const USUAL_PORTS: Record<string, number> = { 'smtp:': 587, 'smtps:': 465, 'imap:': 143, 'imaps:': 993 };

export function serverAt(text: string): Server {
  const { protocol, hostname, port, username, password, pathname } = new URL(text);
  const secure = protocol.endsWith('s:');
  return {
    host: hostname.replace(/^\[|\]$/g, ''),
    port: Number(port) || (USUAL_PORTS[protocol] as number),
    secure,
    needsTls: !secure && username !== '' && !/^(localhost|127\.[\d.]+|\[::1\])$/.test(hostname),
    user: decodeURIComponent(username),
    password: decodeURIComponent(password),
    folder: decodeURIComponent(pathname.slice(1)) || 'INBOX',
  };
}

/** The address in `Yootles <iou@example.com>`. */
export const addressIn = (from: string): string => (/<(.*)>/.exec(from)?.[1] ?? from).trim().toLowerCase();

/** Gives a function that keeps an access token fresh. */
export function accessTokens({ tokenUrl, clientId, clientSecret, refreshToken }: OAuthSettings): () => Promise<string> {
  let current = { token: '', expires: 0, refreshToken };
  return async () => {
    if (performance.now() < current.expires) return current.token;
    const body = new URLSearchParams({
      grant_type: 'refresh_token',
      client_id: clientId,
      client_secret: clientSecret,
      refresh_token: current.refreshToken,
    });
    const response = await fetch(tokenUrl, { method: 'POST', body, signal: AbortSignal.timeout(15_000) });
    const granted = (await response.json().catch(() => ({}))) as {
      access_token?: string;
      refresh_token?: string;
      expires_in?: number;
      error?: string;
    };
    if (!granted.access_token) throw new Error(`The OAuth server gave no token (${granted.error ?? response.status})`);
    const expires = performance.now() + ((granted.expires_in ?? 0) - 60) * 1000;
    current = { token: granted.access_token, expires, refreshToken: granted.refresh_token ?? current.refreshToken };
    return current.token;
  };
}
