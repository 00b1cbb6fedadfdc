import { type Button, Throttled, Undeliverable } from '../../src/gateway/channel.ts';
import { unreachable } from './diagnosis.ts';

// bottender's connectors are used without its `Bot`, which answers before a message is stored and swallows errors.

export const TIMEOUT_MS = 15_000;

/** Node gives a CommonJS module's default export one level down, and Vite gives it as it is. */
export const unwrapped = <Class>(module: { default: Class }): Class => module.default ?? (module as Class);

/** What a provider answered. Its clients' errors are not passed on, since they hold the request, token and all. */
export interface Failure<Body> {
  readonly status: number;
  readonly body: Partial<Body>;
  readonly message: string;
}

interface ClientError extends Error {
  readonly response?: { status: number; data?: unknown; headers?: Record<string, string> };
}

/** Gives a `catch` handler that tells a network fault, a request to slow down and a refusal apart. */
export function failing<Body>(
  provider: string,
  judge: (failure: Failure<Body>) => Error | undefined,
): (error: ClientError) => never {
  return ({ response, message }) => {
    if (!response) throw unreachable(provider, message);
    const { status, data, headers } = response;
    const judged = judge({ status, body: typeof data === 'object' && data !== null ? data : {}, message });
    if (judged) throw judged;
    if (status === 429) throw new Throttled(Number(headers?.['retry-after']) || 5);
    // A wrong token of ours may be mended in time for the next try.
    throw status === 400 ? new Undeliverable(message) : new Error(message);
  };
}

export const buttonData = ({ says, question }: Button): string => `${question ?? ''}|${says}`;

export function pressed(data: string): { text: string; question?: string } {
  const [question, ...says] = data.split('|');
  return { text: says.join('|'), question: question || undefined };
}

/** These chats have no escape for *bold* and the like, but an invisible space on each side of a mark disarms it. */
export const unformatted = (text: string): string =>
  text.replace(/[*_~`]/g, (mark) => (text.indexOf(mark) === text.lastIndexOf(mark) ? mark : `\u200b${mark}\u200b`));

const MAX_NAMES = 5000;

/** Looks each person's name up once. A name is only a nicety, so a failure gives none. */
export function remembering(
  lookUp: (...ids: string[]) => Promise<string | undefined>,
): (...ids: string[]) => Promise<string | undefined> {
  const names = new Map<string, string>();
  return async (...ids) => {
    const key = ids.join();
    const name = names.get(key) ?? (await lookUp(...ids).catch(() => undefined));
    if (names.size >= MAX_NAMES) names.clear();
    if (name) names.set(key, name);
    return name;
  };
}
