/** A message that a channel has received and verified. */
export interface Incoming {
  /** The sender's id with the provider. Never a display name. */
  readonly sender: string;
  readonly text: string;
  /** The provider's id for the message, which makes a redelivery harmless. */
  readonly id?: string;
  readonly name?: string;
  readonly room?: { readonly id: string; readonly title?: string };
}

/** A way to reach people: the terminal, or one provider. */
export interface Channel {
  /** Also the type of its aliases, and the name of its queue. */
  readonly name: string;
  /** Throws `Undeliverable` if the provider refuses for good. Any other error is tried again. */
  send(address: string, message: Outgoing): Promise<void>;
  close?(): void;
}

export interface Outgoing {
  readonly subject: string;
  readonly text: string;
}

export class Undeliverable extends Error {}
