import * as z from 'zod';
import { choice } from '../../../commands/params.ts';
import { declare } from '../declaration.ts';
import { itemInputs } from '../inputs.ts';
import { ITEM_CASES, itemNamed } from '../lookup.ts';
import { fault } from '../messages.ts';
import { flagInputs, flagsFrom, requireCompatible } from '../view/flags.ts';
import { FORMATS, formatsOf } from '../view/formats.ts';
import { displayHtml, updateHtml } from '../view/html.ts';
import { viewOf } from '../view/item.ts';
import { idsOf } from '../view/names.ts';

export const getItemFormats = declare({
  name: 'GetItemFormats',
  description: 'Lists the formats that the user can have an item in.',
  method: 'GET',
  needs: 'login',
  inputs: z.object(itemInputs),
  outputs: { format: 'one for each' },
  cases: ['ok', ...ITEM_CASES],
  run: (call, name) =>
    call.asUser(async (context) => ({ fields: { format: await formatsOf(context, await itemNamed(context, name)) } })),
});

export const getItem = declare({
  name: 'GetItem',
  description: 'Gives one version of an item in a format, with what the flags ask for.',
  method: 'GET',
  needs: 'login',
  inputs: z.object({ ...itemInputs, format: choice('which (xml)', FORMATS).optional(), ...flagInputs }),
  outputs: { item: 'its ids, and the rest as elements, or in native or html' },
  cases: ['ok', ...ITEM_CASES, 'item format incompatible with flag', 'format not available'],

  run: (call, { MixID, ItemID, format = 'xml', ...given }) =>
    call.asUser(async (context) => {
      const item = await itemNamed(context, { MixID, ItemID });
      requireCompatible(format, given);
      if (!(await formatsOf(context, item)).includes(format))
        throw fault('format not available', `Only the author of an item's open, current version has it as ${format}.`);
      const view = await viewOf(context, item, flagsFrom(given));
      const { core, ...apparatus } = view;
      const { base } = call.request;
      const written = {
        xml: () => view,
        native: () => ({ ...apparatus, native: [core?.title, core?.text].filter(Boolean).join('\n\n') }),
        display_html: () => ({ ...idsOf(context, item.shown.id), html: displayHtml(view, base) }),
        update_html: () => ({ ...apparatus, html: updateHtml(item, base, call.newStateID()) }),
      };
      return { fields: { item: written[format]() } };
    }),
});
