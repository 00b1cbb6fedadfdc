import { expect, it } from 'vitest';
import { intermixClient } from '../support/intermix.js';
import { scratchFolder, serve } from '../support/product.js';

it('is served by the built product', async () => {
  const server = await serve({ YOOTLES_DATA: scratchFolder() });
  expect((await intermixClient(server.url).must('RequestRegistrationLoginAccess')).gifkey).toMatch(/^R0lG/);
});
