import { Trainer } from '../predict/trainer.ts';
import type { Store } from '../store/store.ts';

export const startTrainer = (store: Store, onTrouble: (error: unknown) => void): Trainer =>
  new Trainer({ store, program: new URL('analyst.js', import.meta.url), onTrouble });
