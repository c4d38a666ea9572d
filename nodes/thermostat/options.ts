import { THERMOSTAT_SCHEMA } from '../../lib/features/thermostat/options';
import { valueSchemaOf } from '../shared/value-options';

export const THERMOSTAT_NODE_SCHEMA = { ...valueSchemaOf('Temperature'), ...THERMOSTAT_SCHEMA };
