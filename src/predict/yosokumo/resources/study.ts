import { needing, type OwnedStudy } from '../access.ts';
import { invalid } from '../documents/conform.ts';
import { documentOf, type Filled } from '../documents/shape.ts';
import { STUDY } from '../documents/types.ts';
import { type Call, defineOperation } from '../operation.ts';
import { userTree } from './user.ts';

const MAX_NAME_LENGTH = 256;

export function studyNameIn(given: string, place: string): string {
  // A character may take two units.
  if (given.length > 2 * MAX_NAME_LENGTH || [...given].length > MAX_NAME_LENGTH)
    throw invalid(place, `may be ${MAX_NAME_LENGTH} characters long at most`);
  return given.toWellFormed();
}

export async function studyTree(call: Call, study: OwnedStudy): Promise<Filled<typeof STUDY.shape>> {
  const { id, name, type, status, visibility, owner } = study;
  const { locations } = call;
  return {
    study_identifier: id,
    study_name: name,
    type,
    status,
    visibility,
    location: locations.study(id),
    owner: await userTree(call, owner),
    table: { location: locations.table(id) },
    model: { location: locations.model(id) },
    panel: { location: locations.panel(id) },
    roster: { location: locations.roster(id) },
  };
}

export const getStudy = defineOperation({
  admit: needing('get_study'),
  run: async (call, study) => ({ status: 200, document: documentOf(STUDY, await studyTree(call, study)) }),
});

export const deleteStudy = defineOperation({
  writes: true,
  admit: needing('delete_study'),
  async run({ transaction }, study) {
    await transaction.studies.remove(study);
    return { status: 204 };
  },
});
