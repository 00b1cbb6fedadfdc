import type { Context } from '../../../commands/context.ts';
import { tran } from '../../../commands/tran.ts';
import { categoriesWith } from '../../categories.ts';
import { bodyOf, type Kind, tagsOf } from '../../item.ts';
import type { VisibleItem } from '../../visibility.ts';
import { hubMixId, userMixId } from '../mix-id.ts';
import type { Flags } from './flags.ts';
import { formatsOf } from './formats.ts';
import { type Hilight, hilightsOf, listsOf } from './hilights.ts';
import { bylineOf, categoryFields, idsOf, parentsOf } from './names.ts';
import { ratingsView } from './ratings.ts';
import { runsOf } from './runs.ts';

const DUBLIN_CORE_TYPES: Record<Kind, string> = {
  iou: 'event',
  comment: 'text',
  proposal: 'text',
  note: 'text',
  category: 'collection',
};

export const keywordList = (item: VisibleItem) => tagsOf(item).map(([name, count]) => ({ name, count }));

export const categoryList = async (context: Context, item: VisibleItem) =>
  (await categoriesWith(context, item)).map((each) => ({ ...categoryFields(context, each), count: each.count }));

const metadataOf = async (context: Context, item: VisibleItem) => ({
  type: item.kind,
  ...(await bylineOf(context, item.shown)),
  closed: item.isWithdrawn || undefined,
  replaced_by: item.shown === item.current ? undefined : idsOf(context, item.current.id),
  parent: await parentsOf(context, item),
});

async function propertiesOf(context: Context, item: VisibleItem) {
  const { kind, shown, versions } = item;
  const { vault } = context.policy;
  const { author, date } = await bylineOf(context, versions[0]);
  const version = await Promise.all(
    versions.map(async (each) => ({ ...idsOf(context, each.id), ...(await bylineOf(context, each)) })),
  );
  return {
    hubID: hubMixId(vault),
    posterID: userMixId(vault, (await context.directory.currentUser(versions[0].by)).id),
    creator: author,
    created: date,
    dc_type: DUBLIN_CORE_TYPES[kind],
    logical_type: kind === 'category' ? 'category' : shown.url === undefined ? 'thing' : 'pointer',
    mime_type: 'text/plain',
    format: await formatsOf(context, item),
    version,
  };
}

/** Through `tran` itself, which knows how much of an IOU each user may see. */
async function amountsOf(context: Context, { kind, shown: { audience } }: VisibleItem) {
  if (kind !== 'iou' || !('entry' in audience) || audience.entry.kind !== 'iou') return undefined;
  const { rtran = [] } = await tran.present(await tran.run(context, { iou: audience.entry.number }), context);
  return rtran.map(({ amt, cur, from, to, grp, when, rpt, rptunit, til, state, partial }) => ({
    amt,
    cur,
    from,
    to,
    grp,
    when,
    rptunit,
    til,
    state,
    partial,
    rpt: rpt?.toString(),
  }))[0];
}

async function coreOf(context: Context, item: VisibleItem, hilights: readonly Hilight[], flags: Flags) {
  const { title, text, url, price } = item.shown;
  const run = runsOf(bodyOf(item.shown), hilights, flags);
  const iou = await amountsOf(context, item);
  return { title, text, url, price: price?.amount, currency: price?.currency, iou, marked: run && { run } };
}

export type View = Awaited<ReturnType<typeof viewOf>>;

/** All that the flags ask for of one version, cut down to what the invoker may see. Every format is made from this. */
export async function viewOf(context: Context, item: VisibleItem, flags: Flags) {
  const hilights = await hilightsOf(context, item, flags);
  return {
    ...idsOf(context, item.shown.id),
    metadata: flags.minimal_metadata ? await metadataOf(context, item) : undefined,
    properties: flags.maximal_metadata ? await propertiesOf(context, item) : undefined,
    core: flags.core_data ? await coreOf(context, item, hilights, flags) : undefined,
    ratings: flags.rating_statistics ? await ratingsView(context, item) : undefined,
    keyword: keywordList(item).slice(0, flags.keywords),
    category: flags.categories ? (await categoryList(context, item)).slice(0, flags.categories) : [],
    ...listsOf(item, hilights, flags),
  };
}
