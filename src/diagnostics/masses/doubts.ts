/** Finds the masses that cannot be trusted, and says why. */
import { massNames } from './parameters.js';
import { explanationIn, percent } from '../../model/health.js';
import type { Finding } from '../../model/health.js';
import { brief, series } from '../../params/wording.js';
import type { AdmEvidence } from './integrator.js';

type Values = Readonly<Record<string, number>>;

export interface MassDoubt {
  /** A run gives only one warning on each subject. */
  readonly subject: string;
  readonly warning: string;
  /** Print it among the results, and not among the warnings. */
  readonly isAside?: boolean;
  /** For the verdict, unless the warning only points to a better figure. */
  readonly finding?: Finding;
}

/**
 * Errors below these shares of the mass get no warning. More is allowed later, since evolving adds errors of its own.
 */
const allowedAtStart = 1e-3;
const allowedLater = 1e-2;
/** A loss that gets a note and no warning. The strong waves of the examples lose 3.7% on the coarse outer levels. */
const usualLoss = 5e-2;

/** A share of the mass. If the mass is zero, as in flat space, it is a share of the size of the terms that cancel. */
const toleranceOf = (share: number, mass: number, { size, negligible }: AdmEvidence): number =>
  negligible + share * (Math.abs(mass) > negligible ? Math.abs(mass) : size);

/**
 * Checks `mass_ADM_Vol2` and `mass_ADM_Vol3` against `mass_ADM_Vol`. All three are always columns of mass_ADM.tl, so a
 * wrong one is mentioned even if it was not asked for.
 */
function doubtsOfVariants(reported: readonly string[], values: Values, tolerance: number, when: string): MassDoubt[] {
  const [first, ...variants] = massNames;
  const wrong = variants.filter((name) => !(Math.abs(values[name] - values[first]) <= tolerance));
  const reason = 'for regular, conformally flat data at rest, and then only with the edge far away';
  const asked = wrong.filter((name) => reported.includes(name));
  const unasked = variants.filter((name) => !reported.includes(name));
  const doubts = asked.map((name) => ({
    subject: name,
    warning: `warning: ${when}${name} = ${brief(values[name], 4)} is not the ADM mass. It holds only ${reason}. Use ${first}, which is ${brief(values[first], 4)}.`,
  }));
  if (wrong.length === asked.length) return doubts;
  const warning = ` In mass_ADM.tl, do not use ${series(unasked, 'or')}. Those integrals hold only ${reason}.`;
  return [...doubts, { subject: 'columns', warning, isAside: true }];
}

export function doubtsAtStart(reported: readonly string[], values: Values, adm: AdmEvidence): MassDoubt[] {
  const mass = values.mass_ADM_Vol;
  const tolerance = toleranceOf(allowedAtStart, mass, adm);
  const doubts: MassDoubt[] = [];
  if (!(adm.tail.error <= tolerance)) {
    const amount = adm.tail.error < Math.abs(mass) ? percent(Math.abs(adm.tail.error / mass)) : 'far';
    const warning = `warning: the ADM mass may be ${amount} off, since part of it lies next to the edge and beyond. Move the edge further out.`;
    doubts.push({ subject: 'tail', warning });
  }
  if (!(Math.abs(adm.byFlux - mass) <= tolerance)) {
    const warning = `warning: mass_ADM_Vol is ${brief(mass, 5)}, but the flux near the edge gives ${brief(adm.byFlux, 5)}. The grid is too coarse for the data, or they break the Hamiltonian constraint. Compare with a finer grid.`;
    doubts.push({ subject: 'constraint', warning });
  }
  return [...doubts, ...doubtsOfVariants(reported, values, tolerance, '')];
}

/** The warnings at the start give the size of the error. It makes the run doubtful from the same 1% as later on. */
export function findingAtStart(values: Values, adm: AdmEvidence): Finding {
  const mass = values.mass_ADM_Vol;
  const mismatch = Math.abs(adm.byFlux - mass);
  const error = Math.max(adm.tail.error, mismatch);
  const figure = error <= adm.negligible ? 0 : error / toleranceOf(1, mass, adm);
  const explain: Finding['explain'] = () => ({
    message: `the ADM mass, ${brief(mass, 4)}, may be ${figure < 1 ? percent(figure) : 'far'} off.`,
    remedy: mismatch > adm.tail.error ? 'Use a finer grid for the data.' : 'Move the edge further out.',
  });
  return { check: 'adm_mass', figure, limit: allowedLater, explain, isTold: true };
}

/** The note for a restart that lacks the mass of the initial data, which the later checks compare with. */
export const beganLate = (time: number): MassDoubt => ({
  subject: 'late',
  warning: `note: the checkpoint holds no first value of mass_ADM_Vol, so from t = ${brief(time)} nothing checks it. It is unreliable while waves cross the outer third of the grid.`,
});

/** What a run remembers of its ADM mass. */
export interface MassHistory {
  /** The first measurement: the mass, the part of it beyond the grid, and the `outflowRate` before any wave arrived. */
  readonly mass: number;
  readonly tail: number;
  readonly stillRate: number;
  /** When it was last measured, and the most that can have left the grid by then. */
  readonly time: number;
  readonly outflow: number;
}

export const historyFrom = (mass: number, adm: AdmEvidence, time: number): MassHistory => ({
  mass,
  tail: adm.tail.mass,
  stillRate: adm.outflowRate,
  time,
  outflow: 0,
});

export function historyUpTo(history: MassHistory, adm: AdmEvidence, time: number): MassHistory {
  const interval = time - history.time;
  // If the measurements are far apart in time, all of the mass may have crossed the outer shell unseen.
  const flow =
    interval > adm.crossingTime ? Math.abs(history.mass) : interval * Math.max(0, adm.outflowRate - history.stillRate);
  return { ...history, time, outflow: history.outflow + flow };
}

/** The ADM mass is constant, and the mass on the grid can only fall by what flows out. */
export function doubtsDuringRun(
  reported: readonly string[],
  values: Values,
  adm: AdmEvidence,
  history: MassHistory,
): MassDoubt[] {
  const mass = values.mass_ADM_Vol;
  const tolerance = toleranceOf(allowedLater, history.mass, adm);
  const when = `at t = ${brief(history.time)}, `;
  const variants = doubtsOfVariants(reported, values, tolerance, when);
  const loss = history.mass - mass;
  if (Math.abs(loss) <= tolerance) return variants;
  const change = `${when}mass_ADM_Vol has gone from ${brief(history.mass, 4)} to ${brief(mass, 4)}`;
  // The least mass that the outflow can explain. Waves that cross the outer boundary leave errors in proportion to
  // their own size, so it may be a little below zero.
  const least = Math.max(history.mass - 2 * history.outflow, -0.1 * Math.min(history.outflow, Math.abs(history.mass)));
  if (loss > 0 && mass >= least - toleranceOf(usualLoss, history.mass, adm)) {
    const warning = `note: ${change}. From here on it is not the ADM mass, but what is left on the grid: waves leave through the edge, and fade on coarse levels.`;
    return [{ subject: 'outflow', warning }, ...variants];
  }
  const warning = `warning: ${change}, which no flow through the edge explains. Trust the value at the start. A finer grid, or an edge further out, keeps it longer.`;
  const figure = Math.abs(loss) / toleranceOf(1, history.mass, adm);
  const finding = {
    check: 'adm_mass',
    figure,
    limit: allowedLater,
    explain: () => explanationIn(warning),
    isTold: true,
  };
  return [{ subject: 'drift', warning, finding }, ...variants];
}
