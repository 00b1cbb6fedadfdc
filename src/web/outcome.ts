import type { Result } from '../commands/wire.ts';
import type { PageRequest } from './page-request.ts';

/** What came of the form that was sent, if one was, for the part of the page that the form is in. */
export class Outcome {
  readonly #fields: PageRequest['fields'];
  #isPlaced = false;

  constructor(
    { fields }: PageRequest,
    readonly result?: Result,
  ) {
    this.#fields = fields;
  }

  /** The fields of a form that was refused, to fill it in again. */
  get refused(): PageRequest['fields'] {
    return this.result && this.result.status !== 200 ? this.#fields : {};
  }

  /** A form names its part of the page in the field `part`. Any other part is given nothing. */
  in(part: string): { result?: Result; typed: PageRequest['fields'] } {
    if (this.#fields.part !== part) return { typed: {} };
    this.#isPlaced = true;
    return { result: this.result, typed: this.refused };
  }

  /** For the top of the page, once its parts are made: the form's own part may be gone. */
  get unplaced(): Result | undefined {
    return this.#isPlaced ? undefined : this.result;
  }
}

/** The page that a card is on. */
export interface Host {
  /** Where its forms are sent. */
  readonly action: string;
  readonly outcome: Outcome;
  /** An alert's link signs nobody in, so its page leads to no other, and has fewer forms. */
  readonly isByLink?: boolean;
}
