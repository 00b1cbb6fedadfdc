import type { FastifyInstance, FastifyRequest } from 'fastify';
import { type Channel, type HookRequest, Undecodable } from '../gateway/channel.ts';
import type { Gateway } from '../gateway/gateway.ts';
import type { Clock } from '../store/store.ts';
import type { Body } from './request.ts';

/** Serves each channel's webhooks. One is answered with 200 only once all that it brought is durable. */
export function serveHooks(
  server: FastifyInstance,
  channels: readonly Channel[],
  gateway: Gateway,
  clock: Clock,
): void {
  for (const channel of channels) {
    const inbox = gateway.inboxOf(channel);
    for (const hook of channel.hooks ?? []) {
      server.route({
        method: ['GET', 'POST'],
        url: `/hooks/${hook.path}`,
        async handler({ method, url, headers, body }: FastifyRequest<{ Body: Body | undefined }>, reply) {
          reply.headers({
            'cache-control': 'no-store',
            'x-content-type-options': 'nosniff',
            'content-security-policy': "default-src 'none'",
          });
          if (body?.overflowed) return reply.code(413).send('Too large');
          const request: HookRequest = {
            method,
            target: url,
            body: body?.bytes ?? Buffer.alloc(0),
            now: clock(),
            header: (name) => String(headers[name] ?? ''),
          };
          if (!hook.verify(request)) return reply.code(403).send('Not verified');
          try {
            for (const event of method === 'POST' ? await hook.decode(request) : []) await inbox.take(event);
            const { type, body: text } = hook.answer?.(request) ?? { type: 'text/plain', body: '' };
            return reply.type(type).send(text);
          } catch (error) {
            inbox.report(error);
            return reply
              .code(error instanceof Undecodable ? 400 : inbox.isTransient(error) ? 503 : 500)
              .send('Not recorded');
          }
        },
      });
    }
  }
}
