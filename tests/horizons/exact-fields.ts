/** Runs the finder on the exact ψ of Brill-Lindquist data, so that many cases cost little and no grid blurs them. */
import type { FieldSource } from '../../src/diagnostics/horizons/expansion.js';
import { HorizonFinder } from '../../src/diagnostics/horizons/finder.js';
import type { Track } from '../../src/diagnostics/horizons/finder.js';
import type { Params } from '../support/table.js';
import { square } from '../support/scenarios.js';
import { setUpWith } from '../support/simulate.js';
import { psiOf } from './exact-horizons.js';
import type { Hole } from './exact-horizons.js';

const defaults = setUpWith({ ...square(4, 16), ahfind: true, ahmethod: 'both' }).params;

/** The spacing is that of boxes about each hole, with 12 cells or more between a point and the puncture. */
export function exactFields(holes: readonly Hole[]): FieldSource {
  return {
    // ψ⁻², a flat conformal metric, and no extrinsic curvature.
    values: Float64Array.of(1, 1, 0, 1, 1, 0, 0, 0),
    dr: new Float64Array(8),
    dz: new Float64Array(8),
    spacing: 0,
    sample(r, z) {
      const psi = psiOf(holes, Math.max(r, 1e-12), z);
      this.values[0] = psi.value ** -2;
      this.dr[0] = (-2 * psi.byR * this.values[0]) / psi.value;
      this.dz[0] = (-2 * psi.byZ * this.values[0]) / psi.value;
      this.spacing = Math.min(...holes.map((hole) => Math.max(hole.mass / 64, Math.hypot(r, z - hole.z) / 12)));
    },
  };
}

export function finderOn(source: FieldSource, settings: Partial<Params>, tracks?: readonly Track[]) {
  const params = { ...defaults, eqsym: false, ...settings };
  return { params, finder: new HorizonFinder(source, params, { r: 12, bottom: -12, top: 12 }, tracks) };
}
