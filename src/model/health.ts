/** What a run says of its own accuracy, and how a module adds to that. docs/health.md lists the checks. */
import { brief } from '../params/wording.js';

/** The worst figure that a check has seen, and the limit that it is held to. */
export interface Check {
  /** A short name that never changes, such as `charge`. */
  readonly check: string;
  readonly figure: number;
  readonly limit: number;
}

/** A check that has failed. */
export interface Reason extends Check {
  /** When it first failed. */
  readonly time: number;
  /** One sentence, which holds the figure. */
  readonly message: string;
  readonly remedy: string;
}

export interface Health {
  readonly verdict: 'sound' | 'doubtful';
  readonly reasons: readonly Reason[];
  /** Every check that applied to the run, passed or not. */
  readonly checks: readonly Check[];
}

export type Explanation = Pick<Reason, 'message' | 'remedy'>;

/** One measurement for one check. The check fails if the figure is above the limit, or is not a number. */
export interface Finding extends Check {
  /** It fails if the figure is below the limit. */
  readonly isLowerLimit?: boolean;
  /** Asked only if it fails. */
  readonly explain: () => Explanation;
  /** The module has warned of it in its own words, so it is not announced again. */
  readonly isTold?: boolean;
  /** The figure may yet come right, so it does not count. If it never does, the problem dates from here. */
  readonly isProvisional?: boolean;
}

export const percent = (share: number): string => `${brief(100 * share, 2)}%`;

/** Splits a warning into its first sentence, which says what is wrong, and the rest, which says what to do. */
export function explanationIn(warning: string): Explanation {
  const [problem, ...advice] = warning.replace(/^(warning|note): (at t = \S+, )?/, '').split(/(?<=\.) (?=[A-Z])/);
  return { message: problem, remedy: advice.join(' ') };
}

/** The finding that goes with a warning that has no figure of its own: it counts 1, where 0 are allowed. */
export const faultFrom = (check: string, warning: string): Finding => ({
  check,
  figure: 1,
  limit: 0,
  explain: () => explanationIn(warning),
  isTold: true,
});

/** The same check when there is nothing to warn of. */
export const noFault = (check: string): Finding => ({ ...faultFrom(check, ''), figure: 0 });
