import { expect, it } from 'vitest';
import { secretRisks } from '../../src/cli/secret-check.ts';
import { Vault } from '../../src/commands/vault.ts';
import { useWorld } from '../support/world.js';

const world = useWorld();

it('warns of a secret other than the one that the ledger was kept under', async () => {
  const other = new Vault('another secret altogether');
  expect(await secretRisks(world.store.redis, other)).toEqual([]);
  await world.register('alice');
  expect(await secretRisks(world.store.redis, world.policy.vault)).toEqual([]);
  expect(await secretRisks(world.store.redis, other)).toEqual([expect.stringContaining('YOOTLES_SECRET is not')]);
});
