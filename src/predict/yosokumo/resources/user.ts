import type { Call } from '../operation.ts';

/** The name is the one that the user has in the ledger now. */
export async function userTree(
  { transaction: { studies, directory } }: Call,
  identifier: string,
): Promise<{ user_identifier: string; user_name?: string }> {
  const enrolment = await studies.enrolment(identifier);
  return { user_identifier: identifier, user_name: enrolment && (await directory.currentUser(enrolment.user)).name };
}
