import { randomInt, randomUUID } from 'node:crypto';
import { sameSecret } from '../../commands/vault.ts';
import { type RateLimit, RateLimiter } from '../../store/rate-limiter.ts';
import type { Call } from './call.ts';
import { fault } from './messages.ts';
import { ALPHABET, drawPicture } from './picture.ts';
import type { Fields } from './reply.ts';
import { STATE_SECONDS } from './state.ts';

const LENGTH = 4;
const GUESSES: RateLimit = { name: 'gifkey-guesses', most: 1, seconds: STATE_SECONDS };

/** Puts a new challenge in the call's state, and gives its picture. */
export function setChallenge(call: Call): Fields {
  const answer = Array.from({ length: LENGTH }, () => ALPHABET[randomInt(ALPHABET.length)]).join('');
  call.remember({ challenge: { id: randomUUID(), answer, expires: call.now + STATE_SECONDS } });
  return { gifkey: drawPicture(answer).toString('base64') };
}

/** Uses the challenge up, whether the guess is right or wrong. */
export async function passChallenge(call: Call, guess: string): Promise<void> {
  const { challenge } = call.state;
  call.remember({ challenge: undefined });
  if (!challenge || challenge.expires <= call.now)
    throw fault('invalid gifkey_text', 'This stateID has no gifkey waiting. Answer the one in this reply.');
  // By the challenge's own time, so that a new stretch of the clock brings no second guess.
  if (!(await new RateLimiter(call.hub.store.redis, challenge.expires).take(GUESSES, challenge.id)))
    throw fault('invalid gifkey_text', 'That gifkey has had its one guess. Answer the one in this reply.');
  if (!sameSecret(guess.replace(/\s/g, '').toUpperCase(), challenge.answer))
    throw fault('invalid gifkey_text', 'Those are not the characters in the gifkey. Answer the one in this reply.');
}
