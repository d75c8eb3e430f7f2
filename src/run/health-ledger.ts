/** Keeps the worst figure of each check, and gives the verdict. */
import type { Explanation, Finding, Health, Reason } from '../model/health.js';

interface Entry {
  readonly figure: number;
  readonly limit: number;
  /** Of a check that has failed. */
  readonly failure?: Explanation & { readonly time: number };
}

/** Plain data, which a checkpoint keeps. Both records are by the name of the check. */
export interface SavedHealth {
  readonly entries: Record<string, Entry>;
  /** Since when each provisional figure has been beyond its limit. */
  readonly onsets: Record<string, number>;
}

/** JSON has no NaN and no infinity, so they become the largest number. */
const finite = (figure: number): number => (Number.isFinite(figure) ? figure : Number.MAX_VALUE);

/** A sentence starts with a capital, unless its first word is the name of a parameter or a result. */
const asSentence = (text: string): string => text.replace(/^[a-z](?=[a-z]*[ ,'])/, (first) => first.toUpperCase());

export class HealthLedger {
  readonly state: SavedHealth;

  constructor(saved?: SavedHealth) {
    this.state = { entries: { ...saved?.entries }, onsets: { ...saved?.onsets } };
  }

  /** Returns the explanation if the check fails now for the first time. */
  add(time: number, finding: Finding): Explanation | undefined {
    const { check, figure, limit, isLowerLimit, isProvisional } = finding;
    const { entries, onsets } = this.state;
    const isWorseThan = (other: number): boolean => !(isLowerLimit ? figure >= other : figure <= other);
    const fails = isWorseThan(limit);
    if (isProvisional) {
      if (fails) onsets[check] ??= time;
      else delete onsets[check];
      return undefined;
    }
    const before = entries[check] as Entry | undefined;
    if (before && !isWorseThan(before.figure)) return undefined;
    if (!fails) {
      // A restart may change a limit, but not undo a failure.
      if (!before?.failure) entries[check] = { figure, limit };
      return undefined;
    }
    const explanation = finding.explain();
    const began = before?.failure?.time ?? onsets[check] ?? time;
    const failure = { time: began, message: asSentence(explanation.message), remedy: explanation.remedy };
    entries[check] = { figure: finite(figure), limit, failure };
    return before?.failure ? undefined : explanation;
  }

  /** The reasons are in the order in which they began, since the first is often the cause of the others. */
  get health(): Health {
    const entries = Object.entries(this.state.entries);
    const checks = entries.map(([check, { figure, limit }]) => ({ check, figure, limit }));
    const reasons = entries
      .flatMap(([check, { figure, limit, failure }]) => (failure ? { check, figure, limit, ...failure } : []))
      .sort((a, b) => a.time - b.time);
    return { verdict: reasons.length > 0 ? 'doubtful' : 'sound', reasons, checks };
  }
}

const withFault = ({ reasons, checks }: Health, fault: Omit<Reason, 'figure' | 'limit'>): Health => {
  const { check, time, message, remedy } = fault;
  return { verdict: 'doubtful', reasons: [...reasons, { check, figure: 1, limit: 0, time, message, remedy }], checks };
};

/** The health for run.json. A run that broke down is not sound, and neither is one of which nothing was checked. */
export function finalHealth(measured: Health, time: number, hasBrokenDown: boolean): Health {
  if (hasBrokenDown) {
    const message = 'The run did not reach its end.';
    return withFault(measured, {
      check: 'breakdown',
      time,
      message,
      remedy: 'Its error says why, and what to change.',
    });
  }
  if (measured.checks.length > 0) return measured;
  const message = 'No check applied to this run, so nothing is known of its accuracy.';
  const remedy = 'Compare it with a finer grid, as `ollinaxis converge` does.';
  return withFault(measured, { check: 'unchecked', time, message, remedy });
}
