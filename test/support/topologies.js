import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createClient } from 'redis';
import { expect, inject, onTestFinished } from 'vitest';
import { freePort, scratchFolder, start } from './product.js';

// Real Redis servers on loopback, as an operator would arrange them. Each asks for a password.

const HOST = '127.0.0.1';
const PASSWORD = 'p@ss,word';
const SLOTS = 16_384;
const template = createClient({ RESP: 2 });

/** A private CA, and a certificate from it for this machine. */
export function issueCertificate() {
  const folder = scratchFolder();
  function issue(name, ...more) {
    const key = ['-newkey', 'ec', '-pkeyopt', 'ec_paramgen_curve:P-256', '-nodes', '-keyout', `${name}.key`];
    const args = ['req', '-x509', ...key, '-subj', `/CN=${name}`, '-out', `${name}.crt`, ...more];
    execFileSync('openssl', args, { cwd: folder, stdio: 'pipe' });
  }
  issue('ca');
  issue('node', '-CA', 'ca.crt', '-CAkey', 'ca.key', '-addext', `subjectAltName=IP:${HOST},DNS:localhost`);
  return { ca: join(folder, 'ca.crt'), cert: join(folder, 'node.crt'), key: join(folder, 'node.key') };
}

const listening = (port, tls) =>
  tls
    ? [
        ...['port 0', `tls-port ${port}`, 'tls-auth-clients no', 'tls-replication yes', 'tls-cluster yes'],
        ...[`tls-ca-cert-file "${tls.ca}"`, `tls-cert-file "${tls.cert}"`, `tls-key-file "${tls.key}"`],
      ]
    : [`port ${port}`];

async function startServer(lines, { tls, password = PASSWORD }, flags = []) {
  const [folder, port] = [scratchFolder(), await freePort()];
  const file = join(folder, 'redis.conf');
  const common = [`bind ${HOST}`, `dir "${folder}"`, `requirepass ${password}`, ...listening(port, tls)];
  writeFileSync(file, [...common, ...lines].join('\n'));
  const server = start(inject('redis').path, [file, ...flags], inject('redis').env);
  const url = `${tls ? 'rediss' : 'redis'}://:${encodeURIComponent(password)}@${HOST}:${port}`;
  const socket = { reconnectStrategy: 25, ...(tls && { ca: readFileSync(tls.ca) }) };
  const admin = template.duplicate({ url, socket }).on('error', () => {});
  onTestFinished(() => admin.destroy());
  await Promise.race([admin.connect(), server.ended.then(() => Promise.reject(new Error(server.stdout)))]);
  return Object.assign(server, { port, url, ask: (...command) => admin.sendCommand(command.map(String)) });
}

const PROMPT_REPLICATION = ['repl-diskless-sync-delay 0', 'repl-ping-replica-period 1'];

export const startNode = (options = {}, lines = []) =>
  startServer(['appendonly yes', `masterauth ${PASSWORD}`, ...PROMPT_REPLICATION, ...lines], options);

/** A replica is listed as online a moment before it is sent any writes. */
async function untilReplicated(master, count, key = 'ready') {
  await master.ask('SET', key, '1');
  await expect.poll(() => master.ask('WAIT', count, 100)).toBe(count);
}

export async function startReplicated(count, options) {
  const master = await startNode(options);
  const following = [`replicaof ${HOST} ${master.port}`];
  const replicas = [];
  while (replicas.length < count) replicas.push(await startNode(options, following));
  await untilReplicated(master, count);
  return { master, replicas };
}

/** With no master, it watches nothing. */
export async function startSentinel(name, master, options) {
  const watching = master && [
    `sentinel monitor ${name} ${HOST} ${master.port} 1`,
    `sentinel auth-pass ${name} ${PASSWORD}`,
    `sentinel down-after-milliseconds ${name} 1500`,
    `sentinel failover-timeout ${name} 3000`,
  ];
  return startServer(watching ?? [], { ...options, password: 'for-sentinels' }, ['--sentinel']);
}

async function startClusterNode(options) {
  const bus = await freePort();
  const node = await startNode(options, ['cluster-enabled yes', `cluster-port ${bus}`, 'cluster-node-timeout 1500']);
  return Object.assign(node, { bus, id: await node.ask('CLUSTER', 'MYID') });
}

/** Three masters, with a third of the slots each. */
export async function startCluster(options) {
  const nodes = [];
  const firstSlot = (index) => Math.floor((SLOTS * index) / 3);
  const slotOf = (key) => nodes[0].ask('CLUSTER', 'KEYSLOT', key);
  const meet = (node) => Promise.all(nodes.map(({ port, bus }) => node.ask('CLUSTER', 'MEET', HOST, port, bus)));
  for (const index of [0, 1, 2]) {
    const node = await startClusterNode(options);
    await node.ask('CLUSTER', 'SET-CONFIG-EPOCH', index + 1);
    await node.ask('CLUSTER', 'ADDSLOTSRANGE', firstSlot(index), firstSlot(index + 1) - 1);
    await meet(node);
    nodes.push(node);
  }
  for (const node of nodes) await expect.poll(() => node.ask('CLUSTER', 'INFO')).toContain('cluster_state:ok');

  async function holderOf(key) {
    const slot = await slotOf(key);
    const [, , [, , id]] = (await nodes[0].ask('CLUSTER', 'SLOTS')).find(([from, to]) => from <= slot && slot <= to);
    return nodes.find((node) => node.id === id);
  }

  /** As `redis-cli --cluster reshard` does it, with a pause when half of the keys have gone. */
  async function moveSlotOf(key, halfway = async () => {}) {
    const [slot, source] = [await slotOf(key), await holderOf(key)];
    const target = nodes[(nodes.indexOf(source) + 1) % nodes.length];
    const left = () => source.ask('CLUSTER', 'GETKEYSINSLOT', slot, 10_000);
    const migrate = (keys) => source.ask('MIGRATE', HOST, target.port, '', 0, 5000, 'AUTH', PASSWORD, 'KEYS', ...keys);
    await target.ask('CLUSTER', 'SETSLOT', slot, 'IMPORTING', source.id);
    await source.ask('CLUSTER', 'SETSLOT', slot, 'MIGRATING', target.id);
    await migrate((await left()).filter((_, index) => index % 2 === 0));
    await halfway();
    for (let keys = await left(); keys.length > 0; keys = await left()) await migrate(keys);
    for (const node of new Set([target, source, ...nodes]))
      await node.ask('CLUSTER', 'SETSLOT', slot, 'NODE', target.id);
  }

  async function addReplicaFor(key) {
    const [master, replica] = [await holderOf(key), await startClusterNode(options)];
    await meet(replica);
    await expect.poll(() => replica.ask('CLUSTER', 'REPLICATE', master.id)).toBe('OK');
    await untilReplicated(master, 1, key);
    for (const node of nodes)
      await expect.poll(async () => String(await node.ask('CLUSTER', 'SLOTS'))).toContain(replica.id);
  }

  return { nodes, holderOf, moveSlotOf, addReplicaFor };
}
