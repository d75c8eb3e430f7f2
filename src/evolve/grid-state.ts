/** The arrays of one grid on one worker. */
import { copy } from '../copy.js';
import type { GridArray, RuntimeConstants } from '../kernel/arena.js';
import { perform } from '../kernel/replay.js';
import type { Grid } from '../mesh/grid.js';
import { ghostWidthOf } from '../mesh/overlap.js';
import { arrayLength, Strip } from '../mesh/strip.js';
import type { Team } from '../parallel/team.js';
import type { Params } from '../params/core.js';
import type { GaugeTraits } from '../spacetime/gauge.js';
import type { Field } from '../symbolic/node.js';
import { workBuffers } from './integrator.js';
import type { Buffer } from './integrator.js';
import { symptomFields } from './symptoms.js';

export interface StateLayout {
  readonly params: Params;
  readonly gauge: GaugeTraits;
  readonly evolved: readonly Field[];
  /** Fields that are stored but never change. */
  readonly fixed: readonly Field[];
  /** The most derived arrays that are needed at once. */
  readonly derivedCount: number;
  /** About the most arrays that an elliptic solve holds at once. 0 if the run solves nothing. */
  readonly solverArrays: number;
  /**
   * The steps of levels coarser than this can be cut short, so their grids keep a copy of the state at each step's
   * start.
   */
  readonly firstUncutLevel: number;
}

/** Derived arrays are needed only between steps, so they share the memory of the integrator's buffers. */
function workLength(layout: StateLayout, grid: Grid, rows: number): number {
  const length = (components: number): number => arrayLength(grid, ghostWidthOf(layout.params), rows, components);
  return Math.max(workBuffers(layout.params).length * length(layout.evolved.length), length(layout.derivedCount));
}

/** The doubles that a strip of so many rows takes. */
export function stateLength(layout: StateLayout, grid: Grid, rows: number): number {
  const { evolved, fixed } = layout;
  const length = (components: number, count = rows): number =>
    arrayLength(grid, ghostWidthOf(layout.params), count, components);
  return (
    (grid.level < layout.firstUncutLevel ? 2 : 1) * length(evolved.length) +
    length(fixed.length) +
    length(symptomFields.length) +
    length(evolved.length, 0) +
    workLength(layout, grid, rows)
  );
}

export const numbersOf = (params: Params): RuntimeConstants =>
  Object.fromEntries(Object.entries(params).filter((entry): entry is [string, number] => typeof entry[1] === 'number'));

export class GridState {
  readonly strip: Strip;
  readonly buffers: Readonly<Record<Buffer, GridArray>>;
  readonly fixed: GridArray;
  readonly symptoms: GridArray;
  /** Empty unless its steps can be cut short. */
  readonly stepStart: GridArray;
  readonly #work: number;

  constructor(
    readonly layout: StateLayout,
    grid: Grid,
    team: Team,
  ) {
    const components = layout.evolved.length;
    const ghostWidth = ghostWidthOf(layout.params);
    const strip = new Strip(grid, team, ghostWidth, numbersOf(layout.params));
    this.strip = strip;
    this.fixed = strip.array(layout.fixed.length);
    this.symptoms = strip.array(symptomFields.length);
    this.#work = strip.arena.allocate(workLength(layout, grid, strip.rowCount));
    const [first, second, sum] = [0, 1, 2].map((n) =>
      strip.array(components, this.#work + n * strip.arrayLength(components)),
    );
    const nowhere = {
      origin: strip.arena.allocate(arrayLength(grid, ghostWidth, 0, components)),
      pitch: strip.pitch,
      rowStride: 0,
    };
    this.buffers = { state: strip.array(components), first, second, sum, nowhere };
    this.stepStart = strip.array(grid.level < layout.firstUncutLevel ? components : 0);
  }

  keepStepStart(): void {
    if (this.strip.grid.level >= this.layout.firstUncutLevel) return;
    const [state, start] = [this.buffers.state, this.stepStart].map((array) => this.#withGhostZones(array));
    perform(() => copy(state, start));
  }

  returnToStepStart(): void {
    copy(this.#withGhostZones(this.stepStart), this.#withGhostZones(this.buffers.state));
  }

  #withGhostZones(array: GridArray): Float64Array {
    const { strip } = this;
    return strip.rows(array, strip.firstRow - strip.ghostWidth, strip.endRow + strip.ghostWidth);
  }

  /** The first two arrays of every kernel that reads the state. */
  get inputs(): readonly GridArray[] {
    return [this.buffers.state, this.fixed];
  }

  /**
   * An array for quantities derived from the state. It uses the integrator's buffers, so the next step overwrites it.
   */
  derivedArray(components: number): GridArray {
    return this.strip.array(components, this.#work);
  }
}
