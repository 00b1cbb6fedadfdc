import type { Context } from '../../../commands/context.ts';
import type { VisibleItem } from '../../visibility.ts';

export const FORMATS = ['native', 'xml', 'display_html', 'update_html'] as const;
export type Format = (typeof FORMATS)[number];

/** The form is offered only where sending it could work. */
export async function formatsOf(context: Context, { id, shown, current, isWithdrawn }: VisibleItem): Promise<Format[]> {
  const first = await context.transaction.board.writing(id);
  const mayUpdate = context.isInvoker(first?.by) && shown === current && !isWithdrawn;
  return FORMATS.filter((format) => format !== 'update_html' || mayUpdate);
}
