import { beforeEach, describe, expect, it } from 'vitest';
import { newStudy } from '../../src/predict/study.ts';
import { useWorld } from '../support/world.js';
import { FORMAT_NAMES, FULL, textOf, useService } from '../support/yosokumo.js';

const world = useWorld();
const service = useService(world);
const OTHER = 'ABCDEF9876543211';

describe.each(FORMAT_NAMES)('in %s', (format) => {
  let alice;
  let bob;
  beforeEach(() => {
    ({ alice, bob } = service.speaking(format));
  });

  describe('the catalog', () => {
    it.each(['/', '/yosokumo.ws'])('takes a study at %s, and says where the catalog is', async (path) => {
      const settings = { study_name: `<"Tri'al" & 🍕>\n`, type: 'chance', status: 'paused', visibility: 'public' };
      const { status, headers, study } = await alice.post(path, { study: settings });
      const location = expect.stringMatching(`^${service.url}/.`);
      expect([status, study]).toEqual([
        201,
        {
          ...settings,
          study_identifier: expect.stringMatching(/^[A-Za-z1-9]{16}$/),
          location,
          owner: { user_identifier: alice.identifier, user_name: 'alice' },
          table: { location },
          model: { location },
          panel: { location },
          roster: { location },
        },
      ]);
      expect(await alice.get(study.location)).toMatchObject({ status: 200, study });
      const catalog = { user_identifier: alice.identifier, user_name: 'alice', location: headers.location };
      const entry = { study_identifier: study.study_identifier, location: study.location };
      expect((await alice.get(path)).catalog).toEqual({ ...catalog, study: [entry] });
      expect((await alice.get(headers.location, FULL)).catalog).toEqual({ ...catalog, study: [study] });
    });

    it('takes a study at its own location, with defaults for what is left out or null', async () => {
      const { catalog } = await alice.get('/');
      expect(catalog.study).toBeUndefined();
      for (const given of [{}, { study_name: null, type: null, status: null, visibility: null }]) {
        const { status, study, headers } = await alice.post(catalog.location, { study: given });
        expect([status, headers.location]).toEqual([201, undefined]);
        expect(study).toMatchObject({ study_name: '', type: 'number', status: 'running', visibility: 'private' });
      }
    });

    it('ignores what a client cannot set', async () => {
      const given = {
        study_identifier: OTHER,
        location: 'x',
        owner: { user_identifier: bob.identifier },
        table: { location: 'x' },
      };
      const { study } = await alice.post('/', { study: given });
      expect(study.study_identifier).not.toBe(OTHER);
      expect(study.owner.user_name).toBe('alice');
    });

    it.each([
      [{ type: 'bogus' }, 'study/type must be one of class, rank, number, chance'],
      [{ status: 'bogus' }, 'study/status must be one of running, paused, stopped'],
      [{ visibility: 'bogus' }, 'study/visibility must be one of private, public'],
      [{ study_name: 'n'.repeat(257) }, 'study/study_name may be 256 characters long at most'],
    ])('refuses a study that is invalid (%#)', async (study, text) => {
      expect(await alice.post('/', { study })).toMatchObject({
        status: 400,
        message: { type: 'error', text: expect.stringContaining(text) },
      });
      expect((await alice.get('/')).catalog.study).toBeUndefined();
    });

    it("counts a name's characters, and not its bytes", async () =>
      expect((await alice.post('/', { study: { study_name: '🍕'.repeat(256) } })).status).toBe(201));

    it("is no other user's to read or add to", async () => {
      const { location } = (await alice.get('/')).catalog;
      expect([(await bob.get(location)).status, (await bob.post(location, { study: {} })).status]).toEqual([403, 403]);
    });

    it('lists the studies on which its user has a role, oldest first, under the names of today', async () => {
      const first = await alice.create();
      world.now++;
      const second = await bob.create();
      await alice.create();
      await alice.grant(first, bob);
      await world.must('alice', 'usr', { username: 'alicia' });
      expect(
        (await bob.get('/', FULL)).catalog.study.map((study) => [study.study_identifier, study.owner.user_name]),
      ).toEqual([
        [first.id, 'alicia'],
        [second.id, 'bob'],
      ]);
    });

    it('is full at 50 studies of its own', async () => {
      for (let count = 0; count < 50; count++) await alice.post('/', { study: {} });
      expect(await alice.post('/', { study: {} })).toMatchObject({
        status: 409,
        message: { text: 'A user may own 50 studies at most.' },
      });
    });
  });

  describe('a study', () => {
    it.each(['running', 'paused', 'stopped'])('is deleted while %s, with all that is under it', async (status) => {
      const study = await alice.create({ status });
      await alice.grant(study, bob, 'get_study');
      expect(await alice.delete(study.location)).toMatchObject({ status: 204, bytes: Buffer.alloc(0) });
      for (const name of ['location', 'model', 'panel', 'status', 'roster', 'role'])
        expect([name, (await alice.get(study[name])).status]).toEqual([name, 404]);
      expect((await alice.post(study.table, { block: {} })).status).toBe(404);
      expect((await alice.delete(study.location)).status).toBe(404);
      expect([(await alice.get('/')).catalog.study, (await bob.get('/')).catalog.study]).toEqual([
        undefined,
        undefined,
      ]);
    });

    it("is out of reach if it is a group's own, whatever it says of itself", async () => {
      const { nobody } = service.speaking(format);
      await world.store.transact((transaction) =>
        transaction.studies.put({
          ...newStudy(transaction, OTHER, { visibility: 'public' }),
          roles: { [alice.identifier]: ['get_study', 'get_model'] },
        }),
      );
      for (const path of ['', '/model?1=1', '/roster'])
        expect((await alice.get(`/study.${OTHER}${path}`)).status).toBe(404);
      expect((await nobody.get(`/study.${OTHER}/model?1=1`)).status).toBe(401);
      expect((await alice.get('/', FULL)).catalog.study).toBeUndefined();
    });
  });

  describe('the panel', () => {
    it('has ten controls in order, three of them with a location', async () => {
      const study = await alice.create({ study_name: 'Trial', type: 'rank' });
      world.now += 60;
      const cell = [
        { name: 1, value: 1 },
        { name: 2, type: 'empty' },
      ];
      await alice.post(study.table, { block: { specimen: [{ cell }, { cell }] } });
      await alice.post(study.table, { block: { predictor: [{ name: 3, cell: [{ key: 1, value: 1 }] }] } });
      world.now += 60;
      await alice.post(study.model, { block: { specimen: [{}, {}] } });
      await alice.get(`${study.model}?1=1`);
      expect((await alice.get(study.panel)).panel).toEqual({
        study_identifier: study.id,
        location: study.panel,
        control: [
          { study_name: 'Trial', location: study.study_name },
          { type: 'rank' },
          { status: 'running', location: study.status },
          { visibility: 'private', location: study.visibility },
          { block_count: '2' },
          { cell_count: '5' },
          { prospect_count: '3' },
          { creation_time: '2025-06-18T12:00:00.000' },
          { latest_block_time: '2025-06-18T12:01:00.000' },
          { latest_prospect_time: '2025-06-18T12:02:00.000' },
        ].map((control) => ({ ...control, study_identifier: study.id })),
      });
    });

    it('has a null for a time that has not come', async () => {
      const study = await alice.create();
      const { panel, bytes } = await alice.get(study.panel);
      expect(panel.control).toHaveLength(format === 'protobuf' ? 8 : 10);
      const written = { xml: '<yx:latest_block_time></yx:latest_block_time>', json: '"latest_block_time":null' };
      expect(bytes.toString()).toContain(written[format] ?? '2025-06-18T12:00:00.000');
    });

    it.each([
      ['study_name', ' A new name '],
      ['study_name', ''],
      ['status', 'paused'],
      ['status', 'stopped'],
      ['visibility', 'public'],
    ])('resets %s to "%s"', async (name, value) => {
      const study = await alice.create({ study_name: 'Old' });
      const before = (await alice.get(study.location)).study;
      const control = { [name]: value, study_identifier: study.id };
      expect((await alice.put(study[name], { control: { ...control, location: 'ignored' } })).status).toBe(204);
      expect(await alice.get(study[name])).toMatchObject({
        status: 200,
        control: { ...control, location: study[name] },
      });
      expect((await alice.get(study.location)).study).toEqual({ ...before, [name]: value });
    });

    it.each([
      ['status', { status: 'paused', study_identifier: OTHER }, 409, 'study_identifier'],
      ['status', { status: 'bogus' }, 400, 'control/status must be one of'],
      ['status', { study_name: 'paused' }, 400, 'status'],
      ['visibility', { visibility: 'bogus' }, 400, 'control/visibility must be one of'],
      ['study_name', { status: 'paused' }, 400, 'study_name'],
      ['study_name', { study_name: 'n'.repeat(257) }, 400, '256 characters'],
    ])('refuses a bad control for %s (%#)', async (name, control, status, text) => {
      const study = await alice.create();
      const before = await alice.controls(study);
      const answer = await alice.put(study[name], { control });
      expect([answer.status, textOf(answer)]).toEqual([status, expect.stringContaining(text)]);
      expect(await alice.controls(study)).toEqual(before);
    });

    it('refuses a control with no value', async () => {
      const study = await alice.create();
      const body = { xml: '<control/>', json: '{"control":{}}', protobuf: '' }[format];
      expect(textOf(await alice.send('PUT', study.status, { body }))).toBe('control/status is missing.');
    });

    it('has no location for a control that cannot be reset', async () =>
      expect((await alice.put(`${(await alice.create()).panel}/type`, { control: { type: 'rank' } })).status).toBe(
        404,
      ));
  });
});
