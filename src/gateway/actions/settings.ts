import { alias } from '../../commands/alias.ts';
import { parseAlias } from '../../commands/aliases.ts';
import { cur } from '../../commands/cur.ts';
import { grp } from '../../commands/grp.ts';
import { CODE_MINUTES, link, withdrawCode } from '../../commands/link.ts';
import { prefs } from '../../commands/prefs.ts';
import { fromDecimal } from '../../ledger/amount.ts';
import { labelFrom } from '../../ledger/names.ts';
import { Refusal } from '../../ledger/refusal.ts';
import { findZone } from '../../ledger/time.ts';
import { day, money } from '../../text/format.ts';
import { listOf, t } from '../../text/message.ts';
import type { Actions } from '../turn.ts';
import { nameIn } from './groups.ts';

export const settingActions: Actions<'link' | 'newCurrency' | 'zone' | 'locale' | 'currency'> = {
  async link(turn, { address, code }) {
    const { caller, policy } = turn.context;
    // The terminal's room is one person's screen.
    const isOverheard = turn.room !== undefined && caller.type !== 'terminal';
    if (isOverheard && code !== undefined) {
      await withdrawCode(turn.context, code);
      return t('link.withdrawn');
    }
    if (isOverheard) turn.requirePrivacy();
    if (address !== undefined) {
      const { type, value } = parseAlias(address);
      if (!policy.reachable.includes(type))
        throw new Refusal('impossible', `This server cannot send a code to ${value}.`);
      const mine = (await turn.context.find.invoker()).aliases.some(
        (each) => each.value === value && each.status !== 'unverified',
      );
      if (mine) return `${value} is linked already.`;
      await turn.call(alias, { alias: address });
      return `I sent a code to ${value}. Within ${CODE_MINUTES} minutes, say "link" and the code.`;
    }
    const made = await turn.call(link, { code });
    if (!made.user)
      return `Within ${CODE_MINUTES} minutes, say "link ${made.code}" from your other phone, address or chat. Give that code to nobody else.`;
    const types = new Set(made.user.aliases.filter(({ status }) => status === 'verified').map(({ type }) => type));
    return `Linked. You are one person on ${listOf([...types])}, with all of your IOUs.`;
  },

  async newCurrency(turn, { text }) {
    const [code, name] = [nameIn(text), labelFrom(text)];
    if (await turn.context.directory.currency(code))
      return `${name} is a currency already. Say it like "bob owes me 3 ${name}".`;
    await turn.call(cur, { code, name });
    return `${name} is now a currency. Say it like "bob owes me 3 ${name}".`;
  },

  async zone(turn, { text }) {
    const tz = findZone(text);
    const group = await turn.group();
    await turn.call(prefs, { tz });
    if (group.access === 'personal' || !turn.context.access.manages(group)) return `Your time zone is now ${tz}.`;
    await turn.call(grp, { grp: group.name, tz });
    return `Your time zone, and that of ${group.name}, is now ${tz}.`;
  },

  async locale(turn, { text }) {
    const { preferences } = await turn.call(prefs, { locale: text });
    const reader = await turn.formatter.reader([], [preferences]);
    return `You will see amounts like ${money(reader, fromDecimal('1234.5'), preferences.currency)} and dates like ${day(reader, reader.now)}.`;
  },

  async currency(turn, { text }) {
    const group = await turn.group();
    const isSoAlready = turn.parseContext.groups[0]?.currency === text.toLowerCase();
    if (group.access === 'personal') await turn.call(prefs, { cur: text });
    else if (!isSoAlready || turn.context.access.manages(group)) await turn.call(grp, { grp: group.name, cur: text });
    return `An amount with no currency is now in ${text.toUpperCase()}${group.access === 'personal' ? '' : ` in ${group.name}`}.`;
  },
};
