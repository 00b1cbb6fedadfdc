import type * as z from 'zod';
import { choice, count, flag } from '../../../commands/params.ts';
import { fault } from '../messages.ts';
import type { Format } from './formats.ts';

interface Flag {
  readonly gives: string;
  readonly isOn?: true;
  /** If it has one, `NAME_limit` sets another. */
  readonly limit?: number;
  /** It marks the text itself, and so needs a format that can. */
  readonly isInText?: true;
}

const FLAGS = {
  minimal_metadata: { gives: 'type, author, date and parents', isOn: true },
  maximal_metadata: { gives: 'Dublin Core and logical types, hub, poster, formats and versions', isOn: true },
  core_data: { gives: "title and text, and an IOU's amounts", isOn: true },
  rating_statistics: { gives: 'ratings, overall and by category', isOn: true },
  keywords: { gives: 'the commonest keywords, with counts', isOn: true, limit: 50 },
  categories: { gives: 'categories, with counts', isOn: true, limit: 50 },
  annotations: { gives: 'a list of annotations, the latest first', limit: 50 },
  embed_annotations: { gives: 'the latest annotations, in the text', limit: 3, isInText: true },
  hilights: { gives: 'a list of hilights, the latest first', limit: 50 },
  intelligent_hilight: { gives: 'the text hilighted where most people did', isInText: true },
  latest_hilights: { gives: 'the latest hilights, in the text', limit: 3, isInText: true },
  all_links: { gives: 'every link, in the text', isInText: true },
  top_links: { gives: 'the links to the best rated items, in the text', isOn: true, limit: 5, isInText: true },
  recent_links: { gives: 'the latest links, in the text', limit: 1, isInText: true },
  link_ratings: { gives: 'with each link, the ratings of the item that it leads to', isOn: true },
  links: { gives: 'a list of links', limit: 50 },
} as const satisfies Record<string, Flag>;

type FlagName = keyof typeof FLAGS;
type LinkOrder = 'rating' | 'date';

export type FlagInputs = { readonly [Name in FlagName]?: boolean } & {
  readonly [Name in `${FlagName}_limit`]?: number;
} & { readonly links_order?: LinkOrder };

/** How many of each thing to give: none if its flag is off, and infinitely many if it has no limit. */
export type Flags = Readonly<Record<FlagName, number>> & { readonly linkOrder: LinkOrder };

const ENTRIES = Object.entries(FLAGS) as [FlagName, Flag][];

export const flagInputs = Object.fromEntries([
  ...ENTRIES.flatMap(([name, { gives, isOn, limit }]) => [
    [name, flag(`${gives} (${isOn ?? false})`).optional()],
    ...(limit ? [[`${name}_limit`, count(`how many (${limit}); 0 for all`).optional()]] : []),
  ]),
  ['links_order', choice('of the list of links (rating)', ['rating', 'date']).optional()],
]) as { [Name in keyof FlagInputs]-?: z.ZodOptional<z.ZodType<NonNullable<FlagInputs[Name]>, string>> };

export function flagsFrom(given: FlagInputs): Flags {
  const amounts = ENTRIES.map(([name, { isOn, limit }]) => [
    name,
    (given[name] ?? isOn) ? (given[`${name}_limit`] ?? limit) || Infinity : 0,
  ]);
  return { ...Object.fromEntries(amounts), linkOrder: given.links_order ?? 'rating' };
}

/** Only what was asked for can clash. A default that a format has no room for is passed over. */
export function requireCompatible(format: Format, given: FlagInputs): void {
  const isBare = format === 'native' || format === 'update_html';
  const [marking] = ENTRIES.find(([name, { isInText }]) => isInText && given[name]) ?? [];
  const clash = (detail: string): Error => fault('item format incompatible with flag', detail);
  if (isBare && given.core_data === false) throw clash(`${format} is the core data, so core_data cannot be off.`);
  if (isBare && marking) throw clash(`${marking} marks the text, which ${format} gives as it was written.`);
  if (given.core_data === false && marking) throw clash(`${marking} marks the text, so it needs core_data.`);
}
