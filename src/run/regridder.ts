/** Decides where the grids should be: it tracks the punctures, and adds and drops levels about the origin. */
import { canProbe, probeAxis } from '../analysis/axis-probe.js';
import type { Checkpoint } from '../io/checkpoint/checkpoint.js';
import { gridsOf } from '../mesh/layout.js';
import type { Arrangement } from '../mesh/layout.js';
import { movingBoxes, reachOf } from '../mesh/moving-boxes.js';
import type { BoxNumber } from '../mesh/moving-boxes.js';
import { hasLevelsOnDemand } from '../params/stopping-rules.js';
import type { Params } from '../params/table.js';
import { brief } from '../params/wording.js';
import type { Observatory } from './observer.js';
import type { Results } from './reporter.js';

interface Memory extends Arrangement {
  readonly velocities: Readonly<Partial<Record<BoxNumber, number>>>;
  readonly mostLevels: number;
}

/** A level is dropped when its parent has this many times the cells that it needs, so that it does not come and go. */
const spareCells = 1.5;

const savedIn = (checkpoint?: Checkpoint): Partial<Memory> => checkpoint?.analysis.grids ?? {};

/** Where a run has its grids at the start. */
export function startingArrangement({ Nl0, Nl0max }: Params, checkpoint?: Checkpoint): Arrangement {
  const { depth = Nl0, heights = {} } = savedIn(checkpoint);
  return { depth: Math.max(Nl0, Math.min(Nl0max, depth)), heights };
}

/** Every worker makes the same calls, and comes to the same grids. */
export class Regridder {
  readonly #params: Params;
  readonly #boxes: readonly BoxNumber[];
  readonly #heights: Partial<Record<BoxNumber, number>> = {};
  readonly #velocities: Partial<Record<BoxNumber, number>> = {};
  readonly #warnings = new Set<string>();
  #depth: number;
  #mostLevels: number;
  #hasNewDepth = false;

