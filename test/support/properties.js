// Read from the definitions in nodes/*/editor, so that a new node or property needs no list here.
const { bundleNodes } = require('../../scripts/build-editor');

/** Node-RED's own properties, and those that only point to the chip or the bus. */
const COMMON_PROPERTIES = ['name', 'outputs', 'chip', 'bus'];

const { nodes, inOrder: NODES } = bundleNodes(false);

/** The folders of the nodes in the palette, which are all but the config nodes. */
const FLOW_NODES = NODES.filter((folder) => nodes[folder].registered.category !== 'config');

/** The names of each node's properties, by its folder. */
const PROPERTIES = Object.fromEntries(
  NODES.map((folder) => [
    folder,
    Object.keys(nodes[folder].registered.defaults).filter(
      (name) => !COMMON_PROPERTIES.includes(name),
    ),
  ]),
);

/** Each node's schema, by its folder. */
const SCHEMAS = Object.fromEntries(NODES.map((folder) => [folder, nodes[folder].schema]));

module.exports = { FLOW_NODES, NODES, PROPERTIES, SCHEMAS };
