import type { GroupId, UserId } from '../../ledger/entry.ts';
import { DAY, type Time } from '../../ledger/time.ts';
import { keys } from '../keys.ts';
import type { RedisBatcher } from '../redis-batcher.ts';
import type { UnitOfWork } from '../unit-of-work.ts';
import type { Enrolment, Extent, Prospects, Study } from './records.ts';

const HABITS_SECONDS = 3650 * DAY;
const LARGE_READ_MS = 10_000;

const blockFields = ({ first, end }: Pick<Extent, 'first' | 'end'>): string[] =>
  Array.from({ length: end - first }, (_, index) => `block:${first + index}`);

/**
 * The prediction service's users and studies. They are no part of the journal, since a study that is deleted must be gone.
 * Blocks, models and habits are read as they are stored, and a commit does not depend on them.
 */
export class Studies {
  readonly #draft: UnitOfWork;
  readonly #line: RedisBatcher;

  constructor(draft: UnitOfWork, line: RedisBatcher) {
    this.#draft = draft;
    this.#line = line;
  }

  enrolment(identifier: string): Promise<Enrolment | undefined> {
    return this.#read(keys.enrolments, identifier);
  }

  async enrolmentOf(user: UserId): Promise<Enrolment | undefined> {
    const identifier = await this.#draft.field(keys.identifiers, String(user));
    return identifier === undefined ? undefined : this.enrolment(identifier);
  }

  putEnrolment(enrolment: Enrolment): void {
    const { changes } = this.#draft;
    changes.setField(keys.enrolments, enrolment.identifier, JSON.stringify(enrolment));
    changes.setField(keys.identifiers, String(enrolment.user), enrolment.identifier);
  }

  find(id: string): Promise<Study | undefined> {
    return this.#read(keys.study(id), 'study');
  }

  /** Those on which the user has a role, oldest first. A commit depends on their number. */
  async catalogOf(identifier: string): Promise<Study[]> {
    await this.#draft.relyOnSize(['HLEN', keys.catalog(identifier)]);
    const ids = [...(await this.#draft.hash(keys.catalog(identifier))).keys()].sort();
    const studies = await Promise.all(ids.map((id) => this.find(id)));
    return studies.filter((study) => study !== undefined).sort((a, b) => a.createdAt - b.createdAt);
  }

  async put(study: Study): Promise<void> {
    await this.#list(study.id, Object.keys(study.roles));
    this.#draft.changes.setField(keys.study(study.id), 'study', JSON.stringify(study));
  }

  async remove({ id, table }: Study): Promise<void> {
    await this.#list(id, []);
    for (const field of ['study', 'model', 'prospects', 'latest-prospect', ...blockFields(table)])
      this.#draft.changes.setField(keys.study(id), field, undefined);
  }

  /** One that has been dropped since the study was read is absent. */
  async blocks({ id, table }: Study): Promise<(string | undefined)[]> {
    return table.first === table.end ? [] : this.#unguarded(keys.study(id), blockFields(table));
  }

  /** In place of the blocks of `old`, which may be none. They are numbered up to `end`. */
  putBlocks(id: string, old: Pick<Extent, 'first' | 'end'>, blocks: readonly string[], end: number): void {
    const { changes } = this.#draft;
    for (const field of blockFields(old)) changes.setField(keys.study(id), field, undefined);
    for (const [index, field] of blockFields({ first: end - blocks.length, end }).entries())
      changes.setField(keys.study(id), field, blocks[index]);
  }

  async model(id: string): Promise<string | undefined> {
    return (await this.#unguarded(keys.study(id), ['model']))[0];
  }

  putModel(id: string, model: string | undefined): void {
    this.#draft.changes.setField(keys.study(id), 'model', model);
  }

  async prospects(id: string): Promise<Prospects> {
    const [count, latest] = await this.#unguarded(keys.study(id), ['prospects', 'latest-prospect']);
    return { count: Number(count ?? 0), latestAt: latest === undefined ? undefined : Number(latest) };
  }

  /** Those who ask at once do not collide. */
  countProspects(id: string, count: number, at: Time): void {
    this.#draft.changes.increment(keys.study(id), 'prospects', BigInt(count));
    this.#draft.changes.setField(keys.study(id), 'latest-prospect', String(at));
  }

  /** It changes whenever a group's habits do. This is all that most messages read of them. */
  habitsVersion(group: GroupId): Promise<string | undefined> {
    return this.#line.get(keys.habitsVersion(group));
  }

  async glossary(group: GroupId): Promise<string | undefined> {
    return (await this.#unguarded(keys.glossaries, [String(group)]))[0];
  }

  putHabits(group: GroupId, habits: { version: string; glossary: string } | undefined): void {
    const { changes } = this.#draft;
    changes.setField(keys.glossaries, String(group), habits?.glossary);
    changes.notes.set(keys.habitsVersion(group), habits && { value: habits.version, seconds: HABITS_SECONDS });
  }

  async #list(id: string, holders: readonly string[]): Promise<void> {
    const { changes } = this.#draft;
    const before = Object.keys((await this.find(id))?.roles ?? {});
    for (const holder of before) if (!holders.includes(holder)) changes.setField(keys.catalog(holder), id, undefined);
    for (const holder of holders) if (!before.includes(holder)) changes.setField(keys.catalog(holder), id, '1');
  }

  async #read<Stored>(key: string, field: string): Promise<Stored | undefined> {
    const json = await this.#draft.field(key, field);
    return json === undefined ? undefined : JSON.parse(json);
  }

  async #unguarded(key: string, fields: readonly string[]): Promise<(string | undefined)[]> {
    const values = await this.#line.redis.send<(string | null)[]>(['HMGET', key, ...fields], LARGE_READ_MS);
    return values.map((value) => value ?? undefined);
  }
}
