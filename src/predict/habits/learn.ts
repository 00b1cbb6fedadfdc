import { randomUUID } from 'node:crypto';
import { loadItems, tagsOf } from '../../board/item.ts';
import type { GroupId, Iou } from '../../ledger/entry.ts';
import { atomsOf, repudiationsOf } from '../../ledger/flow.ts';
import { type Lineage, standingOf, versionIn } from '../../ledger/lineage.ts';
import type { StudyType } from '../../store/predict/records.ts';
import type { Store } from '../../store/store.ts';
import type { Transaction } from '../../store/transaction.ts';
import type { Analyse } from '../analysis.ts';
import type { Block, Predictor, Specimen } from '../block.ts';
import { newStudy, replaceTable } from '../study.ts';
import { trainStudy } from '../training.ts';
import { cellsOf, codeOf, expenseIn, PEOPLE, studiesOf } from './features.ts';
import { type Example, evidenceIn, WordStats } from './word-stats.ts';

/** Habits change, so only so many of the latest IOUs count. */
const MAX_EXAMPLES = 1000;
const MAX_TAGS = 2;
/** People often leave a tag off, so its absence says less than its presence. */
const [TAGGED, UNTAGGED] = [3n, 1n];

/** Fills a group's two studies from its IOUs as they now stand, and trains them. With nothing to learn, they are deleted. */
export async function learnHabits(store: Store, group: GroupId, analyse: Analyse): Promise<void> {
  const examples = await store.transact((transaction) => examplesIn(transaction, group));
  const evidence = evidenceIn(examples);
  const ids = studiesOf(group);
  await store.transact(async (transaction) => {
    await refill(transaction, ids.tag, 'class', evidence.tags.length > 0 ? examples.flatMap(byTag) : []);
    const glossary = new WordStats(evidence);
    await refill(
      transaction,
      ids.cost,
      'number',
      examples.map((example) => byCost(example, glossary)),
    );
  });
  for (const id of Object.values(ids)) await trainStudy(store, id, analyse);
  const habits = examples.length > 0 ? { version: randomUUID(), glossary: JSON.stringify(evidence) } : undefined;
  const isUnwanted = await store.transact(async ({ studies, directory }) => {
    studies.putHabits(group, habits);
    return habits && (await directory.group(group)).noHints;
  });
  // The group turned hints off meanwhile, when there was nothing yet to forget.
  if (isUnwanted) await learnHabits(store, group, analyse);
}

/** Only what anyone with a view of the whole group may see whole: an IOU with a part elsewhere is left out. */
async function examplesIn(transaction: Transaction, group: GroupId): Promise<Example[]> {
  const { directory } = transaction;
  if ((await directory.group(group)).noHints) return [];
  const own = new Set(await directory.accountIdsIn(group));
  const { numbers } = await transaction.history({ scopes: [{ group }], limit: MAX_EXAMPLES, offset: 0 });
  return (await loadItems(transaction, numbers.map(String))).flatMap((item, index) => {
    if (!item) return [];
    const standing = standingOf(item.lineage as Lineage);
    const version = versionIn(standing, numbers[index]);
    const iou = version.entry as Iou;
    const isOurs = iou.group === group && atomsOf(iou.terms).every(({ from, to }) => own.has(from) || own.has(to));
    const expense = isOurs && repudiationsOf(version, standing).length === 0 && expenseIn(iou);
    return expense
      ? {
          ...expense,
          tags: tagsOf(item)
            .slice(0, MAX_TAGS)
            .map(([tag]) => tag),
        }
      : [];
  });
}

const byTag = (example: Example): Specimen[] =>
  (example.tags.length > 0 ? example.tags : ['']).map((tag) => ({
    weight: tag === '' ? UNTAGGED : TAGGED,
    predictand: { type: 'natural', value: codeOf(tag) },
    cells: cellsOf(example),
  }));

/** Prices differ by factors, so it learns their logarithms. A rare occasion, or a slip that was left, must not move what is usual. */
const byCost = (example: Example, glossary: WordStats): Specimen => ({
  status: glossary.rangeMissedBy(example) ? 'inactive' : 'active',
  predictand: { type: 'real', value: Math.log(example.amount) },
  cells: cellsOf(example),
});

async function refill(
  transaction: Transaction,
  id: string,
  type: StudyType,
  specimens: readonly Specimen[],
): Promise<void> {
  const study = await transaction.studies.find(id);
  if (specimens.length === 0) return study && transaction.studies.remove(study);
  const names = new Set(specimens.flatMap(({ cells }) => cells.map(([name]) => name)));
  names.delete(PEOPLE);
  const predictors = [...names].map((name): Predictor => ({ name, type: 'categorical', cells: [] }));
  const block: Block = { specimens, predictors };
  await replaceTable(transaction, study ?? newStudy(transaction, id, { type }), block);
}
