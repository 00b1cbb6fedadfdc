import { hash } from 'node:crypto';
import { parse } from 'lossless-json';
import { quote, Refusal } from '../ledger/refusal.ts';
import { DAY } from '../ledger/time.ts';
import { StoreUnavailable } from '../store/connection.ts';
import { RateLimiter } from '../store/rate-limiter.ts';
import { type Store, UnknownFormat } from '../store/store.ts';
import { sameAlias } from './aliases.ts';
import type { Args, Command } from './command.ts';
import { type Caller, Context, type Policy } from './context.ts';
import { execute } from './execute.ts';
import { suggestion } from './params.ts';
import { type Result, STATUS, toJson, wireNumber } from './wire.ts';

const IDEM_SECONDS = 30 * DAY;
const MAX_IDEM_LENGTH = 300;

const byName = ([a]: [string, string], [b]: [string, string]): number => (a < b ? -1 : 1);

export interface DispatcherOptions {
  readonly store: Store;
  readonly policy: Policy;
  readonly commands: readonly Command[];
  /** For each caller. Absent for no limit. */
  readonly callsPerMinute?: number;
  readonly onBug: (error: unknown) => void;
  /** Told of each call that names a real command. */
  readonly onCall?: (command: string, status: number, seconds: number) => void;
}

/** Runs one call as one transaction, once for each idempotency key, and turns every ending into a result. */
export class Dispatcher {
  readonly #options: DispatcherOptions;

  constructor(options: DispatcherOptions) {
    this.#options = options;
  }

  async call(caller: Caller, wanted: string | Command, given: Args): Promise<Result> {
    const { commands, onCall } = this.#options;
    const start = performance.now();
    const result = await this.#call(caller, wanted, given);
    const name =
      typeof wanted === 'string' ? commands.find(({ name }) => name === wanted.toLowerCase())?.name : wanted.name;
    if (name) onCall?.(name, result.status, (performance.now() - start) / 1000);
    return result;
  }

  async #call(caller: Caller, wanted: string | Command, given: Args): Promise<Result> {
    const { store, policy, onBug } = this.#options;
    try {
      await this.#pace(caller);
      const command = typeof wanted === 'string' ? this.#commandNamed(wanted) : wanted;
      // Half of a surrogate pair is no text that Redis, XML or a provider would take.
      const { idem, ...args }: Record<string, string> = given;
      for (const [name, value] of Object.entries(args)) if (!value.isWellFormed()) args[name] = value.toWellFormed();
      if (idem === '') throw new Refusal('malformed', 'idem must not be empty.');
      if (idem && idem.length > MAX_IDEM_LENGTH)
        throw new Refusal('tooLarge', `idem may be ${MAX_IDEM_LENGTH} characters long at most.`);
      const result = await store.transact(async (transaction) => {
        const context = new Context(transaction, policy, caller);
        await identify(context, command);
        return command.writes && idem ? runOnce(context, command, args, idem) : run(context, command, args);
      });
      if (command.writes) await store.redis.replicated();
      return result;
    } catch (error) {
      return failure(error, onBug);
    }
  }

  async #pace({ type, value }: Caller): Promise<void> {
    const { store, callsPerMinute: most } = this.#options;
    if (most === undefined) return;
    if (
      await new RateLimiter(store.redis, store.clock()).take({ name: 'calls', most, seconds: 60 }, `${type}:${value}`)
    )
      return;
    throw new Refusal(
      'tooFast',
      `That is over ${most} in a minute, so it was not recorded. Send it again in a minute.`,
    );
  }

  #commandNamed(name: string): Command {
    const { commands } = this.#options;
    const command = commands.find((each) => each.name === name.toLowerCase());
    if (command) return command;
    const hint = suggestion(
      name,
      commands.map((each) => each.name),
      'The commands are',
    );
    throw new Refusal('malformed', `There is no command ${quote(name)}. ${hint}`);
  }
}

export function failure(error: unknown, onBug: (error: unknown) => void): Result {
  if (error instanceof Refusal) return { status: STATUS[error.kind], message: error.message };
  if (error instanceof UnknownFormat) return { status: 503, message: error.message };
  if (error instanceof StoreUnavailable) {
    return {
      status: 503,
      message: `${error.message}. Try again shortly; with the same idem, a write cannot be doubled.`,
    };
  }
  onBug(error);
  return { status: 500, message: "Something went wrong on our side. The server's log has the cause." };
}

async function identify(context: Context, command: Command): Promise<void> {
  const { caller, directory, transaction } = context;
  const user = await directory.userByAlias(caller.type, caller.value);
  if (!user) {
    if (command.allowAnonymous) return;
    throw new Refusal(
      'unauthenticated',
      `No user has the alias ${quote(`${caller.type}:${caller.value}`)}. Call reg first.`,
    );
  }
  context.actAs(user);
  const invited = user.aliases.find((alias) => alias.status === 'invited' && sameAlias(alias, caller));
  if (!invited) return;
  const aliases = user.aliases.map((alias) => (alias === invited ? { ...alias, status: 'verified' as const } : alias));
  await transaction.record({ user: { ...user, aliases } });
}

async function run(context: Context, command: Command, args: Args): Promise<Result> {
  const outcome = await execute(context, command, args);
  return { status: 200, ...(await command.present(outcome, context)) };
}

/** The record of the first result is guarded like any other read, so of two racing tries only one commits. */
async function runOnce(context: Context, command: Command, args: Args, idem: string): Promise<Result> {
  const { transaction } = context;
  const { vault } = context.policy;
  const fingerprint = vault.sign(JSON.stringify([command.name, Object.entries(args).sort(byName)]));
  const hashed = hash('sha256', idem, 'base64url').slice(0, 22);

  // A retry may come after its invoker has been linked to another user, and goes by either's id.
  const records = await Promise.all(context.ids.map((id) => transaction.note('idem', `${id}:${hashed}`)));
  const earlier = records.find((record) => record !== undefined);
  if (earlier !== undefined) {
    if (!earlier.startsWith(fingerprint)) {
      throw new Refusal('impossible', `The idem ${quote(idem)} was already used, with other arguments. Use a new one.`);
    }
    const stored = earlier.slice(fingerprint.length);
    return parse(command.hasSecretResult ? vault.open(stored) : stored, null, wireNumber) as Result;
  }
  const result = await run(context, command, args);
  const json = toJson(result);
  const value = fingerprint + (command.hasSecretResult ? vault.seal(json) : json);
  if (!context.isStranger)
    transaction.setNote('idem', `${context.invoker}:${hashed}`, { value, seconds: IDEM_SECONDS });
  return result;
}
