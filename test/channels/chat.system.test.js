import TelegramServer from 'telegram-test-api';
import { describe, expect, it, onTestFinished } from 'vitest';
import { freePort, scratchFolder, serve } from '../support/product.js';
import { TOKEN } from '../support/providers.js';

describe('Telegram by long polling', () => {
  it('needs only a token', async () => {
    const api = new TelegramServer({ host: '127.0.0.1', port: await freePort(), storeTimeout: 600 });
    await api.start();
    onTestFinished(() => api.stop());
    await serve({ YOOTLES_DATA: scratchFolder(), TELEGRAM_TOKEN: TOKEN, TELEGRAM_API_URL: api.config.apiURL });
    const client = api.getClient(TOKEN, { firstName: 'Alice' });
    await client.sendMessage(client.makeMessage('zed owes me 12 for lunch'));
    await client.sendCommand(client.makeCommand('/balance'));
    await expect
      .poll(() => api.storage.botMessages.map(({ message }) => message.text))
      .toEqual([expect.stringMatching(/^#1 Zed owes you \$12\.00/), 'Zed owes you $12.00.']);
  });
});
