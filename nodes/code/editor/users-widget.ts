import { orUndefined } from '../../../lib/base/errors';
import { readCodes } from '../../../lib/features/code/list';
import type { Stored } from '../../../lib/values/basic';
import { asText, button, hint, html, textInput } from '../../editor/dom';
import { isEnvReference } from '../../editor/environment';
import type { FormValues, Widget } from '../../editor/form-spec';
import { t } from '../../editor/red';
import { type AddedUser, addedUsersOf, CODE_SLOTS, userChangesOf, USERS_SCHEMA } from '../users';

/** What Node-RED puts in the box in place of a password that it has stored. */
export const STORED_PASSWORD = '__PWRD__';

/** Whether only the runtime can read this credential. */
export function isHidden(credential: unknown): boolean {
  return credential === undefined || credential === STORED_PASSWORD || isEnvReference(credential);
}

/** The users in the credential `codes` who have not been removed. Undefined if they are not known. */
export function listedNames(values: Stored): string[] | undefined {
  const names =
    values.codes === STORED_PASSWORD
      ? (values.storedNames as string[] | undefined)
      : orUndefined(() => readCodes(values.codes).map(({ user }) => user));
  const { removed } = userChangesOf(values, values);
  return names && [...new Set(names)].filter((name) => !removed.includes(name));
}

function removeButton(name: string, onClick: () => void): HTMLElement {
  const label = t('removeUser', { name: name || t('userWithNoName') });
  return button('×', onClick, { 'aria-label': label, title: label });
}

function listedRow(name: string, form: FormValues): HTMLElement {
  const remove = (): void =>
    form.set('removedUsers', [...userChangesOf(form.values, form.values).removed, name]);
  return html(
    'div',
    { class: 'rohm-user' },
    html('span', {}, name || t('userWithNoName')),
    hint(t('userInList')),
    removeButton(name, remove),
  );
}

/** Node-RED reads a credential from the input with its id. */
function codeBox(slot: string, form: FormValues, type: 'password' | 'hidden'): HTMLElement {
  return textInput(asText(form.values[slot]), (code) => form.set(slot, code, true), {
    id: `node-input-${slot}`,
    type,
    autocomplete: 'new-password',
    placeholder: t('userCode'),
    'aria-label': t('userCode'),
  });
}

function addedRow({ name, credential }: AddedUser, form: FormValues): HTMLElement {
  const rename = (newName: string): void => {
    const users = addedUsersOf(form.values).map((user) =>
      user.credential === credential ? { credential, name: newName } : user,
    );
    form.set('addedUsers', users, true);
  };
  const remove = (): void => {
    const others = addedUsersOf(form.values).filter((user) => user.credential !== credential);
    form.set(credential, '');
    form.set('addedUsers', others);
  };
  return html(
    'div',
    { class: 'rohm-user' },
    textInput(name, rename, { placeholder: t('userName'), 'aria-label': t('userName') }),
    codeBox(credential, form, 'password'),
    removeButton(name, remove),
  );
}

function draw(form: FormValues): Node[] {
  const added = addedUsersOf(form.values);
  const listed = listedNames(form.values);
  const freeSlots = CODE_SLOTS.filter((slot) => !added.some((user) => user.credential === slot));
  const add = (): void => {
    form.set(freeSlots[0], '');
    form.set('addedUsers', [...addedUsersOf(form.values), { name: '', credential: freeSlots[0] }]);
  };
  const list = html(
    'div',
    { class: 'rohm-users' },
    ...(listed ?? []).map((name) => listedRow(name, form)),
    !listed && hint(t('usersUnknown')),
    ...added.map((user) => addedRow(user, form)),
    button(t('addUser'), add, { disabled: freeSlots.length === 0 }),
    // An empty input is what makes Node-RED forget the code of a user who was removed.
    ...freeSlots.map((slot) => codeBox(slot, form, 'hidden')),
  );
  const label = html('label', {}, USERS_SCHEMA.addedUsers.label);
  return [html('div', { class: 'form-row', hidden: form.values.check === 'flow' }, label, list)];
}

export const usersWidget: Widget = {
  property: 'addedUsers',
  inputs: (values) => [
    values.check,
    listedNames(values),
    addedUsersOf(values).map(({ credential }) => credential),
    CODE_SLOTS.some((slot) => slot in values),
  ],
  draw,
};
