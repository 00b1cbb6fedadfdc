import type { Connection, RedisCommand } from '../connection.ts';
import { defineScript } from '../script.ts';
import { inChunks } from '../staging.ts';

// A shelf is a sorted set of lines of text. Redis spends some 90 bytes on each member of a large set, so a member is a
// page of neighbouring lines: the first in full, and each other as how much it shares with the last, and the rest.
// Lines have no control characters, and none from U+D800 on, where JavaScript and Redis would sort them differently.

export type Direction = 'forward' | 'backward';

type Runs = [page: string, count: number][];

const MAX_PAGE_LINES = 128;
const SEPARATOR = '\x01';
/** A line with this after it sorts behind the page that it begins, and before any other line that follows it. */
const PAST_PAGE = '\x02';
const SPACE = 32;
const MAX_SHARED = 94;

function pack(lines: readonly string[]): string {
  const packed = lines.map((line, index) => {
    const last = lines[index - 1];
    if (last === undefined) return line;
    let shared = 0;
    while (shared < MAX_SHARED && shared < line.length && line[shared] === last[shared]) shared++;
    return String.fromCharCode(SPACE + shared) + line.slice(shared);
  });
  return packed.join(SEPARATOR);
}

function unpack(page: string): string[] {
  let last = '';
  return page.split(SEPARATOR).map((packed, index) => {
    last = index === 0 ? packed : last.slice(0, packed.charCodeAt(0) - SPACE) + packed.slice(1);
    return last;
  });
}

const pagesOnwardFrom = defineScript<string[]>(`
local own = redis.call('ZREVRANGEBYLEX', KEYS[1], ARGV[1], '-', 'LIMIT', 0, 1)[1]
return redis.call('ZRANGEBYLEX', KEYS[1], own and '[' .. own or '-', '+', 'LIMIT', 0, ARGV[2])
`);

/** For lines in order: each page that some belong on, and how many of them do. Before the first page, that is ''. */
const pagesFor = defineScript<Runs>(`
local runs = {}
for _, bound in ipairs(ARGV) do
  local page = redis.call('ZREVRANGEBYLEX', KEYS[1], bound, '-', 'LIMIT', 0, 1)[1] or ''
  if #runs == 0 or runs[#runs][1] ~= page then runs[#runs + 1] = { page, 0 } end
  runs[#runs][2] = runs[#runs][2] + 1
end
return runs
`);

const boundOf = (line: string): string => `[${line}${PAST_PAGE}`;

export class PostingList {
  constructor(
    readonly redis: Connection,
    readonly key: string,
  ) {}

  /** The lines of so many pages, beginning with the one where `line` belongs, and whether there are no more. */
  async read(line: string, direction: Direction, pages: number): Promise<{ lines: string[]; isEnd: boolean }> {
    const [bound, count] = [boundOf(line), String(pages)];
    const found = await (direction === 'forward'
      ? pagesOnwardFrom(this.redis, [this.key], [bound, count])
      : this.redis.send<string[]>(['ZREVRANGEBYLEX', this.key, bound, '-', 'LIMIT', '0', count]));
    const lines = found.flatMap((page) => (direction === 'forward' ? unpack(page) : unpack(page).reverse()));
    return { lines, isEnd: found.length < pages };
  }

  /** What would make each line present or absent. The caller sees to it that nothing else writes meanwhile. */
  async writesFor(changes: ReadonlyMap<string, boolean>): Promise<RedisCommand[]> {
    const changed = [...changes.keys()].sort();
    const writes: RedisCommand[] = [];
    const runs: Runs = [];
    for (const chunk of inChunks(changed)) {
      for (const [page, count] of await pagesFor(this.redis, [this.key], chunk.map(boundOf))) {
        const last = runs.at(-1);
        if (last?.[0] === page) last[1] += count;
        else runs.push([page, count]);
      }
    }
    let done = 0;
    for (const [page, count] of runs) {
      const lines = [...new Set([...(page === '' ? [] : unpack(page)), ...changed.slice(done, done + count)])]
        .filter((line) => changes.get(line) ?? true)
        .sort();
      done += count;
      const size = Math.ceil(lines.length / Math.ceil(lines.length / MAX_PAGE_LINES));
      const pages = [...inChunks(lines, size)].map(pack);
      if (pages[0] === page && pages.length === 1) continue;
      if (page !== '') writes.push(['ZREM', this.key, page]);
      for (const each of pages) writes.push(['ZADD', this.key, '0', each]);
    }
    return writes;
  }
}
