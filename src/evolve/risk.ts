/** A warning at the start that a setting may end the run. */
export interface Risk {
  readonly parameter: string;
  readonly message: string;
  /** Many runs live through it, so a breakdown may well have another cause. */
  readonly isMild?: boolean;
}

/** Rounded down, so that the figure in a message is itself stable. */
export function roundedDown(limit: number): string {
  const unit = 10 ** (Math.floor(Math.log10(limit)) - 1);
  return (Math.floor(limit / unit) * unit).toPrecision(2);
}
