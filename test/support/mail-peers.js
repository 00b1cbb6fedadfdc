import { generateKeyPairSync } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { text as readText } from 'node:stream/consumers';
import { dkimSign } from 'mailauth/lib/dkim/sign.js';
import { expect, onTestFinished } from 'vitest';

/** Listens until the test ends, and gives the port. */
export async function onLoopback(server) {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close());
  return server.address().port;
}

const { publicKey, privateKey } = generateKeyPairSync('rsa', {
  modulusLength: 2048,
  publicKeyEncoding: { type: 'spki', format: 'der' },
  privateKeyEncoding: { type: 'pkcs8', format: 'pem' },
});

/** In place of DNS. Every domain has the one key, under the selector "key". */
export async function resolver(name) {
  if (!name.startsWith('key.')) throw Object.assign(new Error(name), { code: 'ETIMEOUT' });
  return [[`v=DKIM1; k=rsa; p=${publicKey.toString('base64')}`]];
}

/** Never deliver one of these to the served product, which would ask the real DNS for the key. */
export async function withDkim(source, { headerList, ...options }) {
  const signatureData = [{ signingDomain: 'a.test', selector: 'key', privateKey, ...options }];
  const { signatures } = await dkimSign(source, { headerList, signatureData });
  expect(signatures).toContain('DKIM-Signature');
  return signatures + source;
}

/** An OAuth2 server whose first grant expires at once. `asked` has each refresh token that it was shown. */
export async function startTokenEndpoint(accessToken) {
  const asked = [];
  const server = createServer(async (request, response) => {
    asked.push(new URLSearchParams(await readText(request)).get('refresh_token'));
    const grant = { access_token: accessToken, refresh_token: 'second', expires_in: asked.length > 1 ? 3600 : 0 };
    response.end(JSON.stringify(asked.at(-1) === 'revoked' ? { error: 'invalid_grant' } : grant));
  });
  return { asked, tokenUrl: `http://127.0.0.1:${await onLoopback(server)}` };
}
