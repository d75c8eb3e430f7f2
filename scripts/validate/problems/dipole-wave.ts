/** An electromagnetic dipole: the exact wave in flat space, and a strong one that radiates all its mass. */
import { flatDipole } from '../../../tests/support/dipole.js';
import { between, reported, withinPercent } from '../problem.js';
import type { Problem } from '../problem.js';
import type { Runner } from '../runner.js';

const quantities = {
  order: 'Order of convergence to the exact wave in flat space',
  left: 'With A = 0.7: density left at the end, over its peak',
  share: 'Electromagnetic and gravitational energy radiated, over the ADM mass',
  gravitational: 'The gravitational part of that',
  mass: 'ADM mass',
};

const weak = 1e-6;
const flatTime = 3;
const flatEdge = 8;

/** The RMS error of E^φ on one grid, over the amplitude. */
function flatError(runner: Runner, points: number): number {
  const spacing = flatEdge / points;
  const steps = points;
  const { rows } = runner.run(`flat-${points}`, [
    'spacetime=background',
    `electric_a0=${weak}`,
    'Nl0=0',
    'wave_extract=.false.',
    `dr0=${spacing}`,
    `dz0=${spacing}`,
    `Nrtotal=${points}`,
    `Nztotal=${points}`,
    `tfinal=${flatTime}`,
    `dtfac=${flatTime / flatEdge}`,
    `Noutput2D=${steps}`,
  ]);
  const errors = rows('electric_E_p_b0l0.2D')
    .filter(([r, z]) => r > 0 && z > 0)
    .slice(-(points ** 2))
    .map(([r, z, value]) => value / weak - flatDipole(flatTime, Math.hypot(r, z)));
  return Math.hypot(...errors) / points;
}

export const problem: Problem = {
  name: 'dipole-wave',
  coarser: 0.75,
  checks: [
    between(quantities.order, 3.9, 4.1),
    between(quantities.left, 0, 1e-8),
    withinPercent(quantities.share, 1, 1),
    reported(quantities.gravitational),
    reported(quantities.mass),
  ],
  measure(runner) {
    const { record, rows } = runner.finishedRun();
    const { mass_ADM_Vol, peak_density, energy_phi2_infinity, energy_psi4_infinity } = record.results;
    const { Nrtotal, Nl0 } = runner.params;
    return {
      [quantities.order]: Math.log2(flatError(runner, Nrtotal) / flatError(runner, 2 * Nrtotal)),
      [quantities.left]: rows(`rho_b0l${Nl0}_max.tl`).at(-1)![1] / peak_density,
      [quantities.share]: (energy_phi2_infinity + energy_psi4_infinity) / mass_ADM_Vol,
      [quantities.gravitational]: energy_psi4_infinity / mass_ADM_Vol,
      [quantities.mass]: mass_ADM_Vol,
    };
  },
};
