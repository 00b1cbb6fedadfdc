import { unclear } from '../../branch.ts';
import type { People } from '../syntax/tree.ts';
import { isThing, PAYERS } from '../words/things.ts';
import { wordOf } from './outline.ts';
import { type Match, Passage, pattern, patterns } from './patterns.ts';
import { isNoun } from './reason.ts';
import type { Span } from './spans.ts';
import { ADVERBS, COST, GAVE, GOT, LENT, PAID } from './verbs.ts';

// Finds who paid or who is owed, and for a debt or a payment, the other side.

export interface Sides {
  readonly kind: 'expense' | 'debt' | 'payment' | 'income';
  /** Absent where the words leave it to be the speaker. */
  readonly payers?: People;
  readonly others?: People;
  readonly isForgiven?: boolean;
  /** The words give a price, and no verb of paying. */
  readonly isPrice?: boolean;
  /** The words that told it. With none, nothing says that any money was paid. */
  readonly match?: Match;
}

const SPEAKER: People = [{ kind: 'speaker' }];
const SUBJECT = '(<payer> ([^ ;@]+ ){0,6}?)?';
const DEDUCT = '(knock|knocking|knocked|take|taking|deduct) ¤ (off|from)( of)?';
const CARD = '((credit|debit|bank) )?(card|amex|visa|account|bank|tab|pocket)';

/** In each, `payer` is owed by `other` afterwards, or owes them that much less. The first that matches decides. */
const DIRECT: readonly (readonly [Pick<Sides, 'kind' | 'isForgiven'>, readonly RegExp[]])[] = [
  [
    { kind: 'payment', isForgiven: true },
    patterns(
      `<other:one> ${ADVERBS}(let|lets|letting) <payer:me> (off|forget|keep)`,
      '(let|letting) <payer:other> (off|forget|keep)',
      `<payer:one> doesn't owe <:me> (the |that )?¤ (anymore|any more|now)`,
      `<payer:single> (; )?(can )?(just )?(forget|keep|don't worry|no need) …¤`,
      `(forget|forgive|forgiving|waive|waiving|wipe|(write|writing|wrote) off|don't worry about) …¤ (; (?=@\\w+ owes))?…<payer:other>`,
      `(forgive|forgiving|waive|waiving|wipe|(write|writing|wrote) off) …<payer:other>('s)?`,
      `<payer:one> can (just )?(keep|have) (the(?! change)|that|it)`,
      `<other:one> …(said|says) …(keep|forget) (\\S+ )*¤`,
      `<payer:one> doesn't ((need to|have to) (pay|give|repay) <other:me>|owe <:me> anything (now|any more|anymore))`,
      `(forget|cancel|scrap|wipe|drop|clear) <payer:one>('s)? (¤|debt|tab|balance)`,
      `let …(slide|go(?= ;))`,
      `(?<!(says|said|don't) )(forget|write off|don't worry about) (the|that) ¤(?= ;)`,
      `${DEDUCT} what <payer:other> owes?`,
      `${DEDUCT} <payer:other's> (tab|total|balance|debt|loan)`,
    ),
  ],
  [{ kind: 'payment' }, patterns(`<payer:one> ${ADVERBS}(paid|sent|covered) <'s> (¤|share|part|half) to <other>`)],
  [
    { kind: 'debt' },
    patterns(
      `(?<!(what|says) )<other> ${ADVERBS}(owes?|owing|(needs? to|must|has to|have to) (pay|give|send)) (it |that |back |to )*<payer>`,
      `(?<!(what|says) )<other> ${ADVERBS}(owes?|owing) …to <payer>`,
      `(?<!what )<other:other> ${ADVERBS}(owes?|owing)`,
      `; owe <payer:other>`,
      `<other's> ¤ goes to <payer>`,
      `${SUBJECT}${LENT} (…to )?<other>`,
      `<other> ${ADVERBS}borrowed …(from|off) <payer>`,
      `<other:other> ${ADVERBS}(had|took|collected) …¤ (off|from) <payer:me>`,
      `<other:other> ${ADVERBS}borrowed`,
      `borrowed …(from|off) <payer:other>`,
      `<other> ${ADVERBS}(buying|bought|taking) …(from|off) <payer>`,
      `${SUBJECT}(sold|selling) (…to )?<other>`,
      `(charge|charging|bill|billing) <other:other>`,
      `put <other:other> down`,
      `(add|put|stick) …(to|on|onto) (<other's> (tab|total|bill|account|list|debt)|what <> owes?)`,
      `(add|put|stick) …(to|on|onto) what <other:other> owes?`,
      `<other> ${ADVERBS}(holding|hold|holds|has|got) <payer's> (¤ )?(deposit|money|bond)`,
      `(keeping|keep|deducting|deduct|withholding) …(out of|from|off) (the|<other's>) (deposit|bond)`,
    ),
  ],
  [
    { kind: 'payment' },
    patterns(
      `${SUBJECT}${GAVE} (it |back |over |to )*<other>(?! (the|a|an) (receipt|bill|invoice|photo|link|message|text))`,
      `${SUBJECT}${GAVE} …(?<!(taxi|uber|train|bus|ferry|flight|ticket|tickets) )to <other>`,
      `(<other> ${ADVERBS})?(got|received|had) (the |back |a )*¤ …(from|off) <payer>`,
      `<payer:other> ([a-z']+ed|give|brought) <other:me> ¤`,
      `; (<payer:me> )?${ADVERBS}[a-z'-]+(ed|'d) <other:one> ¤`,
      `${SUBJECT}(did|done|made|sent) …(transfer|payment) (of ¤ )?to <other>`,
      `${SUBJECT}(left|put|dropped|posted) …¤ …(on|in|into|under|through) <other's> (bank|desk|door|letterbox|pigeonhole|locker|bag|hand|account)`,
      `<payer:one> …(a|the) (check|cheque) for ¤`,
      `${SUBJECT}(settled|squared)( up)? with <other:one>`,
    ),
  ],
  [
    { kind: 'debt' },
    patterns(`off (of )?what <payer> owes?( <other>)?`, `off <payer:other's>( (tab|total|balance|debt|rent))?(?= ;)`),
  ],
];

