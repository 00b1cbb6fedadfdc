import { nearMisses } from '../ledger/names.ts';
import { quote } from '../ledger/refusal.ts';

interface Topic {
  readonly alsoCalled: readonly string[];
  /** A sentence to try, and what it does where that is not plain. */
  readonly examples: readonly (readonly [sentence: string, effect?: string])[];
  readonly note?: string;
}

export const TOPICS: Readonly<Record<string, Topic>> = {
  owe: {
    alsoCalled: ['owes', 'iou', 'lend', 'borrow', 'pay', 'paid', 'repay'],
    examples: [
      ['I owe bob 12.50 for lunch'],
      ['bob and carol owe me 20 each'],
      ['I lent carol 50'],
      ['bob paid me back 15', 'takes 15 off what he owes'],
      ['20 from alice+2bob to carol', '"from" owes "to", by weight'],
    ],
    note: 'Put a reason in quotes if it has names or numbers in it.',
  },
  split: {
    alsoCalled: ['share', 'shares', 'splitting', 'tip'],
    examples: [
      ['I paid 60 for dinner', 'everyone shares'],
      ['paid 60 for dinner with bob', 'you and Bob share'],
      ['paid 60 for bob and carol', 'only they do'],
      ['spent 48 on drinks, everyone except dan'],
      ['paid 20 for lunch: me 7, bob 9', 'in proportion'],
      ['paid 200 split 60% me 40% bob'],
      ['I paid 30 and bob paid 10 for gas'],
      ['paid 50 + 20% tip for lunch'],
    ],
  },
  dates: {
    alsoCalled: ['date', 'when'],
    examples: [
      ['paid 40 for gas yesterday'],
      ['bob owes me 5 for tea last friday'],
      ['on March 5, 2024 bob lent me 100'],
    ],
  },
  repeats: {
    alsoCalled: ['repeat', 'recurring', 'rent'],
    examples: [
      ['I owe bob 800 for rent every month on the 1st'],
      ['bob owes me 10 every 2 weeks until June'],
      ['stop repeating 41'],
    ],
    note: 'A last repeat that is cut short is prorated.',
  },
  currencies: {
    alsoCalled: ['currency', 'money'],
    examples: [
      ['bob owes me 12,50 eur'],
      ['currency eur', 'makes it the usual one'],
      ['new currency beers'],
      ['I owe bob a beer'],
    ],
    note: 'Currencies are kept apart, and never converted.',
  },
  balance: {
    alsoCalled: ['balances', 'history', 'show'],
    examples: [
      ['balance'],
      ['what do I owe bob?'],
      ['why do I owe that?'],
      ['history with bob last month'],
      ['show 41'],
    ],
  },
  mistakes: {
    alsoCalled: ['undo', 'change', 'edit', 'delete', 'repudiate', 'dispute', 'accept'],
    examples: [
      ['actually it was 45', 'corrects your latest IOU'],
      ['take bob off the groceries'],
      ['change 41 to 15'],
      ['undo', 'takes back your last message'],
      ['delete 41'],
      ["repudiate 41 I wasn't there", "drops your part of anyone's IOU"],
      ['accept 41', 'takes that back'],
    ],
  },
  comments: {
    alsoCalled: ['comment', 'reply', 'thread', 'threads'],
    examples: [
      ["comment 41 that was Tuesday's", 'its people are told'],
      ['show 41', 'with its latest comments'],
      ['comments 41 page 2'],
      ['delete my comment on 41'],
    ],
    note: 'A comment runs to the end of the message, and moves no money.',
  },
  tags: {
    alsoCalled: ['tag', 'untag', 'hashtags', 'spending', 'search', 'find'],
    examples: [
      ['I paid 60 for dinner #food'],
      ['tag 41 food'],
      ['untag 41 food'],
      ['spending by tag last month'],
      ['spending on food this year'],
      ['search pizza'],
      ['search #food'],
    ],
  },
  proposals: {
    alsoCalled: ['proposal', 'propose', 'rate', 'rating', 'ratings', 'vote', 'close'],
    examples: [
      ['propose a new couch for 400', 'moves no money'],
      ['rate 7 3', 'from -1, against, to 3, all for it'],
      ['rate 7 interest 4', 'how much it matters, from 0 to 4'],
      ['rate 7 none'],
      ['proposals', 'by approval'],
      ['proposals by controversy'],
      ['close 7'],
    ],
  },
  settle: {
    alsoCalled: ['settling', 'interest', 'trust', 'route', 'credit'],
    examples: [
      ['settle up', 'the fewest payments that clear the group'],
      ['settled with bob', 'records your balance as paid'],
      ['5% interest with bob since March'],
      ['trust bob up to 100'],
      ['route 30 to dan', 'owes him through people who trust you'],
    ],
  },
  people: {
    alsoCalled: [
      'join',
      'leave',
      'add',
      'remove',
      'members',
      'rename',
      'merge',
      'block',
      'groups',
      'group',
      'use',
      'invite',
      'archive',
    ],
    examples: [
      ['join'],
      ['leave'],
      ['add erin', 'she shares expenses without joining'],
      ['invite', 'for a code to join by from any channel'],
      ['remove dan'],
      ['members'],
      ['rename me to Ali'],
      ['merge dan into bob'],
      ['block dan'],
      ['new group elmstreet'],
      ['use elmstreet', 'for direct messages'],
    ],
  },
  alerts: {
    alsoCalled: ['alert', 'digest', 'digests', 'quiet', 'mute', 'unmute', 'remind', 'reminders', 'notifications'],
    examples: [
      ['remind bob', 'of what he owes you, once a day at most'],
      ['digest weekly on sunday at 6pm'],
      ['daily digest instead of alerts'],
      ['quiet 22:00-8:00', 'alerts wait until morning'],
      ['mute'],
      ['alerts by sms'],
      ['alerts', 'shows how they are set'],
    ],
  },
  settings: {
    alsoCalled: ['timezone', 'locale', 'prefs', 'hints', 'link', 'web', 'import', 'export'],
    examples: [
      ['web', 'gives a link to your balances and history, and to import or export them'],
      ['timezone Berlin'],
      ['link', 'joins your other phone, address or chat to you'],
      ['locale de-DE', 'how numbers and dates are read and shown'],
      ['currency eur'],
      ['hints off', 'no suggested tags, or warnings of odd amounts'],
    ],
  },
};

const MORE = `More: "help" and one of ${Object.keys(TOPICS).join(', ')}.`;

/** Returns a topic's examples, or with no topic the list of them. */
export function topicHelp(wanted?: string): string {
  if (wanted === undefined) return MORE;
  const byName = new Map(
    Object.entries(TOPICS).flatMap(([name, topic]) =>
      [name, ...topic.alsoCalled].map((word) => [word, topic] as const),
    ),
  );
  const topic = byName.get(wanted) ?? byName.get(nearMisses(wanted, byName.keys())[0] ?? '');
  if (!topic) return `I have no help on ${quote(wanted)}. ${MORE}`;
  const lines = topic.examples.map(([sentence, effect]) => (effect ? `${sentence} (${effect})` : sentence));
  return [...lines, ...(topic.note ? [topic.note] : [])].join('\n');
}
