import { createHash, createHmac } from 'node:crypto';

/** The parts of a request that its signature covers. Header names are in lower case. */
export interface Signable {
  readonly method: string;
  readonly target: string;
  readonly headers: Readonly<Record<string, string | string[] | undefined>>;
}

const SIGNED_AFTER_TARGET = ['date', 'content-type', 'content-length', 'content-encoding', 'content-md5'];

export const contentMd5 = (body: Buffer | string): string => createHash('md5').update(body).digest('base64');

export function signature({ method, target, headers }: Signable, secret: string): string {
  const parts = [method, headers.host, target, ...SIGNED_AFTER_TARGET.map((name) => headers[name])];
  return createHmac('sha512', secret)
    .update(parts.map((part) => part ?? '').join('+'))
    .digest('base64');
}
