import type { Clock } from '../base/clock';
import { BitBangShifter } from './bit-bang';
import { Pins } from './gpio/pins';
import { openController } from './gpio/select';
import { HardwareTransport } from './hardware';
import { type Host, linuxHost } from './host';
import { I2cTransport } from './i2c';
import { SimulatedTransport } from './simulated';
import { SpiShifter } from './spi';
import type { Transport } from './transport';
import type { BusWiring } from './wiring';

export function createTransport(
  { wiring }: { wiring: BusWiring },
  clock: Clock,
  host: Host = linuxHost,
): Transport {
  if (wiring.transport === 'simulator') return new SimulatedTransport(clock);
  if (wiring.transport === 'i2c') return new I2cTransport(host, wiring.i2cBus);
  const pins = new Pins(
    () => openController(host, wiring.gpioDriver, wiring.gpioChip),
    wiring.transport === 'spi' ? wiring.spiBus : undefined,
  );
  const shifter =
    wiring.transport === 'spi'
      ? new SpiShifter(host, wiring.spiBus, wiring.spiDevice)
      : new BitBangShifter(
          host,
          pins.output(wiring.sclPin, 'SCL of a bus', 0),
          pins.output(wiring.sdiPin, 'SDI of a bus', 0),
          pins.twoWay(wiring.sdiPin, 'SDI of a bus'),
        );
  return new HardwareTransport(host, shifter, pins);
}
