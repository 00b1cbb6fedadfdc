import type { Span } from '../../../store/board/records.ts';
import type { Flags } from './flags.ts';
import { annotationsIn, bestFirst, type Hilight, linksIn, type Target } from './hilights.ts';
import type { Byline } from './names.ts';

/** A stretch of text that is marked alike throughout, or an annotation between two. Runs never overlap. */
export type Run = {
  readonly text?: string;
  readonly hilighted?: true;
  readonly link?: readonly Target[];
  readonly annotation?: Byline & { readonly note: string };
};

const covers = ({ start, end }: Span, position: number): boolean => start <= position && position < end;

/** Says where at least half as many people have highlighted as at the most highlighted place. */
function consensusOf(hilights: readonly Hilight[]): (position: number) => boolean {
  const peopleAt = (position: number): number =>
    new Set(hilights.filter((each) => covers(each, position)).map(({ user }) => user)).size;
  const most = Math.max(1, ...hilights.map(({ start }) => peopleAt(start)));
  return (position) => 2 * peopleAt(position) >= most;
}

/** The text cut at the edges of the marks that the flags ask for. Nothing, if there are none. */
export function runsOf(body: string, hilights: readonly Hilight[], flags: Flags): Run[] | undefined {
  const links = linksIn(hilights);
  const linked = new Set([
    ...bestFirst(links).slice(0, Math.max(flags.top_links, flags.all_links)),
    ...links.slice(0, flags.recent_links),
  ]);
  const latest = hilights.slice(0, flags.latest_hilights);
  const weighed = flags.intelligent_hilight ? hilights : [];
  const notes = annotationsIn(hilights).slice(0, flags.embed_annotations).reverse();
  const edges = [
    ...[...linked, ...latest, ...weighed].flatMap(({ start, end }) => [start, end]),
    ...notes.flatMap(({ note }) => note?.position ?? []),
  ];
  if (edges.length === 0) return undefined;

  const isAgreed = consensusOf(weighed);
  const cuts = [...new Set([0, ...edges, body.length])].sort((a, b) => a - b);
  const runs: Run[] = [];
  let lastMarking: string | undefined;
  for (const [index, start] of cuts.entries()) {
    for (const { note, byline } of notes) {
      if (note?.position !== start) continue;
      runs.push({ annotation: { note: note.text, ...byline } });
      lastMarking = undefined;
    }
    if (start === body.length) break;
    const hilighted = isAgreed(start) || latest.some((each) => covers(each, start)) || undefined;
    const targets = [...linked].flatMap((each) => (each.target && covers(each, start) ? [each.target] : []));
    const distinct = new Map(targets.map((target) => [target.url ?? target.ItemID, target]));
    const marking = JSON.stringify([hilighted, ...distinct.keys()]);
    const before = marking === lastMarking ? runs.pop()?.text : '';
    runs.push({ text: before + body.slice(start, cuts[index + 1]), hilighted, link: [...distinct.values()] });
    lastMarking = marking;
  }
  return runs;
}
