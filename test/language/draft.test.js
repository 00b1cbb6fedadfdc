import fc from 'fast-check';
import { expect, it } from 'vitest';
import { Branch } from '../../src/language/branch.ts';
import { diff, effectKey, toDraft, toIou } from '../../src/language/draft/iou.ts';
import { applyPatch } from '../../src/language/draft/patch.ts';
import '../support/seed.js';

const PEOPLE = ['alice', 'bob', 'carol', 'dan'].map((label) => ({ account: `flat:${label}`, label, kind: 'member' }));

const stakes = (lengths) =>
  fc
    .tuple(fc.subarray(PEOPLE, lengths), fc.array(fc.integer({ min: 1, max: 3 }), { minLength: 4, maxLength: 4 }))
    .map(([people, weights]) => people.map((who, index) => ({ who, weight: String(weights[index]) })));
const FIELDS = {
  amount: fc.integer({ min: 1, max: 99_999 }).map((cents) => String(cents / 100)),
  currency: fc.constantFrom('usd', 'eur'),
  payers: stakes({ minLength: 1, maxLength: 2 }),
  sharers: stakes({ minLength: 3 }),
  reason: fc.constantFrom('', 'dinner', 'taxi'),
  when: fc.constantFrom('2025-06-17', '2025-06-18'),
};
const drafts = fc.record(FIELDS).map((fields) => ({ kind: 'expense', group: 'flat', usualCurrency: 'usd', ...fields }));
const iouOf = (draft) => toIou(draft, new Branch());
const summary = (iou) => [effectKey(iou), iou.reason];

it('changes the fields that a patch names, and no others', () =>
  fc.assert(
    fc.property(drafts, fc.record(FIELDS, { requiredKeys: [] }), (draft, patch) => {
      expect(applyPatch(draft, patch, new Branch())).toMatchObject({ ...draft, ...patch });
    }),
  ));

it('turns an IOU into a draft and back unchanged', () =>
  fc.assert(
    fc.property(drafts, (draft) => {
      expect(summary(iouOf(toDraft(iouOf(draft))))).toEqual(summary(iouOf(draft)));
    }),
  ));

it('turns any IOU into any other by the patch between them', () =>
  fc.assert(
    fc.property(drafts, drafts, (one, other) => {
      const [before, after] = [iouOf(one), iouOf(other)];
      const patched = applyPatch(toDraft(before), diff(before, after, '2025-06-18'), new Branch());
      expect(summary(iouOf(patched))).toEqual(summary(after));
    }),
  ));

it.each(['amount', 'payers', 'sharers'])('says when %s is missing', (field) => {
  const [draft] = fc.sample(drafts, 1);
  expect(iouOf({ ...draft, [field]: undefined })).toMatchObject({ kind: 'draft', missing: field });
});
