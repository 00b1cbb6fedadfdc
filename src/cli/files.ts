import { readFile, stat } from 'node:fs/promises';
import { basename } from 'node:path';
import type { Args } from '../commands/command.ts';
import type { Caller } from '../commands/context.ts';
import { Dispatcher } from '../commands/dispatcher.ts';
import type { Result } from '../commands/wire.ts';
import { MAX_FILE_BYTES } from '../exchange/limits.ts';
import { importInWords } from '../gateway/actions/files.ts';
import { commands } from '../gateway/say.ts';
import { callerNamed } from './call.ts';
import { SetupError } from './environment.ts';
import { withLedger } from './ledger.ts';
import type { Settings } from './settings.ts';

interface Options {
  readonly user?: string;
  readonly group?: string;
  readonly [other: string]: string | boolean | undefined;
}

type Call = (command: Parameters<Dispatcher['call']>[1], args: Args) => Promise<Result>;

const PROGRESS_MS = 1000;

/** With no user named, it acts for the terminal's, who is registered if they have not spoken yet. */
function asUser(settings: Settings, user: string | undefined, work: (call: Call) => Promise<void>): Promise<void> {
  const own: Caller = { type: 'terminal', value: settings.login.toLowerCase(), app: 'terminal' };
  return withLedger(settings, async ({ store, policy }) => {
    const dispatcher = new Dispatcher({ store, policy, commands, onBug: console.error });
    if (user === undefined) await dispatcher.call(own, 'say', { text: 'hello', name: settings.login });
    await work(async (command, args) => {
      const result = await dispatcher.call(user === undefined ? own : callerNamed(user), command, args);
      if (result.status !== 200) throw new SetupError(result.message);
      return result;
    });
  });
}

const argsOf = (options: Omit<Options, 'user'>): Args =>
  Object.fromEntries(
    Object.entries(options).flatMap(([name, value]) => (value === undefined ? [] : [[name, String(value)]])),
  );

async function bytesIn(file: string): Promise<Buffer> {
  const unreadable = ({ code }: NodeJS.ErrnoException): never => {
    throw new SetupError(`Cannot read ${file} (${code}).`);
  };
  if ((await stat(file).catch(unreadable)).size > MAX_FILE_BYTES)
    throw new SetupError(`A file may be ${MAX_FILE_BYTES / 2 ** 20} MiB at most.`);
  return readFile(file).catch(unreadable);
}

export async function importFrom(
  settings: Settings,
  file: string,
  { user, group, ...options }: Options,
): Promise<void> {
  const data = (await bytesIn(file)).toString('base64');
  return asUser(settings, user, async (call) => {
    const showProgress = (): Promise<void> =>
      call('progress', {}).then(
        ({ stage, message }) => void (stage && console.error(message)),
        () => {},
      );
    const timer = setInterval(showProgress, PROGRESS_MS);
    const args = argsOf({ ...options, grp: group, file: basename(file), data });
    const { message, grp, recorded } = await call(importInWords, args).finally(() => clearInterval(timer));
    console.log(message);
    if (recorded && user === undefined)
      console.log(`To go on there, run "yootles chat --direct", and say "use ${grp}" or "web".`);
  });
}

export function exportTo(settings: Settings, { user, group, format }: Options): Promise<void> {
  return asUser(settings, user, async (call) => {
    process.stdout.write((await call('export', argsOf({ grp: group, format }))).data as string);
  });
}
