import type * as z from 'zod';
import { followMerges } from './account-merge.ts';
import { requireOpenGroups } from './archive.ts';
import type { Args, Command } from './command.ts';
import type { Context } from './context.ts';
import { parseParams } from './params.ts';

/** Runs one command within a transaction, for the API or for a message. */
export async function execute<Outcome>(
  context: Context,
  command: Command<string, z.ZodObject, z.ZodObject, Outcome>,
  args: Args,
): Promise<Outcome> {
  const earlier = context.transaction.steps.length;
  const outcome = await command.run(context, parseParams(command.name, command.params, args));
  // A command that runs others, as "say" does, has had this done for each of them.
  if (command.allowAnonymous) return outcome;
  const steps = context.transaction.steps.slice(earlier);
  if (steps.length > 0) await requireOpenGroups(context, steps, ['repudiate', 'revert'].includes(command.name));
  await followMerges(context, steps);
  return outcome;
}
