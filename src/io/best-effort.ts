/** For probing and tidying up, where an error is no news or would hide the one that matters. */
export function bestEffort<Result>(action: () => Result): Result | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}
