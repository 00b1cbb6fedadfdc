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

export function start([phrase, at]: [Phrase, number], reject: Rejection): Stories | Rejection {
  return mayFollow(undefined, 'none', phrase)
    ? [{ earlier: [], phrase, gap: 'none', at, begun: phrase.kind !== 'filler', saysYou: hasYou(phrase) }]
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
  if (phrase.kind !== 'filler') return [{ earlier, phrase, gap, at, begun: true, saysYou }];
  // However a run of fillers is cut up, it is one filler.
  const said = earlier.filter((link) => link.phrase.kind !== 'filler');
  return [
    ...earlier.filter((link) => !said.includes(link)),
    ...(said.length > 0 ? [{ earlier: said, phrase, gap, at, begun: true, saysYou }] : []),
  ];
}

/** Each story's phrases in turn. There may be millions, so they are made only as they are asked for. */
export function* tellings(stories: Stories): Generator<Placed[]> {
  const path: Link[] = [];
  const untried: Link[][] = [[...new Set(linksIn(stories))]];
  while (untried.length > 0) {
    const link = untried.at(-1)?.shift();
    if (link) {
      path.push(link);
      untried.push([...link.earlier]);
      if (link.earlier.length === 0) yield path.map(({ phrase, gap, at }) => ({ ...phrase, gap, at })).reverse();
    } else {
      path.pop();
      untried.pop();
    }
  }
}

/** Rules out neighbours that English does not have, each of which would double the readings of all that follows. */
function mayFollow(earlier: Link | undefined, gap: Gap, phrase: Phrase): boolean {
  const previous = earlier?.phrase;
  const adjoins = gap === 'none' && previous !== undefined;
  switch (phrase.kind) {
    case 'amount':
      return !(adjoins && previous.kind === 'amount' && !phrase.intro);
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
          (previous.kind === 'party' && ['listed', 'addressed', 'except'].includes(previous.role)))
      );
    case 'party':
      if (phrase.role === 'addressed') return !earlier?.begun || (earlier.saysYou && gap !== 'and');
      return phrase.role !== 'listed' || gap === 'stop' || !endsInNames(previous);
    case 'reason':
      return !(adjoins && previous.kind === 'each' && !phrase.intro);
    case 'portion':
    case 'ratio':
      return earlier?.begun === true;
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
