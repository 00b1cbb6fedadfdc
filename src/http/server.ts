import Fastify, { type FastifyInstance, type FastifyReply, type FastifyRequest } from 'fastify';
import type { Command } from '../commands/command.ts';
import { type Dispatcher, failure } from '../commands/dispatcher.ts';
import type { Result } from '../commands/wire.ts';
import { quote, Refusal } from '../ledger/refusal.ts';
import { type AuthenticationOptions, authenticate } from './authentication.ts';
import { FORMATS, type Format, XML } from './formats.ts';
import { openApi } from './openapi.ts';
import { type Body, guessOutput, parametersOf, readBody } from './request.ts';

export interface ServerOptions extends AuthenticationOptions {
  readonly dispatcher: Dispatcher;
  readonly commands: readonly Command[];
  readonly version: string;
  /** How many proxies stand in front, and may say where a request came from. */
  readonly proxies: number;
  readonly onBug: (error: unknown) => void;
}

type ApiRequest = FastifyRequest<{ Params: { cmd?: string }; Body: Body | undefined }>;

const UNREADABLE: Body = { bytes: Buffer.from([0xff]), overflowed: false };
/** For a request to arrive, which may have a large file in it. */
const REQUEST_TIMEOUT_MS = 120_000;

export function createServer(options: ServerOptions): FastifyInstance {
  const { store, commands, version, proxies, onBug } = options;
  // Fastify's own log would hold each URL, and so each key. A HEAD must not run a command.
  const server = Fastify({
    logger: false,
    exposeHeadRoutes: false,
    requestTimeout: REQUEST_TIMEOUT_MS,
    trustProxy: (_, hop) => hop < proxies,
  });
  server.removeAllContentTypeParsers();
  server.addContentTypeParser('*', (_: FastifyRequest, stream: Parameters<typeof readBody>[0]) => readBody(stream));

  async function api(request: ApiRequest, reply: FastifyReply): Promise<string> {
    const { format, result } = await answer(request, options);
    reply.type(format.contentType).headers({ 'cache-control': 'no-store', 'x-content-type-options': 'nosniff' });
    return format.write(result);
  }
  for (const url of ['/api', '/api/:cmd']) {
    // Fastify turns a malformed Content-Type down itself, and the API answers even that with HTTP 200.
    const errorHandler = (_: Error, request: ApiRequest, reply: FastifyReply): Promise<string> =>
      api(Object.assign(request, { body: UNREADABLE }), reply.code(200));
    server.route({ method: ['GET', 'POST'], url, handler: api, errorHandler });
  }

  server.get('/openapi.json', () => openApi(commands, version));
  server.get('/health', { exposeHeadRoute: true }, (_, reply) =>
    store.probe().then(
      () => ({ status: 200, message: 'Ready.' }),
      (error) => reply.code(503).send(failure(error, onBug)),
    ),
  );
  return server;
}

async function answer(request: ApiRequest, options: ServerOptions): Promise<{ format: Format; result: Result }> {
  const { method, url: target, headers, body, params, ip } = request;
  const query = target.includes('?') ? target.slice(target.indexOf('?') + 1) : '';
  let format: Format | undefined;
  try {
    const {
      cmd = params.cmd,
      output = 'xml',
      invoker,
      app,
      timestamp,
      key,
      ...args
    } = parametersOf(query, body, headers['content-type']);
    format = FORMATS.get(output.toLowerCase());
    if (!format)
      throw new Refusal(
        'malformed',
        `output must be one of ${[...FORMATS.keys()].join(', ')}; it was ${quote(output)}.`,
      );
    const caller = await authenticate(
      { method, target, headers, source: ip, body: body?.bytes, credentials: { invoker, app, timestamp, key } },
      options,
    );
    if (cmd === undefined || cmd !== (params.cmd ?? cmd))
      throw new Refusal('malformed', 'A call names one command: in cmd, or after /api/.');
    return { format, result: await options.dispatcher.call(caller, cmd, args) };
  } catch (error) {
    return {
      format: format ?? FORMATS.get(guessOutput(query, body) ?? '') ?? XML,
      result: failure(error, options.onBug),
    };
  }
}
