const { Editor } = require('./editor');
const { NodeRed } = require('./node-red');

/** Runs Node-RED and its editor for the suite that calls it, and hands them to `onOpen`. */
function useSidebar(onOpen) {
  let server, editor, sidebar;
  before(async () => {
    server = await NodeRed.start();
    editor = await Editor.open(server);
    sidebar = editor.page.locator('.rohm-sidebar');
    onOpen({ server, editor, page: editor.page, sidebar });
  });
  after(async () => {
    await server.stop();
    await editor.close();
  });
  const buttonNamed = (name) => sidebar.getByRole('button', { name, exact: true });
  return { buttonNamed, click: (name) => buttonNamed(name).click() };
}

module.exports = { useSidebar };