const INCOME = patterns(
  `(paid|came|went|landed|sent|refunded) …(in|into|to|onto) <payer's> ${CARD}`,
  `(<payer:single> …)?(got|received|have|has) …(refund|refunded|cashback|rebate|winnings|(deposit|bond|¤( \\S+)?) back)`,
  `(refunded|reimbursed|gave|paid|sent|slipped) <payer:me> (back )?¤`,
  `(refunded|reimbursed) <payer> ¤`,
  '(refund|refunded|rebate|cashback)',
  '<payer:me> received ¤',
  '(<payer:single> )?won ¤',
  '(<payer:single> )?(sold|flogged) (the|our|a|an|some)',
);

const PAYER = patterns(
  `${PAID} (for )?by <payer>`,
  '<payer> (help|helped) <> pay',
  `(on|with|from|of|out|off|using|used) <payer's> ${CARD}`,
  `<payer> ${ADVERBS}(had to |ended up )?(${PAID}|pay(?= ¤)|paying(?= ¤))`,
  `(?<!(it's|treat|is) )(on|from|was|were) <payer:single>(?= (;|¤))`,
  `(¤ (\\S+ )?(; )?|; )(also |both |all )?<payer:me> (again |too )?;`,
  `put <payer:me> down`,
  `¤ ; <payer:me's> ;`,
  `<payer:single's> turn`,
  `<payer:single> ${ADVERBS}${GOT} (\\S+ )+;(?= ¤ ;)`,
  `<payer:single> ${ADVERBS}${GOT} (it|that|those|them|these|this)`,
);
const WEAK_PAYER = pattern(`<payer> ${ADVERBS}${GOT}`);
const NO_SUBJECT = patterns(
  '(came|went|come|gone) out',
  PAID,
  `(${GOT}|${GAVE}|left|tipped) …¤`,
  `; ${ADVERBS}${GOT} (\\S+ )+;(?= ¤)`,
);
const PRICE = patterns(`${COST} ((to|at|only|just|about|like|actually|another) )*¤`, '; ¤ ;');

