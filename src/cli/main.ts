#!/usr/bin/env node
import { Option, program } from 'commander';
import { Refusal } from '../ledger/refusal.ts';
import { BackupError } from '../store/backup/parts.ts';
import { StoreUnavailable } from '../store/connection.ts';
import { RedisSetupError } from '../store/server/binary.ts';
import { UnknownFormat } from '../store/store.ts';
import { Environment, SetupError } from './environment.ts';
import type { Role } from './serve.ts';
import { readSettings, type Settings } from './settings.ts';
import { VERSION } from './version.ts';

/** These say all that the operator needs. Anything else is a bug, and gets its stack. */
const EXPECTED = [SetupError, RedisSetupError, StoreUnavailable, UnknownFormat, BackupError, Refusal];

const env = new Environment(process.env);

async function run(subcommand: (settings: Settings) => Promise<unknown>): Promise<void> {
  let succeeded = false;
  try {
    succeeded = (await subcommand(readSettings(env))) !== false;
  } catch (error) {
    console.error(EXPECTED.some((kind) => error instanceof kind) ? `yootles: ${(error as Error).message}` : error);
  }
  // A client that is still trying to reach a Redis that has gone must not keep the process alive.
  process.stdout.write('', () => process.exit(succeeded ? 0 : 1));
}

// A reader that has seen enough, as "head" does, is no reason to crash halfway through the input.
process.stdout.on('error', () => {});

program.name('yootles').description('An IOU ledger that people use by sending it a message.').version(VERSION);

program
  .command('chat')
  .description('open a room in the terminal; "bob: ..." speaks as bob')
  .option('--direct', 'speak in direct messages instead, where "use" and "groups" work')
  .action(({ direct }) => run(async (settings) => (await import('./chat.ts')).chat(settings, direct)));

program
  .command('serve')
  .description('serve the API and webhooks, deliver alerts, and read mail')
  .addOption(new Option('--role <role>', 'run only this part').choices(['web', 'worker', 'mail']))
  .action(({ role }: { role?: Role }) =>
    run(async (settings) => (await import('./serve.ts')).serve(settings, env, role)),
  );

program
  .command('call <user> <command> [name=value...]')
  .description('make one API call as a user, with no password')
  .action((user: string, command: string, args: string[]) =>
    run(async (settings) => (await import('./call.ts')).call(settings, user, command, args)),
  );

program
  .command('import <file>')
  .description('read a file from Splitwise, Spliit, IHateMoney or Yootles: all of it, or none')
  .option('--user <user>', 'who imports it (whoever speaks first in "yootles chat")')
  .option('--group <name>', "the group, which is made if need be (the file's name)")
  .option('--me <person>', 'the person in the file who is that user')
  .option('--dry', 'show the result, and record nothing')
  .option('--format <format>', 'what wrote it (recognised)')
  .option('--cur <code>', 'the currency of rows that name none')
  .option('--dates <order>', 'dmy or mdy, where the file leaves it open')
  .option('--encoding <name>', 'its code page, if it is not Unicode')
  .action((file: string, options) =>
    run(async (settings) => (await import('./files.ts')).importFrom(settings, file, options)),
  );

program
  .command('export')
  .description("print a group's IOUs, or all of a user's")
  .option('--user <user>', 'whose view it is (whoever speaks first in "yootles chat")')
  .option('--group <name>', 'only this group')
  .option('--format <format>', 'json, csv or journal', 'json')
  .action((options) => run(async (settings) => (await import('./files.ts')).exportTo(settings, options)));

program
  .command('backup <file>')
  .description('write the whole ledger to a file, even while it is in use')
  .action((file: string) => run(async (settings) => (await import('./backup.ts')).backup(settings, file)));

program
  .command('restore <file>')
  .description('make an empty ledger into the one in a backup')
  .option('--new-secret', 'go on without the secret that it was made under, and lose its passwords')
  .action((file: string, options) =>
    run(async (settings) => (await import('./restore.ts')).restore(settings, file, options)),
  );

program
  .command('check')
  .description('rebuild everything from the journal, and compare')
  .option('--repair', 'make what differs as the journal has it')
  .action((options) => run(async (settings) => (await import('./check.ts')).check(settings, options)));

const jobs = program.command('jobs').description('list, retry or drop the messages that could not be sent');
jobs
  .command('list', { isDefault: true })
  .description('count what is in each queue, and list what has failed')
  .action(() => run(async (settings) => (await import('./jobs.ts')).listJobs(settings)));
for (const [action, description] of [
  ['retry', 'send failed messages again'],
  ['drop', 'forget failed messages'],
] as const) {
  jobs
    .command(`${action} <which...>`)
    .description(`${description}: by id, by channel, or "all"`)
    .action((which: string[]) =>
      run(async (settings) => (await import('./jobs.ts')).treatJobs(settings, action, which)),
    );
}

program
  .command('doctor')
  .description('try Redis and each configured provider')
  .action(() => run(async (settings) => (await import('./doctor.ts')).doctor(settings)));

await program.parseAsync();
