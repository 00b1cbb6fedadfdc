import { stringify } from 'lossless-json';
import { parseAlias } from '../commands/aliases.ts';
import type { Caller } from '../commands/context.ts';
import { Dispatcher } from '../commands/dispatcher.ts';
import { commands } from '../gateway/say.ts';
import { quote } from '../ledger/refusal.ts';
import { SetupError } from './environment.ts';
import { withLedger } from './ledger.ts';
import type { Settings } from './settings.ts';

export const callerNamed = (user: string): Caller => parseAlias(user.includes(':') ? user : `username:${user}`);

/** Prints the result as JSON, and says whether its status was 200. */
export function call(
  settings: Settings,
  user: string,
  command: string,
  assignments: readonly string[],
): Promise<boolean> {
  const args = new Map<string, string>();
  for (const assignment of assignments) {
    const [name = '', ...value] = assignment.split('=');
    if (value.length === 0) throw new SetupError(`${quote(assignment)} is not name=value.`);
    if (args.has(name)) throw new SetupError(`${name} is given twice.`);
    args.set(name, value.join('='));
  }
  const caller = callerNamed(user);
  return withLedger(settings, async ({ store, policy }) => {
    const result = await new Dispatcher({ store, policy, commands, onBug: console.error }).call(
      caller,
      command,
      Object.fromEntries(args),
    );
    console.log(stringify(result, null, 2));
    return result.status === 200;
  });
}
