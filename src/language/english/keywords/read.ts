import type { Message } from '../../../text/message.ts';
import { everyBranch, explanationOf } from '../../branch.ts';
import type { Choice, Intent, Option } from '../../intent.ts';
import { optionKey } from '../../intent-traits.ts';
import { isTaggable, tagged } from '../hashtags.ts';
import { groupsNaming, type ParseEnv } from '../interpret.ts';
import { Reading } from '../meaning/reading.ts';
import { type Outline, type Segment, tokensOf } from './outline.ts';

export type KeywordReader = (reading: Reading, outline: Outline, segments: readonly Segment[]) => Intent[];

const MAX_SEGMENTS = 30;
const MAX_TOKENS = 250;
const MAX_BRANCHES = 8;
const MAX_OPTIONS = 4;
const STEPS_PER_TOKEN = 20;

/** Runs a reader on some clauses in each way that they allow, and returns what it makes of them, if anything. */
export function readByKeywords(
  reader: KeywordReader,
  outline: Outline,
  segments: readonly Segment[],
  { context, keywords }: ParseEnv,
): Choice | undefined {
  const { line, tokens } = outline;
  const size = tokensOf(outline, segments).length;
  if (size === 0 || size > MAX_TOKENS || segments.length > MAX_SEGMENTS) return undefined;
  const { question, latest } = context.conversation;
  const fitting = groupsNaming(context, tokens);
  const isUnnamed = fitting.length === context.groups.length && !context.chosen;
  const focus = question?.draft?.group ?? (isUnnamed ? latest?.group : undefined);
  const group = fitting.find(({ name }) => name === focus) ?? fitting[0];
  if (!group) return undefined;

  const options = new Map<string, Option>();
  let [doubt, tried]: [Message | undefined, number] = [undefined, 0];
  for (const reading of everyBranch((path) => new Reading({ context, group, line, tokens }, path))) {
    if (++tried > MAX_BRANCHES || options.size === MAX_OPTIONS) break;
    keywords.spend(STEPS_PER_TOKEN * size);
    try {
      const intents = reader(reading, outline, segments);
      options.set(optionKey({ intents }), isTaggable({ intents }) ? tagged({ intents }, line) : { intents });
      doubt ??= reading.doubt;
    } catch (error) {
      explanationOf(error);
    }
  }
  return options.size > 0 ? { line, options: [...options.values()], doubt } : undefined;
}
