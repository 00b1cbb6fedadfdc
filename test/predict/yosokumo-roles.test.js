import { beforeEach, describe, expect, it } from 'vitest';
import { newStudy } from '../../src/predict/study.ts';
import { useWorld } from '../support/world.js';
import { FORMAT_NAMES, FULL, granting, textOf, useService } from '../support/yosokumo.js';
import { PRIVILEGES, plain } from '../support/yosokumo-formats.js';

const world = useWorld();
const service = useService(world);
const OTHER = 'ABCDEF9876543211';
const OWNERS = ['get_roster', 'post_roster', 'get_role', 'put_role', 'delete_role'];
const numbered = (count) => Array.from({ length: count }, (_, index) => `filler${String(index).padStart(10, '0')}`);

describe.each(FORMAT_NAMES)('in %s', (format) => {
  let alice;
  let bob;
  let eve;
  let nobody;
  let study;
  beforeEach(async () => {
    ({ alice, bob, eve, nobody } = service.speaking(format));
    study = await alice.create({ study_name: 'Trial' });
  });
  const heldAt = async (location) => {
    const { privileges } = (await alice.get(location)).role;
    return PRIVILEGES.filter((name) => privileges[name] === 'true');
  };

  /** Makes all thirteen requests, and gives each one's status. A roster that shows only the asker is "redacted". */
  async function tryAll(who) {
    const evesRole = await alice.grant(study, eve);
    const roster = await who.get(study.roster);
    const statuses = {
      get_study: await who.get(study.location),
      get_roster: roster.roster?.role.length === 1 ? { status: 'redacted' } : roster,
      get_role: await who.get(evesRole),
      put_role: await who.put(evesRole, { role: { privileges: { get_study: true } } }),
      delete_role: await who.delete(evesRole),
      post_roster: await alice
        .delete(evesRole)
        .then(() => who.post(study.roster, { role: { roleholder: { user_identifier: eve.identifier } } })),
      get_panel: await who.get(study.panel),
      get_control: await who.get(study.status),
      put_control: await who.put(study.study_name, { control: { study_name: 'New' } }),
      post_table: await who.post(study.table, { block: { type: 'empty' } }),
      get_model: await who.get(`${study.model}?1=1`),
      post_model: await who.post(study.model, { block: { specimen: [{}] } }),
      delete_study: await who.delete(study.location),
    };
    return Object.fromEntries(Object.entries(statuses).map(([name, { status }]) => [name, status]));
  }
  const all = (status) => Object.fromEntries(PRIVILEGES.map((name) => [name, status]));
  const SUCCESS = {
    ...all(200),
    delete_study: 204,
    post_roster: 201,
    put_role: 204,
    delete_role: 204,
    put_control: 204,
    post_table: 202,
  };

  describe('who may do what', () => {
    it.each(PRIVILEGES)('%s alone allows that request alone', async (privilege) => {
      await alice.grant(study, bob, privilege);
      expect(await tryAll(bob)).toEqual({ ...all(403), get_roster: 'redacted', [privilege]: SUCCESS[privilege] });
    });

    it.each([
      ['the owner', 'private', () => alice, SUCCESS],
      ['a stranger', 'private', () => bob, all(403)],
      ['a stranger', 'public', () => bob, { ...all(403), get_model: 200 }],
      ['one who signs nothing', 'private', () => nobody, all(401)],
      ['one who signs nothing', 'public', () => nobody, { ...all(401), get_model: 200 }],
    ])('%s, on a %s study', async (_, visibility, who, statuses) => {
      await alice.put(study.visibility, { control: { visibility } });
      expect(await tryAll(who())).toEqual(statuses);
    });

    it('shows any roleholder their own role, and no other', async () => {
      const location = await alice.grant(study, bob);
      const { role } = await bob.get(location);
      expect(role.privileges).toEqual(plain(granting()));
      expect((await bob.get(study.roster)).roster.role).toEqual([{ location }]);
      expect((await bob.get(study.roster, FULL)).roster.role).toEqual([role]);
      expect((await bob.get(study.role)).status).toBe(403);
      expect((await bob.put(location, { role: { privileges: { put_role: true } } })).status).toBe(403);
      expect((await bob.delete(location)).status).toBe(403);
    });

    it('gives nothing on another study', async () => {
      await alice.grant(study, bob, ...PRIVILEGES);
      expect((await bob.get((await alice.create()).location)).status).toBe(403);
    });
  });

  describe('the roster', () => {
    it('starts with its owner, who has every privilege', async () => {
      const head = { study_identifier: study.id, study_name: 'Trial' };
      expect((await alice.get(study.roster)).roster).toEqual({
        ...head,
        location: study.roster,
        role: [{ location: study.role }],
      });
      expect((await alice.get(study.roster, FULL)).roster.role).toEqual([
        {
          location: study.role,
          roleholder: { user_identifier: alice.identifier, user_name: 'alice' },
          privileges: plain(granting(...PRIVILEGES)),
          study: head,
        },
      ]);
    });

    it('takes a role, which has only what is granted outright', async () => {
      const { status, role } = await alice.post(study.roster, {
        role: {
          roleholder: { user_identifier: bob.identifier, user_name: 'ignored' },
          privileges: { get_study: true, get_panel: false, get_model: null },
          study: { study_identifier: study.id, study_name: 'ignored' },
        },
      });
      expect([status, role]).toEqual([
        201,
        {
          location: expect.stringContaining(service.url),
          roleholder: { user_identifier: bob.identifier, user_name: 'bob' },
          privileges: plain(granting('get_study')),
          study: { study_identifier: study.id, study_name: 'Trial' },
        },
      ]);
      expect((await alice.get(role.location)).role).toEqual(role);
    });

    it.each([
      ['no roleholder', () => ({}), 400, 'role/roleholder/user_identifier is missing'],
      ['an unknown user', () => ({ roleholder: { user_identifier: OTHER } }), 400, 'enrolled'],
      ['a name that every object has', () => ({ roleholder: { user_identifier: '__proto__' } }), 400, 'enrolled'],
      ['a user who has one', () => ({ roleholder: { user_identifier: alice.identifier } }), 409, 'already'],
      [
        'another study',
        () => ({ roleholder: { user_identifier: bob.identifier }, study: { study_identifier: OTHER } }),
        409,
        'study_identifier',
      ],
    ])('refuses a role with %s', async (_, role, status, text) => {
      const answer = await alice.post(study.roster, { role: role() });
      expect([answer.status, textOf(answer)]).toEqual([status, expect.stringContaining(text)]);
      expect((await alice.get(study.roster)).roster.role).toHaveLength(1);
    });

    it('is full at 100', async () => {
      const others = Object.fromEntries(numbered(98).map((user) => [user, []]));
      await service.change(study, { roles: { [alice.identifier]: PRIVILEGES, ...others } });
      await alice.grant(study, bob);
      const answer = await alice.post(study.roster, { role: { roleholder: { user_identifier: eve.identifier } } });
      expect([answer.status, textOf(answer)]).toEqual([409, 'A study may have 100 roleholders at most.']);
    });

    it('takes nobody whose catalog is full', async () => {
      await world.store.transact(async (transaction) => {
        for (const id of numbered(500))
          await transaction.studies.put({
            ...newStudy(transaction, id, {}),
            owner: OTHER,
            roles: { [bob.identifier]: [] },
          });
      });
      const full = { status: 409, message: { text: 'A user may have a role on 500 studies at most.' } };
      expect(
        await alice.post(study.roster, { role: { roleholder: { user_identifier: bob.identifier } } }),
      ).toMatchObject(full);
      expect(await bob.post('/', { study: {} })).toMatchObject(full);
    });

    it('loses none of the roles that are posted at once', async () => {
      await Promise.all([alice.grant(study, bob), alice.grant(study, eve)]);
      expect((await alice.get(study.roster)).roster.role).toHaveLength(3);
    });
  });

  describe('a role', () => {
    it('changes only in what is given as true or false', async () => {
      const location = await alice.grant(study, bob, 'get_study', 'get_role', 'get_panel');
      const privileges = { get_role: false, get_panel: null, post_model: true };
      const role = {
        roleholder: { user_identifier: bob.identifier },
        privileges,
        study: { study_identifier: study.id },
      };
      expect((await alice.put(location, { role })).status).toBe(204);
      expect((await alice.put(location, { role: {} })).status).toBe(204);
      expect(await heldAt(location)).toEqual(['get_study', 'get_panel', 'post_model']);
    });

    it.each([
      [{ roleholder: { user_identifier: OTHER } }, 'user_identifier'],
      [{ study: { study_identifier: OTHER } }, 'study_identifier'],
    ])('is not changed by %j', async (said, text) => {
      const location = await alice.grant(study, bob);
      const answer = await alice.put(location, { role: { ...said, privileges: { get_study: true } } });
      expect([answer.status, textOf(answer), await heldAt(location)]).toEqual([409, expect.stringContaining(text), []]);
    });

    it('is deleted, and can be posted again', async () => {
      const location = await alice.grant(study, bob, 'get_study');
      expect((await alice.delete(location)).status).toBe(204);
      const after = [
        alice.get(location),
        alice.put(location, { role: {} }),
        alice.delete(location),
        bob.get(location),
        bob.get(study.location),
      ];
      expect((await Promise.all(after)).map(({ status }) => status)).toEqual([404, 404, 404, 403, 403]);
      expect((await bob.get('/')).catalog.study).toBeUndefined();
      expect(await heldAt(await alice.grant(study, bob, 'get_panel'))).toEqual(['get_panel']);
    });
  });

  describe.each([
    ['the owner', () => alice],
    ['another', () => bob],
  ])("the owner's role, in the hands of %s", (_, who) => {
    beforeEach(() => alice.grant(study, bob, ...PRIVILEGES));

    it('keeps five privileges, and says so', async () => {
      expect(await who().put(study.role, { role: { privileges: granting() } })).toMatchObject({
        status: 200,
        message: { type: 'information', text: expect.stringContaining(OWNERS.join(', ')) },
      });
      expect(await heldAt(study.role)).toEqual(OWNERS);
    });

    it('is provisional even where one of them is only repeated', async () =>
      expect((await who().put(study.role, { role: { privileges: { put_role: true } } })).status).toBe(200));

    it('gives up the others like any role', async () => {
      expect((await who().put(study.role, { role: { privileges: { get_study: false, put_role: null } } })).status).toBe(
        204,
      );
      expect((await alice.get(study.location)).status).toBe(403);
    });

    it('cannot be deleted', async () => {
      expect((await who().delete(study.role)).status).toBe(409);
      expect(await heldAt(study.role)).toEqual(PRIVILEGES);
    });
  });
});
