import type { NodeAPI } from 'node-red';
import { registerBus } from './bus';
import { registerChip } from './chip';
import { registerContrast } from './contrast';
import { registerDisplay } from './display';
import { registerKeyscanIn } from './keyscan-in';
import { registerPwmGpo } from './pwm-gpo';
import { followRuntime } from './runtime/lifecycle';

export = function registerNodes(RED: NodeAPI): void {
  followRuntime(RED);
  for (const register of [
    registerBus,
    registerChip,
    registerDisplay,
    registerPwmGpo,
    registerContrast,
    registerKeyscanIn,
  ])
    register(RED);
};
