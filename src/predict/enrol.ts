import * as z from 'zod';
import { defineCommand } from '../commands/command.ts';
import { flag } from '../commands/params.ts';
import { passwordOf } from '../commands/users.ts';
import { randomText } from './study.ts';

/** The published clients take a key of exactly so many bytes. */
const KEY_LENGTH = 64;

export const enrol = defineCommand({
  name: 'enrol',
  summary: "Gives the invoker's identifier and key for the prediction service, making them the first time.",
  writes: true,
  hasSecretResult: true,
  params: z.object({ renew: flag('make a new key, in place of the old').optional() }),
  returns: z.object({ identifier: z.string(), key: z.string() }),

  async run(context, { renew }) {
    const { studies } = context.transaction;
    const [old] = (await Promise.all(context.ids.map((id) => studies.enrolmentOf(id)))).filter(Boolean);
    const known = old && !renew ? passwordOf(context, old.key) : undefined;
    const [identifier, key] = [old?.identifier ?? randomText(), known ?? randomText(KEY_LENGTH)];
    if (known === undefined)
      studies.putEnrolment({ identifier, user: old?.user ?? context.invoker, key: context.policy.vault.seal(key) });
    return { identifier, key };
  },

  present: async (credentials) => ({ message: `Your identifier is ${credentials.identifier}.`, ...credentials }),
});
