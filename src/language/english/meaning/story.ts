import { unclear } from '../../branch.ts';
import { toDraft, toIou } from '../../draft/iou.ts';
import { applyPatch } from '../../draft/patch.ts';
import type { Intent } from '../../intent.ts';
import { peopleIn } from '../syntax/build.ts';
import type { People, Phrase, Placed, Story } from '../syntax/tree.ts';
import { aimOf, needsTarget, standsAlone } from './aim.ts';
import { Clause } from './clauses.ts';
import { followUpPatch } from './follow-up.ts';
import { newIousIn } from './new-ious.ts';
import { PeopleResolver } from './people.ts';
import { type Reading, says } from './reading.ts';
import type { StoryState } from './story-state.ts';

/** Returns what a story asks for: new IOUs, or a patch to something said before. */
export function intentsInStory(reading: Reading, { phrases: all, asks }: Story): Intent[] {
  const isQuestion = asks || all.some(({ gap }) => gap === 'query');
  if (isQuestion && !all.some(({ kind }) => kind === 'request')) unclear();
  const mentioned = all.flatMap(peopleIn);
  const saysYou = mentioned.some((person) => person.kind === 'pronoun' && person.word === 'you');
  const addressed = saysYou ? addressedIn(reading, all) : undefined;
  const phrases = all.filter((phrase) => !addressed || !isAddressed(phrase));
  const resolver = new PeopleResolver(reading, mentioned, addressed);
  const story: StoryState = { reading, resolver, phrases, purposes: new Map() };
  const intents = selfCorrected(story) ?? aimOf(story) ?? (phrases.some(needsTarget) ? unclear() : newIousIn(story));
  // A name with no part to play is explained less well than any other, and so is a figure that is no amount.
  reading.cost += phrases.filter(isAddressed).length;
  reading.cost += intents.filter(
    (intent) => intent.kind === 'draft' && intent.draft.kind === 'debt' && intent.missing !== 'amount',
  ).length;
  if (reading.tokens.some(({ shape }) => shape === 'number'))
    reading.cost += 3 * intents.filter((intent) => intent.kind === 'draft' && intent.draft.amount === undefined).length;
  return intents;
}

const isAddressed = (phrase: Phrase): boolean => phrase.kind === 'party' && phrase.role === 'addressed';

/** Returns the Dan of "dan, you owe me 5" and of "you owe me 5, dan". */
function addressedIn(reading: Reading, phrases: readonly Placed[]): People | undefined {
  const said = phrases.filter(({ kind }) => kind !== 'filler' && kind !== 'cue');
  const [party, ...more] = said.filter(isAddressed);
  const closes = party === said.at(-1) && !says(reading, 'too', 'also', 'well');
  if (more.length > 0 || (party && party !== said[0] && !closes)) unclear();
  return party && peopleIn(party);
}

/** "Bob owes me 20, no wait, 25": what follows the cue is a patch to what came before it. */
function selfCorrected(story: StoryState): Intent[] | undefined {
  const { reading, phrases } = story;
  const cut = phrases.findIndex(
    ({ kind }, index) => kind === 'cue' && standsAlone(new Clause(phrases.slice(0, index))),
  );
  const [before, after] = [phrases.slice(0, cut), phrases.slice(cut)];
  const isIdle = ({ kind }: Phrase): boolean => ['cue', 'filler', 'request', 'laughter', 'denial'].includes(kind);
  if (cut < 0 || after.every(isIdle) || before.some(needsTarget)) return undefined;
  const [first, ...more] = newIousIn({ ...story, phrases: before });
  if (!first || more.length > 0) unclear('unclear.correctsItself');
  reading.ask('doubt.correctsItself');
  const patch = followUpPatch({ ...story, phrases: after }, new Clause(after));
  return [toIou(applyPatch(toDraft(first), patch, reading), reading)];
}