  constructor(
    private readonly observatory: Observatory,
    checkpoint?: Checkpoint,
  ) {
    this.#params = observatory.hierarchy.layout.params;
    this.#boxes = movingBoxes(this.#params);
    const { depth, heights } = startingArrangement(this.#params, checkpoint);
    const { velocities, mostLevels = depth } = savedIn(checkpoint);
    [this.#depth, this.#mostLevels] = [depth, mostLevels];
    for (const box of this.#boxes) {
      this.#heights[box] = heights[box] ?? this.#params[`zbox${box}`];
      this.#velocities[box] = velocities?.[box] ?? this.#velocityAt(box, this.#heights[box]);
    }
  }

  get results(): Results {
    const heights = this.#boxes.map((box): [string, number] => [`puncture${box}_z`, this.#heights[box] ?? 0]);
    return {
      ...Object.fromEntries(heights),
      ...(hasLevelsOnDemand(this.#params) && { most_levels: this.#mostLevels }),
    };
  }

  save(): Memory {
    return { depth: this.#depth, heights: this.#heights, velocities: this.#velocities, mostLevels: this.#mostLevels };
  }

  /** Between steps of the base grid. */
  write(time: number): void {
    const { text } = this.observatory;
    for (const box of this.#boxes) {
      const name = `puncture${box}.tl`;
      text?.series(name, `${name}: t z dz/dt`, time, this.#heights[box] ?? 0, this.#velocities[box] ?? 0);
    }
    this.#writeDepth(time);
  }

  /** Moves the punctures of the boxes whose finest level this is. They follow dz/dt = -β^z, by Heun's method. */
  track(level: number, time: number, dt: number): void {
    for (const box of this.#boxes) {
      if (this.#params[`Nl${box}`] !== level) continue;
      const [height = 0, before = 0] = [this.#heights[box], this.#velocities[box]];
      const velocity = this.#velocityAt(box, height + dt * before);
      this.#velocities[box] = velocity;
      this.#heights[box] = height + (dt * (before + velocity)) / 2;
      if (Math.abs(height) > reachOf(this.#params, box, this.observatory.hierarchy.strips[0].grid))
        this.#warn(
          `edge ${box}`,
          time,
          `box ${box} has reached the edge of the base grid, and follows its hole no further. Raise Nztotal.`,
        );
    }
  }

  /** Warns of a box at whose centre ψ has no peak. */
  checkBoxes(): void {
    const { chimethod, dz0 } = this.#params;
    for (const box of this.#boxes) {
      const [centre, offset] = [
        this.#params[`zbox${box}`],
        (dz0 * this.#params[`Nzbox${box}`]) / 2 ** (this.#params[`Nl${box}`] + 2),
      ];
      const [below, here, above] = [-offset, 0, offset].map((step) =>
        chimethod ? -this.#valueAt(box, 'chi', centre + step) : this.#valueAt(box, 'phi', centre + step),
      );
      if (here < Math.max(below, above))
        this.#warn(
          `start ${box}`,
          0,
          `box ${box} has no puncture at its centre, z = ${centre}. Set zbox${box} to the height of a hole.`,
        );
    }
  }

  checkInitialData(level: number, cells: number): void {
    if (hasLevelsOnDemand(this.#params) && level === this.#depth && cells < this.#params.refinecells)
      this.#warn(
        'start',
        0,
        `${this.#shortfall(level, cells)}. Later levels only interpolate the initial data, so raise Nl0.`,
      );
  }

  /** `cells` resolve what lies within the next level. Returns whether that level is needed and cannot be had. */
  adapt(level: number, cells: number, time: number): boolean {
    const { Nl0, Nl0max, refinecells } = this.#params;
    if (!hasLevelsOnDemand(this.#params)) return false;
    if (level === this.#depth - 1 && level >= Nl0 && cells > spareCells * refinecells) this.#setDepth(level, time);
    else if (level === this.#depth && cells < refinecells) {
      const problem = `Nl0max = ${Nl0max} levels are not enough: ${this.#shortfall(level, cells)}`;
      if (level < Nl0max) this.#setDepth(level + 1, time);
      else this.#warn('depth', time, `${problem}. Raise Nl0max, unless a black hole has formed.`);
      return level === Nl0max;
    }
    return false;
  }

  #shortfall(level: number, cells: number): string {
    return `the shortest length of curvature spans ${brief(cells, 3)} cells of level ${level}, and refinecells is ${this.#params.refinecells}`;
  }

  /** Puts in place the levels above one that has just finished a step. */
  regridAbove(level: number): void {
    const { hierarchy } = this.observatory;
    const mayMove = this.#boxes.length > 0 && level < hierarchy.links.levels.length - 1;
    if (!this.#hasNewDepth && !mayMove) return;
    this.#hasNewDepth = false;
    hierarchy.regrid(level + 1, gridsOf(this.#params, { depth: this.#depth, heights: this.#heights }, level + 1));
  }

  #setDepth(depth: number, time: number): void {
    [this.#depth, this.#mostLevels, this.#hasNewDepth] = [depth, Math.max(depth, this.#mostLevels), true];
    this.#writeDepth(time);
  }

  #writeDepth(time: number): void {
    if (hasLevelsOnDemand(this.#params))
      this.observatory.text?.preciseSeries('levels.tl', 'levels.tl', time, this.#depth);
  }

  #velocityAt(box: BoxNumber, height: number): number {
    return -this.#valueAt(box, 'beta_z', height);
  }

  /** Of an evolved field on the axis. Beyond the grids it is 0. */
  #valueAt(box: BoxNumber, name: string, height: number): number {
    const { hierarchy } = this.observatory;
    const { evolved } = hierarchy.layout;
    const component = evolved.findIndex((field) => field.name === name);
    const [at, sign] = this.#params.eqsym && height < 0 ? [-height, evolved[component].parity.z] : [height, 1];
    const strip = hierarchy.strips.findLast(({ grid }) => grid.level <= this.#params[`Nl${box}`] && canProbe(grid, at));
    if (!strip) return 0;
    const values = strip.component(hierarchy.stateOf(strip).buffers.state, component);
    return sign * probeAxis(strip, values, [evolved[component]], at)[0];
  }

  #warn(subject: string, time: number, message: string): void {
    if (!this.#warnings.has(subject)) this.observatory.reporter.remark(`warning: at t = ${brief(time)}, ${message}`);
    this.#warnings.add(subject);
  }
}
