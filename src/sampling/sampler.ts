/**
 * Interpolates fields and their gradients to any point, from the finest grid there. The fields are gathered on the
 * first worker, and only it can sample them.
 */
import { setStepConstants } from '../evolve/stepper.js';
import type { Step } from '../evolve/stepper.js';
import type { GridState } from '../evolve/grid-state.js';
import type { GridArray } from '../kernel/arena.js';
import type { Compiled } from '../kernel/compile.js';
import type { Grid, GridLine } from '../mesh/grid.js';
import { Sweep } from '../mesh/sweep.js';
import { GatheredGrid } from './gathered-grid.js';
import type { SampledFields } from './sampled-fields.js';
import { Window, windowReach, windowSize } from './smooth-weights.js';

/** Near a refinement boundary, a grid's values fade into its parent's across this many cells, so there is no jump. */
const handoverCells = 2;

/**
 * The weight of a grid's own values: 1 deep inside, falling smoothly to 0 where the stencil would cross a refinement
 * boundary.
 */
function share(line: GridLine, position: number): number {
  const index = position / line.spacing - line.first;
  const depth = Math.min(
    line.low === 'refinement' ? index : Infinity,
    line.high === 'refinement' ? line.count - 1 - index : Infinity,
  );
  const t = Math.max(0, Math.min(1, (depth - windowReach + 1) / handoverCells));
  return t * t * (3 - 2 * t);
}

/** Whether a sampler that has this grid reads no coarser one at the point. */
export const holdsFully = (grid: Grid, r: number, z: number): boolean =>
  share(grid.r, r) * share(grid.z, grid.z.low === 'mirror' ? Math.abs(z) : z) === 1;

export class Sampler {
  /** The value of each field at the point last sampled. `dr` and `dz` are its derivatives there. */
  readonly values: Float64Array;
  readonly dr: Float64Array;
  readonly dz: Float64Array;
  /** max(dr, dz) of the finest grid at that point. */
  spacing = 0;
  /** Whether the plane z = 0 is a mirror. */
  readonly isMirrored: boolean;
  readonly #derived: readonly GridArray[];
  readonly #gathered: readonly GatheredGrid[];
  readonly #sweep: Sweep;
  readonly #across = new Window();
  readonly #up = new Window();

  /** `states` go from coarse to fine. The first must hold every point that is asked for. */
  constructor(
    private readonly states: readonly GridState[],
    private readonly sampled: Compiled<SampledFields>,
  ) {
    const count = sampled.fields.length;
    const strips = states.map((state) => state.strip);
    [this.values, this.dr, this.dz] = [0, 1, 2].map(() => new Float64Array(count));
    this.#derived = states.map((state) => state.derivedArray(count));
    this.#gathered = strips.map((strip, n) => new GatheredGrid(strip, this.#derived[n], sampled.fields));
    this.#sweep = new Sweep(strips, sampled.kernel);
    this.isMirrored = states[0].layout.params.eqsym;
  }

  /** Computes the fields from the present state, and gathers them. Every worker must call this, between steps. */
  refresh(step?: Step): void {
    this.states.forEach((state, n) => {
      const launch = this.#sweep.launches[n];
      if (step) setStepConstants(launch, { ...step, dt: step.dt / 2 ** state.strip.grid.level });
      launch.run(...state.inputs, this.#derived[n]);
      this.#gathered[n].gather();
    });
  }

  /**
   * Sets `values`, `dr` and `dz`, on the first worker only. r must not be negative, but z may be, even under `eqsym`.
   */
  sample(r: number, z: number): void {
    const isBelow = this.isMirrored && z < 0;
    const height = isBelow ? -z : z;
    const { values, dr, dz } = this;
    for (let field = 0; field < values.length; field++) values[field] = dr[field] = dz[field] = 0;
    for (let n = this.#gathered.length - 1, left = 1; left > 0; n--) {
      const { grid } = this.#gathered[n];
      const taken = n === 0 ? left : left * share(grid.r, r) * share(grid.z, height);
      if (!(taken > 0)) continue;
      if (left === 1) this.spacing = Math.max(grid.r.spacing, grid.z.spacing);
      this.#add(this.#gathered[n], r, height, taken);
      left -= taken;
    }
    if (!isBelow) return;
    this.sampled.fields.forEach(({ parity }, field) => {
      values[field] *= parity.z;
      dr[field] *= parity.z;
      dz[field] *= -parity.z;
    });
  }

  #add(gathered: GatheredGrid, r: number, z: number, weight: number): void {
    const { grid, data, rowStride } = gathered;
    const across = this.#across;
    const up = this.#up;
    across.moveTo(r / grid.r.spacing - grid.r.first, grid.r.low === 'mirror' ? -windowReach : 0, grid.r.count);
    up.moveTo(z / grid.z.spacing - grid.z.first, grid.z.low === 'mirror' ? -windowReach : 0, grid.z.count);
    // The sums along r are written out, which is twice as fast as a loop.
    const { 0: a0, 1: a1, 2: a2, 3: a3, 4: a4, 5: a5, 6: a6, 7: a7 } = across.value;
    const { 0: b0, 1: b1, 2: b2, 3: b3, 4: b4, 5: b5, 6: b6, 7: b7 } = across.slope;
    for (let field = 0; field < this.values.length; field++) {
      let value = 0;
      let alongR = 0;
      let alongZ = 0;
      for (let j = 0, at = gathered.indexOf(field, across.first, up.first); j < windowSize; j++, at += rowStride) {
        const f0 = data[at];
        const f1 = data[at + 1];
        const f2 = data[at + 2];
        const f3 = data[at + 3];
        const f4 = data[at + 4];
        const f5 = data[at + 5];
        const f6 = data[at + 6];
        const f7 = data[at + 7];
        const inRow = a0 * f0 + a1 * f1 + a2 * f2 + a3 * f3 + a4 * f4 + a5 * f5 + a6 * f6 + a7 * f7;
        const slopeInRow = b0 * f0 + b1 * f1 + b2 * f2 + b3 * f3 + b4 * f4 + b5 * f5 + b6 * f6 + b7 * f7;
        value += up.value[j] * inRow;
        alongR += up.value[j] * slopeInRow;
        alongZ += up.slope[j] * inRow;
      }
      this.values[field] += weight * value;
      this.dr[field] += (weight * alongR) / grid.r.spacing;
      this.dz[field] += (weight * alongZ) / grid.z.spacing;
    }
  }
}
