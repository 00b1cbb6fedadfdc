import type { Args } from '../../commands/command.ts';
import type { Result } from '../../commands/wire.ts';
import type { PageRequest } from '../page-request.ts';

/** A browser counts a line break as one character, and sends it as two. */
export const withPlainBreaks = (text: string | undefined): string | undefined => text?.replace(/\r\n?/g, '\n');

function commandIn({ fields }: PageRequest): [command: string, args: Partial<Args>] | undefined {
  const { do: wish, item, text, tags, approval, interest } = fields;
  if (wish === 'comment') return [wish, { item, text: withPlainBreaks(text) }];
  if (wish === 'tag' || wish === 'untag') return ['tag', { item, tags, remove: wish === 'untag' ? '1' : undefined }];
  if (wish === 'rate') return [wish, { item, approval, interest }];
  return wish === 'withdraw' ? [wish, { item }] : undefined;
}

export const isBoardForm = (visit: PageRequest): boolean => commandIn(visit) !== undefined;

/** Does what a form beside an item asks for. */
export async function sendBoardForm(visit: PageRequest): Promise<Result> {
  const command = commandIn(visit);
  if (!command) return { status: 400, message: 'That form asks for nothing that can be done here.' };
  const result = await visit.call(...command);
  if (result.status !== 200) return result;
  // The command would name a comment by its id, which no page shows.
  const isRemoval = visit.fields.do === 'withdraw' && visit.fields.item?.startsWith('c');
  return isRemoval ? { ...result, message: 'The comment is removed.' } : result;
}
