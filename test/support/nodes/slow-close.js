// A node that takes a while to close, as one with a network connection may.
module.exports = (RED) => {
  RED.nodes.registerType('slow-close', function (config) {
    RED.nodes.createNode(this, config);
    this.on('close', (done) => {
      console.log('OUTLET closing true');
      setTimeout(done, config.ms ?? 500);
    });
  });
};
