import type { GroupId } from '../ledger/entry.ts';
import { keys } from './keys.ts';
import type { Import } from './records.ts';
import type { UnitOfWork } from './unit-of-work.ts';

const FINGERPRINT_LENGTH = 11;

/** The imports that have been published, and the rows that each group has had from them. */
export class Imports {
  readonly #draft: UnitOfWork;

  constructor(draft: UnitOfWork) {
    this.#draft = draft;
  }

  async find(id: number): Promise<Import | undefined> {
    const json = await this.#draft.field(keys.imports, String(id));
    return json === undefined ? undefined : JSON.parse(json);
  }

  async get(id: number): Promise<Import> {
    const found = await this.find(id);
    if (!found) throw new Error(`There is no import ${id}`);
    return found;
  }

  /** Those that stand, oldest first. */
  async into(group: GroupId): Promise<Import[]> {
    const ids = [...(await this.#draft.hash(keys.importedRows(group))).keys()].map(Number);
    return Promise.all(ids.sort((a, b) => a - b).map((id) => this.get(id)));
  }

  /** Reading them guards the commit against another import into the group. */
  async fingerprintsIn(group: GroupId): Promise<Set<string>> {
    const key = keys.importedRows(group);
    await this.#draft.relyOnSize(['HLEN', key]);
    const all = [...(await this.#draft.hash(key)).values()].join('');
    return new Set(all.match(new RegExp(`.{${FINGERPRINT_LENGTH}}`, 'g')));
  }

  put(record: Import, fingerprints: string | undefined): void {
    const { changes } = this.#draft;
    changes.setField(keys.imports, String(record.id), JSON.stringify(record));
    changes.setField(keys.importedRows(record.group), String(record.id), fingerprints);
  }
}
