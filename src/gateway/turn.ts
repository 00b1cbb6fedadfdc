import type * as z from 'zod';
import type { Version } from '../board/item.ts';
import { cutDown, findItem, groupsIn, type Seen } from '../board/sight.ts';
import type { Args, Command } from '../commands/command.ts';
import type { Context } from '../commands/context.ts';
import { execute } from '../commands/execute.ts';
import { STATUS } from '../commands/wire.ts';
import type { ParseContext } from '../language/context.ts';
import type { Intent, Someone } from '../language/intent.ts';
import { accountsOf, type Entry } from '../ledger/entry.ts';
import { entryOfStep, standingOf, undoneSteps } from '../ledger/lineage.ts';
import { Refusal } from '../ledger/refusal.ts';
import type { Time } from '../ledger/time.ts';
import type { Account, Group } from '../store/records.ts';
import type { Button } from './channel.ts';
import { loadLastBoardAction } from './dialogue/last-board-action.ts';
import type { Membership } from './inbound/ensure-member.ts';
import type { MessageRecord } from './inbound/message-edits.ts';
import { ItemFormatter } from './item-formatter.ts';
import { LedgerFormatter } from './ledger-formatter.ts';

export interface Call {
  readonly cmd: string;
  readonly args: Args;
  readonly status: number;
}

/** Carries out one kind of intent, and gives its part of the reply. */
export type Actions<Kind extends Intent['kind']> = {
  readonly [Each in Kind]: (turn: Turn, intent: Intent & { readonly kind: Each }) => Promise<string>;
};

const notHere = (number: number): Refusal =>
  new Refusal('missing', `#${number} is not one of this group's. Ask me in a direct message.`);

function whichOne(): never {
  throw new Refusal('malformed', 'Which IOU? Give its number. "history" lists them.');
}

/** The handling of one message. */
export class Turn {
  readonly calls: Call[] = [];
  /** The entries that it has written, whose people's balances close the reply. */
  readonly written: Entry[] = [];
  /** Whether only the speaker's own part in those has changed. */
  concernsSpeakerAlone = false;
  /** When the message was written, which may be well before now. */
  saidAt: Time;
  wording: MessageRecord | undefined;
  /** The question that it ends with. */
  asked: { readonly id: string; readonly buttons: readonly Button[] } | undefined;
  readonly formatter: LedgerFormatter;
  readonly items: ItemFormatter;
  readonly room: Group | undefined;

  constructor(
    readonly context: Context,
    readonly parseContext: ParseContext,
    readonly membership: Membership,
  ) {
    this.formatter = new LedgerFormatter(context);
    this.items = new ItemFormatter(context);
    this.room = membership.room;
    this.saidAt = parseContext.now;
  }

  /** Runs a command just as the API would. */
  async call<Params extends z.ZodObject, Outcome>(
    command: Command<string, Params, z.ZodObject, Outcome>,
    given: { readonly [Name in keyof z.input<Params>]: string | number | undefined },
  ): Promise<Outcome> {
    const args = Object.fromEntries(
      Object.entries(given).flatMap(([name, value]) => (value === undefined ? [] : [[name, String(value)]])),
    );
    // A file is too large to be given back, or kept with the result.
    const { data: _, ...told } = args;
    try {
      const outcome = await execute(this.context, command, args);
      this.calls.push({ cmd: command.name, args: told, status: 200 });
      return outcome;
    } catch (error) {
      if (error instanceof Refusal) this.calls.push({ cmd: command.name, args: told, status: STATUS[error.kind] });
      throw error;
    }
  }

  /** The entry with this number, or else the last that the speaker made here. A room hears only of its own. */
  async entry(number: number | undefined): Promise<Entry> {
    const entry = await this.context.find.entry(number ?? (await this.lastNumber()) ?? whichOne());
    const accounts = await this.context.directory.accounts(accountsOf(entry));
    if (this.room && !accounts.some(({ group }) => group === this.room?.id)) throw notHere(entry.number);
    return entry;
  }

