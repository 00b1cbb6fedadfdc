import { type Result, STATUS } from '../commands/wire.ts';
import { Refusal } from '../ledger/refusal.ts';

/** For a query that was typed into a form: if it is refused, the form is still shown, to be put right. */
export async function attempt<Value>(work: () => Promise<Value>): Promise<{ value?: Value; refusal?: Result }> {
  try {
    return { value: await work() };
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    return { refusal: { status: STATUS[error.kind], message: error.message } };
  }
}
