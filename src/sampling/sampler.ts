/**
 * Interpolates fields and their gradients to any point, from the finest grid there. The fields are gathered on the
 * first worker, and only it can sample them.
 */
import { setStepConstants } from '../evolve/stepper.js';
import type { Step } from '../evolve/stepper.js';
import type { GridState } from '../evolve/grid-state.js';
import type { Compiled } from '../kernel/compile.js';
import { gatherRows } from '../mesh/frame.js';
import type { Grid, GridLine } from '../mesh/grid.js';
import { Sweep } from '../mesh/sweep.js';
import type { Field } from '../symbolic/node.js';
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

/** A copy of the fields on one whole grid, with a margin for mirrored points. */
class GatheredGrid {
  readonly width: number;
  readonly area: number;
  readonly data: Float64Array;

  constructor(
    readonly grid: Grid,
    count: number,
  ) {
    this.width = grid.r.count + windowSize;
    this.area = this.width * (grid.z.count + windowSize);
    this.data = new Float64Array(count * this.area);
  }

  indexOf(field: number, column: number, row: number): number {
    return field * this.area + (row + windowReach) * this.width + column + windowReach;
  }

  mirror(fields: readonly Field[]): void {
    const { grid, data } = this;
    fields.forEach(({ parity }, field) => {
      for (let row = 0; row < grid.z.count && grid.r.low === 'mirror'; row++) {
        const start = this.indexOf(field, 0, row);
        for (let n = 0; n < windowReach; n++) data[start - 1 - n] = parity.r * data[start + n];
      }
      for (let row = 0; row < windowReach && grid.z.low === 'mirror'; row++) {
        const [from, to] = [this.indexOf(field, -windowReach, row), this.indexOf(field, -windowReach, -1 - row)];
        for (let n = 0; n < this.width; n++) data[to + n] = parity.z * data[from + n];
      }
    });
  }
}

export class Sampler {
  /** The value of each field at the point last sampled. `dr` and `dz` are its derivatives there. */
  readonly values: Float64Array;
  readonly dr: Float64Array;
  readonly dz: Float64Array;
  /** max(dr, dz) of the finest grid at that point. */
  spacing = 0;
  readonly #gathered: readonly GatheredGrid[];
  readonly #sweep: Sweep;
  readonly #across = new Window();
  readonly #up = new Window();
  readonly #isMirrored: boolean;

  /** `states` go from coarse to fine. The first must hold every point that is asked for. */
  constructor(
    private readonly states: readonly GridState[],
    private readonly sampled: Compiled<SampledFields>,
  ) {
    const count = sampled.fields.length;
    const strips = states.map((state) => state.strip);
    [this.values, this.dr, this.dz] = [0, 1, 2].map(() => new Float64Array(count));
    this.#gathered = strips.map(({ grid, team }) => new GatheredGrid(grid, team.rank === 0 ? count : 0));
    this.#sweep = new Sweep(strips, sampled.kernel);
    this.#isMirrored = states[0].layout.params.eqsym;
  }

  /** Computes the fields from the present state, and gathers them. Every worker must call this, between steps. */
  refresh(step?: Step): void {
    const { fields } = this.sampled;
    this.states.forEach((state, n) => {
      const { strip } = state;
      const gathered = this.#gathered[n];
      const derived = state.derivedArray(fields.length);
      const { r, z } = strip.grid;
      if (step) setStepConstants(this.#sweep.launches[n], { ...step, dt: step.dt / 2 ** strip.grid.level });
      this.#sweep.launches[n].run(...state.inputs, derived);
      fields.forEach((_, field) =>
        gatherRows(strip, strip.component(derived, field), { firstRow: 0, endRow: z.count }, (row) =>
          gathered.data.subarray(gathered.indexOf(field, 0, row), gathered.indexOf(field, r.count, row)),
        ),
      );
      if (strip.team.rank === 0) gathered.mirror(fields);
    });
  }

  /**
   * Sets `values`, `dr` and `dz`, on the first worker only. r must not be negative, but z may be, even under `eqsym`.
   */
  sample(r: number, z: number): void {
    const isBelow = this.#isMirrored && z < 0;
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
    const { grid, data, width } = gathered;
    const across = this.#across;
    const up = this.#up;
    across.moveTo(r / grid.r.spacing - grid.r.first, grid.r.low === 'mirror' ? -windowReach : 0, grid.r.count);
    up.moveTo(z / grid.z.spacing - grid.z.first, grid.z.low === 'mirror' ? -windowReach : 0, grid.z.count);
    const { value: a, slope: b } = across;
    for (let field = 0; field < this.values.length; field++) {
      let value = 0;
      let alongR = 0;
      let alongZ = 0;
      for (let j = 0, at = gathered.indexOf(field, across.first, up.first); j < windowSize; j++, at += width) {
        let inRow = 0;
        let slopeInRow = 0;
        for (let i = 0; i < windowSize; i++) {
          inRow += a[i] * data[at + i];
          slopeInRow += b[i] * data[at + i];
        }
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
