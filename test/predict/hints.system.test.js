import { expect, it } from 'vitest';
import { hintsIn, LUNCHES } from '../support/hints.js';
import { scratchFolder, yootles } from '../support/product.js';

it('goes from twenty lunches by message to the warning about the twenty-first', async () => {
  const lines = [
    'bob: join',
    ...[...LUNCHES, 1200].map((amount) => `alice: bob owes me ${amount} for lunch`),
    'alice: change 21 to 12',
  ];
  const { stdout } = await yootles(['chat'], { YOOTLES_DATA: scratchFolder() }, lines.join('\n'));
  const replies = stdout.split('\n').filter((line) => line.startsWith('[to alice]'));
  expect(replies.map(hintsIn)).toEqual([
    ...LUNCHES.map(() => ''),
    '1200 for lunch? Usually about 12. Say "change 21 to 12" if it was a slip.',
    '',
  ]);
  expect(replies[20]).toContain('#21 Bob owes Alice $1,200.00 for lunch.');
  expect(replies[21]).toContain('In all, Bob owes Alice $252.50.');
});
