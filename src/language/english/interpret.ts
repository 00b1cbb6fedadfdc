import { toAmount } from '../../ledger/amount.ts';
import type { GroupContext, ParseContext } from '../context.ts';
import type { Intent, Option, Stake } from '../intent.ts';
import { worth } from './meaning/money.ts';
import { membersNamed } from './meaning/people.ts';
import { everyReading, type Reading, STORY_HANDICAP } from './meaning/reading.ts';
import { intentsOf } from './meaning/requests.ts';
import { iousIn, peopleIn } from './meaning/story.ts';
import type { Lexicon } from './syntax/lexicon.ts';
import { type Budget, parse } from './syntax/parser.ts';
import { has, type Token } from './syntax/tokens.ts';
import type { Phrase, Sentence } from './syntax/tree.ts';

/** What all the lines of a message are read with. */
export interface ParseEnv {
  readonly context: ParseContext;
  readonly lexicon: Lexicon;
  readonly budget: Budget;
}

export interface Interpretation {
  /** The best readings, each different from the others in its money, people, currency or date. */
  readonly options: readonly Option[];
  readonly doubt?: string;
  /** Why there is none, where a reading got far enough to tell. */
  readonly explanation?: string;
  readonly sentences: readonly Sentence[];
  readonly tokens: readonly Token[];
  readonly reached: number;
}

const MAX_OPTIONS = 6;
const STEPS_PER_READING = 40;
const STEPS_PER_STRANGER = 20;

const strangersIn = (phrases: readonly Phrase[]): number =>
  phrases.flatMap(peopleIn).filter(({ kind }) => kind === 'stranger').length;

/** Parses the tokens, reads each tree in every way that it allows, and keeps the readings that explain the most. */
export function interpret(
  line: string,
  tokens: readonly Token[],
  context: ParseContext,
  budget: Budget,
): Interpretation {
  const { sentences, reached } = parse(tokens, budget);
  const readings: { reading: Reading; intents: Intent[] }[] = [];
  const failures: { sentence: Sentence; explanation?: string }[] = [];
  const fitting = groupsFor(context, tokens);
  for (const sentence of sentences) {
    const strangers = sentence.kind === 'story' ? strangersIn(sentence.phrases) : 0;
    for (const group of candidateGroups(sentence, context) ?? fitting) {
      const meaningOf = (reading: Reading): Intent[] => {
        // Each is compared with every member's name.
        budget.spend(strangers * (STEPS_PER_STRANGER + group.members.length / 4));
        if (sentence.kind !== 'story') return intentsOf(reading, sentence);
        reading.cost += STORY_HANDICAP;
        return iousIn(reading, sentence);
      };
      for (const outcome of everyReading({ context, group, line, tokens }, meaningOf)) {
        const { reading } = outcome;
        // Most readings fail at a glance. Those that do not have been through every word.
        budget.spend(STEPS_PER_READING + line.length / ('meaning' in outcome ? 2 : 8));
        if ('meaning' in outcome) readings.push({ reading, intents: outcome.meaning });
        else failures.push({ sentence, explanation: outcome.failure.explanation });
      }
    }
  }

  const least = Math.min(...readings.map(({ reading }) => reading.cost));
  const best = new Map<string, (typeof readings)[number]>();
  for (const each of readings.filter(({ reading }) => reading.cost === least)) {
    const key = gistOf(each.intents);
    const rival = best.get(key);
    if (!rival || (rival.reading.doubt !== undefined && each.reading.doubt === undefined)) best.set(key, each);
  }
  const doubts = [...best.values()].flatMap(({ reading }) => reading.doubt ?? []);
  return {
    options: [...best.values()].slice(0, MAX_OPTIONS).map(({ intents }) => ({ intents })),
    doubt: doubts.find((doubt) => doubt.startsWith('Did you mean')) ?? doubts.find(Boolean) ?? doubts[0],
    explanation: readings.length > 0 ? undefined : likeliestExplanation(failures),
    sentences,
    tokens,
    reached,
  };
}

/** Only the trees that pass over least are worth explaining: the others fail for reasons of their own making. */
function likeliestExplanation(failures: readonly { sentence: Sentence; explanation?: string }[]): string | undefined {
  const costs = failures.map(({ sentence }) => looseness(sentence));
  const least = Math.min(...costs);
  return failures.find(({ explanation }, index) => explanation && costs[index] === least)?.explanation;
}

/** How many words a tree passes over as free text, or as people whom nobody knows. */
function looseness(sentence: Sentence): number {
  if (sentence.kind !== 'story') return 0;
  const words = sentence.phrases.map((phrase) =>
    phrase.kind === 'reason' ? phrase.last - phrase.first + 1 : 2 * strangersIn([phrase]),
  );
  return words.reduce((a, b) => a + b, 1);
}

/** The groups for a sentence whose names do not decide that. A proposal is for others to see. */
function candidateGroups(sentence: Sentence, { groups, chosen }: ParseContext): readonly GroupContext[] | undefined {
  if (sentence.kind !== 'add' && sentence.kind !== 'board') return undefined;
  const isOpen = sentence.kind === 'board' && sentence.request.kind === 'propose' && !chosen;
  const shared = isOpen ? groups.filter(({ personal }) => !personal) : [];
  return shared.length > 0 ? shared : groups.slice(0, 1);
}

/** The groups that have everyone named. The chosen one wins outright; any others are equals. */
function groupsFor({ groups, chosen }: ParseContext, tokens: readonly Token[]): readonly GroupContext[] {
  const names = tokens.flatMap((token) => token.crowd ?? (has(token, 'member') ? [token.text] : []));
  if (groups.length === 1 || names.length === 0) return groups.slice(0, 1);
  const known = groups.map((group) => names.filter((name) => membersNamed(group, name).length > 0).length);
  const fitting = groups.filter((_, index) => known[index] === Math.max(...known));
  return chosen && fitting[0] === groups[0] ? fitting.slice(0, 1) : fitting;
}

export const gistOf = (intents: readonly Intent[]): string => intents.map(gist).join('\n');

/** What an intent would do to the ledger. Two that differ only in wording are the same. */
function gist(intent: Intent): string {
  if (intent.kind === 'balance' || intent.kind === 'history') return JSON.stringify({ ...intent, group: undefined });
  if (intent.kind !== 'iou') return JSON.stringify(intent);
  const side = (stakes: readonly Stake[]): string[] => {
    const weights = stakes.map(({ weight }) => worth(weight));
    const whole = weights.reduce((sum, weight) => sum.add(weight));
    return stakes.map(({ who }, index) => `${who.account} ${weights[index]?.div(whole).toFraction()}`).sort();
  };
  const { amount, currency, debtors, creditors, when, every, until } = intent;
  return JSON.stringify([
    String(toAmount(worth(amount))),
    currency,
    side(debtors),
    side(creditors),
    when,
    every,
    until,
  ]);
}
