import { atMostOne, unclear } from '../../branch.ts';
import type { Act, Amount, PartyRole, People, Phrase, Placed } from '../syntax/tree.ts';
import type { Reading } from './reading.ts';

type Of<Kind extends Phrase['kind']> = Placed & { readonly kind: Kind };

const isMainAct = (phrase: Phrase): phrase is Act =>
  phrase.kind === 'act' && phrase.verb !== 'split' && phrase.verb !== 'cost';

export const goesBack = (act: Act, phrases: readonly Phrase[]): boolean =>
  act.back === true || phrases.some(({ kind }) => kind === 'back' || kind === 'debtRecalled');

/** "Paid my share" and "bob paid his half" are towards a debt. "Bob paid my share" is not. */
function paysOwnShare({ subject }: Act, phrases: readonly Phrase[]): boolean {
  const own = (subject?.[0]?.kind ?? 'speaker') === 'speaker' ? 'speaker' : 'pronoun';
  return phrases.some(
    (phrase) =>
      (phrase.kind === 'amount' && phrase.money.kind === 'share' && phrase.money.owner.kind === own) ||
      (phrase.kind === 'reason' && phrase.isShare && phrase.owners?.[0]?.kind === own),
  );
}

/** Whether the clause tells of a debt between named people, rather than of an expense to be shared. */
export function isDirect({ act, phrases }: Clause): boolean {
  const hasParty = (role: PartyRole): boolean =>
    phrases.some((phrase) => phrase.kind === 'party' && phrase.role === role);
  switch (act?.verb) {
    case undefined:
      return hasParty('from') || hasParty('to');
    case 'pay':
    case 'front':
    case 'give':
      return act.object !== undefined || hasParty('to') || goesBack(act, phrases) || paysOwnShare(act, phrases);
    case 'get':
    case 'buy':
      return hasParty('from');
    default:
      return true;
  }
}

/** The phrases that tell of one amount. */
export class Clause {
  readonly act: Placed<Act> | undefined;
  readonly amount: Placed<Amount> | undefined;

  constructor(readonly phrases: readonly Placed[]) {
    this.act = phrases.find(isMainAct) as Placed<Act> | undefined;
    this.amount = phrases.find(({ kind }) => kind === 'amount') as Placed<Amount> | undefined;
  }

  all<Kind extends Phrase['kind']>(...kinds: Kind[]): Of<Kind>[] {
    return this.phrases.filter((phrase): phrase is Of<Kind> => kinds.includes(phrase.kind as Kind));
  }

  has(...kinds: Phrase['kind'][]): boolean {
    return this.phrases.some(({ kind }) => kinds.includes(kind));
  }

  /** "Split" and "cost" say how, beside a verb that says who paid. */
  minorAct(verb: 'split' | 'cost'): Placed<Act> | undefined {
    return this.all('act').find((act) => act.verb === verb);
  }

  parties(role: PartyRole): People[] {
    return this.all('party').flatMap((party) => (party.role === role ? [party.people] : []));
  }

  party(role: PartyRole): People | undefined {
    return atMostOne(this.parties(role));
  }

  /** With more phrases, each in its place in the sentence. */
  plus(phrases: readonly Placed[]): Clause {
    return new Clause([...this.phrases, ...phrases].sort((a, b) => a.at - b.at));
  }

  less(unwanted: (phrase: Placed) => boolean): Clause {
    return new Clause(this.phrases.filter((phrase) => !unwanted(phrase)));
  }
}

export const isSharing = (phrase: Phrase): boolean =>
  ['ways', 'ratio', 'portion'].includes(phrase.kind) ||
  (phrase.kind === 'act' && phrase.verb === 'split') ||
  (phrase.kind === 'party' && ['for', 'with', 'among', 'except', 'listed', 'include', 'denied'].includes(phrase.role));

/** Cuts a story wherever a second verb or a second amount shows that another clause has begun. */
export function clausesOf(reading: Reading, phrases: readonly Placed[]): Clause[] {
  const clauses: Clause[] = [];
  let open: Placed[] = [];
  for (const phrase of phrases) {
    const current = new Clause(open);
    // After "bob owes me 5", a bare "carol 7" is another debt. After an expense it is a share.
    const continuesDebts =
      phrase.kind === 'portion' &&
      (open[0]?.kind === 'portion' ? clauses.length > 0 : current.amount && isDirect(current));
    if ((isMainAct(phrase) && current.act) || (phrase.kind === 'amount' && current.amount) || continuesDebts) {
      const next = continuesDebts ? open.length : boundary(reading, [...open, phrase], current);
      clauses.push(new Clause(open.slice(0, next)));
      open = open.slice(next);
    }
    open.push(phrase);
  }
  return [...clauses, new Clause(open)];
}

/** The next clause begins at the last break in the text, or else at the last "and" or full stop. */
function boundary(reading: Reading, phrases: readonly Placed[], { act, amount }: Clause): number {
  const newcomer = phrases.at(-1) as Placed;
  const anchor = newcomer.kind === 'amount' ? amount : act;
  const earliest = phrases.indexOf(anchor as Placed) + 1;
  // In "dinner was 100, I paid 60" the verb goes with the amount that follows it.
  const verb =
    newcomer.kind === 'amount' && act && phrases.indexOf(act) >= earliest ? phrases.indexOf(act) : phrases.length;
  const last = (gaps: readonly string[]): number =>
    phrases.findLastIndex(({ gap }, index) => index >= earliest && index <= verb && gaps.includes(gap));
  const breaks = [...new Set([last(['and', 'stop', 'pause', 'query']), last(['and', 'stop'])])].filter(
    (index) => index >= 0,
  );
  if (breaks.length > 0) return reading.choose(breaks);
  const slot = phrases.findLastIndex((phrase) => phrase === act || phrase === amount);
  return slot < phrases.length - 1 ? Math.min(verb, phrases.length - 1) : unclear();
}
