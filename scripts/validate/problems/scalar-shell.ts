/** A shell's mass ends up in the hole or escapes. */
import { reported, withinPercent } from '../problem.js';
import type { Problem } from '../problem.js';

const quantities = {
  share: "Horizon's gain plus escaped energy, over the shell's mass",
  shell: "Shell's mass",
  gain: "Horizon's gain",
  escaped: 'Escaped energy',
};

export const problem: Problem = {
  name: 'scalar-shell',
  coarser: 2 / 3,
  checks: [
    withinPercent(quantities.share, 1, 1),
    reported(quantities.shell),
    reported(quantities.gain),
    reported(quantities.escaped),
  ],
  measure(runner) {
    const { record, rows } = runner.finishedRun();
    const { mass_ADM_Vol, ah_mass_SP, energy_matter } = record.results;
    const [[, firstMass]] = rows('ah_mass_SP.tl');
    const shell = mass_ADM_Vol - firstMass;
    const gain = ah_mass_SP - firstMass;
    return {
      [quantities.share]: (gain + energy_matter) / shell,
      [quantities.shell]: shell,
      [quantities.gain]: gain,
      [quantities.escaped]: energy_matter,
    };
  },
};
