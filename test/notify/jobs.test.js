import { expect, it } from 'vitest';
import { ATTEMPTS, backoffMs } from '../../src/notify/jobs.ts';

it('waits a second after the first failure, and then twice as long each time, up to an hour', () =>
  expect([1, 2, 3, 12, 13, ATTEMPTS].map(backoffMs)).toEqual([1000, 2000, 4000, 2_048_000, 3_600_000, 3_600_000]));
