export const ICON_SIZE = 32;

/** Filled outlines in a 32 × 32 box, with even-odd holes. An icon with no shape is drawn as its name. */
export const ICON_SHAPES: ReadonlyMap<string, string> = new Map([
  ['dot', 'M7 16a9 9 0 1 0 18 0a9 9 0 1 0-18 0Z'],
  ['square', 'M5 5h22v22H5Z'],
  ['up', 'M16 4l13 22H3Z'],
  ['down', 'M16 28L3 6h26Z'],
  [
    'flame',
    'M16 1c1 7 11 11 11 20a11 10 0 0 1-22 0c0-4 2-7 5-9c0 3 1 4 2 5c0-6 0-11 4-16ZM16 19c-2 2-4 4-4 6a4 3.5 0 0 0 8 0c0-2-2-4-4-6Z',
  ],
  [
    'snow',
    'M14.5 1h3v12.4l10.7-6.2l1.5 2.6L19 16l10.7 6.2l-1.5 2.6l-10.7-6.2V31h-3V18.6L3.8 24.8l-1.5-2.6L13 16L2.3 9.8l1.5-2.6l10.7 6.2Z',
  ],
  ['drop', 'M16 1c4 8 10 13 10 20a10 10 0 0 1-20 0c0-7 6-12 10-20Z'],
  [
    'sun',
    'M9 16a7 7 0 1 0 14 0a7 7 0 1 0-14 0ZM16 0l3 7h-6ZM16 32l-3-7h6ZM0 16l7-3v6ZM32 16l-7 3v-6ZM4 4l8 3l-5 5ZM28 4l-3 8l-5-5ZM4 28l3-8l5 5ZM28 28l-8-3l5-5Z',
  ],
  ['cloud', 'M8 26a7 7 0 0 1 0-14a9 9 0 0 1 17 2a6 6 0 0 1 0 12Z'],
  ['bell', 'M16 2c6 0 9 5 9 11c0 7 2 9 4 11H3c2-2 4-4 4-11c0-6 3-11 9-11ZM12 26h8a4 4 0 0 1-8 0Z'],
  ['lock', 'M5 14h3v-4a8 8 0 0 1 16 0v4h3v16H5ZM12 14h8v-4a4 4 0 0 0-8 0ZM14 19v6h4v-6Z'],
  ['battery', 'M1 8h27v5h3v6h-3v5H1ZM4 11v10h21V11ZM6 13h7v6H6Z'],
  ['antenna', 'M3 3h26L18 17v13h-4V17ZM10 7l6 7l6-7Z'],
  [
    'wifi',
    'M1 12a21 21 0 0 1 30 0l-3 3a17 17 0 0 0-24 0ZM7 18a13 13 0 0 1 18 0l-3 3a9 9 0 0 0-12 0ZM12 24a6 6 0 0 1 8 0l-4 5Z',
  ],
  ['arrows', 'M9 3l8 10h-6v15H7V13H1ZM23 29l-8-10h6V4h4v15h6Z'],
  ['moon', 'M14 3a13 13 0 1 0 15 16A12 12 0 0 1 14 3Z'],
  ['warning', 'M16 2l15 27H1ZM14 11l1 9h2l1-9ZM14 22v4h4v-4Z'],
]);
