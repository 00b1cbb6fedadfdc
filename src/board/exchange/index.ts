import type { BoardExchange } from '../../commands/board-exchange.ts';
import { admit } from './admit.ts';
import { gather } from './gather.ts';
import { undo } from './undo.ts';

export const boardExchange: BoardExchange = { gather, admit, undo };
