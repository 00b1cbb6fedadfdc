import type { Time } from '../../../ledger/time.ts';
import type { Study } from '../../../store/predict/records.ts';
import { resetStudy } from '../../study.ts';
import { needing, requireSame } from '../access.ts';
import { invalid } from '../documents/conform.ts';
import { documentOf, type Tree } from '../documents/shape.ts';
import { CONTROL_NAMES, type ControlName, controlType, PANEL } from '../documents/types.ts';
import { type Call, defineOperation, type Operation } from '../operation.ts';
import { studyNameIn } from './study.ts';

/** Each control that can be reset, and the setting that it stands for. */
const SETTINGS = { study_name: 'name', status: 'status', visibility: 'visibility' } as const;
type Resettable = keyof typeof SETTINGS;
export const RESETTABLE = Object.keys(SETTINGS) as Resettable[];

const writeTime = (time: Time | undefined): string | null =>
  time === undefined ? null : new Date(time * 1000).toISOString().replace('Z', '');

const controlTree = ({ locations }: Call, { id }: Study, name: ControlName, value: string | null): Tree => ({
  [name]: value,
  study_identifier: id,
  location: name in SETTINGS ? locations.control(id, name) : undefined,
});

export const getPanel = defineOperation({
  admit: needing('get_panel'),
  async run(call, study) {
    const prospects = await call.transaction.studies.prospects(study.id);
    const values: Record<ControlName, string | null> = {
      study_name: study.name,
      type: study.type,
      status: study.status,
      visibility: study.visibility,
      block_count: String(study.blockCount),
      cell_count: String(study.cellCount),
      prospect_count: String(prospects.count),
      creation_time: writeTime(study.createdAt),
      latest_block_time: writeTime(study.latestBlockAt),
      latest_prospect_time: writeTime(prospects.latestAt),
    };
    const control = CONTROL_NAMES.map((name) => controlTree(call, study, name, values[name]));
    const panel = { study_identifier: study.id, location: call.locations.panel(study.id), control };
    return { status: 200, document: documentOf(PANEL, panel) };
  },
});

export const getControl = (name: Resettable): Operation =>
  defineOperation({
    admit: needing('get_control'),
    run: async (call, study) => ({
      status: 200,
      document: { type: controlType(name), tree: controlTree(call, study, name, study[SETTINGS[name]]) },
    }),
  });

export const putControl = (name: Resettable): Operation =>
  defineOperation({
    writes: true,
    admit: needing('put_control'),
    async read(receive) {
      const control = (await receive(controlType(name))) as Partial<Record<string, string>>;
      const { [name]: value, study_identifier: said } = control;
      if (value === undefined) throw invalid(`control/${name}`, 'is missing');
      return { said, value: name === 'study_name' ? studyNameIn(value, `control/${name}`) : value };
    },
    async run({ transaction }, study, { said, value }) {
      requireSame('study_identifier', said, study.id);
      await resetStudy(transaction, study, { [SETTINGS[name]]: value });
      return { status: 204 };
    },
  });
