import type { IncomingHttpHeaders, IncomingMessage } from 'node:http';
import { promisify } from 'node:util';
import { gunzip, inflate, inflateRaw } from 'node:zlib';
import { matchesMd5 } from '../../http/signed-request.ts';
import { quote, Refusal } from '../../ledger/refusal.ts';
import { conform } from './documents/conform.ts';
import type { Format } from './formats/format.ts';
import { FORMATS } from './formats/index.ts';
import { giveWay } from './give-way.ts';
import type { Receive } from './operation.ts';
import { Problem } from './problem.ts';

type Decode = (bytes: Buffer) => Promise<Buffer>;

const MAX_BODY_BYTES = 4 * 1024 * 1024;
/** A body that is refused is still read this far, so that its sender is listening when the refusal comes. */
const MAX_DRAINED_BYTES = 16 * MAX_BODY_BYTES;
const BOUNDED = { maxOutputLength: MAX_BODY_BYTES };

const ungzip: Decode = (bytes) => promisify(gunzip)(bytes, BOUNDED);
/** Some clients leave zlib's header off. */
const hasZlibHeader = ([method = 0, flags = 0]: Buffer): boolean =>
  method % 16 === 8 && (method * 256 + flags) % 31 === 0;

const DECODERS = new Map<string, Decode>([
  ['identity', async (bytes) => bytes],
  ['gzip', ungzip],
  ['x-gzip', ungzip],
  ['deflate', (bytes) => promisify(hasZlibHeader(bytes) ? inflate : inflateRaw)(bytes, BOUNDED)],
]);

const tooLarge = (): Refusal =>
  new Refusal('tooLarge', `A body may be ${MAX_BODY_BYTES} bytes at most, both as it is sent and once it is inflated.`);

export function requireShortBody(headers: IncomingHttpHeaders): void {
  if (Number(headers['content-length']) > MAX_BODY_BYTES) throw tooLarge();
}

export const receiverOf =
  (request: IncomingMessage): Receive =>
  async (type) => {
    const [format, decode] = [formatOf(request.headers), decoderOf(request.headers)];
    const sent = await bytesOf(request);
    if (request.headers['content-md5'] !== undefined && !matchesMd5(request, sent))
      throw new Refusal('malformed', 'The Content-MD5 header does not match the body as it was sent.');
    const bytes = await decode(sent);
    const read = await format.read(bytes, type);
    await giveWay(bytes);
    const tree = conform(type, read);
    await giveWay(bytes);
    return tree;
  };

/** Throws away whatever of the body was not read. */
export function drain(request: IncomingMessage): void {
  let size = 0;
  request.on('data', ({ length }: Buffer) => {
    size += length;
    if (size > MAX_DRAINED_BYTES) request.destroy();
  });
}

function formatOf({ 'content-type': given = '' }: IncomingHttpHeaders): Format {
  const format = FORMATS.find(({ mark }) => mark.test(given.replace(/;.*/s, '').toLowerCase()));
  if (format) return format;
  const known = FORMATS.map(({ mediaTypes }) => mediaTypes[0]).join(', ');
  throw new Problem(415, `Content-Type must be one of ${known}; it was ${quote(given)}.`);
}

function decoderOf({ 'content-encoding': given }: IncomingHttpHeaders): Decode {
  const encoding = given?.toLowerCase() || 'identity';
  const decode = DECODERS.get(encoding);
  if (!decode) throw new Problem(415, `Content-Encoding must be gzip, deflate or identity; it was ${quote(encoding)}.`);
  return (bytes) =>
    decode(bytes).catch(({ code }) => {
      throw code === 'ERR_BUFFER_TOO_LARGE'
        ? tooLarge()
        : new Refusal('malformed', `The body is not valid ${encoding}.`);
    });
}

async function bytesOf(request: IncomingMessage): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  try {
    for await (const chunk of request.iterator({ destroyOnReturn: false })) {
      size += chunk.length;
      if (size > MAX_BODY_BYTES) break;
      chunks.push(chunk);
    }
  } catch {
    throw new Refusal('malformed', 'The body was cut off.');
  }
  if (size > MAX_BODY_BYTES) throw tooLarge();
  return Buffer.concat(chunks);
}
