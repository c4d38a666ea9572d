const { offerValues } = require('../../dist/lib/panel/feature-host');
const { OfferedDisplay } = require('../../dist/nodes/display/offered');
const { hostOn } = require('./rig');

/** An offered display on a rig, with a stand-in for its node. `send` is a message from the flow. */
function offeredOn(rig, properties = {}) {
  const { display, events } = rig.display(properties);
  const send = (message) => {
    if (message.action) return display.act(message.action, message);
    display.show(properties.field, message.payload, message);
    offered.noteShown(message, message.payload);
    rig.clock.settle();
  };
  const inlet = { messageFor: (payload) => ({ payload }), receive: send };
  const offered = new OfferedDisplay(display, rig.memory, inlet);
  offered.restore();
  const host = hostOn(rig.panel, display.id);
  offerValues(host, offered.offer);
  rig.clock.settle();
  return Object.assign(offered, { send, events, remove: host.remove });
}

module.exports = { offeredOn };
