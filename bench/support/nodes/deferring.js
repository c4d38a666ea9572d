/** The least that a node can do if it is done only after the turn in which its message came. */
module.exports = function register(RED) {
  RED.nodes.registerType('deferring', function (config) {
    RED.nodes.createNode(this, config);
    let waiting = [];
    const finish = () => {
      const due = waiting;
      waiting = [];
      for (const done of due) done();
    };
    this.on('input', (_msg, _send, done) => {
      if (waiting.push(done) === 1) setImmediate(finish);
    });
  });
};
