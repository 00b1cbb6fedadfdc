import type * as z from 'zod';
import type { Version } from '../board/item.ts';
import { filterVersions, findItem, groupsIn, type VisibleItem } from '../board/visibility.ts';
import type { Args, Command } from '../commands/command.ts';
import type { Context } from '../commands/context.ts';
import { execute } from '../commands/execute.ts';
import { loadRecentWrites } from '../commands/recent-writes.ts';
import { STATUS } from '../commands/wire.ts';
import type { ParseContext } from '../language/context.ts';
import type { Intent } from '../language/intent.ts';
import { isSpeaker, type Someone } from '../language/people.ts';
import { accountsOf, type Entry, type Iou } from '../ledger/entry.ts';
import { entryOfStep, type Lineage, liveInPlaceOf, standingOf, undoneSteps, versionIn } from '../ledger/lineage.ts';
import { Refusal } from '../ledger/refusal.ts';
import type { Time } from '../ledger/time.ts';
import type { Account, Group } from '../store/records.ts';
import { t } from '../text/message.ts';
import type { Button } from './channel.ts';
import { loadLastBoardAction } from './dialogue/last-board-action.ts';
import { loadOlderIous, type Memory, writeKey } from './dialogue/memory.ts';
import { type Question, saveTopic, type Topic } from './dialogue/state.ts';
import type { Membership } from './inbound/ensure-member.ts';
import type { MessageRecord } from './inbound/message-edits.ts';
import { ItemFormatter } from './item-formatter.ts';
import { LedgerFormatter } from './ledger-formatter.ts';
import { type ContextOptions, loadParseContext } from './parse-context.ts';

export interface Call {
  readonly cmd: string;
  readonly args: Args;
  readonly status: number;
}

/** Carries out one kind of intent, and gives its part of the reply. */
export type Actions<Kind extends Intent['kind']> = {
  readonly [Each in Kind]: (turn: Turn, intent: Intent & { readonly kind: Each }) => Promise<string>;
};

const FAMILIAR_IOUS = 5;
const MAX_LAST_ENTRIES = 50;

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
  record: MessageRecord | undefined;
  /** The IOUs of the message or alert that it replies to. */
  repliesTo: readonly number[] = [];
  hasButtons = false;
  /** The question that was open when it came. */
  question: Question | undefined;
  /** The question that it ends with. */
  asked: { readonly id: string; readonly buttons: readonly Button[] } | undefined;
  /** The text of a message that has waited for its speaker to get an account. */
  waiting: string | undefined;
  /** Those of a reply that asks the speaker nothing. */
  readonly buttons: Button[] = [];
  /** Sentences that go after the closing balance. */
  readonly afterword: string[] = [];
  readonly formatter: LedgerFormatter;
  readonly items: ItemFormatter;
  readonly room: Group | undefined;
  #older: Promise<Iou[]> | undefined;

  private constructor(
    readonly context: Context,
    readonly membership: Membership,
    private readonly options: ContextOptions,
    public parseContext: ParseContext,
    public memory: Memory,
  ) {
    this.room = membership.room;
    this.formatter = new LedgerFormatter(context, { isRoom: this.room !== undefined });
    this.items = new ItemFormatter(context, this.formatter);
    this.saidAt = parseContext.now;
    this.question = memory.question;
  }

  static async begin(context: Context, membership: Membership, options: ContextOptions): Promise<Turn> {
    const { parseContext, memory } = await loadParseContext(context, membership.room, options);
    return new Turn(context, membership, options, parseContext, memory);
  }

  /** Reads the group again, after this message has changed it. */
  async reload(): Promise<void> {
    ({ parseContext: this.parseContext, memory: this.memory } = await loadParseContext(
      this.context,
      this.room,
      this.options,
    ));
    this.question = this.memory.question;
  }

  /** Whether this is a room that has heard the long form of replies often enough. */
  get isFamiliar(): boolean {
    return this.room !== undefined && this.memory.recent.length >= FAMILIAR_IOUS;
  }

  /** In a room, "you" would be ambiguous to everyone else. */
  nameOf(who: Someone): string {
    return isSpeaker(who) && !this.room ? t('you') : who.label;
  }

  saveTopic(topic: Omit<Topic, 'after'>): void {
    saveTopic(this.context, { ...topic, after: writeKey(this.memory.lastWrite) });
  }

  /** Returns the latest IOUs that may be spoken of here, and those that repeat, the last recorded first. */
  olderIous(most: number): Promise<Iou[]> {
    this.#older ??= loadOlderIous(this.context, this.memory.scopes, most);
    return this.#older;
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
  async item(wanted: number | undefined): Promise<VisibleItem> {
    const item = await this.#audibleItem(wanted);
    if (await this.isAudible(item.current)) return item;
    const audible = await Promise.all(item.versions.map((version) => this.isAudible(version)));
    return filterVersions(item, audible, item.shown.id) as VisibleItem;
  }

  /** As `item`. A comment, tag or rating goes to the current version, so that must be the room's too. */
  async itemToAddTo(wanted: number | undefined): Promise<VisibleItem> {
    const item = await this.#audibleItem(wanted);
    if (await this.isAudible(item.current)) return item;
    throw new Refusal(
      'impossible',
      `#${item.shown.id} was replaced by an IOU that is not one of this group's. Ask me in a direct message.`,
    );
  }

  async #audibleItem(wanted: number | undefined): Promise<VisibleItem> {
    const number =
      wanted ??
      this.written.at(-1)?.number ??
      this.repliesTo[0] ??
      this.memory.topic?.iou ??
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

  /** Returns the current versions of what the speaker's last write here was about, unless it has been undone. */
  async lastEntries(): Promise<Entry[]> {
    const { transaction } = this.context;
    const writes = await loadRecentWrites(this.context);
    for (const { steps } of writes.filter(({ conversation }) => conversation === transaction.author.conversation)) {
      if (steps.length === 0) break;
      const lineages = await transaction.entries.lineages(steps.slice(0, MAX_LAST_ENTRIES).map(([origin]) => origin));
      if (undoneSteps(lineages[0] as Lineage).has(steps[0]?.[1] ?? 0)) continue;
      const entries = lineages.map((lineage, index) => {
        const { versions } = standingOf(lineage);
        const version = versionIn({ versions }, entryOfStep(lineage, steps[index]?.[1] ?? 0));
        return version.replacedBy === undefined
          ? version.entry
          : liveInPlaceOf(lineage, versions.at(-1)?.entry.number ?? 0);
      });
      // A payment may bring the rest of a plan with it.
      const own = entries.filter(({ batch }) => batch === undefined);
      return own.length > 0 ? own : entries.slice(0, 1);
    }
    return [];
  }

  /** Returns the number of the last IOU that the speaker wrote here, if their message wrote only one. */
  async lastNumber(): Promise<number | undefined> {
    const [only, ...more] = await this.lastEntries();
    return more.length === 0 ? only?.number : undefined;
  }
}
