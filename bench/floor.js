// The least that a durable write over HTTP can cost: a bare route that makes one Redis call of six writes.
import Fastify from 'fastify';
import { createClient } from 'redis';

const redis = await createClient({
  url: process.env.REDIS_URL,
  RESP: 2,
  commandOptions: { timeout: undefined },
}).connect();
const script = await redis.scriptLoad(`
local number = redis.call('INCR', 'floor:counter')
redis.call('HSET', 'floor:entries', number, ARGV[1])
redis.call('ZADD', 'floor:timeline', number, number)
redis.call('HINCRBY', 'floor:sheet', 'total', 1)
redis.call('SET', 'floor:idem:' .. number, number, 'EX', 600)
redis.call('XADD', 'floor:outbox', '*', 'number', number)
return number
`);
const server = Fastify();
server.addContentTypeParser('*', { parseAs: 'string' }, (_, body, done) => done(null, body));
server.post('/api', async ({ body }) => ({
  status: 200,
  iou: await redis.sendCommand(['EVALSHA', script, '0', body]),
}));
console.log(`Listening at "${await server.listen({ host: '127.0.0.1', port: 0 })}"`);
