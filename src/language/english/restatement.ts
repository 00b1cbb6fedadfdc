import { worth } from '../arithmetic.ts';
import type { Conversation } from '../context.ts';
import type { Draft } from '../draft/draft.ts';
import type { Choice, Intent, IouIntent, Option, Understanding } from '../intent.ts';
import { intentsIn } from '../intent-traits.ts';
import { bestMatches, keywordsIn } from '../pointer.ts';

// While a draft is open, a line may amend it or start again. Starting again must always work, however wrong the draft is.

/** Whether an intent needs no open draft to make sense: a whole IOU, or a change that says which IOU it is for. */
function standsAlone(intent: Intent, { recent }: Conversation): boolean {
  if (intent.kind === 'iou') return intent.reason !== '' || !intent.isEveryone;
  if (intent.kind !== 'patch' || intent.target !== 'recorded') return false;
  const { number, amount, words } = intent.pointer;
  const found = words === undefined ? undefined : bestMatches(recent, words);
  return (number ?? amount) !== undefined || (found !== undefined && found.matches.length > 0 && !found.isLoose);
}

const isEven = ({ sharers = [], portions, extras }: Draft): boolean =>
  !portions && !extras && sharers.every(({ weight }) => worth(weight).equals(worth(sharers[0]?.weight ?? '1')));

/** Whether a draft has the amount of an IOU, or no reason that sets it apart. */
const isAbout =
  ({ amount, reason }: IouIntent) =>
  (draft: Draft): boolean =>
    reason === '' ||
    worth(draft.amount ?? amount).equals(worth(amount)) ||
    bestMatches([{ words: keywordsIn(draft.reason ?? '') }], reason).matches.length > 0;

const amendsDraft = (intent: Intent): boolean => intent.kind === 'patch' && intent.target === 'open';

/** An amendment that leaves the draft as it was is dropped, since the speaker would have said yes. */
const mustChange = ({ intents }: Option): Option => ({
  intents: intents.map((intent) => (amendsDraft(intent) ? { ...intent, mustChange: true } : intent)),
});

/** Chooses between what a line means beside the open draft and what it would mean without it, or offers both. */
export function amendedOrRestated(
  amended: Understanding,
  restated: Understanding | undefined,
  conversation: Conversation,
  isDeclined: boolean,
): Understanding {
  const { draft, drafts = [], missing } = conversation.question ?? {};
  const [patch, ...rest] = amended.kind === 'lines' ? amended.choices : [];
  const isPatch = patch !== undefined && rest.length === 0 && intentsIn(patch).every(amendsDraft);
  const only = (choice: Choice): Understanding => ({ kind: 'lines', choices: [choice], isDeclined });
  const [fresh, ...more] = restated?.kind === 'lines' ? restated.choices : [];
  if (!draft || !fresh || more.length > 0 || !intentsIn(fresh).every((each) => standsAlone(each, conversation)))
    return isPatch && isDeclined ? only({ ...patch, options: patch.options.map(mustChange) }) : amended;
  if (!isPatch) return isDeclined || amended.kind === 'unclear' ? only(fresh) : amended;

  const ious = intentsIn(fresh).flatMap((intent) => (intent.kind === 'iou' ? intent : []));
  const isOtherKind = ious.some(({ payment }) => (payment === true) !== (draft.kind === 'payment'));
  const isOtherMatter = missing !== 'amount' && ious.length > 0 && ious.every((iou) => !drafts.some(isAbout(iou)));
  if (isOtherKind || (isOtherMatter && !isDeclined) || fresh.options.some(({ intents }) => intents.length > 1))
    return only(fresh);
  const isSimple = drafts.length < 2 && (missing !== undefined || isEven(draft));
  const amendments = isDeclined ? patch.options.map(mustChange) : patch.options;
  // The draft keeps what the line does not say again, such as its reason.
  if (isSimple && !draft.replaces && ious.length === intentsIn(fresh).length)
    return only({
      ...patch,
      options: [...amendments, ...fresh.options.map((option) => ({ ...option, isFallback: true }))],
    });
  return only({
    ...fresh,
    options: [...fresh.options, ...patch.options.map(mustChange)],
    doubt: fresh.doubt ?? patch.doubt,
  });
}
