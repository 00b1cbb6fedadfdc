import { z } from 'zod';
import { defineCommand } from '../commands/command.ts';
import { ledgerCommands } from '../commands/index.ts';
import { text, word } from '../commands/params.ts';
import { overLimit } from '../language/understand.ts';
import { arrive } from './arrival.ts';
import { converse } from './dialogue.ts';
import { sceneFor } from './scenery.ts';
import { type Call, Turn } from './turn.ts';

interface Said {
  readonly message: string;
  readonly grp?: string;
  readonly calls: Call[];
}

export const say = defineCommand({
  name: 'say',
  summary: 'Handles one message as any channel would, registering the speaker if they are new. `message` is the reply.',
  writes: true,
  welcomesStrangers: true,
  params: z.object({
    text: z.string().describe('the message, of 2,000 characters and 50 lines at most'),
    room: word("a group chat's id, scoped to the app; its first message creates its group").optional(),
    name: text("the speaker's name").optional(),
    title: text("the room's title, after which its group is named").optional(),
  }),
  returns: z.object({
    grp: z.string().optional(),
    calls: z.array(z.object({ cmd: z.string(), args: z.record(z.string(), z.string()), status: z.int() })),
  }),

  async run(context, { text: message, ...introduction }): Promise<Said> {
    const refusal = overLimit(message);
    if (refusal) return { message: refusal, calls: [] };
    context.message = message;
    const arrival = await arrive(context, introduction);
    const turn = new Turn(context, await sceneFor(context, arrival.room), arrival);
    const reply = await converse(turn, message);
    const grp = turn.calls.findLast(({ args }) => args.grp)?.args.grp ?? turn.scene.circles[0]?.group;
    return { message: [reply, arrival.notice].filter(Boolean).join('\n'), grp, calls: turn.calls };
  },

  present: async (said) => said,
});

/** Every command of the API. */
export const commands = [...ledgerCommands, say] as const;
