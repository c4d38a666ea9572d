const assert = require('node:assert/strict');
const { attachThermostat } = require('../../../dist/lib/features/thermostat/attach');
const { DeviceRig } = require('../../support/device-rig');
const { hostOn } = require('../../support/rig');

describe("a thermostat's unit in Home Assistant", () => {
  it('is announced even with a fixed set point', () => {
    const rig = new DeviceRig({ chip: { keyNames: {} } });
    const listener = { onChange() {}, onError() {} };
    attachThermostat(hostOn(rig.panel, 'boiler'), { unit: '°F', setPoint: 68 }, listener);
    assert.equal(rig.connect().components.climate_boiler_thermostat.temperature_unit, 'F');
  });
});
