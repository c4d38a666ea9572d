import type { Stored } from '../../../lib/values/basic';
import { defineFlowNode, planOf } from '../../chip/editor/users';
import { asText, type Choice } from '../../editor/dom';
import { foldedSection, type FormSpec, noteWidget } from '../../editor/form-spec';
import { type EditorNode, t } from '../../editor/red';
import { HOME_ASSISTANT_SCHEMA, readHomeAssistantSettings, splitLogin } from '../options';

function portChoices(values: Stored): Choice[] | undefined {
  const ports = planOf(values, 'ports')?.settings.ports.filter(
    ({ mode }) => mode !== 'external-pwm',
  );
  return ports?.map(({ name, mode }) => ({
    value: name,
    label: t(mode === 'gpo' ? 'portAsSwitch' : 'portAsLight', { name }),
  }));
}

/** Node-RED reads the inputs after this, and keeps credentials out of the flow. */
function moveLoginToCredentials(): void {
  const input = (name: string): JQuery => $(`#node-input-${name}`);
  const { url, login } = splitLogin(asText(input('url').val()));
  if (!login) return;
  input('url').val(url);
  input('user').val(login.user);
  if (login.password !== '') input('password').val(login.password);
}

/** A flow that is imported or pasted may never have its form opened. */
function moveLoginOfAddedNode(node: EditorNode): void {
  if (node.type !== 'rohm-lcd-home-assistant') return;
  const { url, login } = splitLogin(asText(node.url));
  if (!login) return;
  node.url = url;
  const password = login.password === '' ? {} : { password: login.password, has_password: true };
  // A deploy sends the credentials that differ from those under `_`.
  node.credentials = { user: login.user, ...password, _: {} };
}

const form: FormSpec = {
  schema: HOME_ASSISTANT_SCHEMA,
  check: readHomeAssistantSettings,
  sections: [
    {
      items: [
        'url',
        noteWidget(({ url }) => (splitLogin(asText(url)).login ? t('loginWillMove') : '')),
        { row: 'user' },
        { row: 'password' },
        { row: 'tls' },
        {
          name: 'ports',
          choices: portChoices,
          isOffered: (values) => portChoices(values)?.length !== 0,
        },
      ],
    },
    foldedSection('sectionIdentity'),
  ],
};

export default defineFlowNode({
  order: 70,
  options: {
    inputs: 0,
    outputs: 0,
    paletteLabel: 'home assistant',
    onpaletteadd: () => RED.events.on('nodes:add', moveLoginOfAddedNode),
  },
  configs: { tls: { value: '', type: 'tls-config', required: false } },
  credentials: { user: { type: 'text' }, password: { type: 'password' } },
  form,
  afterSave: moveLoginToCredentials,
  label: () => 'home assistant',
});
