import { EARLIEST } from '../../ledger/time.ts';
import type { Intent, Pointer } from '../intent.ts';
import type { Someone } from '../people.ts';

/** What a question holds, apart from its key words. */
export interface Asked {
  readonly text: string;
  readonly group: string;
  readonly isPersonal: boolean;
  readonly speaker: Someone | undefined;
  /** The others whom it names. */
  readonly people: readonly Someone[];
  readonly isOfSpeaker: boolean;
  readonly pointer: Pointer;
  readonly figure: string | undefined;
}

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
  const isOfAll =
    /\b(everyone|everybody|everyone's|we|us|our|all|each|group|who)\b/.test(text) && !/\b(me|am i)\b/.test(text);
  if (isOfSpeaker && !isOfAll)
    return { kind: 'balance', group, of: speaker, with: people.length > 0 ? people : undefined };
  return {
    kind: 'balance',
    group,
    of: people.length > 2 ? undefined : people[0],
    with: people.length === 2 ? people.slice(1) : undefined,
  };
}

function explain({ group, speaker, people, isOfSpeaker, isPersonal }: Asked): Intent | undefined {
  const [of, other] =
    isOfSpeaker || people.length === 0 || (isPersonal && people.length < 2) ? [speaker, ...people] : people;
  return of && { kind: 'explain', group, of, with: other };
}

const history = ({ group, people }: Asked, page = 1): Intent => ({ kind: 'history', group, with: people[0], page });
const isPointed = ({ words, number, amount }: Pointer): boolean => (words ?? number ?? amount) !== undefined;

/** People in a personal ledger cannot see a plan, so its owner is told of their own debts unless they ask for one. */
const settle = (asked: Asked): Intent =>
  asked.isPersonal && !/\b(settle|simpl|eas|few|instead)/.test(asked.text)
    ? balance({ ...asked, isOfSpeaker: true, text: '' })
    : { kind: 'settle', group: asked.group, apply: false };
const find = ({ pointer }: Asked): Intent => ({ kind: 'find', pointer });
const ifPointed = (asked: Asked): Intent | undefined => (isPointed(asked.pointer) ? find(asked) : undefined);

