import type { Message } from '../../text/message.ts';
import { everyBranch, explanationOf, UNSURE } from '../branch.ts';
import type { GroupContext, ParseContext } from '../context.ts';
import type { Intent, Option } from '../intent.ts';
import { optionKey } from '../intent-traits.ts';
import { membersNamed } from '../people.ts';
import { needsTarget, standsAlone } from './meaning/aim.ts';
import { Clause } from './meaning/clauses.ts';
import { Reading, STORY_HANDICAP } from './meaning/reading.ts';
import { intentsOf } from './meaning/requests.ts';
import { intentsInStory } from './meaning/story.ts';
import { peopleIn } from './syntax/build.ts';
import type { Lexicon } from './syntax/lexicon.ts';
import { type Budget, parse } from './syntax/parser.ts';
import { has, type Token } from './syntax/tokens.ts';
import type { Phrase, Request, Sentence } from './syntax/tree.ts';

/** What all the lines of a message are read with. */
export interface ParseEnv {
  readonly context: ParseContext;
  readonly lexicon: Lexicon;
  readonly budget: Budget;
  /** For reading a line in parts, which may be needed because the whole of it spent `budget`. */
  readonly reserve: Budget;
  /** For reading by keywords, which must still be possible when both of those are spent. */
  readonly keywords: Budget;
}

export interface Interpretation {
  /** The best readings, each different from the others in its money, people, currency or date. */
  readonly options: readonly Option[];
  readonly doubt?: Message;
  /** Why there is none, where a reading got far enough to tell. */
  readonly explanation?: Message;
  readonly requests: readonly Request[];
  readonly tokens: readonly Token[];
  readonly reached: number;
}

const MAX_OPTIONS = 6;
const MAX_FAILED_STORIES = 30;
const STEPS_PER_READING = 40;
const STEPS_PER_STRANGER = 20;

export const isClear = ({ options, doubt }: Interpretation): boolean => options.length === 1 && doubt === undefined;

const strangersIn = (phrases: readonly Phrase[]): number =>
  phrases.flatMap(peopleIn).filter(({ kind }) => kind === 'stranger').length;

/** Parses the tokens, reads each tree in every way that it allows, and keeps the readings that explain the most. */
export function interpret(
  line: string,
  tokens: readonly Token[],
  context: ParseContext,
  budget: Budget,
): Interpretation {
  const { requests, stories, reached } = parse(tokens, budget);
  const readings: { reading: Reading; intents: Intent[] }[] = [];
  const failures: { cost: number; explanation?: Message }[] = [];
  let least = Infinity;
  function read(sentence: Sentence, floor: number): void {
    const strangers = sentence.kind === 'story' ? strangersIn(sentence.phrases) : 0;
    for (const group of groupsFor(sentence, context, tokens)) {
      for (const reading of everyBranch((path) => new Reading({ context, group, line, tokens }, path))) {
        // Each stranger is compared with every member's name.
        budget.spend(STEPS_PER_READING + line.length / 8 + strangers * (STEPS_PER_STRANGER + group.members.length / 4));
        try {
          const intents = sentence.kind === 'story' ? intentsInStory(reading, sentence) : intentsOf(reading, sentence);
          reading.cost = sentence.kind === 'story' ? STORY_HANDICAP + Math.max(floor, reading.cost) : reading.cost;
          least = Math.min(least, reading.cost);
          readings.push({ reading, intents });
        } catch (error) {
          failures.push({ cost: floor + 1.5 * strangers, explanation: explanationOf(error) });
          continue;
        }
        // Most readings fail at a glance. Those that do not have been through every word.
        budget.spend((3 * line.length) / 8);
      }
    }
  }
  for (const request of requests) read(request, 0);
  let tried = 0;
  for (const { story, cost } of least < STORY_HANDICAP ? [] : stories()) {
    // No later story can explain more, and with none read by now, none is likely to make sense.
    if (STORY_HANDICAP + cost > least || (++tried > MAX_FAILED_STORIES && readings.length === 0)) break;
    read(story, cost);
  }

  const best = new Map<string, (typeof readings)[number]>();
  const equals = readings.filter(({ reading }) => reading.cost === least);
  // "Pizza with Bob" names who shares it, where the other reading would leave that to be asked.
  const whole = equals.filter(
    ({ intents }) => !intents.some((each) => each.kind === 'draft' && each.missing === 'sharers'),
  );
  const cheapest = whole.length > 0 ? whole : equals;
  for (const each of cheapest) {
    const key = cheapest.length > 1 ? optionKey(each) : '';
    const rival = best.get(key);
    if (!rival || (rival.reading.doubt !== undefined && each.reading.doubt === undefined)) best.set(key, each);
  }
  const doubts = [...best.values()].flatMap(({ reading }) => reading.doubt ?? []);
  return {
    options: [...best.values()].slice(0, MAX_OPTIONS).map(({ intents }) => ({ intents })),
    doubt: doubts.find(({ id }) => id === 'ask.didYouMean') ?? doubts.find((doubt) => doubt !== UNSURE) ?? doubts[0],
    explanation: readings.length > 0 ? undefined : likeliestExplanation(failures),
    requests,
    tokens,
    reached,
  };
}

/** Only the trees that pass over least are worth explaining: the others fail for reasons of their own making. */
function likeliestExplanation(failures: readonly { cost: number; explanation?: Message }[]): Message | undefined {
  const least = Math.min(...failures.map(({ cost }) => cost));
  return failures.find(({ explanation, cost }) => explanation && cost === least)?.explanation;
}

/** Returns the groups in which to look a sentence's people up. */
function groupsFor(sentence: Sentence, context: ParseContext, tokens: readonly Token[]): readonly GroupContext[] {
  const { groups, chosen, conversation } = context;
  if (groups.length === 1) return groups;
  if (sentence.kind === 'add' || sentence.kind === 'board') {
    // A proposal is for others to see.
    const isOpen = sentence.kind === 'board' && sentence.request.kind === 'propose' && !chosen;
    const shared = isOpen ? groups.filter(({ personal }) => !personal) : [];
    return shared.length > 0 ? shared : groups.slice(0, 1);
  }
  const fitting = groupsNaming(context, tokens);
  const usesPronoun = tokens.some(({ text }) => ['he', 'she', 'they', 'him', 'her', 'them'].includes(text));
  const follows =
    sentence.kind === 'story' &&
    (!standsAlone(new Clause(sentence.phrases)) ||
      sentence.phrases.some((phrase) => needsTarget(phrase) || phrase.kind === 'cue'));
  const focus = (follows || usesPronoun) && (conversation.question?.draft ?? conversation.latest)?.group;
  const focused = fitting.filter(({ name }) => name === focus);
  if (focused.length > 0) return focused;
  return fitting[0] === groups[0] && (chosen || namesIn(tokens).length === 0) ? groups.slice(0, 1) : fitting;
}

const namesIn = (tokens: readonly Token[]): string[] =>
  tokens.flatMap((token) => token.crowd ?? (has(token, 'member') ? [token.text] : []));

/** Returns the groups that have the most of the people named. */
export function groupsNaming({ groups }: ParseContext, tokens: readonly Token[]): readonly GroupContext[] {
  const names = namesIn(tokens);
  const known = groups.map((group) => names.filter((name) => membersNamed(group, name).length > 0).length);
  return groups.filter((_, index) => known[index] === Math.max(...known));
}
