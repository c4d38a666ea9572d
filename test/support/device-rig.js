const { Device } = require('../../dist/nodes/home-assistant/device');
const { Topics } = require('../../dist/nodes/home-assistant/topics');
const { FakeMqtt } = require('./fake-mqtt');
const { WallPanel } = require('./wall-panel');

const CONFIG = 'homeassistant/device/rohm-lcd_hall/config';
const AVAILABILITY = 'rohm-lcd/hall/availability';

/** A wall panel that is the Home Assistant device "hall", on a fake MQTT client and a manual clock. */
class DeviceRig extends WallPanel {
  mqtt = new FakeMqtt();
  /** Each as its code and its topic. */
  errors = [];
  errorTexts = [];
  isGone = false;
  /** The flow around the device. A node that is not in `nodeStates` is gone. */
  nodeNames = {};
  nodeStates = {};
  hasFailedNode = false;

  constructor({ portNames = ['backlight', 'relay'], prefix = 'homeassistant', ...wall } = {}) {
    super(wall);
    this.device = new Device(
      {
        id: 'device',
        panel: this.panel,
        flow: {
          nameOf: (nodeId) => this.nodeNames[nodeId] ?? '',
          stateOf: (nodeId) => this.nodeStates[nodeId] ?? 'gone',
          hasFailedNode: () => this.hasFailedNode,
        },
        topics: new Topics(prefix, 'hall'),
        connection: { host: 'broker' },
        connect: this.mqtt.connect,
        memory: this.memory,
      },
      this.setUpWith(portNames),
    );
    this.clock.advance(0);
  }

  setUpWith(portNames) {
    return {
      portNames,
      onState: () => {},
      onError: ({ code, message }, topic) => {
        this.errors.push(`${code} ${topic}`);
        this.errorTexts.push(message);
      },
      isGone: () => this.isGone,
    };
  }

  get client() {
    return this.mqtt.client;
  }

  connect({ version = 5, whileSubscribing } = {}) {
    if (version !== 5) this.client.reach().close(1);
    this.client.welcome(this.clock, whileSubscribing);
    return this;
  }

  /** One may take three messages, each half a second after the last. */
  awaitAnnouncement() {
    this.clock.advance(1600);
    return this;
  }

  /** What a deploy does to a device whose node it leaves as it is. */
  deploy(change = () => {}) {
    this.device.pause();
    change();
    this.device.resume();
    this.awaitAnnouncement();
  }

  /** Home Assistant says that it has started or stopped. */
  hearStatus(text, topic = 'homeassistant/status') {
    this.client.deliver(topic, text);
    this.awaitAnnouncement();
  }

  /** Waits as long as a change may take to be reported. */
  pace() {
    this.clock.advance(100);
  }

  /** No timer runs, so that this also serves for a process that has just thawed. */
  command(id, text, retain = false) {
    this.client.deliver(`rohm-lcd/hall/${id}/set`, text, retain);
    this.clock.settle();
  }

  textsOn(wanted) {
    return this.client.published.filter(({ topic }) => topic === wanted).map(({ text }) => text);
  }

  states(id) {
    return this.textsOn(`rohm-lcd/hall/${id}/state`);
  }

  get availability() {
    return this.textsOn(AVAILABILITY);
  }

  get announcements() {
    return this.textsOn(CONFIG).map((text) => JSON.parse(text));
  }

  get components() {
    return this.announcements.at(-1).components;
  }
}

module.exports = { AVAILABILITY, CONFIG, DeviceRig };
