import { Refusal } from '../../ledger/refusal.ts';

/** Where each resource is. Clients are told, and must not work it out. */
export const locationsUnder = (base: string) => ({
  catalog: (user: string): string => `${base}/user.${user}/catalog`,
  study: (study: string): string => `${base}/study.${study}`,
  table: (study: string): string => `${base}/study.${study}/table`,
  model: (study: string): string => `${base}/study.${study}/model`,
  panel: (study: string): string => `${base}/study.${study}/panel`,
  control: (study: string, name: string): string => `${base}/study.${study}/panel/${name}`,
  roster: (study: string): string => `${base}/study.${study}/roster`,
  role: (study: string, user: string): string => `${base}/study.${study}/roster/user.${user}`,
});

export type Locations = ReturnType<typeof locationsUnder>;

const HOST = /^(?:[\w.-]{1,253}|\[[\da-f:.]{2,45}\])(?::\d{1,5})?$/i;

/**
 * The published clients name no port in Host, and put theirs into each location whether or not it has one.
 * So a location has a port only if Host has.
 */
export function baseOf(host: string | undefined, scheme: string, publicUrl: string | undefined): string {
  if (host === undefined || !HOST.test(host))
    throw new Refusal('malformed', 'The Host header must be a name or an address, with a port or without.');
  if (publicUrl === undefined) return `${scheme === 'https' ? 'https' : 'http'}://${host}`;
  const url = new URL(publicUrl);
  if (url.protocol === 'http:' && url.hostname === host.toLowerCase()) url.port = '';
  return url.origin + url.pathname.replace(/\/$/, '');
}
