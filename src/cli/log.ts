import { pino } from 'pino';
import { WrongSecret } from '../commands/vault.ts';

export const log = pino();

const QUIET_MS = 10_000;
/** Errors of these kinds come from the language itself, and so from a bug. */
const BUGS = [TypeError, RangeError, SyntaxError, ReferenceError];
const REDIS_REPLY = /^[A-Z]{3,} /;
/** Whatever is quoted, a mail address or a URL's credentials, and a phone number or a chat's id. */
const PRIVATE = /["“].*["”]|[^\s<(]+@[^\s>)]+|\+?\d{7,}/gs;

const redacted = (text: string): string => text.replace(PRIVATE, '[redacted]');

/** An unforeseen error may repeat whatever it choked on, so only its kind and its place are logged. */
export function onBug(thrown: unknown): void {
  const error = thrown instanceof Error ? thrown : new Error();
  const { name, message, stack = '' } = error;
  const frames = stack.slice(stack.indexOf(message) + message.length).match(/(?<=^ +at ).*/gm);
  const cause = error instanceof WrongSecret || REDIS_REPLY.test(message) ? redacted(message) : undefined;
  log.error({ error: name, cause, frames }, 'A call failed');
}

/** A Redis that is down is tried several times a second, and once in a while is often enough to hear of it. */
export function troubleLog(): (trouble: unknown) => void {
  let recent = new Set<string>();
  setInterval(() => (recent = new Set()), QUIET_MS).unref();
  return (trouble) => {
    const message =
      trouble instanceof Error ? trouble.message || String((trouble as NodeJS.ErrnoException).code) : String(trouble);
    if (recent.has(message)) return;
    recent.add(message);
    if (BUGS.some((kind) => trouble instanceof kind)) onBug(trouble);
    else log.warn(redacted(message));
  };
}
