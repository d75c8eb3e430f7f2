import type { Health } from '../../src/model/health.js';
import { advectedPuncture, square } from '../support/scenarios.js';
import { simulate } from '../support/simulate.js';
import type { Settings, TestBackend } from '../support/simulate.js';

/** Runs to the end in this thread. */
export async function judged(settings: Settings, backend?: TestBackend) {
  const { simulation, reporter, warnings } = await simulate(settings, ['alpha'], backend);
  for (simulation.record(); !simulation.outcome; simulation.record()) simulation.advance();
  simulation.conclude();
  return { ...namedIn(reporter.ledger.health), warnings, results: reporter.results };
}

/** The names of the checks that failed, and the reasons and the worst figures by name. */
export const namedIn = ({ reasons, checks }: Health) => ({
  failed: reasons.map(({ check }) => check),
  reason: Object.fromEntries(reasons.map((reason) => [reason.check, reason])),
  figure: Object.fromEntries(checks.map(({ check, figure }) => [check, figure])),
});

export const onePlusLog = { slicing: '1+log', gauge_f: 2, dtfac: 0.4 };
export const hole = { ...advectedPuncture, dtfac: 0.4, idata: 'schwarzschild' };
export const finder = { ahfind: true, ahmethod: 'spectral', ahfind_every: 5 };
export const star = { mattertype: 'complex', complexpotential: 'phi2', complex_mass: 1, idata: 'bosonstar' };

/** At the default order, two, and this spacing, the star loses 38% of its particles by t = 300. */
export const leakingStar = {
  ...{ eqsym: true, dr0: 0.5, dz0: 0.5, Nrtotal: 48, Nztotal: 48, dtfac: 0.4 },
  ...{ ...star, boson_phi0: 0.05, tfinal: 30 },
};

/** A moving hole, on levels that stay at the origin. */
export const escapingHole = {
  ...{ ...square(32, 32), ...hole, eqsym: false, Nztotal: 61, Nl0: 4 },
  ...{ idata: 'BowenYork', BH1momentum: 0.3, tfinal: 42 },
};
