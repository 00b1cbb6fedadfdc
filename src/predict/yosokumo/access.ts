import { quote, Refusal } from '../../ledger/refusal.ts';
import type { Privilege, Study } from '../../store/predict/records.ts';
import type { Call } from './operation.ts';

// Every decision on who may do what.

export type OwnedStudy = Study & { readonly owner: string };

/** The owner keeps these whoever asks, so that someone can always mend the roster. */
export const OWNERS_PRIVILEGES: readonly Privilege[] = [
  'get_roster',
  'post_roster',
  'get_role',
  'put_role',
  'delete_role',
];

export const unsigned = (): Refusal => new Refusal('unauthenticated', 'This request needs an Authorization header.');

/** One with no owner is a group's own, and is not in the protocol at all. */
export const isOwned = (study: Study | undefined): study is OwnedStudy => study?.owner !== undefined;

export const roleOf = ({ roles }: Study, user: string | undefined): readonly Privilege[] | undefined =>
  user !== undefined && Object.hasOwn(roles, user) ? roles[user] : undefined;

export const holds = (study: Study, { caller }: Call, privilege: Privilege): boolean =>
  roleOf(study, caller)?.includes(privilege) ?? false;

/** Admits the holders of a privilege, and whoever an exception is made for. */
export const needing =
  (privilege: Privilege, isExcepted?: (study: Study, call: Call) => boolean) =>
  async (call: Call): Promise<OwnedStudy> => {
    const study = await call.transaction.studies.find(call.named.study as string);
    if (isOwned(study) && (holds(study, call, privilege) || isExcepted?.(study, call))) return study;
    if (call.caller === undefined) throw unsigned();
    if (!isOwned(study)) throw new Refusal('missing', 'There is no such study.');
    throw new Refusal('forbidden', `This request needs the privilege ${privilege} on the study.`);
  };

export const isPublic = ({ visibility }: Study): boolean => visibility === 'public';

export const hasRole = (study: Study, { caller }: Call): boolean => roleOf(study, caller) !== undefined;

export const isOwnRole = (study: Study, call: Call): boolean => call.named.user === call.caller && hasRole(study, call);

/** Gives the caller. The service's location names nobody, and stands for the caller's catalog. */
export async function ownCatalog({ caller, named: { user = caller } }: Call): Promise<string> {
  if (caller === undefined) throw unsigned();
  if (user !== caller) throw new Refusal('forbidden', "That catalog is another user's.");
  return caller;
}

/** A document need not say what it is for, but if it does, it must agree with its location. */
export function requireSame(
  name: 'study_identifier' | 'user_identifier',
  said: string | undefined,
  actual: string,
): void {
  if (said !== undefined && said !== actual)
    throw new Refusal('impossible', `The document's ${name} is not ${quote(actual)}, which this location belongs to.`);
}
