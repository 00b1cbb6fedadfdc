import type { Connection, RedisCommand } from './connection.ts';
import { FORMAT, keys } from './keys.ts';
import { defineScript } from './script.ts';

/** Something that a write relied on: this read of one value, such as an HGET or a ZCARD, still gives the same. */
export interface Guard {
  readonly read: RedisCommand;
  readonly expected: string | undefined;
}

/** Writes that are all to be made if every guard holds, and otherwise none. */
export interface Plan {
  readonly guards: readonly Guard[];
  readonly writes: readonly RedisCommand[];
}

/** A script is given longer to answer at this rate, which is well under Redis's. */
const WRITES_PER_MS = 20;

/** Redis cannot roll back, so everything that could go wrong with a plan is ruled out before its first write. */
const run = defineScript<(number | string)[]>(`
local TYPES = {
  SET = 'string', DEL = 'string', HSET = 'hash', HDEL = 'hash', HINCRBY = 'hash',
  ZADD = 'zset', ZREM = 'zset', LPUSH = 'list', LTRIM = 'list', XADD = 'stream', ABSORB = 'zset',
}

-- Makes one sorted set of two, in time that goes with the smaller.
local function absorb(key, staged)
  local large, small = key, staged
  if redis.call('ZCARD', staged) > redis.call('ZCARD', key) then large, small = staged, key end
  for start = 0, redis.call('ZCARD', small) - 1, 1000 do
    local page = redis.call('ZRANGE', small, start, start + 999, 'WITHSCORES')
    for i = 1, #page, 2 do page[i], page[i + 1] = page[i + 1], page[i] end
    redis.call('ZADD', large, unpack(page))
  end
  redis.call('UNLINK', small)
  if large == staged then redis.call('RENAME', staged, key); redis.call('PERSIST', key) end
end

local format = redis.call('GET', KEYS[1])
if format and format ~= ARGV[1] then
  return redis.error_reply('FORMAT the ledger is now in format ' .. format .. ', and this process writes ' .. ARGV[1])
end

local types = {}
local function carry_out(guards, writes)
  for _, guard in ipairs(guards) do
    local actual = redis.call(guard[2], KEYS[guard[3]], unpack(guard, 4))
    if (actual and tostring(actual)) ~= guard[1] then return 0 end
  end

  for _, write in ipairs(writes) do
    local key = write[2]
    types[key] = types[key] or redis.call('TYPE', KEYS[key]).ok
    if types[key] ~= 'none' and types[key] ~= TYPES[write[1]] then
      return 'DAMAGED ' .. KEYS[key] .. ' has the wrong type'
    end
    if write[1] == 'HINCRBY' then
      local count = redis.call('HGET', KEYS[key], write[3])
      if count and count ~= '0' and (#count > 18 or not count:find('^%-?[1-9]%d*$')) then
        return 'DAMAGED ' .. KEYS[key] .. ' holds a total that cannot be added to'
      end
    end
  end

  if not format and #writes > 0 then format = redis.call('SET', KEYS[1], ARGV[1]) end
  for _, write in ipairs(writes) do
    if write[1] == 'ABSORB' then absorb(KEYS[write[2]], write[3]) else redis.call(write[1], KEYS[write[2]], unpack(write, 3)) end
  end
  return 1
end

local outcomes = {}
for i, plan in ipairs(cjson.decode(ARGV[2])) do outcomes[i] = carry_out(plan[1], plan[2]) end
return outcomes
`);

/** Carries out each plan in turn. Says of each whether it was, or else what is wrong with a key that it writes. */
export async function commitEach(redis: Connection, plans: readonly Plan[], takesMs = 0): Promise<(boolean | Error)[]> {
  const positions = new Map<string, number>([[keys.format, 1]]);
  const positionOf = (key: string): number => positions.get(key) ?? positions.set(key, positions.size + 1).size;
  function numbered(command: RedisCommand): (string | number | false)[] {
    const copy: (string | number | false)[] = command.slice();
    copy[1] = positionOf(command[1] as string);
    return copy;
  }
  const encoded = plans.map(({ guards, writes }) => [
    guards.map(({ read, expected }) => [expected ?? false, ...numbered(read)]),
    writes.map(numbered),
  ]);
  const writing = plans.reduce((count, { writes }) => count + writes.length, 0) / WRITES_PER_MS;
  const outcomes = await run(redis, [...positions.keys()], [FORMAT, JSON.stringify(encoded)], takesMs + writing);
  return outcomes.map((outcome) => (typeof outcome === 'string' ? new Error(outcome) : outcome === 1));
}

/** One plan by itself. */
export async function commit(
  redis: Connection,
  guards: readonly Guard[],
  writes: readonly RedisCommand[],
  takesMs = 0,
): Promise<boolean> {
  const [outcome] = await commitEach(redis, [{ guards, writes }], takesMs);
  if (outcome instanceof Error) throw outcome;
  return outcome as boolean;
}
