import type { Message } from '../../text/message.ts';
import type { Intent } from '../intent.ts';
import { factual } from './keywords/mood.ts';
import { type Outline, tokensOf } from './keywords/outline.ts';
import { Passage, pattern } from './keywords/patterns.ts';
import { isFigure } from './keywords/spans.ts';
import { isHarmless } from './remarks.ts';
import { isThing } from './words/things.ts';

const COMPLAINT =
  /\b(wrong|incorrect|mistake|typo|mess(ed)? up|screwed|oops|whoops|huh|confus\w+|don't understand|not (right|correct|what|quite|it)|(doesn't|don't|isn't) (look|seem|sound|add|make|right|correct)|no no)\b/;
const OF_MONEY = pattern(
  '(owes?|owed|paid|len[dt]|borrow\\w*|spen[dt]|bought|split|refund\\w*|sent|transferred|cost|charge\\w*|add|remove|delete|change|undo|include|convert|rename)',
);
const PROMISE =
  /\b(will|'ll|gonna|going to)\b.*\b(pay|send|transfer|bring|give|venmo|revolut|settle|sort|drop|get)\b|\b(sending|paying|transferring|payday|promise)\b|\b(send|pay) (me|up)\b/;
const INTRODUCTION =
  /\b(keep(s|ing)? (track|(the )?accounts|a tally|tabs|(a )?record)|track|work out|sort (out|the)|set(ting)? (this |it )?up|new to this|using this)\b/;
const PLEASED =
  /^(ok|okay|great|cool|good|nice|perfect|got it|noted|see you|bye|night|no (worries|problem|rush)|sounds|fair|right|fine|sweet|lovely|grand|done|sorted)\b/;

/** Returns what talk with no business in it amounts to, or undefined if it may have had some. */
export function smallTalkIn(outline: Outline, explanation: Message | undefined): Intent | undefined {
  const { tokens, segments } = outline;
  const text = tokens.map((token) => token.text).join(' ');
  const facts = factual(outline, segments);
  if (tokens.length === 0 || (explanation && !['unclear.nothingToCorrect', 'unclear.plan'].includes(explanation.id)))
    return undefined;
  if (tokensOf(outline, facts).length > 0 && facts.some((segment) => tokensOf(outline, [segment]).some(isFigure)))
    return undefined;
  if (PROMISE.test(text.replace(/(\w)'ll\b/g, '$1 will'))) return { kind: 'promise' };
  if (tokens.some(isFigure)) return undefined;
  if (/^(no , )?never mind\b/.test(text)) return { kind: 'remark' };
  if (COMPLAINT.test(text)) return { kind: 'complaint' };
  if (INTRODUCTION.test(text)) return { kind: 'greeting' };
  const isPleasant = segments.every((segment) => isHarmless(tokensOf(outline, [segment])));
  if (!isPleasant && (new Passage(facts).has(OF_MONEY) || text.includes('?') || explanation)) return undefined;
  if (/\b(thanks|thank|cheers|ta)\b/.test(text)) return { kind: 'thanks' };
  if (/^(hi|hello|hey|hiya|good (morning|afternoon|evening)|dear)\b/.test(text)) return { kind: 'greeting' };
  // One strange word is likelier a slip for a command than a remark.
  return isPleasant ||
    PLEASED.test(text) ||
    (tokens.length > 2 &&
      !tokens.some(({ text: word }) => isThing(word) || /^(not|share[ds]?|split|between|should)$|n't$/.test(word)))
    ? { kind: 'remark' }
    : undefined;
}