  /**
   * As `entry`, for an IOU, a proposal or a note. With no number, it is what the speaker last made or spoke of. A room
   * is told no more of an IOU that an edit has moved away than someone who was edited out of it.
   */
  async item(wanted: number | undefined): Promise<Seen> {
    const item = await this.#audibleItem(wanted);
    if (await this.isAudible(item.current)) return item;
    const audible = await Promise.all(item.versions.map((version) => this.isAudible(version)));
    return cutDown(item, audible, item.shown.id) as Seen;
  }

  /** As `item`. A comment, tag or rating goes to the current version, so that must be the room's too. */
  async itemToAddTo(wanted: number | undefined): Promise<Seen> {
    const item = await this.#audibleItem(wanted);
    if (await this.isAudible(item.current)) return item;
    throw new Refusal(
      'impossible',
      `#${item.shown.id} was replaced by an IOU that is not one of this group's. Ask me in a direct message.`,
    );
  }

  async #audibleItem(wanted: number | undefined): Promise<Seen> {
    const number =
      wanted ??
      this.written.at(-1)?.number ??
      (await loadLastBoardAction(this.context))?.number ??
      (await this.lastNumber()) ??
      whichOne();
    const item = await findItem(this.context, String(number));
    if (!(await this.isAudible(item.shown))) throw notHere(number);
    return item;
  }

  async isAudible({ audience }: Version): Promise<boolean> {
    return !this.room || (await groupsIn(this.context.directory, audience)).includes(this.room.id);
  }

  /** The room's group, or the one in use. With neither, a list is of all the speaker's. */
  chosenGroup(): string | undefined {
    return this.parseContext.chosen ? this.parseContext.groups[0]?.name : undefined;
  }

  requirePrivacy(): void {
    if (this.room) throw new Refusal('forbidden', 'That is for a direct message: a room hears only of its own group.');
  }

  /** The group that a message naming nobody is about. */
  group(): Promise<Group> {
    return this.context.find.group(this.parseContext.groups[0]?.name ?? '$INVOKER');
  }

  /** How a command names someone. An address stands for their account in the group, or else for their main one. */
  async reference({ kind, account, label }: Someone, group: string): Promise<string> {
    const { directory, find } = this.context;
    if (kind === 'new')
      return account.replace(/:.*/, (name) =>
        label.replaceAll(' ', '_').toLowerCase() === name.slice(1) ? `:${label.replaceAll(' ', '_')}` : name,
      );
    if (kind !== 'address') return account;
    const user = await find
      .user(account)
      .catch((error) => (error instanceof Refusal ? undefined : Promise.reject(error)));
    const { id, access } = await find.group(group);
    const held = user && access !== 'personal' ? await directory.accountsHeldBy(user.id, id) : [];
    const here = held.find(({ grants, successor }) => user && grants[user.id]?.mine === '1' && successor === undefined);
    return here ? `${group}:${here.name}` : `[${account}]`;
  }

  async account(who: Someone, group = this.parseContext.groups[0]?.name ?? '$INVOKER'): Promise<Account> {
    const { find } = this.context;
    const account = await find.accountNamed(await find.accountName(await this.reference(who, group), undefined));
    if (!account) throw new Refusal('missing', `I don't know anyone called ${who.label}.`);
    return account;
  }

  /** That of the last IOU that the speaker wrote here, if their message wrote only one. */
  async lastNumber(): Promise<number | undefined> {
    const { transaction, invoker } = this.context;
    const writes = await transaction.recentWrites(invoker);
    for (const { steps } of writes.filter(({ conversation }) => conversation === transaction.author.conversation)) {
      if (steps.length === 0) break;
      const [origin = 0, step = 0] = steps[0] ?? [];
      const lineage = await transaction.entries.lineage(origin);
      if (undoneSteps(lineage).has(step)) continue;
      const number = entryOfStep(lineage, step);
      if (steps.length === 1)
        return standingOf(lineage).versions.find(({ entry }) => entry.number === number)?.replacedBy ?? number;
      break;
    }
    return undefined;
  }
}
