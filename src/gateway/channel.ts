import type { Attachment } from '../language/intent.ts';
import type { GroupId } from '../ledger/entry.ts';
import type { Time } from '../ledger/time.ts';

/** A way to reach people, and to hear from them. An adapter verifies, decodes and sends; the rest is done for it. */
export interface Channel {
  /** Also the type of its aliases, and the name of its queue. */
  readonly name: string;
  /** A longer text is given to `send` in parts. */
  readonly maxLength: number;
  /** How long after a person's last message the provider lets us write to them, if not for ever. */
  readonly window?: Time;
  /** The most that it may send in a day, where each message costs the operator. */
  readonly dailyLimit?: number;
  /** Its provider may take a message, and say only later that it could not be delivered. */
  readonly mayBounce?: boolean;
  /** It shows on a screen of our own, where a burst of alerts costs nothing and is not folded. */
  readonly isLocal?: boolean;
  /** It is given one message at a time, whoever they are for. */
  readonly isSerial?: boolean;
  /** Nothing reads an answer to it. */
  readonly isOneWay?: boolean;
  /** It shows an outgoing message's buttons. */
  readonly hasButtons?: boolean;
  /** Returns how many are in a room, without this bot. */
  readonly countMembers?: (room: string) => Promise<number>;
  readonly hooks?: readonly Hook[];
  /** Throws `Undeliverable` if the provider refuses for good. Any other error is tried again. */
  send(address: string, message: Outgoing): Promise<void>;
  /** Fetches messages until the signal aborts, in one process at a time. It is started again if it fails. */
  listen?(inbox: Inbox, signal: AbortSignal): Promise<void>;
  /** Tells the provider where the hooks are, once they are being served. */
  register?(): Promise<void>;
  /** Tries the provider without sending anything, and says what it found. A failure names the mend. */
  diagnose?(): Promise<string>;
}

export interface Inbox {
  /** Resolves once the event is durable, and only then may it be acknowledged. */
  take(event: ChannelEvent): Promise<void>;
  /** Whether `take` failed for a reason that will pass, so that the event should be brought again. */
  isTransient(error: unknown): boolean;
  report(trouble: unknown): void;
}

export interface HookRequest {
  readonly method: string;
  /** The path and query, as they arrived. */
  readonly target: string;
  readonly body: Buffer;
  readonly now: Time;
  header(name: string): string;
}

export interface HookAnswer {
  readonly type: string;
  readonly body: string;
}

/** A webhook, served at `/hooks/PATH`. Nothing is decoded until it has been verified. */
export interface Hook {
  readonly path: string;
  verify(request: HookRequest): boolean;
  decode(request: HookRequest): Promise<readonly ChannelEvent[]>;
  answer?(request: HookRequest): HookAnswer | undefined;
}

export type ChannelEvent =
  | Incoming
  /** With `token`, it is believed only if that is one of ours for the address, as a bounce or a link must show. */
  | { readonly kind: 'stop' | 'unreachable'; readonly address: string; readonly tokens?: readonly string[] }
  /** With `lost`, the address is sound, though a message to it was taken and then not delivered. */
  | { readonly kind: 'start' | 'lost'; readonly address: string }
  | { readonly kind: 'moved'; readonly room: string; readonly to: string };

/** Someone whom the text points at, by the provider's id or else by their handle. */
export interface Mention {
  /** The stretch of the text, in UTF-16 units. */
  readonly start: number;
  readonly end: number;
  readonly sender?: string;
  readonly handle?: string;
  readonly name?: string;
}

export interface Incoming {
  readonly kind: 'message';
  /** The sender's id with the provider. Never a display name. */
  readonly sender: string;
  readonly text: string;
  /** The provider's id for the message, which makes a redelivery harmless. */
  readonly id?: string;
  readonly name?: string;
  readonly handle?: string;
  readonly room?: { readonly id: string; readonly title?: string };
  /** The sender said nothing, but has entered or left the room. */
  readonly presence?: 'entered' | 'left';
  readonly sentAt?: Time;
  /** This is a later wording of the message with that `id`. */
  readonly edit?: { readonly id: string; readonly at: number };
  /** A file that may be another tool's export. */
  readonly file?: Attachment;
  /** The group in which its names are looked up first, in place of the one in use. */
  readonly within?: GroupId;
  readonly mentions?: readonly Mention[];
  /** Others whom the message went to, and whom it may name. */
  readonly contacts?: readonly { readonly name: string; readonly address: string }[];
  /** The message that it replies to: the text of one of ours, or the id and sender of someone else's. */
  readonly replyTo?: { readonly text: string } | { readonly id: string; readonly sender?: string };
  /** The question that a pressed button belongs to. */
  readonly question?: string;
  /** Tokens of ours that it carries back, the nearest first. */
  readonly tokens?: readonly string[];
  /** Nothing shows that it is from its sender. */
  readonly unvouched?: boolean;
  /** Whatever the channel needs to put the reply in the same thread. */
  readonly thread?: Readonly<Record<string, string>>;
}

/** Pressing it says its text, as if typed. */
export interface Button {
  readonly label: string;
  readonly says: string;
  readonly question?: string;
}

export interface ReportRow {
  readonly date?: string;
  readonly text: string;
  readonly figure?: string;
  /** Whether the figure is owed to the reader, or by them. */
  readonly tone?: 'owed' | 'owing';
  readonly aside?: string;
}

export interface Report {
  readonly title: string;
  readonly period: string;
  readonly sections: readonly {
    readonly heading: string;
    readonly rows: readonly ReportRow[];
    readonly note?: string;
  }[];
}

export interface Outgoing {
  readonly kind: 'reply' | 'alert' | 'invitation' | 'digest' | 'notice';
  readonly subject: string;
  readonly text: string;
  /** The same as the text, for a channel that can lay it out. */
  readonly report?: Report;
  readonly buttons?: readonly Button[];
  /** For this recipient alone. An answer that carries it back may act on what this is about. */
  readonly token?: string;
  /** Likewise, but good only for stopping alerts. */
  readonly stopToken?: string;
  readonly thread?: Readonly<Record<string, string>>;
}

/** The provider refused, and trying again would not help. */
export class Undeliverable extends Error {
  constructor(
    message: string,
    /** Whether it is the address that is refused, and not only this message. */
    readonly addressIsDead = false,
  ) {
    super(message);
  }
}

/** The provider asked for a pause. */
export class Throttled extends Error {
  constructor(readonly seconds: number) {
    super(`The provider asked for a pause of ${seconds} s`);
  }
}

/** A verified request that still makes no sense. Bringing it again would not help. */
export class Undecodable extends Error {}
