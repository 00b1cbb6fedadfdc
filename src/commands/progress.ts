import * as z from 'zod';
import type { ImportProgress } from '../store/progress.ts';
import { defineCommand } from './command.ts';
import { plural } from './wire.ts';

export const progress = defineCommand({
  name: 'progress',
  summary: "Tells how far the invoker's import has come, while it runs.",
  writes: false,
  params: z.object({}),
  returns: z.object({ stage: z.string().optional(), done: z.int().optional(), total: z.int().optional() }),
  run: ({ transaction, invoker }) => transaction.progress.of(invoker),

  present: async (headway) => ({ message: describeHeadway(headway) || 'No import is running.', ...headway }),
});

export function describeHeadway(headway: ImportProgress | undefined): string {
  if (!headway) return '';
  const { stage, done, total } = headway;
  const verb = { reading: 'Reading', recording: 'Checking', storing: 'Storing' }[stage];
  return `${verb}: ${total ? `${Math.floor((100 * done) / total)}%` : plural(done, 'row')}`;
}
