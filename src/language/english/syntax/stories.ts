import type { Rejection } from './build.ts';
import type { Gap, Phrase, Placed } from './tree.ts';

/** A story's last phrase, and every way of reading the words before it. */
interface Link {
  readonly earlier: readonly Link[];
  readonly phrase: Phrase;
  readonly gap: Gap;
  readonly at: number;
  /** Whether anything but greetings and the like has been said. */
  readonly begun: boolean;
  /** Whether a verb has had a "you", whom a name at the end may point out. */
  readonly saysYou: boolean;
}

/** All the stories that end at one token. The parser adds to it until it moves on to the next. */
export type Stories = readonly (Link | Stories)[];

const linksIn = (stories: Stories): Link[] => stories.flatMap((each) => ('phrase' in each ? each : linksIn(each)));

const hasYou = (phrase: Phrase): boolean =>
  phrase.kind === 'act' &&
  [phrase.subject, phrase.object].some((people) => people?.some((who) => who.kind === 'pronoun' && who.word === 'you'));

const isPreamble = ({ kind }: Phrase): boolean => kind === 'filler' || kind === 'cue';

export function start([phrase, at]: [Phrase, number], reject: Rejection): Stories | Rejection {
  return mayFollow(undefined, 'none', phrase)
    ? [{ earlier: [], phrase, gap: 'none', at, begun: !isPreamble(phrase), saysYou: hasYou(phrase) }]
    : reject;
}

export function extend(
  stories: Stories,
  gap: Gap,
  [phrase, at]: [Phrase, number],
  reject: Rejection,
): Stories | Rejection {
  const earlier = [...new Set(linksIn(stories))].filter((link) => mayFollow(link, gap, phrase));
  if (earlier.length === 0) return reject;
  const saysYou = hasYou(phrase) || earlier.some((link) => link.saysYou);
  const begun = !isPreamble(phrase) || earlier.some((link) => link.begun);
  if (phrase.kind !== 'filler') return [{ earlier, phrase, gap, at, begun, saysYou }];
  // However a run of fillers is cut up, it is one filler.
  const said = earlier.filter((link) => link.phrase.kind !== 'filler');
  return [
    ...earlier.filter((link) => !said.includes(link)),
    ...(said.length > 0 ? [{ earlier: said, phrase, gap, at, begun, saysYou }] : []),
  ];
}

const placed = ({ phrase, gap, at }: Link): Placed | Placed[] =>
  phrase.kind === 'portions' ? phrase.portions.map((portion) => ({ ...portion, gap, at })) : { ...phrase, gap, at };

/** The end of a story, read backwards as far as `link`. */
interface Ending {
  readonly link: Link;
  readonly later: Ending | undefined;
  /** That of the phrases after `link`. */
  readonly cost: number;
  /** The least that any whole story with this end can cost. */
  readonly bound: number;
}

/**
 * Yields each story's phrases with their cost, the cheapest first. There may be millions, so they are made only as they
 * are asked for.
 */
export function* cheapestFirst(
  stories: Stories,
  costOf: (phrase: Phrase) => number,
  onStep: () => void,
): Generator<{ phrases: Placed[]; cost: number }> {
  const known = new Map<Link, { own: number; least: number }>();
  function costsOf(link: Link): { own: number; least: number } {
    let costs = known.get(link);
    if (!costs) {
      const own = costOf(link.phrase);
      costs = {
        own,
        least: own + (link.earlier.length > 0 ? Math.min(...link.earlier.map((each) => costsOf(each).least)) : 0),
      };
      known.set(link, costs);
    }
    return costs;
  }
  // The cheapest is kept last. Among equals that is the newest, so a story is finished before another is begun.
  const untried: Ending[] = [];
  function add(links: readonly Link[], later: Ending | undefined, cost: number): void {
    for (const link of links.toReversed()) {
      const bound = cost + costsOf(link).least;
      untried.splice(untried.findLastIndex((each) => each.bound >= bound) + 1, 0, { link, later, cost, bound });
      onStep();
    }
  }
  add([...new Set(linksIn(stories))], undefined, 0);
  for (let next = untried.pop(); next; next = untried.pop()) {
    add(next.link.earlier, next, next.cost + costsOf(next.link).own);
    if (next.link.earlier.length > 0) continue;
    const links: Link[] = [];
    for (let part: Ending | undefined = next; part; part = part.later) links.push(part.link);
    yield { phrases: links.flatMap(placed), cost: next.bound };
  }
}

/** Rules out neighbours that English does not have, each of which would double the readings of all that follows. */
function mayFollow(earlier: Link | undefined, gap: Gap, phrase: Phrase): boolean {
  const previous = earlier?.phrase;
  const adjoins = gap === 'none' && previous !== undefined;
  switch (phrase.kind) {
    case 'amount':
      return !(adjoins && ['amount', 'portions', 'currency'].includes(previous.kind) && !phrase.intro);
    case 'portions':
      return !(adjoins && previous.kind === 'portions');
    case 'portion':
      // "I paid bob 20" gives no share of Bob's.
      return !(
        adjoins &&
        previous.kind === 'act' &&
        !previous.object &&
        previous.verb !== 'split' &&
        previous.verb !== 'cost'
      );
    case 'act':
      if (
        adjoins &&
        previous.kind === 'act' &&
        !previous.object &&
        !phrase.subject &&
        previous.verb !== 'cost' &&
        phrase.verb !== 'split'
      )
        return false;
      // Names straight before a verb are its subject.
      return !(
        adjoins &&
        !phrase.subject &&
        (previous.kind === 'each' ||
          (previous.kind === 'party' && ['listed', 'addressed', 'except', 'include', 'denied'].includes(previous.role)))
      );
    case 'party':
      if (phrase.role === 'addressed')
        return (
          !earlier?.begun || (earlier.saysYou && gap !== 'and') || previous?.kind === 'aim' || previous?.kind === 'cue'
        );
      if (adjoins && previous.kind === 'copy' && phrase.people.some((who) => 'count' in who)) return false;
      if (phrase.role === 'include') return !(adjoins || gap === 'and') || !endsInNames(previous);
      return phrase.role !== 'listed' || gap === 'stop' || !endsInNames(previous);
    case 'reason':
      return !(adjoins && previous.kind === 'each' && !phrase.intro);
    case 'currency':
      return !(adjoins && ['amount', 'portion', 'extra', 'denial'].includes(previous.kind));
    case 'start':
      // Alone, "next month" says when a rise begins. Anywhere else it is a plan.
      return !phrase.isBare || earlier?.earlier.some(({ phrase: each }) => each.kind === 'cue' && each.onward) === true;
    case 'cue':
      return !(phrase.opens && adjoins && earlier?.begun);
    case 'filler':
      return !(phrase.opens && earlier?.begun && (adjoins || phrase.opens === 'only'));
    default:
      return true;
  }
}

/** Names that follow these are more of the same list. Those that follow "the three of us" say which three. */
function endsInNames(phrase: Phrase | undefined): boolean {
  if (phrase?.kind === 'party') return !phrase.people.some(({ kind }) => kind === 'we');
  return phrase?.kind === 'act' && phrase.object !== undefined;
}