/** The first rule whose words the question has, and that gives an intent, answers it. */
const RULES: readonly (readonly [RegExp, (asked: Asked) => Intent | undefined])[] = [
  [/\bpage [1-9]\d?$/, (asked) => history(asked, Number(asked.text.split(' ').at(-1)))],
  [/\b(keep(s|ing)? (track|the accounts|a tally)|(can|will) you (help|track))\b/, () => ({ kind: 'greeting' })],
  [/\b(got|gotten|had|been paid) back\b/, (asked) => explain({ ...asked, isOfSpeaker: true })],
  [
    /\b(who|whose)\b.*\b(next|turn)\b|\b(next|turn)\b.*\b(who|whose)\b|\bmy turn\b/,
    ({ group }) => ({ kind: 'paysNext', group }),
  ],
  [
    /\bwho\b.*\b(owes?|owed|debt|behind)\b.*\b(most|biggest)\b|\bbiggest debt/,
    ({ group }) => ({ kind: 'owesMost', group }),
  ],
  [
    /\b(why|^y (am|is|do)|how come|thought i (owed?|was|paid)|write (it|that) (all )?out|breaks? down|how (am|is|are|can) .*(\d|much)|how (do|does) \w+ (owe|come to)|write (it |that )?out|explain|breakdown|break-?up|details|what all|break (it |that |this )?down|itemi[sz]e\w*|each item|made up|makes? up|comes? (from|to)|(get|got) (to )?that|work(ed)? (that|it) out|calculated?|what for)\b|\d.* or .*\d|\bwhat('s| is) (the |this |that )?(\D )?\d/,
    (asked) => {
      const isOfOne =
        asked.pointer.number ||
        (asked.pointer.amount && /^what/.test(asked.text) && asked.people.length === 0) ||
        (asked.pointer.words && !/\b(owes?|owed|pay|paying|balance|down|up)\b/.test(asked.text));
      // A figure that the plan gave is of all one's debts, and not only of those with its payee.
      const isOfPlan = /\b(paying|pay|send|sending)\b/.test(asked.text) && asked.isOfSpeaker && !asked.isPersonal;
      return isOfOne && !isOfPlan ? find(asked) : explain(isOfPlan ? { ...asked, people: [] } : asked);
    },
  ],
  [
    /\bhow (do|can|should|would|to) (i|we|you)? ?(pay|repay)\b/,
    (asked) => (asked.people.length > 0 ? balance({ ...asked, isOfSpeaker: true }) : settle(asked)),
  ],
  [/\b(final|updated|payment) (list|numbers|amounts|plan)\b|\b(just|only) (pay|send)\b|\bpay \w+ instead\b/, settle],
  [
    /\bwho('s)?\b.*\b(hasn't|haven't|not|still|yet|left)\b|\bout of pocket\b|\b(zero|nil)\b|\b(everyone|everybody|we|am i) at\b/,
    (asked) => (asked.pointer.words ? undefined : balance({ ...asked, isOfSpeaker: /\bam i\b/.test(asked.text) })),
  ],
  [
    /\b(settle|settling|square up|simplif\w+|simplest|easiest|fewest|transfers|even (it|this|things|up|out))\b|\bwho\b.*\b(pays?|paying|send|sends|transfers?|gives?)\b.*\b(who|whom|what)\b|\bwho (do|should|must) i (pay|send)\b|\b(needs?|have|has|got) to (pay|send|transfer|ask|collect|give)\b|\b(must|should) (i |we )?(pay|send|transfer|give)\b|\b(what|how much) (do|does) \w+ (pay|send|transfer|give)\b|\bto (be|get) (all )?(square|even)\b/,
    settle,
  ],
  [
    /\b(see|show|list|read|send|give|have|get|check|print|run|go)\b.*\b(everything|list|all (of it|the|our|my|entries|expenses)|it all|entries|items|history|expenses|transactions)\b|\b(history|list)\b|\bwhat\b.*\b(so far|recorded|logged|entered|in there|have you got|do you have)\b/,
    (asked) => {
      if (
        /\b(total|owes?|owed|spent|spend)\b/.test(asked.text) &&
        !/\b(list|everything|history|entries|items|it all)\b/.test(asked.text)
      )
        return undefined;
      return (
        ifPointed(asked) ?? (asked.people.length > 0 && /\bowes?\b/.test(asked.text) ? explain(asked) : history(asked))
      );
    },
  ],
  [
    /\bhow (do|can|should|would) (i|we|you)\b(?! stand)|\bhow to\b|\b(can|could) (i|we) (?!see|get|have|check)|\bis (it possible|there a way)\b|\bwhat (do|should) i (say|type|do|write)\b/,
    ({ text }) => ({ kind: 'help', topic: HELP_TOPICS.find(([words]) => words.test(text))?.[1] }),
  ],
  [
    /\b(repeats?|repeating|recurring|subscriptions?|standing|automatic\w*|scheduled|(every|each|next) month|monthly)\b/,
    (asked) =>
      asked.pointer.words && /^did\b/.test(asked.text) ? find(asked) : { kind: 'repeats', group: asked.group },
  ],
  [/\bwhat('s)?\b.*\bowes?\b.*\bfor\b ?\??$/, explain],
  [
    /\bwhat('s| is| was| were)\b.*\bfor\b( again)? ?\??$/,
    (asked) => (isPointed(asked.pointer) || !/\d/.test(asked.text) ? find(asked) : explain(asked)),
  ],
  [/\b(paid up|all paid|settled|square|even|quits)\b/, (asked) => (asked.pointer.words ? undefined : balance(asked))],
  [
    /\bwho('s| has)? (paid|spent) (what|how much|the most|most|more|the least)\b|\b(each|everyone|everybody|person)\b.*\b(paid|spent|put in)\b|\b(paid|spent)\b.*\b(each|per person)\b/,
    ({ group }) => ({ kind: 'paidByEach', group }),
  ],
  [
    /\b(how much|what|total)\b.*\b(spend|spent|spending|sunk|went on|gone on)\b|\btotal (cost|spend\w*|expenses|for|of)\b|\b(trip|weekend|holiday|everything|it all)\b.*\b(cost|total)\b|\b(grand|running) total\b/,
    ({ group, pointer, people, isOfSpeaker }) =>
      !pointer.words && (people.length > 0 || isOfSpeaker)
        ? { kind: 'paidByEach', group }
        : { kind: 'spending', tag: pointer.words, start: EARLIEST, isDefault: false },
  ],
  [
    /\b(know|include\w*|count\w*|got|get|go(ne)? (in|through)|went (in|through)|in there|in here|recorded|logged|added|entered|saved|down)\b/,
    ({ pointer, figure, text }) =>
      figure && !isPointed(pointer) && !/\b(owes?|owed|am i|is \w+ down)\b/.test(text)
        ? { kind: 'find', pointer: { amount: figure }, isUnrecorded: true }
        : undefined,
  ],
  [
    /\b(did|has|have|had|how much)\b.*\b(pay|paid|send|sent|repay|repaid|payments?)\b/,
    (asked) => {
      if (asked.pointer.words) return find(asked);
      const isOfPayment =
        /\b(me|back|yet|up|still)\b/.test(asked.text) || (asked.isOfSpeaker && asked.people.length > 0);
      if (isOfPayment) return asked.people.length > 0 ? explain({ ...asked, isOfSpeaker: true }) : balance(asked);
      return /\b(paid|did)\b/.test(asked.text) ? { kind: 'paidByEach', group: asked.group } : balance(asked);
    },
  ],
  [
    /\b(owes?|owed|owing|balances?|stands?|standings?|outstanding|pending|tally|damage|totals?|summary|debts?|due|left|net|position|status|score|behind|ahead|short|final|figure|bottom line|in the red|statement)\b|\bwhere('s)?\b.*\b(we|i|things|that leave|everyone|everybody|at)\b|\bhow (are we|am i|is it) (doing|looking)\b|\bare we (all )?(good|done|clear)\b|\bmy share\b|\b(am i|is \w+|who's) (up|down)\b/,
    (asked) =>
      asked.pointer.words && !/\b(total|in all|altogether|now|final)\b/.test(asked.text) ? find(asked) : balance(asked),
  ],
  [/./, ifPointed],
  [/\btwice\b/, history],
  [/\b(expenses|entries|transactions|ious|everything|so far|ledger|records?|recap|rundown)\b/, history],
  [
    /\b(that|it|last)\b.*\b(work|worked|recorded|saved|logged|added|through|split|shared|in there|go in|counted)\b|\b(get|got|record|save|log|add|paid|paid for) (that|it)\b|\blast (one|thing)\b/,
    () => ({ kind: 'find', pointer: {} }),
  ],
  [
    /\b(who('s| is| are| all)|is|are|am)\b.*\b(in|here|members?|included|joined|added|group)\b/,
    ({ text, pointer }) => (/\b(that|it)\b/.test(text) ? { kind: 'find', pointer } : { kind: 'members' }),
  ],
  [
    /\b(what|who) (can|do|are) you\b|\bwhat('s| is) this\b|\bhow\b.*\bworks?\b|\bhelp\b|\b(commands|instructions)\b|\bwhat now\b/,
    () => ({ kind: 'help' }),
  ],
  [/\bhow much\b|\bwhat about (?!me .*\b(too|here)\b)|^and \w+ \?$/, balance],
  // A question with no other answer is likeliest to be about where things stand.
  [/\d/, (asked) => (asked.isPersonal && asked.people.length === 0 ? balance(asked) : explain(asked))],
  [/\b(pay|paying|send|transfer|give|get|getting)\b/, settle],
  [/\b(paid|money|cash|numbers|amounts?|fair|done|sorted|finished|clear|good|everyone|everybody)\b/, balance],
];

export function queryFor(asked: Asked): Intent | undefined {
  for (const [words, answer] of RULES) {
    const intent = words.test(asked.text) ? answer(asked) : undefined;
    if (intent) return intent;
  }
  return undefined;
}
