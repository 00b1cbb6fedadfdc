import { EARLIEST } from '../../ledger/time.ts';
import type { GroupContext, ParseContext } from '../context.ts';
import type { Intent, Pointer } from '../intent.ts';
import { distinct, isSpeaker, membersNamed, type Someone, toSomeone } from '../people.ts';
import { bestMatches } from '../pointer.ts';
import { groupsNaming } from './interpret.ts';
import { isFigure, wordsOf } from './pieces.ts';
import { has, type Token } from './syntax/tokens.ts';
import { isThing } from './words/things.ts';
import { wordSet } from './words/word-set.ts';

// A question moves no money, so one that the grammar does not have is answered by its key words.

/** What a question holds, apart from its key words. */
interface Asked {
  readonly text: string;
  readonly group: string;
  readonly speaker: Someone | undefined;
  /** The others whom it names. */
  readonly people: readonly Someone[];
  readonly isOfSpeaker: boolean;
  readonly pointer: Pointer;
}

const OPENERS = wordSet(`
  who who's whom whose what what's why how how's where where's which when does do did is are am was were has have
  should shall anyone anything any show list tell give check explain
`);
const PREAMBLE = wordSet(
  'and so ok okay hey hi hello also but now then wait sorry please just well right oh um hmm bot yootles thanks great cool , . !',
);
const NOT_THINGS = wordSet(
  'bill bills check tab trip house flat round present part book order share card transfer service',
);

const HELP_TOPICS: readonly (readonly [RegExp, string])[] = [
  [/\b(undo|fix|change|correct|edit|delete|remove|mistake|wrong|dispute)\b(?! (someone|a person|people))/, 'mistakes'],
  [
    /\b(add|invite|remove|join|leave|rename)\b.*\b(someone|person|people|member|members|friends?|group|others|name)\b|\b(join|leave)\b/,
    'people',
  ],
  [/\b(split|share|uneven|unevenly|percent|tip)\b/, 'split'],
  [/\b(repeat|recurring|monthly|rent|every)\b/, 'repeats'],
  [/\b(currency|currencies|convert|euros?|exchange)\b/, 'currencies'],
  [/\b(alerts?|notifications?|remind|reminders?|mute)\b/, 'alerts'],
  [/\b(paid|repaid|repayment|payment|loan|lent|owe)\b/, 'owe'],
];

