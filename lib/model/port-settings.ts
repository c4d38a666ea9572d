import { type ErrorCode, LcdError, listChoices, quote, refusal } from '../base/errors';
import {
  checkChoice,
  checkNumber,
  DELAY_SECONDS,
  isBlank,
  isRecord,
  PERCENT,
  readName,
  toWord,
} from '../values/basic';
import { type ChipFacts, type PortMode, portsOf, type PortSpec } from './facts';

export interface PortSettings {
  spec: PortSpec;
  mode: PortMode;
  /** The user's name for it, or the datasheet's. */
  name: string;
  initialPercent: number;
  /** It goes off after this long, whatever the flows do. 0 is never. */
  maxOnSeconds: number;
}

function readPort(model: ChipFacts, stored: unknown): PortSettings {
  if (!isRecord(stored))
    throw refusal('BAD_SETTING', 'A port', stored, 'an object like {"port": "P1", "mode": "pwm"}');
  const spec = portsOf(model).find(({ name }) => name.toLowerCase() === toWord(stored.port));
  if (!spec)
    throw refusal(
      'UNKNOWN_PORT',
      `A port of the ${model.name}`,
      stored.port,
      listChoices(portsOf(model).map(({ name }) => name)),
    );
  const switched =
    typeof stored.initial === 'boolean' ? Number(stored.initial) * 100 : stored.initial;
  return {
    spec,
    mode: isBlank(stored.mode)
      ? spec.modes[0]
      : checkChoice('BAD_SETTING', `The mode of ${spec.name}`, stored.mode, spec.modes),
    name: readName(`The name of ${spec.name}`, stored.name, spec.name),
    initialPercent: isBlank(switched)
      ? (spec.initialPercent ?? 0)
      : checkNumber('BAD_SETTING', `The Initial % of ${spec.name}`, switched, PERCENT),
    maxOnSeconds: isBlank(stored.maxOnSeconds)
      ? 0
      : checkNumber(
          'BAD_SETTING',
          `The Max on of ${spec.name}`,
          stored.maxOnSeconds,
          DELAY_SECONDS,
        ),
  };
}

function checkPair(model: ChipFacts, first: PortSettings, second: PortSettings): void {
  const both = `${first.spec.name} and ${second.spec.name}`;
  if (first.spec === second.spec) {
    const pin = first.spec.pin === undefined ? '' : ` (${model.pinPrefix}${first.spec.pin})`;
    throw new LcdError(
      'PIN_CONFLICT',
      `${first.spec.name}${pin} is claimed by both port ${quote(first.name)} and port ${quote(second.name)}.`,
    );
  }
  if (
    first.name === second.name ||
    first.name === second.spec.name ||
    second.name === first.spec.name
  ) {
    throw new LcdError(
      'BAD_SETTING',
      `${both} answer to the same name. Give each port a name of its own.`,
    );
  }
  const disagree =
    first.initialPercent > 0 &&
    second.initialPercent > 0 &&
    first.initialPercent !== second.initialPercent;
  if (shareGenerator(first.spec, second.spec) && disagree) {
    throw new LcdError(
      'BAD_SETTING',
      `${both} share one PWM generator, so they cannot start at ${first.initialPercent}% and ${second.initialPercent}%.`,
    );
  }
}

export function shareGenerator(first: PortSpec, second: PortSpec): boolean {
  return first.generator !== undefined && first.generator === second.generator;
}

/** The port and those that always have its level. */
export function portsMovingWith(
  ports: readonly PortSettings[],
  port: PortSettings,
): PortSettings[] {
  return ports.filter((other) => other === port || shareGenerator(other.spec, port.spec));
}

/** The on/off port that would get this PWM port's duty, if there is one. */
export function switchOnSameGenerator(
  ports: readonly PortSettings[],
  port: PortSettings,
): PortSettings | undefined {
  if (port.mode !== 'pwm') return undefined;
  return portsMovingWith(ports, port).find(({ mode }) => mode === 'gpo');
}

export function mixedGeneratorError(
  code: ErrorCode,
  dimmed: PortSettings,
  switched: PortSettings,
): LcdError {
  return new LcdError(
    code,
    `${dimmed.spec.name} and ${switched.spec.name} share one PWM generator, so dimming ${quote(dimmed.name)} would chop ` +
      `the on/off port ${quote(switched.name)}. Move one of them to another port.`,
  );
}

/** For the form. A stored flow with such a pair still starts, and only dimming is refused. */
export function checkNoMixedGenerator(ports: readonly PortSettings[]): void {
  for (const port of ports) {
    const switched = switchOnSameGenerator(ports, port);
    if (switched) throw mixedGeneratorError('BAD_SETTING', port, switched);
  }
}

/** Standby stops PWM. An on/off port holds, and so does whatever shares its generator. */
export function stopsInStandby(ports: readonly PortSettings[], port: PortSettings): boolean {
  return port.mode === 'pwm' && !switchOnSameGenerator(ports, port);
}

export function readPorts(model: ChipFacts, stored: unknown): PortSettings[] {
  if (!Array.isArray(stored)) throw refusal('BAD_SETTING', 'Ports', stored, 'a list');
  const listed: readonly unknown[] = stored.length > 0 ? stored : (model.defaultPorts ?? []);
  const ports = listed.map((port) => readPort(model, port));
  ports.forEach((port, index) =>
    ports.slice(0, index).forEach((earlier) => checkPair(model, earlier, port)),
  );
  return ports;
}

/** The chip hands out each bank's ports from number 1 upward, so the highest in use sets the count. */
export function portsTaken(ports: readonly PortSettings[], bank: PortSpec['bank']): number {
  return Math.max(
    0,
    ...ports
      .filter(({ spec }) => spec.bank === bank)
      .map(({ spec }) => spec.takesUpTo ?? spec.number),
  );
}

/** Finds a port by the user's name or the datasheet's. A blank name will do where there is only one. */
export function findPort(ports: readonly PortSettings[], name: unknown): PortSettings {
  if (isBlank(name) && ports.length === 1) return ports[0];
  const port =
    ports.find((candidate) => candidate.name === name) ??
    ports.find(({ spec }) => spec.name.toLowerCase() === toWord(name));
  if (port) return port;
  const names = new Set(ports.flatMap((candidate) => [candidate.name, candidate.spec.name]));
  throw refusal(
    'UNKNOWN_PORT',
    'The port',
    name,
    names.size > 0 ? listChoices(names) : 'none, until one is added in the chip node',
  );
}
