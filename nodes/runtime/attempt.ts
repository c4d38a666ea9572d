import { asLcdError, type LcdError } from '../../lib/base/errors';

/** The result, or the reason why a node cannot start. */
export function attempt<Result>(action: () => Result): Result | LcdError {
  try {
    return action();
  } catch (error) {
    return asLcdError(error, 'BAD_SETTING');
  }
}
