import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import type { Body } from '../../http/request.ts';
import type { Hub } from './call.ts';

type Request = FastifyRequest<{ Params: { '*'?: string }; Body: Body | undefined }>;

const HEADERS = {
  'cache-control': 'no-store',
  'content-security-policy': "default-src 'none'",
  'content-type': 'application/xml; charset=utf-8',
  'x-content-type-options': 'nosniff',
};
const UNREADABLE: Body = { bytes: Buffer.from([0xff]), overflowed: false };

/** Serves `/intermix/FUNCTION`. Most servers are never asked for it, so its code is loaded on the first call. */
export function serveIntermix(server: FastifyInstance, hub: Hub): void {
  async function handler(request: Request, reply: FastifyReply): Promise<string> {
    const { answer } = await import('./answer.ts');
    const { method, url, headers, body, params, ip, protocol, host } = request;
    const { status, allow, xml } = await answer(hub, {
      name: params['*'] ?? '',
      method,
      query: url.includes('?') ? url.slice(url.indexOf('?') + 1) : '',
      contentType: headers['content-type'] ?? '',
      body,
      source: ip,
      base: `${hub.policy.publicUrl ?? `${protocol}://${host}`}/intermix`,
    });
    reply.code(status).headers(allow ? { ...HEADERS, allow } : HEADERS);
    return xml;
  }
  // Fastify turns a malformed Content-Type down itself, and even that gets a reply in XML.
  const errorHandler = (_: Error, request: Request, reply: FastifyReply): Promise<string> =>
    handler(Object.assign(request, { body: UNREADABLE }), reply);
  for (const url of ['/intermix', '/intermix/*']) server.all(url, { errorHandler }, handler);
}
