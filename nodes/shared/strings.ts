import check from '../locales/en-US/check.json';
import clashes from '../locales/en-US/clashes.json';
import display from '../locales/en-US/display.json';
import forms from '../locales/en-US/forms.json';
import homeAssistant from '../locales/en-US/home-assistant.json';
import sheet from '../locales/en-US/sheet.json';
import statuses from '../locales/en-US/statuses.json';
import thermostat from '../locales/en-US/thermostat.json';

/** The build joins them likewise into the one catalogue that Node-RED reads. */
export const english = {
  ...check,
  ...clashes,
  ...display,
  ...forms,
  ...homeAssistant,
  ...sheet,
  ...statuses,
  ...thermostat,
};

export type StringKey = keyof typeof english;
export type Translate = (
  key: StringKey,
  values?: Readonly<Record<string, string | number>>,
) => string;

const CATALOGUE = '@segment-lcd/node-red-rohm-lcd/rohm-lcd';

export function isStringKey(key: string): key is StringKey {
  return Object.hasOwn(english, key);
}

/**
 * Looks a string up through Node-RED, with English for when the catalogue is not loaded yet.
 * Values are filled in here, since i18next would read a user's text as markup of its own.
 */
export function translator(lookUp: (id: string) => string): Translate {
  return (key, values = {}) => {
    const found = lookUp(`${CATALOGUE}:${key}`);
    const template = !found || found === key || found.endsWith(`:${key}`) ? english[key] : found;
    return template.replace(/\{(\w+)\}/g, (placeholder, name: string) =>
      name in values ? String(values[name]) : placeholder,
    );
  };
}
