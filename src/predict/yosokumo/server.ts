import Fastify, { type FastifyInstance, type FastifyReply, type FastifyRequest } from 'fastify';
import type { Transaction } from '../../store/transaction.ts';
import { unsigned } from './access.ts';
import { drain, receiverOf, requireShortBody } from './body.ts';
import { type CallerOptions, identify } from './caller.ts';
import { baseOf, locationsUnder } from './locations.ts';
import {
  isOn,
  type Preference,
  preferenceOf,
  type Representation,
  represent,
  requireValidPrefix,
} from './negotiation.ts';
import type { Call, Outcome } from './operation.ts';
import { outcomeOfError, Problem } from './problem.ts';
import { MAX_TARGET_LENGTH, route } from './routes.ts';

export interface PredictServerOptions extends CallerOptions {
  /** How many proxies stand in front, and may say where a request came from. */
  readonly proxies: number;
  /** Of this service, which is not the ledger's. Without it, locations are made from the Host header. */
  readonly publicUrl?: string;
  readonly onBug: (error: unknown) => void;
}

/** For a request to arrive. */
const REQUEST_TIMEOUT_MS = 60_000;

export function createPredictServer(options: PredictServerOptions): FastifyInstance {
  const serve = (request: FastifyRequest, reply: FastifyReply): Promise<FastifyReply> =>
    respond(request, reply, options);
  const server = Fastify({
    logger: false,
    requestTimeout: REQUEST_TIMEOUT_MS,
    trustProxy: (_, hop) => hop < options.proxies,
    // A URL that is somewhat too long should reach us, and get its 414.
    http: { maxHeaderSize: 4 * MAX_TARGET_LENGTH },
    frameworkErrors: (_, request, reply) => serve(request, reply),
  });
  // Everything is answered from the first hook: Fastify would read a body, and judge its type, before its sender is known.
  server.addHook('onRequest', serve);
  return server;
}

async function respond(
  request: FastifyRequest,
  reply: FastifyReply,
  options: PredictServerOptions,
): Promise<FastifyReply> {
  let preference = preferenceOf(request.headers, false);
  let outcome: Outcome;
  let representation: Representation | undefined;
  try {
    const routed = route(request.method, request.url);
    if (routed.operation.isForAnyClient) preference = preferenceOf(request.headers, true);
    outcome = await perform(request, routed, preference, options);
    representation = await represent(outcome, preference);
  } catch (error) {
    outcome = outcomeOfError(error, options.onBug);
    representation = await represent(outcome, preference);
  }
  drain(request.raw);
  return reply
    .code(outcome.status)
    .headers({
      date: new Date(options.store.clock() * 1000).toUTCString(),
      'cache-control': 'no-store',
      'x-content-type-options': 'nosniff',
      ...outcome.headers,
      ...representation?.headers,
    })
    .send(representation?.body);
}

async function perform(
  { method, url: target, headers, ip, protocol, raw }: FastifyRequest,
  { operation, named, query }: ReturnType<typeof route>,
  preference: Preference | undefined,
  options: PredictServerOptions,
): Promise<Outcome> {
  const { store, publicUrl } = options;
  requireShortBody(headers);
  requireValidPrefix(headers);
  const locations = locationsUnder(baseOf(headers.host, protocol, publicUrl));
  const caller = await identify({ method, target, headers }, ip, options);
  if (caller === undefined && !operation.isForAnyClient) throw unsigned();
  const wishes = { wantsFullEntries: isOn(headers, 'full-entries'), wantsEcho: isOn(headers, 'echo-prospects') };
  const callIn = (transaction: Transaction): Call => ({ transaction, caller, named, query, locations, ...wishes });

  // Nobody's body is read unless they may send it. That may change while it arrives, so it is asked again.
  if (operation.read) await store.transact((transaction) => operation.admit(callIn(transaction)));
  const input = await operation.read?.(receiverOf(raw));
  const outcome = await store.transact(async (transaction) => {
    const call = callIn(transaction);
    const outcome = await operation.run(call, await operation.admit(call), input);
    if (outcome.document && !preference && !operation.writes)
      throw new Problem(406, 'Accept or Accept-Encoding allows nothing that this service writes.');
    return outcome;
  });
  if (operation.writes) await store.redis.replicated();
  return outcome;
}
