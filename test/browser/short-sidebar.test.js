const assert = require('node:assert/strict');
const { example, panelFlow } = require('../support/node-red');
const { useSidebar } = require('../support/sidebar');

/** What Node-RED 5 gives a sidebar in a window of 1280 × 800. */
const SIDEBAR_HEIGHT_PX = 281;
const LEAST_GLASS_HEIGHT_PX = 48;
const LEAST_KEY_HEIGHT_PX = 24;

const PANELS = {
  'the PIN keypad': example('pin-keypad'),
  'the hall panel': example('hall-panel'),
  'the QYF board': panelFlow({ board: 'tm1638-qyf' }, [{ id: 'display', type: 'display' }]),
};

describe('a short sidebar', () => {
  let editor, page, sidebar;
  useSidebar((opened) => ({ editor, page, sidebar } = opened));

  async function show(flows) {
    await page.setViewportSize({ width: 1280, height: 800 });
    await editor.load(flows);
    await page.evaluate(() => RED.sidebar.show('rohm-lcd'));
    await page.addStyleTag({ content: `.rohm-sidebar { max-height: ${SIDEBAR_HEIGHT_PX}px }` });
    await sidebar.locator('.rohm-key-grid').waitFor();
  }

  for (const [name, flows] of Object.entries(PANELS)) {
    it(`shows the glass and every key of ${name} together`, async () => {
      await show(flows);
      const frame = await sidebar.boundingBox();
      const glass = await sidebar.locator('.rohm-lcd svg').first().boundingBox();
      const keys = await sidebar
        .locator('.rohm-key-grid button')
        .evaluateAll((buttons) => buttons.map((key) => key.getBoundingClientRect().toJSON()));
      assert.ok(glass.y >= frame.y && glass.height >= LEAST_GLASS_HEIGHT_PX);
      assert.ok(keys.length > 0);
      for (const { top, bottom, height } of keys) {
        assert.ok(top >= glass.y + glass.height, 'a key covers the glass');
        assert.ok(bottom <= frame.y + frame.height, 'a key is out of sight');
        assert.ok(height >= LEAST_KEY_HEIGHT_PX);
      }
    });
  }

  it('names the glass, the keys and the meters', async () => {
    await show(example('hall-panel'));
    const names = { img: 'Glass of Hall panel', group: 'Keys of Hall panel', meter: 'backlight' };
    for (const [role, name] of Object.entries(names))
      assert.equal(await sidebar.getByRole(role, { name, exact: true }).count(), 1, name);
  });
});
