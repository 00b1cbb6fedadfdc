import { randomInt } from 'node:crypto';
import { setImmediate as breathe } from 'node:timers/promises';
import { Refusal } from '../ledger/refusal.ts';
import { PRIVILEGES, type Study, type StudySettings } from '../store/predict/records.ts';
import { inChunks } from '../store/staging.ts';
import type { Transaction } from '../store/transaction.ts';
import { type Block, type Cell, cellCountOf, packBlock, sizeOf } from './block.ts';
import { requireWithin } from './limits.ts';
import { type Estimate, estimate, type Model } from './model/index.ts';
import { ModelCache } from './model-cache.ts';
import { EMPTY } from './value.ts';

// What can be done to a study, by the protocol or by the bot. Who may do it is for the caller to settle.

const IDENTIFIER_LENGTH = 16;
/** The protocol has no 0 in an identifier. */
const ALPHABET = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz123456789';
const PROSPECTS_AT_A_TIME = 100;
const DEFAULTS: StudySettings = { name: '', type: 'number', status: 'running', visibility: 'private' };

export const randomText = (length = IDENTIFIER_LENGTH): string =>
  Array.from({ length }, () => ALPHABET[randomInt(ALPHABET.length)]).join('');

export function newStudy({ now }: Transaction, id: string, settings: Partial<StudySettings>): Study {
  const {
    name = DEFAULTS.name,
    type = DEFAULTS.type,
    status = DEFAULTS.status,
    visibility = DEFAULTS.visibility,
  } = settings;
  const table = { first: 0, end: 0, size: 0 };
  return { id, name, type, status, visibility, roles: {}, createdAt: now, blockCount: 0, cellCount: 0, table };
}

export async function createStudy(
  transaction: Transaction,
  owner: string,
  settings: Partial<StudySettings>,
): Promise<Study> {
  const catalog = await transaction.studies.catalogOf(owner);
  requireWithin(catalog.filter((study) => study.owner === owner).length + 1, 'studies');
  const study = { ...newStudy(transaction, randomText(), settings), owner, roles: { [owner]: PRIVILEGES } };
  await transaction.studies.put(study);
  return study;
}

/** One that runs again takes up the blocks that it had not analysed. */
export async function resetStudy(
  transaction: Transaction,
  old: Study,
  changes: Partial<Omit<StudySettings, 'type'>>,
): Promise<void> {
  const study = { ...old, ...changes };
  await transaction.studies.put(study);
  if (isBehind(study) && !isBehind(old)) transaction.post({ train: study.id });
}

export const isBehind = ({ status, table, trained = 0 }: Study): boolean => status === 'running' && trained < table.end;

/** The model takes it in afterwards, in a job. */
export async function addBlock(transaction: Transaction, study: Study, block: Block): Promise<void> {
  const { id, status, table, blockCount, cellCount, trained = 0 } = study;
  if (status !== 'running') throw new Refusal('impossible', `The study is ${status}, and takes no blocks.`);
  const size = sizeOf(block);
  requireWithin(size, 'block');
  if (size > 0) {
    requireWithin(table.size + size, 'table');
    requireWithin(table.end - trained + 1, 'blocks');
    transaction.studies.putBlocks(id, { first: 0, end: 0 }, [packBlock(block)], table.end + 1);
    transaction.post({ train: id });
  }
  await transaction.studies.put({
    ...study,
    blockCount: blockCount + 1,
    cellCount: cellCount + cellCountOf(block),
    latestBlockAt: transaction.now,
    table: { ...table, end: table.end + Math.sign(size), size: table.size + size },
  });
}

/** It starts no job: the caller trains it. The old model answers until then. */
export async function replaceTable({ studies, now }: Transaction, study: Study, block: Block): Promise<void> {
  const { id, table, blockCount, cellCount } = study;
  studies.putBlocks(id, table, [packBlock(block)], table.end + 1);
  await studies.put({
    ...study,
    blockCount: blockCount + 1,
    cellCount: cellCount + cellCountOf(block),
    latestBlockAt: now,
    table: { first: table.end, end: table.end + 1, size: sizeOf(block) },
  });
}

const models = new ModelCache<Model | undefined>();

/** The one that was last trained, if any was. */
async function modelOf({ studies }: Transaction, { id, createdAt, trained }: Study): Promise<Model | undefined> {
  if (trained === undefined) return undefined;
  return models.get(id, `${createdAt} ${trained}`, async () => {
    const json = await studies.model(id);
    return { value: json === undefined ? undefined : JSON.parse(json), length: json?.length ?? 0 };
  });
}

/** An estimate for each prospect. They are empty until there is a model. */
export async function predict(
  transaction: Transaction,
  study: Study,
  prospects: readonly (readonly Cell[])[],
): Promise<Estimate[]> {
  if (study.status === 'stopped') throw new Refusal('impossible', 'The study is stopped, and makes no estimates.');
  transaction.studies.countProspects(study.id, prospects.length, transaction.now);
  const model = await modelOf(transaction, study);
  const estimates: Estimate[] = [];
  for (const chunk of inChunks(prospects, PROSPECTS_AT_A_TIME)) {
    if (estimates.length > 0) await breathe();
    estimates.push(...chunk.map((cells) => (model ? estimate(model, cells) : { value: EMPTY })));
  }
  return estimates;
}
