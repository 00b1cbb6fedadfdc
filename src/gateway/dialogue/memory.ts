import type { Context } from '../../commands/context.ts';
import { loadRecentWrites } from '../../commands/recent-writes.ts';
import type { Conversation, RecentIou } from '../../language/context.ts';
import { toDraft } from '../../language/draft/iou.ts';
import { peopleIn } from '../../language/draft/patch.ts';
import type { Choice, DraftIntent, Intent, IouIntent } from '../../language/intent.ts';
import { isOpen } from '../../language/intent-traits.ts';
import { distinct, isSpeaker, type Someone } from '../../language/people.ts';
import { bestMatches } from '../../language/pointer.ts';
import { type Entry, type Iou, originOf } from '../../ledger/entry.ts';
import type { AccountId, Share } from '../../ledger/shares.ts';
import { DAY } from '../../ledger/time.ts';
import { wordsIn } from '../../ledger/words.ts';
import type { Scope } from '../../store/keys.ts';
import type { MoneyWrite } from '../../store/records.ts';
import { loadQuestion, loadTopic, type Question, type Topic } from './state.ts';

/** What has been said before, as the gateway needs it. The language is given less: see `toConversation`. */
export interface Memory {
  /** The timelines that the speaker may read here. */
  readonly scopes: readonly Scope[];
  /** Their latest IOUs, the last recorded first. */
  readonly recent: readonly Iou[];
  readonly lastWrite: MoneyWrite | undefined;
  readonly question: Question | undefined;
  readonly topic: Topic | undefined;
}

export const RECENT_IOUS = 16;
const RECENT_WRITES = 8;
/** After this, "that" and "he" no longer go without saying. */
export const RECENT_SECONDS = DAY / 2;

export const writeKey = (write: MoneyWrite | undefined): string => JSON.stringify([write?.steps[0], write?.import?.id]);

/** The IOUs of a plan, a route or a merge are the ledger's own, and nobody speaks of them. */
const spokenIous = (entries: readonly Entry[]): Iou[] =>
  entries
    .filter((entry): entry is Iou => entry.kind === 'iou' && entry.batch === undefined)
    .sort((a, b) => b.number - a.number);

export async function loadMemory(context: Context, scopes: readonly Scope[]): Promise<Memory> {
  const { transaction } = context;
  const [entries, writes, question, topic] = await Promise.all([
    transaction.latest(scopes, RECENT_IOUS),
    loadRecentWrites(context, RECENT_WRITES),
    loadQuestion(context),
    loadTopic(context),
  ]);
  const lastWrite = writes.find(({ conversation }) => conversation === transaction.author.conversation);
  return {
    scopes,
    recent: spokenIous(entries),
    lastWrite,
    question,
    topic: topic?.after === writeKey(lastWrite) ? topic : undefined,
  };
}

/** Returns the latest IOUs of these timelines, and those that repeat, the last recorded first. */
export async function loadOlderIous({ transaction }: Context, scopes: readonly Scope[], most: number): Promise<Iou[]> {
  const sheets = await Promise.all(scopes.flatMap((scope) => ('group' in scope ? transaction.sheet(scope.group) : [])));
  const repeating = new Set(sheets.flat().flatMap(({ series }) => series.map(({ entry }) => entry)));
  const [latest, series] = await Promise.all([
    transaction.latest(scopes, most),
    transaction.entries.get([...repeating]),
  ]);
  return spokenIous([...latest.filter(({ number }) => !repeating.has(number)), ...series]);
}

/** Returns the draft of an option that a patch would go to: the one that it names, or that lacks a field, or else the last. */
export function draftIn(intents: readonly Intent[], words?: string): IouIntent | DraftIntent | undefined {
  const drafts = intents.filter((intent) => intent.kind === 'draft' || intent.kind === 'iou');
  const reasons = drafts.map((intent) => ({ intent, words: wordsIn(toDraft(intent).reason ?? '') }));
  const named = words === undefined ? undefined : bestMatches(reasons, words).matches[0];
  return named?.intent ?? drafts.find(({ kind }) => kind === 'draft') ?? drafts.at(-1);
}

export const openChoiceOf = ({ choices }: Pick<Question, 'choices'>): Choice | undefined => choices.find(isOpen);

/** Most messages look at none of this, so each part is worked out only when it is asked for. */
class LazyIou implements RecentIou {
  readonly number: number;
  readonly amount: bigint;
  readonly currency: string;
  readonly isPayment: boolean;
  readonly recordedAt: number;
  #words: string[] | undefined;

  constructor(
    private readonly iou: Iou,
    readonly group: string,
    private readonly people: ReadonlyMap<AccountId, Someone>,
  ) {
    ({ number: this.number, at: this.recordedAt } = iou);
    ({ amount: this.amount, currency: this.currency } = iou.terms);
    this.isPayment = iou.typed.payment === true;
  }

  get words(): string[] {
    this.#words ??= wordsIn(this.iou.typed.reason);
    return this.#words;
  }

  get payers(): Someone[] {
    return this.#known(this.iou.terms.creditors);
  }

  get sharers(): Someone[] {
    return this.#known(this.iou.terms.debtors);
  }

  #known(shares: readonly Share[]): Someone[] {
    return shares.flatMap(({ account }) => this.people.get(account) ?? []);
  }
}

/** Returns what the language may know of the conversation. */
export function toConversation(
  { now }: Context,
  { recent: ious, lastWrite, question, topic }: Memory,
  people: ReadonlyMap<AccountId, Someone>,
  groupNames: ReadonlyMap<number, string>,
): Conversation {
  const recent = ious.map((iou) => new LazyIou(iou, groupNames.get(iou.group) ?? '', people));
  const latest = recent[ious.findIndex((iou) => lastWrite?.steps.some(([origin]) => origin === originOf(iou)))];
  const choice = question && !question.isSuggestion ? openChoiceOf(question) : undefined;
  const asked = choice && draftIn(choice.options[0]?.intents ?? []);
  const draft = asked && toDraft(asked);
  return {
    recent,
    latest,
    question: question && {
      draft,
      drafts: choice?.options[0]?.intents.flatMap((each) =>
        each.kind === 'iou' || each.kind === 'draft' ? toDraft(each) : [],
      ),
      adding: choice?.options[0]?.intents.flatMap((each) => (each.kind === 'add' ? each.people : [])),
      missing: choice?.missing ?? (asked?.kind === 'draft' ? asked.missing : undefined),
    },
    get spokenOf() {
      const last = recent[0] && now - recent[0].recordedAt < RECENT_SECONDS ? recent[0] : undefined;
      // Of an expense that many share, only the payer was spoken of.
      const inLast = last && (last.sharers.length > 3 ? last.payers : [...last.payers, ...last.sharers]);
      const named = draft
        ? peopleIn(draft.isEveryone ? { payers: draft.payers } : draft)
        : (topic?.people ?? inLast ?? []);
      return distinct(named).filter((who) => !isSpeaker(who));
    },
  };
}
