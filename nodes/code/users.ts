import { ADDED_USERS_SETTING, type UserChanges } from '../../lib/features/code/list';
import { isRecord, readName, type Stored } from '../../lib/values/basic';
import * as option from '../../lib/values/schema';

// The editor never gets a stored code back, so it cannot rewrite a list of them. Each user who is
// added therefore has a credential of their own, and one who is taken off the list is noted by name.

export const CODE_TYPE = 'rohm-lcd-code';

const MAX_ADDED_USERS = 50;

export const CODE_SLOTS = Array.from({ length: MAX_ADDED_USERS }, (_, index) => `code${index + 1}`);

export const CODE_CREDENTIALS = Object.fromEntries(
  ['codes', ...CODE_SLOTS].map((name) => [name, { type: 'password' as const }]),
);

export const USERS_SCHEMA = option.defineSchema({
  addedUsers: option.list<AddedUser>(ADDED_USERS_SETTING.label),
  removedUsers: option.list<string>(ADDED_USERS_SETTING.label, { hasRow: false }),
});

export interface AddedUser {
  name: string;
  /** The name of the credential that holds the code. */
  credential: string;
}

/** What the form cannot see for itself. */
export interface StoredCodesView {
  /** The names in the credential `codes`. Left out if it cannot be read here. */
  names?: string[];
  /** Whether the node is deployed, and nothing suggests that it should have codes. */
  passesOn: boolean;
}

export function addedUsersOf(stored: Stored): AddedUser[] {
  const users = option.readOption(USERS_SCHEMA.addedUsers, stored);
  return users.filter(isRecord).map(({ name, credential }) => ({
    name: readName("A user's name", name, '').trim(),
    credential: readName("A user's credential", credential, ''),
  }));
}

export function userChangesOf(stored: Stored, credentials: Stored): UserChanges {
  return {
    added: addedUsersOf(stored).map(({ name, credential }) => ({
      user: name,
      digits: credentials[credential],
    })),
    removed: option.readOption(USERS_SCHEMA.removedUsers, stored).map(String),
  };
}
