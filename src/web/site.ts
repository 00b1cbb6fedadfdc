import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { failure } from '../commands/dispatcher.ts';
import { sameSecret } from '../commands/vault.ts';
import { type Body, MAX_BODY_BYTES } from '../http/request.ts';
import { Refusal } from '../ledger/refusal.ts';
import { RateLimiter } from '../store/rate-limiter.ts';
import { problem, renderPage } from './layout.tsx';
import { type Answer, PageRequest, type Route, type Site } from './page-request.ts';
import { alertRoutes } from './pages/alert.tsx';
import { fileRoutes } from './pages/files.tsx';
import { historyRoutes } from './pages/history.tsx';
import { homeRoutes } from './pages/home.tsx';
import { iouRoutes } from './pages/iou.tsx';
import { itemRoutes } from './pages/item.tsx';
import { proposalRoutes } from './pages/proposals.tsx';
import { searchRoutes } from './pages/search.tsx';
import { settingsRoutes } from './pages/settings.tsx';
import { signInRoutes, welcome } from './pages/sign-in.tsx';
import { spendingRoutes } from './pages/spending.tsx';
import { cookieFor, formToken, sessionIn, viewerOf } from './session.ts';

export interface SiteOptions extends Site {
  /** The folder of the built style sheet, script and icon. */
  readonly assets: URL;
  readonly isLimited: boolean;
  readonly onBug: (error: unknown) => void;
}

type Request = FastifyRequest<{ Body: Body | undefined; Params: Record<string, string> }>;

const ROUTES = [
  homeRoutes,
  historyRoutes,
  searchRoutes,
  iouRoutes,
  spendingRoutes,
  proposalRoutes,
  itemRoutes,
  alertRoutes,
  fileRoutes,
  settingsRoutes,
  signInRoutes,
].flat();
const ASSETS = { 'page.css': 'text/css', 'page.js': 'text/javascript', 'icon.svg': 'image/svg+xml' };
const PAGES = { name: 'pages', most: 600, seconds: 60 };
const HEADERS = {
  'cache-control': 'no-store',
  'content-security-policy':
    "default-src 'none'; style-src 'self'; script-src 'self'; img-src 'self'; connect-src 'self'; form-action 'self'; base-uri 'self'; frame-ancestors 'none'",
  'referrer-policy': 'same-origin',
  'x-content-type-options': 'nosniff',
  'x-robots-tag': 'noindex',
};

export function serveSite(server: FastifyInstance, site: SiteOptions): void {
  const publicUrl = new URL(`${site.policy.publicUrl ?? 'http://localhost'}/`);
  const base = publicUrl.pathname;
  const hash = createHash('sha256');
  for (const [name, type] of Object.entries(ASSETS)) {
    const content = readFileSync(new URL(name, site.assets));
    hash.update(content);
    server.get(`/assets/${name}`, (_, reply) =>
      reply
        .headers({ ...HEADERS, 'cache-control': 'max-age=31536000, immutable' })
        .type(type)
        .send(content),
    );
  }
  const edition = hash.digest('hex').slice(0, 8);

  async function respond(route: Route, request: Request, reply: FastifyReply): Promise<unknown> {
    const session = sessionIn(request.headers.cookie);
    let token: string | undefined;
    const answer = await (async (): Promise<Answer> => {
      const viewer = session === undefined ? undefined : await viewerOf(site, session);
      token = viewer && formToken(site, session as string);
      const counted = viewer ? `user ${viewer.user.id}` : request.ip;
      if (site.isLimited && !(await new RateLimiter(site.store.redis, site.store.clock()).take(PAGES, counted)))
        throw new Refusal('tooFast', 'That is too many pages at once. Try again in a minute.');
      if (!viewer && !route.isOpen)
        return { ...welcome(site), status: route.url === '/' && route.method === 'GET' ? 200 : 401 };
      const { fields, upload } = await fieldsOf(request, viewer !== undefined);
      if (
        route.method === 'POST' &&
        (isCrossSite(request, publicUrl) || !(route.isOpen || sameSecret(fields.token ?? '', token as string)))
      )
        throw new Refusal('forbidden', 'That form did not come from this page. Go back, reload it, and try again.');
      return route.handle(new PageRequest(site, fields, upload, viewer, session));
    })().catch((error) => problem(failure(error, site.onBug)));

    reply.headers(HEADERS);
    if ('redirect' in answer) {
      if (answer.session !== undefined)
        reply.header('set-cookie', cookieFor(answer.session, base, publicUrl.protocol === 'https:'));
      return reply.redirect(base + answer.redirect, 303);
    }
    if ('text' in answer) {
      if (answer.filename)
        reply.header('content-disposition', `attachment; filename*=UTF-8''${encodeURIComponent(answer.filename)}`);
      return reply.type(`${answer.type ?? 'text/plain'}; charset=utf-8`).send(answer.text);
    }
    const frame = { base, edition, token, path: route.url };
    return reply
      .code(answer.status ?? 200)
      .type('text/html; charset=utf-8')
      .send(renderPage(answer, frame));
  }

  for (const route of ROUTES) {
    const { method, url } = route;
    server.route({
      method,
      url,
      exposeHeadRoute: true,
      handler: (request: Request, reply) => respond(route, request, reply),
    });
  }
}

/** A browser says where a form was. What says nothing is no browser, and has no cookie but its own. */
function isCrossSite({ headers }: Request, publicUrl: URL): boolean {
  const { 'sec-fetch-site': site, origin, host } = headers;
  if (site !== undefined) return site !== 'same-origin' && site !== 'none';
  return origin !== undefined && origin !== publicUrl.origin && origin.replace(/^https?:\/\//, '') !== host;
}

async function fieldsOf(
  { url, params, headers, body }: Request,
  mayUpload: boolean,
): Promise<Pick<PageRequest, 'fields' | 'upload'>> {
  if (body?.refusal) throw body.refusal;
  const tooLarge = new Refusal('tooLarge', `A form may be ${MAX_BODY_BYTES} bytes at most.`);
  if (body?.overflowed && !mayUpload) throw tooLarge;
  const form = body?.bytes.length
    ? await new Response(body.bytes as Buffer<ArrayBuffer>, {
        headers: { 'content-type': headers['content-type'] ?? '' },
      })
        .formData()
        .catch(() => {
          throw new Refusal('malformed', 'That form could not be read.');
        })
    : [];
  const entries = [...new URL(url, 'http://localhost').searchParams, ...form];
  const upload = entries.map(([, value]) => value).find((value) => typeof value !== 'string');
  if (body?.overflowed && !upload) throw tooLarge;
  const texts = entries.flatMap(([name, value]) => (typeof value === 'string' ? [[name, value.toWellFormed()]] : []));
  return { fields: { ...Object.fromEntries(texts), ...params }, upload };
}
