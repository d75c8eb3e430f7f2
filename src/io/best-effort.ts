/**
 * Gives undefined if the action throws. For probing and tidying up, where an error is expected or would hide a real
 * one.
 */
export function bestEffort<Result>(action: () => Result): Result | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}
