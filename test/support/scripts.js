import { describe, expect, it } from 'vitest';

const ROOM = ['alice', 'bob', 'carol', 'dan'];

/** "alice 30, bob -30 eur", in order of name, to the cent. */
async function balancesIn(world, args) {
  const { bal } = await world.must('alice', 'bal', args);
  const rows = bal.map(({ acct, amt, cur }) => [acct.split(':')[1], Math.round(100 * Number(amt)) / 100, cur]);
  const lines = rows
    .filter(([, amount]) => amount !== 0)
    .map(([name, amount, cur]) => `${name} ${amount}${cur === 'usd' ? '' : ` ${cur}`}`);
  return lines.sort().join(', ') || 'even';
}

/**
 * Makes a test of each paragraph of a script. Its first line is its title, which may end in `(direct)` or in other members
 * than Alice, Bob, Carol and Dan. Then:
 *
 *     bob: text    a message, by whoever spoke last if it has no name. ⏎ is a line break
 *     ~ text       the reply has this in it, and `!~` has not
 *     = balances   as `balancesIn` writes them
 *     + 3600       so many seconds pass
 */
export function playScripts(world, subject, text) {
  const scripts = text
    .trim()
    .split(/\n\s*\n/)
    .map((script) => script.split('\n').map((line) => line.trim()));
  describe(subject, () =>
    it.each(scripts.map(([title, ...lines]) => [title, lines]))('%s', async (title, lines) => {
      const members = /\((.*)\)$/.exec(title)?.[1].split(', ') ?? ROOM;
      const isDirect = members[0] === 'direct';
      if (!isDirect) await world.join(...members);
      let [speaker, reply] = ['alice', ''];
      for (const line of lines) {
        const [, mark, rest] = /^(!?~|[=+]|[a-z]+:)? ?(.*)/.exec(line);
        if (mark === '~') expect(reply).toContain(rest.replaceAll('⏎', '\n'));
        else if (mark === '!~') expect(reply).not.toContain(rest);
        else if (mark === '=') expect(await balancesIn(world, isDirect ? {} : { grp: 'flat' }), reply).toBe(rest);
        else if (mark === '+') world.now += Number(rest);
        else {
          speaker = mark?.slice(0, -1) ?? speaker;
          reply = await world[isDirect ? 'dm' : 'say'](speaker, rest.replaceAll('⏎', '\n'));
        }
      }
    }),
  );
}
