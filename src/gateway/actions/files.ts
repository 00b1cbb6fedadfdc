import type { Command } from '../../commands/command.ts';
import type { Context } from '../../commands/context.ts';
import { type Imported, importFile } from '../../commands/import.ts';
import { abs } from '../../ledger/amount.ts';
import type { Currency } from '../../ledger/currency.ts';
import { groupBy } from '../../text/debts.ts';
import { money, titled } from '../../text/format.ts';
import { listOf } from '../../text/message.ts';
import { LedgerFormatter } from '../ledger-formatter.ts';
import { SIGN_IN_MINUTES, signInLink } from '../links.ts';
import type { Actions, Turn } from '../turn.ts';

const MAX_PEOPLE_TOLD = 30;

async function tellImport({ message, standings, people, currencies }: Imported, context: Context): Promise<string> {
  const reader = {
    ...(await new LedgerFormatter(context).reader()),
    currency: (code: string) => currencies.get(code) as Currency,
  };
  const lines = groupBy(
    standings.toSorted((a, b) => a.label.localeCompare(b.label)),
    ({ label }) => label,
  ).map((nets) => {
    const parts = nets.map(
      ({ amount, currency }) => `${amount > 0n ? 'is owed' : 'owes'} ${money(reader, abs(amount), currency)}`,
    );
    return `${titled(nets[0].label)} ${listOf(parts)}.`;
  });
  const newcomers = people.filter((person) => person.new).map(({ name }) => titled(name));
  const some = (items: string[]): string[] =>
    items.length > MAX_PEOPLE_TOLD
      ? [...items.slice(0, MAX_PEOPLE_TOLD), `${items.length - MAX_PEOPLE_TOLD} more`]
      : items;
  return [
    message,
    ...(newcomers.length > 0 ? [`New to the group: ${listOf(some(newcomers))}.`] : []),
    ...(lines.length > 0 ? some(lines) : ['Everyone is even.']),
  ].join('\n');
}

/** `import`, with its result as a person would be told it. */
export const importInWords: Command = {
  ...importFile,
  run(context, params: Parameters<typeof importFile.run>[1]) {
    // So that "undo" in a direct message takes it back.
    context.transaction.author = { by: context.invoker, conversation: context.caller.type };
    return importFile.run(context, params);
  },
  present: async (outcome: Imported, context) => ({
    message: await tellImport(outcome, context),
    grp: outcome.grp,
    people: outcome.people.map(({ name }) => name),
    recorded: outcome.record !== undefined,
  }),
};

async function linkTo(turn: Turn, page: string, purpose: string): Promise<string> {
  // The terminal's room is one person's screen.
  if (turn.context.caller.type !== 'terminal') turn.requirePrivacy();
  return `${purpose} The link works once, for ${SIGN_IN_MINUTES} minutes. Give it to nobody else.\n${await signInLink(turn.context, page)}`;
}

export const fileActions: Actions<'web' | 'export' | 'import'> = {
  web: (turn) => linkTo(turn, '', 'Sign in here.'),
  export: (turn) => linkTo(turn, 'files', 'Download your IOUs here, as JSON, CSV or a journal.'),

  async import(turn, { file, wishes }) {
    if (!file)
      return linkTo(turn, 'files', 'Upload the file here, or mail it to me with the words "import into" and a group.');
    turn.requirePrivacy();
    const outcome = await turn.call(importFile, { ...wishes, file: file.name, data: file.base64 });
    const { grp } = outcome;
    const told = await tellImport(outcome, turn.context);
    if (outcome.record) return `${told}\nSay "use ${grp}" to go on there. Wrong? Say undo.`;
    return outcome.count + outcome.items > 0
      ? `${told}\nNothing is recorded yet. Send the file again with "import into ${grp} as" and your name in it.`
      : told;
  },
};
