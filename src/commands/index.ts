import { acct } from './acct.ts';
import { alias } from './alias.ts';
import { accept, repudiate, voidIou } from './amendments.ts';
import { bal } from './bal.ts';
import { cred } from './cred.ts';
import { cur } from './cur.ts';
import { exportFile } from './export.ts';
import { grp } from './grp.ts';
import { importFile } from './import.ts';
import { intr } from './intr.ts';
import { invite } from './invite.ts';
import { link } from './link.ts';
import { merge } from './merge.ts';
import { owe } from './owe.ts';
import { prefs } from './prefs.ts';
import { progress } from './progress.ts';
import { reg } from './reg.ts';
import { remind } from './remind.ts';
import { revert } from './revert.ts';
import { route } from './route.ts';
import { settle } from './settle.ts';
import { tran } from './tran.ts';
import { undo } from './undo.ts';
import { addusr, request, usr } from './users.ts';

const money = [
  owe,
  tran,
  bal,
  intr,
  voidIou,
  repudiate,
  accept,
  revert,
  undo,
  settle,
  cred,
  route,
  merge,
  remind,
] as const;
const files = [importFile, progress, exportFile] as const;
const people = [reg, usr, addusr, alias, link, request, prefs, acct, grp, invite, cur] as const;

export const ledgerCommands = [...money, ...files, ...people] as const;
