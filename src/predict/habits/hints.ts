import type { Context } from '../../commands/context.ts';
import type { GroupId, Iou } from '../../ledger/entry.ts';
import { hashtagsIn } from '../../ledger/tags.ts';
import type { Studies } from '../../store/predict/studies.ts';
import { estimate, type Model } from '../model/index.ts';
import { ModelCache } from '../model-cache.ts';
import { cellsOf, codeOf, type Expense, expenseIn, studiesOf } from './features.ts';
import { WordStats } from './word-stats.ts';

interface UsualPrice {
  readonly amount: number;
  /** What that comes to for as many people as share this IOU, if it goes by the head. */
  readonly byTheHead: number;
}

export interface Hints {
  readonly tag?: string;
  /** What its reason usually costs, if its own amount is far from that. */
  readonly usual?: UsualPrice;
}

interface Habits {
  readonly glossary: WordStats;
  readonly tag?: Model;
  readonly cost?: Model;
}

/** An IOU with two tags gives each of them half. */
const LIKELY = 0.4;
/** Times the usual amount, or that many times less. */
const FAR = 5;

const recent = new ModelCache<Habits | undefined>();

/** What its group's habits say of a new IOU. They are for those who see all that was learnt from. */
export async function hintsFor({ transaction, directory, access }: Context, iou: Iou): Promise<Hints> {
  const group = await directory.group(iou.group);
  const habits = group.noHints ? undefined : await habitsOf(transaction.studies, group.id);
  const expense = habits && expenseIn(iou);
  if (!expense || !(await access.viewIn(group)).whole) return {};
  const isTagged = hashtagsIn(iou.typed.reason).length > 0;
  return { tag: isTagged ? undefined : tagFor(expense, habits), usual: usualFor(expense, habits) };
}

async function habitsOf(studies: Studies, group: GroupId): Promise<Habits | undefined> {
  const version = await studies.habitsVersion(group);
  if (version === undefined) return undefined;
  return recent.get(String(group), version, async () => {
    const ids = studiesOf(group);
    const stored = await Promise.all([studies.glossary(group), studies.model(ids.tag), studies.model(ids.cost)]);
    const [evidence, tag, cost] = stored.map((json) => json && JSON.parse(json));
    return { value: evidence && { glossary: new WordStats(evidence), tag, cost }, length: stored.join('').length };
  });
}

function tagFor(expense: Expense, { glossary, tag: model }: Habits): string | undefined {
  const known = glossary.tagsFor(expense);
  if (!model || known.length === 0) return undefined;
  const { value, probability = 0 } = estimate(model, cellsOf(expense));
  return probability >= LIKELY ? known.find((tag) => 'value' in value && value.value === codeOf(tag)) : undefined;
}

function usualFor(expense: Expense, { glossary, cost: model }: Habits): UsualPrice | undefined {
  if (!glossary.knowsPriceOf(expense) || glossary.hasPrecedent(expense)) return undefined;
  const range = glossary.rangeMissedBy(expense);
  const value = model && range && estimate(model, cellsOf(expense)).value;
  if (!range || value?.type !== 'real') return undefined;
  const usual = Math.min(range.high, Math.max(range.low, Math.exp(value.value)));
  if (Math.max(usual / expense.amount, expense.amount / usual) >= FAR)
    return { amount: usual, byTheHead: (usual / range.people) * expense.people };
  return undefined;
}
