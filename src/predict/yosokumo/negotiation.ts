import type { IncomingHttpHeaders } from 'node:http';
import { promisify } from 'node:util';
import { deflate, gzip } from 'node:zlib';
import Negotiator from 'negotiator';
import { contentMd5 } from '../../client/signature.ts';
import { quote, Refusal } from '../../ledger/refusal.ts';
import type { Format } from './formats/format.ts';
import { FORMATS } from './formats/index.ts';
import type { Outcome } from './operation.ts';

export interface Representation {
  readonly headers: Readonly<Record<string, string>>;
  readonly body: Buffer;
}

/** How a client would have a document. Plain text has no format. */
export interface Preference {
  readonly mediaType: string;
  readonly format: Format | undefined;
  readonly encoding: keyof typeof ENCODERS;
  readonly prefix: string;
}

const ENCODERS = { identity: async (bytes: Buffer) => bytes, gzip: promisify(gzip), deflate: promisify(deflate) };
const PREFIX_HEADER = 'x-yosokumo-namespace-prefix';
const DEFAULT_PREFIX = 'yx';
/** XML keeps for itself the names that start with "xml". */
const PREFIX = /^(?!xml)[a-z_][\w.-]{0,31}$/i;
const PLAIN_TEXT = 'text/plain';

const OWN_TYPES = FORMATS.map(({ mediaTypes }) => mediaTypes[0]);
const OTHER_TYPES = FORMATS.flatMap(({ mediaTypes }) => mediaTypes.slice(1));

export const isOn = (headers: IncomingHttpHeaders, name: string): boolean =>
  String(headers[`x-yosokumo-${name}`]).toLowerCase() === 'on';

function prefixIn({ [PREFIX_HEADER]: given = DEFAULT_PREFIX }: IncomingHttpHeaders): string | undefined {
  if (/^(?:off)?$/i.test(String(given))) return '';
  return PREFIX.test(String(given)) ? String(given) : undefined;
}

export function requireValidPrefix(headers: IncomingHttpHeaders): void {
  if (prefixIn(headers) !== undefined) return;
  throw new Refusal(
    'malformed',
    `${PREFIX_HEADER} must be "off", or an XML name of up to 32 ASCII characters that has no colon and does not start with "xml"; it was ${quote(String(headers[PREFIX_HEADER]))}.`,
  );
}

/** Nothing, if the client accepts nothing that there is. */
export function preferenceOf(headers: IncomingHttpHeaders, offersPlainText: boolean): Preference | undefined {
  const negotiator = new Negotiator({ headers: { ...headers, accept: headers.accept || '*/*' } });
  // A client that names a charset is matched only by an offer that names it too.
  const offers = [...OWN_TYPES, ...(offersPlainText ? [PLAIN_TEXT] : []), ...OTHER_TYPES];
  const mediaType = negotiator.mediaType(offers.map((offer) => `${offer};charset=utf-8`))?.split(';')[0];
  const encoding = negotiator.encoding(Object.keys(ENCODERS)) as Preference['encoding'] | undefined;
  if (!mediaType || !encoding) return undefined;
  const format = FORMATS.find(({ mediaTypes }) => mediaTypes.includes(mediaType));
  return { mediaType, format, encoding, prefix: prefixIn(headers) ?? DEFAULT_PREFIX };
}

export async function represent(
  { document, plainText = '' }: Outcome,
  preference: Preference | undefined,
): Promise<Representation | undefined> {
  if (!document || !preference) return undefined;
  const { mediaType, format, encoding, prefix } = preference;
  const body = await ENCODERS[encoding](Buffer.from(format ? format.write(document, prefix) : plainText));
  const headers = {
    'content-type': mediaType.startsWith('text/') ? `${mediaType}; charset=utf-8` : mediaType,
    'content-md5': contentMd5(body),
    ...(encoding !== 'identity' && { 'content-encoding': encoding }),
  };
  return { headers, body };
}
