const { OfferedDisplay } = require('../../dist/nodes/display/offered');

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
  rig.clock.settle();
  return Object.assign(offered, { send, events });
}

module.exports = { offeredOn };
