import type { Message } from '../../text/message.ts';
import { message } from '../../text/message.ts';
import type { GroupContext, ParseContext } from '../context.ts';
import type { Choice, Intent } from '../intent.ts';
import { distinct, membersNamed, newcomer, toSomeone } from '../people.ts';
import { isFigure, isHarmless, piecesOf, wordsOf } from './pieces.ts';
import { has, type Token } from './syntax/tokens.ts';
import { isGivenName, isOrdinaryWord } from './words/dictionary.ts';
import { RELATIONS } from './words/vocabulary.ts';

const COMPLAINT =
  /\b(wrong|incorrect|mistake|typo|mess(ed)? up|screwed|oops|whoops|huh|confus\w+|not (right|correct|what|quite|it)|(doesn't|don't|isn't) (look|seem|sound|add|make|right|correct)|no no)\b/;
const OF_MONEY =
  /\b(owes?|owed|pa(y|ys|id|ying)|len[dt]|borrow\w*|spen[dt]|bought|split|refund\w*|sen[dt]|transfer\w*|cost|charge\w*|add|remove|delete|change|undo|include|convert|rename)\b/;
const LEAVING = /\b(mov(ed|ing|es) out|(has |have |'s )left|(is|am|'s|i'm) leaving|left the (group|house|flat))\b/;
const COMPANY =
  /\b(with|it's|we're|we are|are|us|me|group|members|people|housemates|flatmates|roommates|friends|joining|joined|mov(ed|ing) in|coming)\b/;

const textOf = (tokens: readonly Token[]): string =>
  wordsOf(tokens)
    .map(({ text }) => text)
    .join(' ');

/** Returns what talk with no business in it amounts to, or undefined if it may have had some. */
export function smallTalkIn(tokens: readonly Token[], explanation: Message | undefined): Intent | undefined {
  const text = textOf(tokens);
  if (tokens.length === 0 || tokens.some(isFigure) || (explanation && explanation.id !== 'unclear.nothingToCorrect'))
    return undefined;
  if (COMPLAINT.test(text)) return { kind: 'complaint' };
  const isPleasant = piecesOf(tokens).every((piece) => isHarmless(piece.tokens));
  if (!isPleasant && (OF_MONEY.test(text) || text.includes('?') || explanation)) return undefined;
  if (/\b(thanks|thank|cheers|ta)\b/.test(text)) return { kind: 'thanks' };
  if (/^(hi|hello|hey|hiya|good (morning|afternoon|evening)|dear)\b/.test(text)) return { kind: 'greeting' };
  return isPleasant ||
    /^(ok|okay|great|cool|good|nice|perfect|got it|noted|see you|bye|night|no (worries|problem|rush)|sounds|fair)\b/.test(
      text,
    )
    ? { kind: 'remark' }
    : undefined;
}

/** Offers to add the people of "it's me, Tom and Priya on this trip", or to remove one who "has moved out". */
export function membersIntroduced(
  line: string,
  tokens: readonly Token[],
  { groups }: ParseContext,
): Choice | undefined {
  const [group] = groups as [GroupContext];
  const text = textOf(tokens);
  const offer = (intents: Intent[]): Choice | undefined =>
    intents.length > 0 ? { line, options: [{ intents }], doubt: message('ask.confirm') } : undefined;
  if (LEAVING.test(text) && !/\bif\b|\?/.test(text)) {
    const named = tokens.flatMap((token) => (has(token, 'member') ? membersNamed(group, token.text) : []));
    if (named.length === 0) return offer(/\b(i|i'm|i've)\b/.test(text) && !group.personal ? [{ kind: 'leave' }] : []);
    return offer(
      named.length === 1
        ? named.map((member) => ({ kind: 'remove', group: group.name, who: toSomeone(group, member) }))
        : [],
    );
  }
  if (!COMPANY.test(text)) return undefined;
  const isName = (token: Token | undefined): token is Token =>
    has(token, 'stranger') &&
    (isGivenName(token?.text ?? '') ||
      (/^\p{Lu}\p{Ll}/u.test(token?.typed ?? '') && !isOrdinaryWord(token?.text ?? '')));
  const isListed = ({ index, text: name }: Token): boolean => {
    const before = tokens[index - 1]?.text ?? '';
    const isSelf =
      ["i'm", 'am', 'is', "it's"].includes(before) &&
      tokens[index + 1]?.text !== 'and' &&
      tokens[index + 1]?.text !== ',';
    const isBesideName = [-2, 2].some(
      (side) =>
        [',', 'and'].includes(tokens[index + side / 2]?.text ?? '') &&
        (isName(tokens[index + side]) ||
          has(tokens[index + side], 'member') ||
          ['me', 'i', 'myself'].includes(tokens[index + side]?.text ?? '')),
    );
    return (
      !isSelf &&
      !['to', 'in', 'at', 'from'].includes(before) &&
      (isBesideName || isGivenName(name) || RELATIONS.has(before))
    );
  };
  const names = tokens.filter((token) => isName(token) && isListed(token));
  const people = distinct(names.map(({ typed }) => newcomer(group, typed.replace(/\P{L}+$/u, ''))));
  return offer(people.length > 0 ? [{ kind: 'add', group: group.name, people }] : []);
}
