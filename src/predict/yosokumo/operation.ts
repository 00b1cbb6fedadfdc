import type { Transaction } from '../../store/transaction.ts';
import type { Document, DocumentType, Filled, Shape } from './documents/shape.ts';
import type { Locations } from './locations.ts';

export interface Call {
  readonly transaction: Transaction;
  /** An identifier. None for a request with no Authorization. */
  readonly caller: string | undefined;
  /** The identifiers in the location. */
  readonly named: { readonly study?: string; readonly user?: string };
  readonly query: string;
  readonly locations: Locations;
  readonly wantsFullEntries: boolean;
  readonly wantsEcho: boolean;
}

export interface Outcome {
  readonly status: number;
  readonly headers?: Readonly<Record<string, string>>;
  readonly document?: Document;
  /** The same, for whoever asks for text/plain. */
  readonly plainText?: string;
}

export type Receive = <Of extends Shape>(type: DocumentType<Of>) => Promise<Filled<Of>>;

/** One request of the protocol. */
export interface Operation<Subject = unknown, Input = unknown> {
  /** It changes what is stored. Its status then matters more than its document, so it is never a 406. */
  readonly writes?: true;
  /** It may be tried with no Authorization, and answered in plain text. */
  readonly isForAnyClient?: true;
  /** Refuses whoever may not make it, and finds what it is about. */
  admit(call: Call): Promise<Subject>;
  /** Reads the body, once and outside any transaction. */
  read?(receive: Receive): Promise<Input>;
  run(call: Call, subject: Subject, input: Input): Promise<Outcome>;
}

export const defineOperation = <Subject, Input>(operation: Operation<Subject, Input>): Operation => operation;
