// What each picture in the manual shows.
const { becomes, sleep } = require('../test/support/wait');

const PIN_TABLE = [
  '// PIN  COM1  COM2  COM3  COM4',
  ...[1, 2, 3, 4].flatMap((digit) => [
    `// ${2 * digit + 3}  ${digit}F  ${digit}G  ${digit}E  ${digit}D`,
    `// ${2 * digit + 4}  ${digit}A  ${digit}B  ${digit}C  ${digit === 4 ? 'COL' : `DP${digit}`}`,
  ]),
].join('\n');

async function press(server, chip, ...keys) {
  for (const key of keys) {
    await server.setKey(chip, key, true);
    await sleep(150);
    await server.setKey(chip, key, false);
    await sleep(200);
  }
}

async function ringDoorbell({ server, editor }) {
  await server.inject('hall-bell');
  await editor.page.locator('.rohm-layers code', { hasText: 'door' }).waitFor();
}

async function openTool(editor, chip, name) {
  await editor.edit(chip);
  await editor.click(name);
  await editor.opened(2);
}

const SCENES = {
  demo: {
    examples: ['hall-panel', 'thermostat'],
    height: 720,
    play: ringDoorbell,
  },
  sensor: {
    examples: ['sensor'],
    height: 420,
    play: ({ editor }) => becomes(() => editor.read('main'), '21.5°'),
  },
  'take-turns': {
    examples: ['hall-panel'],
    play: ({ editor }) => becomes(() => editor.read('main'), '21.4°'),
  },
  doorbell: { examples: ['hall-panel'], play: ringDoorbell },
  'set-point': { examples: ['hall-panel'], play: ({ server }) => press(server, 'hall-chip', 'up') },
  menu: {
    examples: ['settings-menu'],
    play: ({ server }) => press(server, 'settings-chip', 'ok', 'down', 'down'),
  },
  timer: {
    examples: ['kitchen-timer'],
    async play({ server, editor }) {
      await press(server, 'timer-chip', 'ok');
      await becomes(() => editor.read('main'), ' 2:58');
    },
  },
  thermostat: {
    examples: ['thermostat'],
    play: ({ editor }) => becomes(() => editor.read('temp'), '20.3'),
  },
  'thermostat-form': {
    examples: ['thermostat'],
    height: 800,
    play: ({ editor }) => editor.edit('thermostat-control'),
  },
  energy: {
    examples: ['energy'],
    play: ({ editor }) => becomes(() => editor.read('main'), ' 1.23'),
  },
  'door-code': {
    examples: ['pin-keypad'],
    play: ({ server }) => press(server, 'keypad-chip', '1', '2', '3'),
  },
  'night-light': {
    examples: ['night-light'],
    height: 420,
    async play({ server, editor }) {
      await server.inject('night-dark');
      await editor.page.locator('.rohm-card', { hasText: '20%' }).waitFor();
    },
  },
  'key-beep': {
    examples: ['key-beep'],
    height: 420,
    play: ({ server }) => press(server, 'beep-chip', 'up'),
  },
  'home-assistant': {
    examples: ['home-assistant'],
    height: 720,
    play: ({ editor }) => editor.edit('ha-device'),
  },
  offered: {
    examples: ['home-assistant'],
    height: 800,
    play: ({ editor }) => editor.edit('ha-outside'),
  },
  import: {
    examples: ['sensor'],
    height: 860,
    async play({ editor }) {
      await openTool(editor, 'sensor-chip', 'Import table…');
      await editor.tray.getByLabel('Pin table').fill(PIN_TABLE);
    },
  },
  'board-sheet': {
    examples: ['led-and-key'],
    height: 1230,
    play: ({ editor }) => openTool(editor, 'ledkey-chip', 'Wiring sheet…'),
  },
  'wiring-sheet': {
    examples: ['raspberry-pi'],
    height: 2350,
    play: ({ editor }) => openTool(editor, 'pi-chip', 'Wiring sheet…'),
  },
};

module.exports = { SCENES };
