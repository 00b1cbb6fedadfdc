import { effectKey } from './draft/iou.ts';
import type { Choice, Intent, Option, Understanding } from './intent.ts';

/** What carrying an intent out does. `board` adds to threads, tags and proposals, and `setting` changes anything else. */
export type Effect = 'smallTalk' | 'query' | 'money' | 'board' | 'setting';

const EFFECTS: Readonly<Record<Intent['kind'], Effect>> = {
  greeting: 'smallTalk',
  thanks: 'smallTalk',
  remark: 'smallTalk',
  promise: 'smallTalk',
  complaint: 'smallTalk',

  balance: 'query',
  history: 'query',
  explain: 'query',
  find: 'query',
  owesMost: 'query',
  paysNext: 'query',
  paidByEach: 'query',
  repeats: 'query',
  show: 'query',
  thread: 'query',
  search: 'query',
  spending: 'query',
  proposals: 'query',
  members: 'query',
  groups: 'query',
  help: 'query',
  web: 'query',
  export: 'query',

  iou: 'money',
  draft: 'money',
  patch: 'money',
  undo: 'money',
  void: 'money',
  stopRepeating: 'money',
  repudiate: 'money',
  accept: 'money',
  revert: 'money',
  settle: 'money',
  settled: 'money',
  route: 'money',
  interest: 'money',
  merge: 'money',
  import: 'money',

  comment: 'board',
  uncomment: 'board',
  propose: 'board',
  close: 'board',
  rate: 'board',
  tag: 'board',
  untag: 'board',

  join: 'setting',
  claim: 'setting',
  unclaim: 'setting',
  leave: 'setting',
  add: 'setting',
  remove: 'setting',
  block: 'setting',
  unblock: 'setting',
  trust: 'setting',
  link: 'setting',
  newCurrency: 'setting',
  newGroup: 'setting',
  renameGroup: 'setting',
  archive: 'setting',
  reopen: 'setting',
  invite: 'setting',
  uninvite: 'setting',
  joinByCode: 'setting',
  use: 'setting',
  rename: 'setting',
  zone: 'setting',
  locale: 'setting',
  currency: 'setting',
  muteGroup: 'setting',
  unmuteGroup: 'setting',
  alerts: 'setting',
  hints: 'setting',
  remind: 'setting',
};

export const effectOf = (intent: Intent): Effect =>
  intent.kind === 'settle' && !intent.apply ? 'query' : EFFECTS[intent.kind];

export const changesNothing = (intent: Intent): boolean => ['smallTalk', 'query'].includes(effectOf(intent));

/** Returns a line that can be taken in one way only. */
export const meaning = (line: string, ...intents: Intent[]): Choice => ({ line, options: [{ intents }] });

/** Returns a message of one line. */
export const only = (choice: Choice): Understanding => ({ kind: 'lines', choices: [choice] });

/** Returns the intents of every way to take these lines. */
export const intentsIn = (...choices: readonly Pick<Choice, 'options'>[]): Intent[] =>
  choices.flatMap(({ options }) => options.flatMap(({ intents }) => intents));

export const hasEffect = (choice: Choice, effect: Effect): boolean =>
  intentsIn(choice).some((intent) => effectOf(intent) === effect);

export const isSmallTalk = (choice: Choice): boolean =>
  intentsIn(choice).every((intent) => effectOf(intent) === 'smallTalk');

/** Whether the speaker has to be asked before a line is acted on. */
export const isOpen = ({ options, doubt }: Pick<Choice, 'options' | 'doubt'>): boolean =>
  options.length > 1 || doubt !== undefined || intentsIn({ options }).some(({ kind }) => kind === 'draft');

/** Returns what an option would do. Two that differ only in wording have the same key. */
export const optionKey = ({ intents }: Option): string => intents.map(intentKey).join('\n');

function intentKey(intent: Intent): string {
  if (intent.kind === 'iou') return effectKey(intent);
  if (intent.kind === 'draft') return JSON.stringify({ ...intent.draft, reason: undefined });
  return JSON.stringify(effectOf(intent) === 'query' ? { ...intent, group: undefined } : intent);
}

export const replacesIou = (intent: Intent): boolean => intent.kind === 'iou' && intent.replaces !== undefined;
