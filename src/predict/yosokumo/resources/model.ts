import type { Study } from '../../../store/predict/records.ts';
import type { Specimen } from '../../block.ts';
import { predict } from '../../study.ts';
import { type Value, writeValue } from '../../value.ts';
import { isPublic, needing, requireSame } from '../access.ts';
import { blockIn, specimenTree } from '../documents/blocks.ts';
import { invalid } from '../documents/conform.ts';
import { decodeSpecimen, encodeSpecimen } from '../documents/encoded-specimen.ts';
import { documentOf } from '../documents/shape.ts';
import { BLOCK, SPECIMEN } from '../documents/types.ts';
import { type Call, defineOperation } from '../operation.ts';

async function estimated(
  { transaction, wantsEcho }: Call,
  study: Study,
  prospects: readonly Specimen[],
): Promise<(Specimen & { predictand: Value })[]> {
  // Of two cells with one name the later holds, as in the table.
  const estimates = await predict(
    transaction,
    study,
    prospects.map(({ cells }) => [...new Map(cells)]),
  );
  return estimates.map(({ value }, index) => {
    const { key, cells } = prospects[index] as Specimen;
    return { key, predictand: value, cells: wantsEcho ? cells : [] };
  });
}

export const getModel = defineOperation({
  isForAnyClient: true,
  admit: needing('get_model', isPublic),
  async run(call, study) {
    const [specimen] = await estimated(call, study, call.query === '' ? [] : [decodeSpecimen(call.query)]);
    if (!specimen) return { status: 204 };
    return {
      status: 200,
      document: documentOf(SPECIMEN, specimenTree(specimen)),
      plainText: `${writeValue(specimen.predictand)}${call.wantsEcho ? `:${encodeSpecimen(specimen)}` : ''}\r\n`,
    };
  },
});

export const postModel = defineOperation({
  admit: needing('post_model'),
  read: async (receive) => blockIn(await receive(BLOCK)),
  async run(call, study, { type, specimens, study: said }) {
    if (type === 'column') throw invalid('block', 'must be of type row or empty for a model');
    requireSame('study_identifier', said, study.id);
    const specimen = (await estimated(call, study, specimens)).map(specimenTree);
    if (type === 'empty') return { status: 204 };
    return { status: 200, document: documentOf(BLOCK, { study_identifier: study.id, type, specimen }) };
  },
});
