import type { Direction, PostingList } from '../store/board/posting-list.ts';

/**
 * A sorted list that can be skipped through: it gives its first place at or past the one given, or strictly past it.
 * Each call asks for a place no earlier than the last did.
 */
export type Seek = (from: string, strictly: boolean) => Promise<string | undefined>;

/** The first read is small, since most lists are left after a page. */
const [FIRST_PAGES, MOST_PAGES] = [2, 16];

/** Makes and combines lists that all run one way. */
export class Lists {
  /** Before every place. */
  readonly start: string;

  constructor(readonly direction: Direction) {
    this.start = direction === 'forward' ? '' : '\ud7ff\ud7ff';
  }

  precedes(a: string, b: string): boolean {
    return this.direction === 'forward' ? a < b : a > b;
  }

  /** The places under one heading of a shelf. */
  under(shelf: PostingList, heading: string): Seek {
    const prefix = `${heading} `;
    let [lines, next, isEnd, pages] = [[] as string[], 0, false, FIRST_PAGES];
    return async (from, strictly) => {
      const wanted = prefix + from;
      for (;;) {
        while (next < lines.length && this.#isPassed(lines[next] as string, wanted, strictly)) next++;
        const line = lines[next];
        if (line !== undefined || isEnd) return line?.startsWith(prefix) ? line.slice(prefix.length) : undefined;
        ({ lines, isEnd } = await shelf.read(wanted, this.direction, pages));
        [next, pages] = [0, Math.min(MOST_PAGES, 2 * pages)];
      }
    };
  }

  /** The same list, with something before each place. */
  prefixed(list: Seek, prefix: string): Seek {
    return async (from, strictly) => {
      const isWithin = from.startsWith(prefix);
      if (!isWithin && this.precedes(prefix, from)) return undefined;
      const place = await (isWithin ? list(from.slice(prefix.length), strictly) : list(this.start, false));
      return place === undefined ? place : prefix + place;
    };
  }

  inAny(lists: readonly Seek[]): Seek {
    if (lists.length === 1) return lists[0] as Seek;
    return async (from, strictly) => {
      let first: string | undefined;
      for (const place of await Promise.all(lists.map((list) => list(from, strictly))))
        if (place !== undefined && (first === undefined || this.precedes(place, first))) first = place;
      return first;
    };
  }

  /** Each list in turn skips to where the last one stopped, so the work goes with the shortest. */
  inAll(lists: readonly Seek[]): Seek {
    return async (from, strictly) => {
      let place = await lists[0]?.(from, strictly);
      for (let agreed = 1, turn = 1; place !== undefined && agreed < lists.length; turn++) {
        const found: string | undefined = await lists[turn % lists.length]?.(place, false);
        [agreed, place] = [found === place ? agreed + 1 : 1, found];
      }
      return place;
    };
  }

  /** Up to so many places, strictly past one. */
  async take(list: Seek, after: string, most: number): Promise<string[]> {
    const places: string[] = [];
    while (places.length < most) {
      const place = await list(places.at(-1) ?? after, true);
      if (place === undefined) break;
      places.push(place);
    }
    return places;
  }

  #isPassed(place: string, from: string, strictly: boolean): boolean {
    return place === from ? strictly : this.precedes(place, from);
  }
}
