import type { Iou } from '../ledger/entry.ts';
import type { Context } from './context.ts';

/** Returns an IOU's message, if the invoker may read it. One of several lines may hold another group's business. */
export const messageShown = (context: Context, { by, typed: { message } }: Iou): string | undefined =>
  message?.trim().includes('\n') && !context.isInvoker(by) ? undefined : message;
