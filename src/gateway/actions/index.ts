import type { Intent } from '../../language/intent.ts';
import type { Actions, Turn } from '../turn.ts';
import { alertActions } from './alerts.ts';
import { balanceActions } from './balances.ts';
import { claimActions } from './claims.ts';
import { correctionActions } from './corrections.ts';
import { fileActions } from './files.ts';
import { groupActions } from './groups.ts';
import { hintActions } from './hints.ts';
import { iouActions } from './ious.ts';
import { listActions } from './lists.ts';
import { peopleActions } from './people.ts';
import { proposalActions } from './proposals.ts';
import { queryActions } from './queries.ts';
import { questionActions } from './questions.ts';
import { settingActions } from './settings.ts';
import { settlingActions } from './settling.ts';
import { smallTalkActions } from './small-talk.ts';
import { tagActions } from './tags.ts';
import { threadActions } from './threads.ts';

/** These have been turned into IOUs by the time that a line is carried out. */
type Unresolved = 'patch' | 'draft' | 'settled';

const ACTIONS: Actions<Exclude<Intent['kind'], Unresolved>> = {
  ...balanceActions,
  ...claimActions,
  ...questionActions,
  ...smallTalkActions,
  ...iouActions,
  ...fileActions,
  ...alertActions,
  ...hintActions,
  ...correctionActions,
  ...queryActions,
  ...peopleActions,
  ...groupActions,
  ...settingActions,
  ...settlingActions,
  ...threadActions,
  ...tagActions,
  ...proposalActions,
  ...listActions,
};

export function perform(turn: Turn, intent: Intent): Promise<string> {
  const action = ACTIONS[intent.kind as keyof typeof ACTIONS] as (turn: Turn, intent: Intent) => Promise<string>;
  return action(turn, intent);
}