function balance({ group, speaker, people, isOfSpeaker, text }: Asked): Intent {
  const isOfAll = /\b(everyone|everybody|everyone's|we|us|our|all|each|group|who)\b/.test(text) && !/\bme\b/.test(text);
  if (isOfSpeaker && !isOfAll)
    return { kind: 'balance', group, of: speaker, with: people.length > 0 ? people : undefined };
  return {
    kind: 'balance',
    group,
    of: people.length > 2 ? undefined : people[0],
    with: people.length === 2 ? people.slice(1) : undefined,
  };
}

function explain({ group, speaker, people, isOfSpeaker }: Asked): Intent | undefined {
  const [of, other] = isOfSpeaker || people.length === 0 ? [speaker, ...people] : people;
  return of && { kind: 'explain', group, of, with: other };
}

const history = ({ group, people }: Asked): Intent => ({ kind: 'history', group, with: people[0], page: 1 });
const isPointed = ({ words, number, amount }: Pointer): boolean => (words ?? number ?? amount) !== undefined;

/** The first rule whose words the question has, and that gives an intent, answers it. */
const RULES: readonly (readonly [RegExp, (asked: Asked) => Intent | undefined])[] = [
  [
    /\b(who|whose)\b.*\b(next|turn)\b|\b(next|turn)\b.*\b(who|whose)\b|\bmy turn\b/,
    ({ group }) => ({ kind: 'paysNext', group }),
  ],
  [
    /\bwho\b.*\b(owes?|owed|debt|behind)\b.*\b(most|biggest)\b|\bbiggest debt/,
    ({ group }) => ({ kind: 'owesMost', group }),
  ],
  [
    /\bhow (do|can|should|would|to) (i|we|you)? ?(pay|repay)\b/,
    (asked) =>
      asked.people.length > 0
        ? balance({ ...asked, isOfSpeaker: true })
        : { kind: 'settle', group: asked.group, apply: false },
  ],
  [
    /\b(settle|settling|square up|simplif\w+|simplest|easiest|fewest|even (it|things|up|out))\b|\bwho\b.*\b(pays?|send|sends|transfers?)\b.*\b(who|whom|what)\b|\bwho (do|should) i (pay|send)\b|\b(need|have) to (pay|send|transfer)\b/,
    ({ group }) => ({ kind: 'settle', group, apply: false }),
  ],
  [
    /\bhow (do|can|should|would) (i|we|you)\b(?! stand)|\bhow to\b|\b(can|could) (i|we) (?!see|get|have|check)|\bis (it possible|there a way)\b|\bwhat (do|should) i (say|type|do|write)\b/,
    ({ text }) => ({ kind: 'help', topic: HELP_TOPICS.find(([words]) => words.test(text))?.[1] }),
  ],
  [
    /\b(repeats?|repeating|recurring|subscriptions?|standing|automatic\w*|scheduled|(every|each|next) month|monthly)\b/,
    ({ group }) => ({ kind: 'repeats', group }),
  ],
  [
    /\b(why|how come|explain|breakdown|break (it |that |this )?down|itemi[sz]e\w*|made up|makes up|comes? from|(get|got) (to )?that|work(ed)? (that|it) out|calculated?)\b/,
    (asked) =>
      asked.pointer.words || asked.pointer.number ? { kind: 'find', pointer: asked.pointer } : explain(asked),
  ],
  [/\bwhat('s)?\b.*\bowes?\b.*\bfor\b ?\??$/, explain],
  [/\bwhat('s| is| was| were)\b.*\bfor\b( again)? ?\??$/, (asked) => ({ kind: 'find', pointer: asked.pointer })],
  [
    /\bwho('s| has)? (paid|spent) (what|how much|the most|most|more|the least)\b|\b(each|everyone|everybody|person)\b.*\b(paid|spent|put in)\b|\b(paid|spent)\b.*\b(each|per person)\b/,
    ({ group }) => ({ kind: 'paidByEach', group }),
  ],
  [
    /\b(how much|what|total)\b.*\b(spend|spent|spending|went on|gone on)\b|\btotal (cost|spend\w*|expenses|for|of)\b|\b(trip|weekend|holiday|everything|it all)\b.*\b(cost|total)\b|\b(grand|running) total\b/,
    ({ group, pointer, people, isOfSpeaker }) =>
      !pointer.words && (people.length > 0 || isOfSpeaker)
        ? { kind: 'paidByEach', group }
        : { kind: 'spending', tag: pointer.words, start: EARLIEST, isDefault: false },
  ],
  [
    /\b(did|has|have|had|how much)\b.*\b(pay|paid|send|sent|repay|repaid|payments?)\b/,
    (asked) => {
      if (asked.pointer.words) return { kind: 'find', pointer: asked.pointer };
      const isOfPayment = /\b(me|back|yet|up)\b/.test(asked.text) || (asked.isOfSpeaker && asked.people.length > 0);
      return isOfPayment
        ? asked.people.length > 0
          ? explain({ ...asked, isOfSpeaker: true })
          : balance(asked)
        : { kind: 'paidByEach', group: asked.group };
    },
  ],
  [
    /\b(owes?|owed|owing|balances?|stands?|standings?|even|square|settled|quits|outstanding|tally|damage|totals?|summary|debts?|due|left|net|position|status|score)\b|\bwhere\b.*\b(we|i|things|that leave)\b|\bhow are we (doing|looking)\b|\bare we (all )?good\b|\bmy share\b/,
    (asked) => (asked.pointer.words ? { kind: 'find', pointer: asked.pointer } : balance(asked)),
  ],
  [/./, ({ pointer }) => (isPointed(pointer) ? { kind: 'find', pointer } : undefined)],
  [
    /\b(history|list|expenses|entries|transactions|ious|everything|so far|statement|ledger|records?|recap|rundown)\b/,
    history,
  ],
  [
    /\b(who('s| is| are| all)|is|are)\b.*\b(in|here|members?|included|joined|added|group)\b/,
    ({ text, pointer }) => (/\b(that|it)\b/.test(text) ? { kind: 'find', pointer } : { kind: 'members' }),
  ],
  [
    /\b(that|it|last)\b.*\b(work|worked|recorded|saved|logged|added|through|split|shared)\b|\b(get|got|record|save|log|add|paid|paid for) (that|it)\b|\blast (one|thing)\b/,
    () => ({ kind: 'find', pointer: {} }),
  ],
  [
    /\b(what|who) (can|do|are) you\b|\bwhat('s| is) this\b|\bhow\b.*\bworks?\b|\bhelp\b|\b(commands|instructions)\b|\bwhat now\b/,
    () => ({ kind: 'help' }),
  ],
];

/** Whether the words open as a question does, whatever their punctuation. */
export function isQuestion(tokens: readonly Token[]): boolean {
  const [first, second] = tokens.slice(
    Math.max(
      0,
      tokens.findIndex(({ text }) => !PREAMBLE.has(text)),
    ),
  );
  // "What a day" and "did groceries, 40" ask nothing.
  const isStatement =
    second?.text === 'a' ||
    (['did', 'was', 'give', 'have'].includes(first?.text ?? '') &&
      !has(second, 'member') &&
      !['i', 'you', 'we', 'me', 'us', 'he', 'she', 'anyone', 'anybody', 'someone', 'everyone', 'that', 'it'].includes(
        second?.text ?? '',
      ));
  return OPENERS.has(first?.text ?? '') && !has(first, 'member') && !isStatement;
}

const WISHES =
  /\b(like|want|need|love) to (know|see|check)\b|\b(tell|show|give|send|remind) (me|us)\b|\blet me (know|see)\b|\bwondering\b|^(\w+ ){0,3}(balances?|totals?|summary|history|breakdown|recap|standings?|expenses)\b/;

/** Returns the query that answers a question, or undefined if it is none or has no answer here. */
export function answerableQuestion(
  given: readonly Token[],
  context: ParseContext,
  isAsked = false,
): Intent | undefined {
  const tokens = wordsOf(given);
  const text = tokens
    .map((token) => token.text)
    .join(' ')
    .replaceAll(" 's", "'s");
  const asks = isAsked || tokens.some((token) => token.text === '?') || isQuestion(tokens);
  if (!asks && (tokens.some(isFigure) || !WISHES.test(text))) return undefined;
  const [group] = groupsNaming(context, tokens) as [GroupContext];
  const speaker = group.speaker && toSomeone(group, group.speaker);
  const named = tokens.flatMap((token) => (has(token, 'member') ? membersNamed(group, token.text).slice(0, 1) : []));
  const people = distinct(named.map((member) => toSomeone(group, member)));
  const usesPronoun =
    /\b(he|she|him|her)\b/.test(text) && people.length === 0 && context.conversation.spokenOf.length === 1;
  const asked: Asked = {
    text,
    group: group.name,
    speaker,
    people: usesPronoun ? context.conversation.spokenOf : people.filter((who) => !isSpeaker(who)),
    isOfSpeaker:
      people.some(isSpeaker) ||
      /\b(i|me|my|i'm|i've)\b/.test(
        text.replace(
          /\b(tell|show|give|send|remind|let) me\b|\b(can|could|may) i\b|\bi('d| would)? (like|want|need) to (know|see)\b/g,
          '',
        ),
      ),
    pointer: pointerIn(tokens, context),
  };
  for (const [words, answer] of RULES) {
    const intent = words.test(text) ? answer(asked) : undefined;
    if (intent) return intent;
  }
  return undefined;
}

/** Returns the IOU that a question is about: by its number, by the things that it names, or by its amount. */
function pointerIn(tokens: readonly Token[], { conversation }: ParseContext): Pointer {
  const isRecorded = (word: string): boolean => bestMatches(conversation.recent, word).matches.length > 0;
  const things = tokens.filter(
    (token) =>
      has(token, 'content') &&
      token.shape === 'word' &&
      (isThing(token.text)
        ? !NOT_THINGS.has(token.text)
        : token.text.length > 3 &&
          isRecorded(token.text) &&
          !['back', 'money', 'payment', 'time', 'last', 'month', 'week'].includes(token.text)),
  );
  const figure = tokens.find((token) => /^\d{1,9}(\.\d+)?$/.test(token.text));
  const isNumber = figure && ['#', 'number', 'iou', 'entry'].includes(tokens[tokens.indexOf(figure) - 1]?.text ?? '');
  if (isNumber) return { number: Number.parseInt(figure.text, 10) };
  return things.length > 0 ? { words: things.map(({ typed }) => typed).join(' ') } : { amount: figure?.text };
}
