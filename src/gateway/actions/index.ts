import type { Intent } from '../../language/intent.ts';
import type { Actions, Turn } from '../turn.ts';
import { alertActions } from './alerts.ts';
import { correctionActions } from './corrections.ts';
import { fileActions } from './files.ts';
import { hintActions } from './hints.ts';
import { iouActions } from './ious.ts';
import { listActions } from './lists.ts';
import { peopleActions } from './people.ts';
import { proposalActions } from './proposals.ts';
import { queryActions } from './queries.ts';
import { settingActions } from './settings.ts';
import { settlingActions } from './settling.ts';
import { tagActions } from './tags.ts';
import { threadActions } from './threads.ts';

const ACTIONS: Actions<Intent['kind']> = {
  ...iouActions,
  ...fileActions,
  ...alertActions,
  ...hintActions,
  ...correctionActions,
  ...queryActions,
  ...peopleActions,
  ...settingActions,
  ...settlingActions,
  ...threadActions,
  ...tagActions,
  ...proposalActions,
  ...listActions,
};

export function perform(turn: Turn, intent: Intent): Promise<string> {
  const action = ACTIONS[intent.kind] as (turn: Turn, intent: Intent) => Promise<string>;
  return action(turn, intent);
}
