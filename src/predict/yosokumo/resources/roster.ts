import { Refusal } from '../../../ledger/refusal.ts';
import { PRIVILEGES, type Privilege, type Study } from '../../../store/predict/records.ts';
import { requireWithin } from '../../limits.ts';
import { hasRole, holds, isOwnRole, needing, OWNERS_PRIVILEGES, requireSame, roleOf } from '../access.ts';
import { invalid, quoteStart } from '../documents/conform.ts';
import { documentOf, type Filled } from '../documents/shape.ts';
import { MESSAGE, ROLE, ROSTER } from '../documents/types.ts';
import { type Call, defineOperation } from '../operation.ts';
import { limitAsConflict } from '../problem.ts';
import { requireRoomInCatalog } from './catalog.ts';
import { userTree } from './user.ts';

const HOLDER = 'role/roleholder/user_identifier';

async function roleTree(call: Call, study: Study, user: string): Promise<Filled<typeof ROLE.shape>> {
  const held = roleOf(study, user) ?? [];
  return {
    location: call.locations.role(study.id, user),
    roleholder: await userTree(call, user),
    privileges: Object.fromEntries(PRIVILEGES.map((privilege) => [privilege, held.includes(privilege)])),
    study: { study_identifier: study.id, study_name: study.name },
  };
}

/** The one at the location. */
function roleAt({ named: { user = '' } }: Call, study: Study): { user: string; held: readonly Privilege[] } {
  const held = roleOf(study, user);
  if (!held) throw new Refusal('missing', 'That user has no role on the study.');
  return { user, held };
}

const withRole = (study: Study, user: string, held: readonly Privilege[]): Study => ({
  ...study,
  roles: { ...study.roles, [user]: held },
});

async function requireRoom(call: Call, study: Study, user: string): Promise<void> {
  requireWithin(Object.keys(study.roles).length + 1, 'roles');
  await requireRoomInCatalog(call, user);
}

export const getRoster = defineOperation({
  admit: needing('get_roster', hasRole),
  async run(call, study) {
    const { caller, locations, wantsFullEntries } = call;
    const entries = Object.keys(study.roles)
      .filter((user) => user === caller || holds(study, call, 'get_roster'))
      .map(async (user) =>
        wantsFullEntries ? roleTree(call, study, user) : { location: locations.role(study.id, user) },
      );
    const role = await Promise.all(entries);
    const roster = { study_identifier: study.id, study_name: study.name, location: locations.roster(study.id), role };
    return { status: 200, document: documentOf(ROSTER, roster) };
  },
});

export const postRoster = defineOperation({
  writes: true,
  admit: needing('post_roster'),
  read: (receive) => receive(ROLE),
  async run(call, study, { roleholder, privileges, study: said }) {
    const { studies } = call.transaction;
    const user = roleholder?.user_identifier;
    if (user === undefined) throw invalid(HOLDER, 'is missing');
    requireSame('study_identifier', said?.study_identifier, study.id);
    if (!(await studies.enrolment(user)))
      throw invalid(HOLDER, `must be an enrolled user's; it was ${quoteStart(user)}`);
    if (roleOf(study, user)) throw new Refusal('impossible', 'That user has a role already. Put to it to change it.');
    await requireRoom(call, study, user).catch(limitAsConflict);
    const changed = withRole(
      study,
      user,
      PRIVILEGES.filter((privilege) => privileges?.[privilege]),
    );
    await studies.put(changed);
    return { status: 201, document: documentOf(ROLE, await roleTree(call, changed, user)) };
  },
});

export const getRole = defineOperation({
  admit: needing('get_role', isOwnRole),
  run: async (call, study) => ({
    status: 200,
    document: documentOf(ROLE, await roleTree(call, study, roleAt(call, study).user)),
  }),
});

export const putRole = defineOperation({
  writes: true,
  admit: needing('put_role'),
  read: (receive) => receive(ROLE),
  async run(call, study, { roleholder, privileges = {}, study: said }) {
    const { user, held } = roleAt(call, study);
    requireSame('user_identifier', roleholder?.user_identifier, user);
    requireSame('study_identifier', said?.study_identifier, study.id);
    const kept = user === study.owner ? OWNERS_PRIVILEGES.filter((name) => privileges[name] !== undefined) : [];
    const granted = PRIVILEGES.filter(
      (name) => (kept.includes(name) ? undefined : privileges[name]) ?? held.includes(name),
    );
    await call.transaction.studies.put(withRole(study, user, granted));
    if (kept.length === 0) return { status: 204 };
    const text = `The role was changed provisionally: the study's owner always keeps ${kept.join(', ')}.`;
    return { status: 200, document: documentOf(MESSAGE, { type: 'information', text }) };
  },
});

export const deleteRole = defineOperation({
  writes: true,
  admit: needing('delete_role'),
  async run(call, study) {
    const { user } = roleAt(call, study);
    if (user === study.owner) throw new Refusal('impossible', "The owner's role cannot be deleted.");
    const { [user]: _, ...roles } = study.roles;
    await call.transaction.studies.put({ ...study, roles });
    return { status: 204 };
  },
});
