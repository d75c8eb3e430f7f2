/** A warning at the start that a setting may end the run. */
export interface Risk {
  readonly parameter: string;
  readonly message: string;
  /** Many runs survive this risk, so a breakdown may well have another cause. */
  readonly isMild?: boolean;
}

/** A limit to two digits, rounded down, so that a user who takes the value from a message is within the limit. */
export function roundedDown(limit: number): string {
  const unit = 10 ** (Math.floor(Math.log10(limit)) - 1);
  return (Math.floor(limit / unit) * unit).toPrecision(2);
}
