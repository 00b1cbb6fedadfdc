import * as z from 'zod';
import { abs, toAmount, toDecimal } from '../ledger/amount.ts';
import { evaluate } from '../ledger/arithmetic.ts';
import { accountsOf, type Iou, type Terms, type Typed } from '../ledger/entry.ts';
import { atomsOf, dueRange } from '../ledger/flow.ts';
import { amend, isIou, type Lineage, standingOf, versionIn } from '../ledger/lineage.ts';
import { Refusal } from '../ledger/refusal.ts';
import { countDue, lastFraction, REPEAT_UNITS, repeats, type Schedule, toPeriod } from '../ledger/schedule.ts';
import { type AccountId, MAX_ATOMS, parseWeightedSum, type Share, type Term, toShares } from '../ledger/shares.ts';
import { parseTime, parseZone, type Time } from '../ledger/time.ts';
import type { Group } from '../store/records.ts';
import { parseAlias } from './aliases.ts';
import { liveVersion } from './amendments.ts';
import { defineCommand } from './command.ts';
import type { Context } from './context.ts';
import { arithmetic, choice, count, flag, reason, text, time, word } from './params.ts';
import { planPaidBy } from './plan.ts';
import { createGroup, invite, pinCurrency, spawnAccount } from './provisioning.ts';
import { accountNames, balanceRows, decimal, netRows, wireAmount } from './wire.ts';

const MAX_SIDE_LENGTH = 10_000;

const params = z.object({
  amt: arithmetic('the amount, or arithmetic such as `20*1.18`; a negative one reverses the IOU'),
  from: text('who owes: a weighted sum such as `alice+2bob`', MAX_SIDE_LENGTH),
  to: text('who is owed, likewise', MAX_SIDE_LENGTH),
  why: reason('the reason'),
  when: time('its date (now)').optional(),
  cur: word("its currency (the group's)").optional(),
  grp: word("the group of accounts with no prefix (the invoker's own)").optional(),
  rpt: arithmetic('how many `rptunit` lie between repeats').optional(),
  rptunit: choice('the unit of `rpt`', REPEAT_UNITS).optional(),
  til: time('when repeats end, the last being prorated').optional(),
  tz: word("the zone whose calendar it follows (the group's)").optional(),
  payment: flag('word it as money that `to` paid `from`').optional(),
  replaces: count('the IOU that this one replaces; nothing is inherited from it').optional(),
  effective: time('with `replaces`, replace only the repeats from then on').optional(),
});
type Params = z.output<typeof params>;

export const owe = defineCommand({
  name: 'owe',
  summary: 'Records an IOU, or replaces one.',
  writes: true,
  params,
  returns: z.object({ iou: z.int(), deltas: netRows, spawn: z.array(z.string()), num: z.int(), last: decimal }),

  async run(context, given) {
    const { find, transaction, now } = context;
    const amount = toAmount(evaluate(given.amt));
    const [fromTerms, toTerms] = [parseWeightedSum(given.from), parseWeightedSum(given.to)];
    if (fromTerms.length * toTerms.length > MAX_ATOMS) {
      throw new Refusal('tooLarge', `The accounts in from, times those in to, may come to ${MAX_ATOMS} at most.`);
    }
    const spawned: AccountId[] = [];
    const fromParts = await partsOf(context, fromTerms, given, spawned);
    const toParts = await partsOf(context, toTerms, given, spawned);
    const [from, to] = [toShares(fromParts), toShares(toParts)];
    const group = await groupOf(context, given.grp, [...from, ...to]);
    const currency = await find.currency(given.cur ?? group.currency);
    const zone = given.tz === undefined ? group.zone : parseZone(given.tz);
    const effective = given.effective === undefined ? undefined : parseTime(given.effective, zone);
    const [debtors, creditors] = amount < 0n ? [to, from] : [from, to];
    const schedule = scheduleOf(given, effective ?? now, zone);
    const terms: Terms = { amount: abs(amount), currency: currency.code, debtors, creditors, schedule };
    await context.access.requireIssue(atomsOf(terms));

    const { amt, why, rpt, rptunit } = given;
    const typed: Typed = {
      amount: amt,
      from: given.from,
      to: given.to,
      reason: why,
      repeat: rpt,
      repeatUnit: rptunit,
      message: context.message,
      payment: given.payment || undefined,
    };
    const unnumbered: Iou = {
      kind: 'iou',
      number: 0,
      by: context.invoker,
      at: now,
      group: group.id,
      terms,
      typed,
    };
    const sides: Sides = amount < 0n ? [toParts, fromParts] : [fromParts, toParts];
    const checked = await asReplacement(context, unnumbered, sides, given.replaces, effective);
    const [number, applyPlan] = await Promise.all([transaction.next('entry'), planPaidBy(context, checked)]);
    const iou: Iou = Object.assign(checked, { number });
    await pinCurrency(context, currency);
    await transaction.recordEntry(iou);
    await applyPlan?.();
    return { iou, spawned };
  },

  async present({ iou, spawned }, { directory }) {
    const { amount, currency, schedule } = iou.terms;
    const nameOf = await accountNames(directory, accountsOf(iou));
    const side = (shares: readonly Share[]): string => shares.map(({ account }) => nameOf(account)).join(', ');
    const repeatCount = countDue(schedule, Infinity);
    return {
      message: `#${iou.number}: ${toDecimal(amount, 6)} ${currency} from ${side(iou.terms.debtors)} to ${side(iou.terms.creditors)}.`,
      iou: iou.number,
      deltas: await balanceRows(
        directory,
        atomsOf(iou.terms).map(({ from, to, amount }) => ({ from, to, amount, currency })),
      ),
      spawn: spawned.map(nameOf),
      num: repeatCount === Infinity ? -1 : repeatCount,
      last: wireAmount(toAmount(lastFraction(schedule))),
    };
  },
});

