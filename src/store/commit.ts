import type { Connection, RedisCommand } from './connection.ts';
import { FORMAT, keys } from './keys.ts';
import { defineScript } from './script.ts';

/** Something that a write relied on: this read of one value, such as an HGET or a ZCARD, still gives the same. */
export interface Guard {
  readonly read: RedisCommand;
  readonly expected: string | undefined;
}

/** Redis cannot roll back, so everything that could go wrong is ruled out before the first write. */
const run = defineScript<number>(`
local guards, writes = cjson.decode(ARGV[2]), cjson.decode(ARGV[3])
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

for _, guard in ipairs(guards) do
  local actual = redis.call(guard[2], KEYS[guard[3]], unpack(guard, 4))
  if (actual and tostring(actual)) ~= guard[1] then return 0 end
end

local found = {}
for _, write in ipairs(writes) do
  local key = KEYS[write[2]]
  found[key] = found[key] or redis.call('TYPE', key).ok
  if found[key] ~= 'none' and found[key] ~= TYPES[write[1]] then
    return redis.error_reply('DAMAGED ' .. key .. ' has the wrong type')
  end
  if write[1] == 'HINCRBY' then
    local count = redis.call('HGET', key, write[3])
    if count and count ~= '0' and (#count > 18 or not count:find('^%-?[1-9]%d*$')) then
      return redis.error_reply('DAMAGED ' .. key .. ' holds a total that cannot be added to')
    end
  end
end

if not format and #writes > 0 then redis.call('SET', KEYS[1], ARGV[1]) end
for _, write in ipairs(writes) do
  if write[1] == 'ABSORB' then absorb(KEYS[write[2]], write[3]) else redis.call(write[1], KEYS[write[2]], unpack(write, 3)) end
end
return 1
`);

/** Makes all of the writes if every guard holds, and otherwise none. Says which. */
export async function commit(
  redis: Connection,
  guards: readonly Guard[],
  writes: readonly RedisCommand[],
  takesMs = 0,
): Promise<boolean> {
  const positions = new Map<string, number>([[keys.format, 1]]);
  function positionOf(key: string): number {
    if (!positions.has(key)) positions.set(key, positions.size + 1);
    return positions.get(key) as number;
  }
  const numbered = ([name, key, ...rest]: RedisCommand) => [name, positionOf(key as string), ...rest];
  const plan = [
    JSON.stringify(guards.map(({ read, expected }) => [expected ?? false, ...numbered(read)])),
    JSON.stringify(writes.map(numbered)),
  ];
  return (await run(redis, [...positions.keys()], [FORMAT, ...plan], takesMs)) === 1;
}
