/** The ADM mass of a spinning puncture, whose bare mass is adjusted until the horizon has mass 1. */
import { reported, within } from '../problem.js';
import type { Problem } from '../problem.js';

const quantities = {
  mass: 'ADM mass, at horizon mass 1 and spin 0.7',
  spin: 'Angular momentum of the horizon',
  bare: 'Bare mass',
};

export const problem: Problem = {
  name: 'bowen-york',
  coarser: 0.75,
  checks: [within(quantities.mass, 1.0025, 0.0003), within(quantities.spin, 0.7, 1e-8), reported(quantities.bare)],
  measure(runner) {
    const solved = (label: string, bare: number): Record<string, number> => ({
      ...runner.run(label, [`BH1mass=${bare}`]).record.results,
      bare,
    });
    let before = solved('lighter', 0.99 * runner.params.BH1mass);
    let last = solved('given', runner.params.BH1mass);
    for (let step = 1; !(Math.abs(last.ah_mass_SP - 1) < 1e-7); step++) {
      if (step > 5) throw new Error(`The horizon mass stays at ${last.ah_mass_SP}.`);
      const slope = (last.ah_mass_SP - before.ah_mass_SP) / (last.bare - before.bare);
      [before, last] = [last, solved(`secant${step}`, last.bare + (1 - last.ah_mass_SP) / slope)];
    }
    return { [quantities.mass]: last.mass_ADM_Vol, [quantities.spin]: last.ah_J_SP, [quantities.bare]: last.bare };
  },
};