/** A term with the account that it names, and the one that stands for that after any merges. */
interface Part extends Pick<Term, 'weight'> {
  readonly named: AccountId;
  readonly account: AccountId;
}

type Sides = readonly [debtors: readonly Part[], creditors: readonly Part[]];

async function partsOf(context: Context, terms: Term[], { grp }: Params, spawned: AccountId[]): Promise<Part[]> {
  const { find, directory } = context;
  for (const { name } of terms) {
    const [, bracketed] = /^\[\s*((?:email|phone):.*)\]$/is.exec(name) ?? [];
    const alias = bracketed === undefined ? undefined : parseAlias(bracketed);
    if (alias && !(await directory.userByAlias(alias.type, alias.value)))
      spawned.push((await invite(context, alias)).main.id);
  }
  const names = await Promise.all(terms.map(({ name }) => find.accountName(name, grp)));
  const known = await Promise.all(names.map((name) => find.accountNamed(name)));
  const parts: Part[] = [];
  for (const [index, name] of names.entries()) {
    // A new name may come twice, so it is looked up again after those before it were made.
    let account = known[index] ?? (await find.accountNamed(name));
    if (!account) {
      account = await spawnAccount(context, name);
      spawned.push(account.id);
    }
    const { weight } = terms[index] as Term;
    parts.push({ named: account.id, account: (await directory.heirOf(account)).id, weight });
  }
  return parts;
}

/** The group whose currency and zone apply: the one named, or else the one all accounts are in, or the invoker's. */
async function groupOf(context: Context, grp: string | undefined, shares: readonly Share[]): Promise<Group> {
  const { directory, find } = context;
  const groups = new Set((await directory.accounts(shares.map(({ account }) => account))).map(({ group }) => group));
  if (grp === undefined) return groups.size === 1 ? directory.group([...groups][0] as number) : find.home();
  const name = await find.groupName(grp);
  const group = (await directory.groupByName(name)) ?? (await createGroup(context, { name }));
  return groups.has(group.id) ? group : find.group(grp);
}

function scheduleOf({ when, rpt, rptunit, til }: Params, defaultStart: Time, zone: string): Schedule {
  const start = when === undefined ? defaultStart : parseTime(when, zone);
  if (rpt === undefined && rptunit === undefined && til === undefined) return { start, zone };
  if (rpt === undefined || rptunit === undefined) {
    throw new Refusal('malformed', 'A repeating IOU needs both rpt and rptunit, such as rpt=1 and rptunit=month.');
  }
  const every = toPeriod(evaluate(rpt), rptunit);
  const until = til === undefined ? undefined : parseTime(til, zone);
  if (until !== undefined && until < start) throw new Refusal('malformed', 'The repeats cannot end before they start.');
  return { start, zone, every, until };
}

async function asReplacement(
  context: Context,
  iou: Iou,
  sides: Sides,
  replaces?: number,
  effective?: Time,
): Promise<Iou> {
  if (replaces === undefined) {
    if (effective === undefined) return iou;
    throw new Refusal('malformed', 'effective goes with replaces. To date a new IOU, use when.');
  }
  const { lineage, version } = await liveVersion(context, replaces);
  if (!isIou(version)) throw new Refusal('impossible', `#${replaces} is a change of interest. Set a new rate instead.`);
  if (version.entry.batch !== undefined)
    throw new Refusal('impossible', `#${replaces} is part of a batch, which can only be voided whole.`);
  if (effective !== undefined && !repeats(version.entry.terms.schedule)) {
    throw new Refusal(
      'malformed',
      `#${replaces} does not repeat, so it can only be replaced whole. Leave effective out.`,
    );
  }
  const edit: Iou = {
    ...iou,
    terms: { ...iou.terms, ...(await inFormerNames(context, sides, lineage)) },
    origin: lineage.origin.number,
    replaces,
    effective,
  };
  const edited = amend(lineage, { kind: 'edit', by: edit.by, at: edit.at, entry: edit.number }, edit);
  await context.access.requireChange([lineage], [edited]);

  const { window } = versionIn(standingOf(edited), edit.number);
  const { first, end } = dueRange({ schedule: edit.terms.schedule, window }, -Infinity, Infinity);
  if (first === end) {
    throw new Refusal(
      'impossible',
      `That IOU would never count: none of its dates is in the part of #${replaces} that it replaces.`,
    );
  }
  return edit;
}

/** An edit keeps to the accounts that the IOU had, though they have been merged since, so that its repudiations still apply. */
async function inFormerNames(
  { directory }: Context,
  [debtors, creditors]: Sides,
  { origin, edits }: Lineage,
): Promise<Pick<Terms, 'debtors' | 'creditors'>> {
  const had = new Set([origin, ...edits].flatMap(accountsOf));
  const merged = (await directory.accounts([...had])).filter(({ successor }) => successor);
  const formerly = new Map(
    await Promise.all(merged.map(async (account) => [(await directory.heirOf(account)).id, account.id] as const)),
  );
  // An heir may have had a part of its own, which must stay apart from the one that it inherited.
  const rename = ({ named, account, weight }: Part) => ({
    account: [named, account].find((id) => had.has(id)) ?? formerly.get(account) ?? account,
    weight,
  });
  return { debtors: toShares(debtors.map(rename)), creditors: toShares(creditors.map(rename)) };
}
