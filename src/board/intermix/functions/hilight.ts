import * as z from 'zod';
import type { Context } from '../../../commands/context.ts';
import { count, text } from '../../../commands/params.ts';
import type { Highlight, Link } from '../../../store/board/records.ts';
import { isItemId } from '../../ids.ts';
import { bodyOf } from '../../item.ts';
import { LIMITS } from '../../limits.ts';
import { highlight } from '../../mark.ts';
import { parseUrl } from '../../write.ts';
import type { Call } from '../call.ts';
import { declare, type Outcome } from '../declaration.ts';
import { itemInputs } from '../inputs.ts';
import { ITEM_CASES, type ItemName, itemNamed } from '../lookup.ts';
import { isUuid } from '../mix-id.ts';
import { locate, locateAnnotated } from '../selection.ts';
import { type FlagInputs, flagsFrom } from '../view/flags.ts';
import { viewOf } from '../view/item.ts';

const selection = (description: string) => text(description, LIMITS.textLength[0] + LIMITS.annotationLength[0] + 3);

const occurrence = count('which, if the text is there more than once (1)')
  .refine((number) => number >= 1, 'must be 1 or more')
  .default(1);

const shared = {
  method: 'POST',
  needs: 'login',
  outputs: { item: 'in xml, with its hilights, annotations and links, in its text and in lists' },
  cases: ['thank you', ...ITEM_CASES, 'selected text not found in item'],
} as const;

const EVERY_MARK: FlagInputs = {
  maximal_metadata: false,
  rating_statistics: false,
  keywords: false,
  categories: false,
  all_links: true,
  ...Object.fromEntries(
    ['hilights', 'latest_hilights', 'annotations', 'embed_annotations', 'links'].flatMap((flag) => [
      [flag, true],
      [`${flag}_limit`, 0],
    ]),
  ),
};

type Placing = (body: string, context: Context) => Promise<Omit<Highlight, 'by' | 'at'>>;

/** A browser sends each line break of a form as two characters, whatever the item has. */
const breaking = (body: string, selected: string): string =>
  body.includes('\r\n') ? selected.replace(/\r?\n/g, '\r\n') : selected.replace(/\r\n/g, '\n');

const mark = (call: Call, name: ItemName, place: Placing): Promise<Outcome> =>
  call.asUser(async (context) => {
    const item = await itemNamed(context, name);
    await highlight(context, item, await place(bodyOf(item.shown), context));
    return { fields: { item: await viewOf(context, item, flagsFrom(EVERY_MARK)) } };
  });

export const hilightItemText = declare({
  ...shared,
  name: 'HilightItemText',
  description: "Hilights a part of an item's text, or of its title if that is all it has.",
  inputs: z.object({ ...itemInputs, text: selection('the selected text'), occurrence }),
  run: (call, given) => mark(call, given, async (body) => locate(body, breaking(body, given.text), given.occurrence)),
});

export const annotateItem = declare({
  ...shared,
  name: 'AnnotateItem',
  description: "Hilights a part of an item's text, with an annotation in it.",
  inputs: z.object({ ...itemInputs, text: selection('the selected text, with {the annotation} in it'), occurrence }),
  run: (call, given) =>
    mark(call, given, async (body) => locateAnnotated(body, breaking(body, given.text), given.occurrence)),
});

async function linkTo(context: Context, uri: string): Promise<Link> {
  const id = uri.replace(/^urn:uuid:|^#/i, '').toLowerCase();
  if (!isUuid(id) && !isItemId(id)) return { url: parseUrl(uri) };
  return { item: (await itemNamed(context, isUuid(id) ? { MixID: id } : { ItemID: id })).shown.id };
}

export const addLinkInItem = declare({
  ...shared,
  name: 'AddLinkInItem',
  description: "Links a part of an item's text to a web page or to another item.",
  inputs: z.object({
    ...itemInputs,
    prelink_text: selection('what comes just before it, to tell which is meant').default(''),
    linked_text: selection('the text to link').min(1, 'must not be empty'),
    postlink_text: selection('what comes just after it').default(''),
    uri: text('an http or https URL, or an ItemID, a MixID or urn:uuid:MixID', LIMITS.urlLength[0]),
    occurrence,
  }),

  run: (call, given) =>
    mark(call, given, async (body, context) => {
      const [before = '', linked = '', after = ''] = [given.prelink_text, given.linked_text, given.postlink_text].map(
        (part) => breaking(body, part),
      );
      const start = locate(body, before + linked + after, given.occurrence).start + before.length;
      return { start, end: start + linked.length, link: await linkTo(context, given.uri.trim()) };
    }),
});
