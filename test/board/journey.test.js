import { expect, it } from 'vitest';
import { openHooks } from '../support/hooks.js';
import { PROVIDERS } from '../support/providers.js';
import { useWorld } from '../support/world.js';

const world = useWorld();
const [ALICE, BOB] = [0, 1];

it.each(PROVIDERS)('takes a comment, a tag and a proposal by $name', async (provider) => {
  const [channel] = await openHooks(world, [provider]);
  for (const [who, name] of ['alice', 'bob'].entries())
    await world.must({ ...channel.alias(who), app: 'app' }, 'say', { text: 'join', room: 'flat', name });
  await channel.say(BOB, 'hello');
  await channel.say(ALICE, 'bob owes me 12 for pizza #food');
  expect(await channel.say(BOB, "comment 1 that was Tuesday's")).toContain(
    `Bob commented on #1 (pizza #food): "that was Tuesday's"`,
  );
  expect(await channel.say(ALICE, 'show 1')).toContain("that was Tuesday's");
  expect(await channel.say(ALICE, 'spending by tag')).toMatch(/#food.*\$12\.00/);
  expect(await channel.say(ALICE, 'propose a new couch for 400')).toContain('Alice proposed #2');
  await channel.say(BOB, 'rate 2 3');
  expect(await channel.say(ALICE, 'proposals')).toMatch(/#2 .*couch.*approval 3/);
});
