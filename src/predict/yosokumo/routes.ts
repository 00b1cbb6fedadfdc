import { Refusal } from '../../ledger/refusal.ts';
import { locationsUnder } from './locations.ts';
import type { Call, Operation } from './operation.ts';
import { Problem } from './problem.ts';
import { getCatalog, postCatalog, postService } from './resources/catalog.ts';
import { getModel, postModel } from './resources/model.ts';
import { getControl, getPanel, putControl, RESETTABLE } from './resources/panel.ts';
import { deleteRole, getRole, getRoster, postRoster, putRole } from './resources/roster.ts';
import { deleteStudy, getStudy } from './resources/study.ts';
import { postTable } from './resources/table.ts';

export const MAX_TARGET_LENGTH = 16_384;

const at = locationsUnder('');
const [STUDY, USER] = ['(?<study>[A-Za-z0-9]{16})', '(?<user>[A-Za-z0-9]{16})'];

const resource = (path: string, methods: Record<string, Operation>) => ({
  pattern: new RegExp(`^${path.replaceAll('.', '\\.')}$`),
  methods: new Map(Object.entries(methods)),
});

const RESOURCES = [
  resource('(?:/|/yosokumo.ws)?', { GET: getCatalog, POST: postService }),
  resource(at.catalog(USER), { GET: getCatalog, POST: postCatalog }),
  resource(at.study(STUDY), { GET: getStudy, DELETE: deleteStudy }),
  resource(at.table(STUDY), { POST: postTable }),
  resource(at.model(STUDY), { GET: getModel, POST: postModel }),
  resource(at.panel(STUDY), { GET: getPanel }),
  ...RESETTABLE.map((name) => resource(at.control(STUDY, name), { GET: getControl(name), PUT: putControl(name) })),
  resource(at.roster(STUDY), { GET: getRoster, POST: postRoster }),
  resource(at.role(STUDY, USER), { GET: getRole, PUT: putRole, DELETE: deleteRole }),
];

/** The target may be a whole URL. */
export function route(method: string, target: string): Pick<Call, 'named' | 'query'> & { operation: Operation } {
  if (target.length > MAX_TARGET_LENGTH)
    throw new Problem(414, `A URL may be ${MAX_TARGET_LENGTH} characters long at most. Post a block instead.`);
  const [, path = '', query = ''] = /^(?:https?:\/\/[^/?]*)?([^?]*)\??(.*)$/is.exec(target) ?? [];
  for (const { pattern, methods } of RESOURCES) {
    const match = pattern.exec(path);
    if (!match) continue;
    const [operation, allow] = [methods.get(method), [...methods.keys()].join(', ')];
    if (!operation) throw new Problem(405, `This location takes only ${allow}.`, { allow });
    return { operation, named: match.groups ?? {}, query };
  }
  throw new Refusal(
    'missing',
    'Nothing is at this location. Start from GET /, and follow the locations that it gives.',
  );
}
