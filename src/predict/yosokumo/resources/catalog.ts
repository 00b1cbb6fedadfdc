import type { StudySettings } from '../../../store/predict/records.ts';
import { requireWithin } from '../../limits.ts';
import { createStudy } from '../../study.ts';
import { isOwned, ownCatalog } from '../access.ts';
import { documentOf } from '../documents/shape.ts';
import { CATALOG, STUDY } from '../documents/types.ts';
import { type Call, defineOperation, type Operation } from '../operation.ts';
import { limitAsConflict } from '../problem.ts';
import { studyNameIn, studyTree } from './study.ts';
import { userTree } from './user.ts';

export async function requireRoomInCatalog({ transaction }: Call, user: string): Promise<void> {
  requireWithin((await transaction.studies.catalogOf(user)).length + 1, 'catalog');
}

export const getCatalog = defineOperation({
  admit: ownCatalog,
  async run(call, user) {
    const { transaction, locations, wantsFullEntries } = call;
    const entries = (await transaction.studies.catalogOf(user))
      .filter(isOwned)
      .map(async (study) =>
        wantsFullEntries ? studyTree(call, study) : { study_identifier: study.id, location: locations.study(study.id) },
      );
    const study = await Promise.all(entries);
    const catalog = { ...(await userTree(call, user)), location: locations.catalog(user), study };
    return { status: 200, document: documentOf(CATALOG, catalog) };
  },
});

const creation: Operation<string, Partial<StudySettings>> = {
  writes: true,
  admit: ownCatalog,
  async read(receive) {
    const { study_name = '', type, status, visibility } = await receive(STUDY);
    return { name: studyNameIn(study_name, 'study/study_name'), type, status, visibility };
  },
  async run(call, owner, settings) {
    await requireRoomInCatalog(call, owner).catch(limitAsConflict);
    const study = await createStudy(call.transaction, owner, settings).catch(limitAsConflict);
    return { status: 201, document: documentOf(STUDY, await studyTree(call, { ...study, owner })) };
  },
};

export const postCatalog = defineOperation(creation);

export const postService = defineOperation<string, Partial<StudySettings>>({
  ...creation,
  run: async (call, owner, settings) => ({
    ...(await creation.run(call, owner, settings)),
    headers: { location: call.locations.catalog(owner) },
  }),
});