const OWN_DEBT = pattern(`; (<:me> )?${ADVERBS}${GAVE} <:me's> ¤(?= ;)`);
const FIGURE = pattern('¤|half|third|quarter|%|percent');
const BILL_FOR_SEVERAL = patterns(`(${PAID}|got) …(our|for <:many>)`, '¤ for (<:many>|the (two|pair|both))');
const IS_PAYING = new RegExp(`^(${PAID}|${GAVE}|${LENT})$`.replace(/\s/g, ''));

const isSame = (one?: People, other?: People): boolean =>
  one?.length === 1 && other?.length === 1 && one[0]?.kind === 'speaker' && other[0]?.kind === 'speaker';

/** Whether the clause of a match has an amount or a fraction of its own. */
function hasFigure({ segments }: Passage, { spans: [first] }: Match): boolean {
  const clause = segments.filter(({ spans }) => spans.includes(first as Span));
  return new Passage(clause).has(FIGURE);
}

/** Whether the verb's subject is nobody in the group: "my boss gave carol 100". */
function hasOutsider({ spans }: Passage, { spans: [verb] }: Match): boolean {
  const subject = spans[spans.indexOf(verb as Span) - 1];
  const isBeside = subject?.kind === 'word' && subject.last + 1 === verb?.first && IS_PAYING.test(wordOf(verb));
  return isBeside && isNoun(subject.token) && (!isThing(subject.token.text) || PAYERS.has(subject.token.text));
}

/** `core` is the clause of the amount and that of the reason, in which even "got" and "did" tell who paid. */
export function sidesIn(facts: Passage, core: Passage): Sides {
  for (const [kind, wanted] of DIRECT) {
    for (const match of facts.all(wanted)) {
      const { payer, other } = match.people;
      // In "I saw Jean and gave her 10", the subject is not the nearest name.
      const isOwnObject = payer && other && payer.people[0] === other.people[0];
      const sides = { payers: isOwnObject ? undefined : payer?.people, others: other?.people };
      // "The shop refunded me" has only one side in the group.
      const isAlone = isSame(sides.payers ?? SPEAKER, sides.others ?? SPEAKER);
      // In "Jade got our tickets, 110 for the two, so I owe her", the figure is the bill and not the debt.
      if (kind.kind === 'debt' && facts.has(BILL_FOR_SEVERAL) && !hasFigure(facts, match)) continue;
      if (kind.isForgiven && !payer && !other) return { ...kind, match, others: SPEAKER };
      if (isAlone && other) continue;
      if (!payer && hasOutsider(facts, match)) continue;
      return {
        ...kind,
        match,
        payers: sides.payers ?? SPEAKER,
        others: sides.others ?? (isAlone ? undefined : SPEAKER),
      };
    }
  }
  // The ledger knows whom "sent my 1.50" was to.
  const repaid = facts.first(OWN_DEBT);
  if (repaid) return { kind: 'payment', match: repaid, payers: SPEAKER };
  const income = facts.first(INCOME);
  if (income) return { kind: 'income', match: income, payers: income.people.payer?.people };
  const match = facts.first(PAYER) ?? core.first(WEAK_PAYER) ?? facts.first(NO_SUBJECT);
  if (match && !match.people.payer && hasOutsider(facts, match)) unclear();
  return match
    ? { kind: 'expense', match, payers: match.people.payer?.people }
    : { kind: 'expense', match: facts.first(PRICE), isPrice: true };
}
