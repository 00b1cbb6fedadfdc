import { accept, repudiate, voidIou } from './amendments.ts';
import { bal } from './bal.ts';
import { cur } from './cur.ts';
import { grp } from './grp.ts';
import { intr } from './intr.ts';
import { owe } from './owe.ts';
import { reg } from './reg.ts';
import { tran } from './tran.ts';
import { undo } from './undo.ts';

export const ledgerCommands = [reg, cur, grp, owe, tran, bal, intr, voidIou, repudiate, accept, undo] as const;
