import { Queues } from '../store/queues.ts';
import type { Store } from '../store/store.ts';
import type { Analyse } from './analysis.ts';
import { learnHabits } from './habits/learn.ts';
import { trainStudy } from './training.ts';
import { groupLessons, QUEUE, type Subject } from './training-jobs.ts';
import { TrainingThread } from './training-thread.ts';

export interface TrainerOptions {
  readonly store: Store;
  /** The built `thread.ts`. */
  readonly program: URL;
  readonly onTrouble: (error: unknown) => void;
}

/** Takes the jobs of the queue for training, one at a time. */
export class Trainer {
  readonly #queues: Queues<Subject>;
  readonly #analyst: TrainingThread;
  #stopped = false;

  constructor({ store, program, onTrouble }: TrainerOptions) {
    const report = (error: unknown): unknown => this.#stopped || onTrouble(error);
    const analyse: Analyse = (order) =>
      this.#stopped ? Promise.reject(new Error('The worker is stopping')) : this.#analyst.analyse(order);
    this.#analyst = new TrainingThread(program);
    this.#queues = new Queues(store.address, report);
    const work = async (id: string, subject: Subject): Promise<void> => {
      if ('study' in subject) return trainStudy(store, subject.study, analyse);
      if ('group' in subject) return learnHabits(store, subject.group, analyse);
      const jobs = await store.transact((transaction) => groupLessons(transaction, id, subject.changed));
      if (jobs.length > 0) await this.#queues.add(QUEUE, jobs);
    };
    this.#queues.consume(QUEUE, {
      concurrency: 1,
      async handle({ id, data }) {
        try {
          return void (await work(id as string, data));
        } catch (error) {
          report(error);
          throw error;
        }
      },
      backoff: (attempts) => 1000 * 2 ** attempts,
    });
  }

  /** Whether every job is done, or is waiting for a later moment. */
  async hasCaughtUp(): Promise<boolean> {
    return (await this.#queues.queue(QUEUE).getJobCountByTypes('waiting', 'prioritized', 'active')) === 0;
  }

  /** A job that is cut short is tried again, here or elsewhere. */
  async stop(): Promise<void> {
    this.#stopped = true;
    await Promise.all([this.#queues.close(), this.#analyst.stop()]);
  }
}
