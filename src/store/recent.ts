import type { Entry } from '../ledger/entry.ts';
import { type Connection, inPairs } from './connection.ts';
import { decodeEntry } from './entry-codec.ts';
import { keys, type Scope } from './keys.ts';
import { defineScript } from './script.ts';
import { numberIn } from './timeline.ts';

/** Gives the members and entries of the latest IOUs of several timelines, in one trip. */
const latest = defineScript<string[]>(`
local most, found, seen = tonumber(ARGV[1]), {}, {}
for i = 2, #KEYS - 1 do
  local page = redis.call('ZREVRANGE', KEYS[i], 0, most - 1, 'WITHSCORES')
  for j = 1, #page, 2 do
    local member = page[j]
    if not seen[member] then found[#found + 1] = { member, tonumber(page[j + 1]) } end
    seen[member] = true
  end
end
if #KEYS > 3 then table.sort(found, function(a, b) return a[2] > b[2] or (a[2] == b[2] and a[1] > b[1]) end) end
local reply = {}
for i = 1, math.min(most, #found) do
  reply[2 * i - 1] = found[i][1]
  reply[2 * i] = redis.call('HGET', KEYS[1], found[i][1]:sub(2))
end
return reply
`);

/** Returns the committed live IOUs with the latest dates in these groups or accounts. No commit depends on them. */
export async function readLatest(redis: Connection, scopes: readonly Scope[], most: number): Promise<Entry[]> {
  if (scopes.length === 0) return [];
  const reply = await latest(redis, [keys.entries, ...scopes.map(keys.timeline)], [String(most)]);
  return inPairs(reply).map(([member, json]) => decodeEntry(numberIn(member), json));
}
