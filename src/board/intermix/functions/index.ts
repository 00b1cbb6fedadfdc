import * as z from 'zod';
import { type Declaration, declare } from '../declaration.ts';
import { MESSAGES } from '../messages.ts';
import { hubMixId } from '../mix-id.ts';
import type { Fields } from '../reply.ts';
import { getItem, getItemFormats } from './get.ts';
import { addLinkInItem, annotateItem, hilightItemText } from './hilight.ts';
import { requestItemList } from './list.ts';
import { login, requestAccess, requestPassword } from './login.ts';
import { addItemKeywords, rateItem, recategorizeItem } from './mark.ts';
import { registerNewUser } from './register.ts';
import { addItem, replyToItem, updateItem } from './write.ts';

function described({ name, description, method, needs, inputs, outputs, cases }: Declaration): Fields {
  const state = { name: 'stateID', required: needs !== 'nothing', description: 'from an earlier reply' };
  const guess = { name: 'gifkey_text', required: true, description: 'the four characters in the gifkey' };
  const own = Object.entries<z.ZodType>(inputs.shape).map(([input, type]) => ({
    name: input,
    required: !type.safeParse(undefined).success,
    description: type.description ?? (type as z.ZodOptional<z.ZodType>).unwrap().description,
  }));
  return {
    name,
    method,
    needs,
    description,
    input: [state, ...(needs === 'gifkey' ? [guess] : []), ...own],
    output: Object.entries(outputs).map(([output, meaning]) => ({ name: output, description: meaning })),
    message: cases.map((text) => ({ number: MESSAGES[text], text })),
  };
}

const listFunctions = declare({
  name: 'ListFunctions',
  description: 'Describes every function.',
  method: 'GET',
  needs: 'nothing',
  inputs: z.object({}),
  outputs: { hubID: "this hub's MixID", function: 'one for each, with its method, inputs, outputs and messages' },
  cases: ['ok'],
  run: async ({ hub }) => ({ fields: { hubID: hubMixId(hub.policy.vault), function: FUNCTIONS.map(described) } }),
});

export const FUNCTIONS: readonly Declaration[] = [
  listFunctions,
  requestAccess,
  registerNewUser,
  login,
  requestPassword,
  requestItemList,
  getItemFormats,
  getItem,
  hilightItemText,
  rateItem,
  annotateItem,
  addItemKeywords,
  recategorizeItem,
  addLinkInItem,
  addItem,
  updateItem,
  replyToItem,
];
