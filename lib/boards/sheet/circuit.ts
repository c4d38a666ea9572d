import {
  hasLoadsAtRisk,
  headerPinOf,
  type HostWire,
  hostWiresOf,
  loadsOf,
  type RealWiring,
} from '../../bus/host-wires';
import type { ChipSettings } from '../../model/chip';
import type { ChipLine } from '../../model/wires';
import { type Shifter, shifterOf } from './shifter';

// Everything that is soldered around a bare chip, other than its glass and keys.

/** A resistor that sets a wire's level while nothing drives it. It is on the host's side of any shifter. */
export interface Pull {
  chipPin: string;
  kilohms: number;
  role: 'ground' | 'logic';
  headerPin?: number;
}

/** A pin that is fed by something other than the host. */
export interface Input {
  chipPin: string;
  segmentPin?: number;
  source: 'clock' | 'pwm' | 'oscillator';
  hertz?: number;
  /** A resistor in series, for a pin that is an output until the chip has started. */
  kilohms?: number;
}

export interface Load {
  name: string;
  port: string;
  segmentPin?: number;
  /** In series with the LED, or with the transistor's base. */
  kilohms: number;
  /** The chip's pin that feeds an LED on an open-drain port. Any other load has a transistor. */
  ledSupplyPin?: string;
}

export interface Circuit {
  wires: HostWire[];
  pulls: Pull[];
  shifter?: Shifter;
  inputs: Input[];
  loads: Load[];
}

const USUAL_KILOHMS = 4.7;
const IDLE_KILOHMS = 10;
/** An LED port takes 5 mA until the chip has started. This keeps under that on 5.5 V, with any LED. */
const LED_KILOHMS = 1.2;

function pullOn({ pin, levels, selectsChip }: ChipLine, settings: ChipSettings): Pull {
  const isOpenDrainOutput = !levels;
  if (isOpenDrainOutput) return { chipPin: pin, kilohms: USUAL_KILOHMS, role: 'logic' };
  if (selectsChip)
    return { chipPin: pin, kilohms: IDLE_KILOHMS, role: levels.atStart ? 'logic' : 'ground' };
  // Holding the picture after a stop comes second to keeping loads off at power-up.
  const staysEnabled = settings.onStop === 'hold' && !hasLoadsAtRisk(settings);
  return { chipPin: pin, kilohms: USUAL_KILOHMS, role: staysEnabled ? 'logic' : 'ground' };
}

function pullsOf(settings: ChipSettings, wires: readonly HostWire[]): Pull[] {
  const { protocol, pinNames } = settings.model;
  const goesToHost = ({ pin }: ChipLine): boolean =>
    wires.some(({ chipPin, role }) => chipPin === pin && role !== 'supply' && role !== 'logic');
  const pulls = protocol.lines.filter(goesToHost).map((line) => pullOn(line, settings));
  if (protocol.hasTwoWayData)
    pulls.push({ chipPin: pinNames.data, kilohms: IDLE_KILOHMS, role: 'logic' });
  return pulls;
}

function inputsOf({ model, externalClockHz, ports }: ChipSettings): Input[] {
  const { externalClock, oscillatorPin, pwm } = model;
  const inputs: Input[] = [];
  if (oscillatorPin) inputs.push({ chipPin: oscillatorPin, source: 'oscillator' });
  if (externalClock && externalClockHz !== undefined)
    inputs.push({
      chipPin: externalClock.pinName,
      segmentPin: externalClock.pin,
      source: 'clock',
      hertz: externalClockHz,
      kilohms: externalClock.feedsOnlyPwm ? undefined : USUAL_KILOHMS,
    });
  if (ports.some(({ mode }) => mode === 'external-pwm'))
    inputs.push({
      chipPin: 'PWMIN',
      segmentPin: pwm?.inputPin,
      source: 'pwm',
      kilohms: USUAL_KILOHMS,
    });
  return inputs;
}

export function circuitOf(settings: ChipSettings, wiring: RealWiring): Circuit {
  const wires = hostWiresOf(settings, wiring);
  return {
    wires,
    pulls: pullsOf(settings, wires).map((pull) => ({
      ...pull,
      headerPin: headerPinOf(pull, settings, wiring),
    })),
    shifter: shifterOf(settings, wiring, wires),
    inputs: inputsOf(settings),
    loads: loadsOf(settings).map(({ name, spec }) => ({
      name,
      port: spec.name,
      segmentPin: spec.pin,
      kilohms: spec.isOpenDrain ? LED_KILOHMS : USUAL_KILOHMS,
      ledSupplyPin: spec.isOpenDrain ? settings.model.pinNames.supply : undefined,
    })),
  };
}
