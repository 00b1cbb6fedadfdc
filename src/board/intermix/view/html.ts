import { type Content, element, emptyElement, type Markup } from '../../../xml/write.ts';
import type { VisibleItem } from '../../visibility.ts';
import type { Target } from './hilights.ts';
import type { View } from './item.ts';
import type { Byline } from './names.ts';
import type { Figures, RatingsView } from './ratings.ts';
import type { Run } from './runs.ts';

// Fragments for a client to put in its own page. They are well formed as XML too.

const lines = (text = ''): Content =>
  text.split(/\r?\n/).map((line, index) => [index > 0 && emptyElement('br', {}), line]);

const signature = ({ author, date }: Byline): string => `${author}, ${date}`;

function summary({ ratedby, Aavg, Iavg, controversy, value }: Figures): string {
  const figures = Object.entries({ approval: Aavg, interest: Iavg, controversy, value });
  const known = figures.flatMap(([name, figure]) => (figure === undefined ? [] : `${name} ${figure}`));
  return ratedby === 0 ? 'not rated' : [`rated by ${ratedby}`, ...known].join(', ');
}

function section(name: string, heading: string, rows: readonly Content[], id?: string): Content {
  const items = rows.map((row) => element('li', {}, row));
  return (
    items.length > 0 && element('section', { class: name, id }, element('h2', {}, heading), element('ul', {}, items))
  );
}

/** A link to an item has no stateID, since whoever was shown the page could then act as its reader. */
function anchor(base: string, { url, MixID, ratings }: Target, content: Content): Markup {
  const href = url ?? `${base}/GetItem?MixID=${MixID}&format=display_html`;
  const title = ratings && summary(ratings);
  return element('a', { href, rel: 'nofollow noreferrer ugc', 'data-mixid': MixID, title }, content);
}

const linkRow = (base: string, target: Target): Content => [
  anchor(base, target, target.url ?? target.name),
  target.ratings && ` (${summary(target.ratings)})`,
];

/** Text with several links leads to a list of them. */
function marked(runs: readonly Run[], base: string, id: string): { body: Content; choices: Content } {
  const choices: Content[] = [];
  const body = runs.map(({ text, hilighted, link = [], annotation }, index) => {
    if (annotation)
      return element('small', { class: 'annotation', title: signature(annotation) }, `{${annotation.note}}`);
    const content = hilighted ? element('mark', {}, lines(text)) : lines(text);
    if (link.length < 2) return link[0] ? anchor(base, link[0], content) : content;
    const listId = `links-${id}-${index}`;
    const rows = link.map((target) => linkRow(base, target));
    choices.push(section('link-choices', `Links from "${text}"`, rows, listId));
    return element('a', { href: `#${listId}` }, content);
  });
  return { body, choices };
}

function coreHtml({ core, ItemID }: View, base: string): Content {
  if (!core) return undefined;
  const { title, text, url, price, currency, iou } = core;
  const { body, choices } = marked(core.marked?.run ?? [{ text: text || title }], base, ItemID);
  const part = iou?.partial ? ' (the part that you may see)' : '';
  return [
    title !== '' && element('h1', {}, text === '' ? body : title),
    text !== '' && element('p', { class: 'text' }, body),
    iou && element('p', { class: 'iou' }, `${iou.amt} ${iou.cur} from ${iou.from} to ${iou.to}${part}, ${iou.state}`),
    price !== undefined && element('p', { class: 'price' }, `${price} ${currency}`),
    url !== undefined && element('p', { class: 'url' }, anchor(base, { url }, url)),
    choices,
  ];
}

function ratingRows({ category, ...own }: RatingsView): string[] {
  const figures: [string, Figures | undefined][] = [
    ...Object.entries(own),
    ...category.flatMap(({ name, members, contents }): [string, Figures | undefined][] => [
      [`members of ${name}`, members],
      [`everything in ${name}`, contents],
    ]),
  ];
  return figures.flatMap(([name, each]) => (each ? `${name}: ${summary(each)}` : []));
}

function propertyRows({ version, ...properties }: NonNullable<View['properties']>): string[] {
  return [
    ...Object.entries(properties).map(([name, value]) => `${name}: ${[value].flat().join(', ')}`),
    ...version.map((each) => `version ${each.ItemID}: ${signature(each)}`),
  ];
}

function metadataHtml({ metadata }: View, base: string): Content {
  if (!metadata) return undefined;
  const { type, closed, replaced_by: successor, parent } = metadata;
  return element(
    'p',
    { class: 'metadata' },
    `${closed ? 'closed ' : ''}${type} by ${signature(metadata)}`,
    parent.map((each) => [', under ', anchor(base, each, `#${each.ItemID}`)]),
    successor && [', replaced by ', anchor(base, successor, `#${successor.ItemID}`)],
  );
}

export function displayHtml(view: View, base: string): string {
  const counted = ({ name, count }: { name: string; count: number }): string => `${name} (${count})`;
  const quoting = (row: Byline & { text: string }, said?: Content): Content => [
    element('q', {}, row.text),
    said !== undefined && [' ', said],
    ` (${signature(row)})`,
  ];
  return element(
    'article',
    { class: 'intermix-item', 'data-mixid': view.MixID },
    coreHtml(view, base),
    metadataHtml(view, base),
    view.ratings && section('ratings', 'Ratings', ratingRows(view.ratings)),
    section('keywords', 'Keywords', view.keyword.map(counted)),
    section('categories', 'Categories', view.category.map(counted)),
    section(
      'annotations',
      'Annotations',
      view.annotation.map((row) => quoting(row, row.note)),
    ),
    section(
      'hilights',
      'Hilights',
      view.hilight.map((row) => quoting(row)),
    ),
    section(
      'links',
      'Links',
      view.link.map((row) => quoting(row, linkRow(base, row))),
    ),
    view.properties && section('properties', 'Properties', propertyRows(view.properties)),
  ).source;
}

export function updateHtml({ kind, shown }: VisibleItem, base: string, stateID: string): string {
  const labelled = (label: string, control: Markup): Markup =>
    element('p', {}, element('label', {}, `${label} `, control));
  const box = (label: string, name: string, value = ''): Markup =>
    labelled(label, emptyElement('input', { name, value }));
  return element(
    'form',
    { class: 'intermix-update', method: 'post', action: `${base}/UpdateItem`, 'accept-charset': 'UTF-8' },
    emptyElement('input', { type: 'hidden', name: 'stateID', value: stateID }),
    emptyElement('input', { type: 'hidden', name: 'ItemID', value: shown.id }),
    kind !== 'category' && box('Title', 'title', shown.title),
    labelled('Text', element('textarea', { name: 'text' }, shown.text)),
    box('Web address', 'url', shown.url),
    kind === 'proposal' && [
      box('Price', 'price', shown.price?.amount),
      box('Currency', 'currency', shown.price?.currency),
    ],
    element('button', { type: 'submit' }, 'Update'),
  ).source;
}
