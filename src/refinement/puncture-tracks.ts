/** Follows the punctures of the moving boxes, and writes their tracks. */
import type { Results, RunContext } from '../model/callback.js';
import { faultFrom, noFault } from '../model/health.js';
import { AxisProbe, canProbe } from '../sampling/axis-probe.js';
import { RebuiltOnRegrid } from '../evolve/rebuilt-on-regrid.js';
import { centreOf, movingBoxes, reachOf } from '../mesh/moving-boxes.js';
import type { BoxNumber, ByBox } from '../mesh/moving-boxes.js';
import type { Params } from '../params/core.js';
import { brief } from '../params/wording.js';

export interface SavedTracks {
  readonly heights: ByBox;
  readonly velocities: ByBox;
}

interface Track {
  readonly box: BoxNumber;
  readonly finestLevel: number;
  /** The furthest from z = 0 that the box can follow it. */
  readonly reach: number;
  /** By level, the centre that the box was last given. */
  readonly centres: number[];
  height: number;
  velocity: number;
}

const resultNames = { 1: 'puncture1_z', 2: 'puncture2_z', 3: 'puncture3_z' };

/** Every worker makes the same calls, and comes to the same heights. */
export class PunctureTracks {
  readonly #params: Params;
  readonly #tracks: readonly Track[];
  /** For each strip, by the name of the field. Each is made when first needed. */
  readonly #probes: RebuiltOnRegrid<Map<string, AxisProbe>[]>;

  constructor(
    private readonly context: RunContext<Params>,
    { heights, velocities }: Partial<SavedTracks>,
  ) {
    this.#params = context.params;
    const { hierarchy } = context;
    this.#probes = new RebuiltOnRegrid(hierarchy, () => hierarchy.strips.map(() => new Map<string, AxisProbe>()));
    this.#tracks = movingBoxes(this.#params).map((box) => {
      const finestLevel = this.#params[`Nl${box}`];
      const reach = reachOf(this.#params, box, hierarchy.strips[0].grid);
      const height = heights?.[box] ?? this.#params[`zbox${box}`];
      const velocity = velocities?.[box] ?? -this.#valueAt(finestLevel, 'beta_z', height);
      return { box, finestLevel, reach, centres: [], height, velocity };
    });
  }

  get results(): Results {
    const results: Record<string, number> = {};
    for (const { box, height } of this.#tracks) results[resultNames[box]] = height;
    return results;
  }

  save(): SavedTracks {
    const byBox = (key: 'height' | 'velocity'): ByBox =>
      Object.fromEntries(this.#tracks.map((track) => [track.box, track[key]]));
    return { heights: byBox('height'), velocities: byBox('velocity') };
  }

  /** Centres the boxes above this level on their punctures, and tells whether any may have moved. */
  recentreAbove(level: number): boolean {
    let hasMoved = false;
    for (const { finestLevel, reach, centres, height } of this.#tracks) {
      for (let finer = level + 1; finer <= finestLevel; finer++) {
        const centre = centreOf(this.#params, finer, height, reach);
        hasMoved ||= centre !== centres[finer];
        centres[finer] = centre;
      }
    }
    return hasMoved;
  }

  write(time: number): void {
    for (const { box, height, velocity } of this.#tracks)
      this.context.text?.series(`puncture${box}.tl`, `puncture${box}.tl: t z dz/dt`, time, height, velocity);
  }

  /** Warns of a box with no hole at its centre. */
  checkStart(): void {
    // A filled hole has no puncture yet, and with a boost its ψ peaks off centre.
    const fills = this.context.registry.holes(this.#params).flatMap(({ fill }) => fill ?? []);
    for (const { box, height } of this.#tracks) {
      this.context.reporter.judge(0, noFault('moving_box'));
      const isInFill = fills.some(({ z, halfHeight }) => Math.abs(height - z) <= halfHeight);
      if (fills.length > 0 ? isInFill : this.#isAtPeakOfPsi(box, height)) continue;
      this.context.reporter.warn(
        `warning: box ${box} has no puncture at its centre, z = ${height}. Set zbox${box} to the height of a hole.`,
      );
    }
  }

  /** Moves the punctures of the boxes whose finest level this is. They follow dz/dt = -β^z, by Heun's method. */
  advance(level: number, time: number, dt: number): void {
    for (const track of this.#tracks) {
      const { box, finestLevel, reach, height, velocity } = track;
      if (finestLevel !== level) continue;
      track.velocity = -this.#valueAt(level, 'beta_z', height + dt * velocity);
      track.height = height + (dt * (velocity + track.velocity)) / 2;
      if (Math.abs(height) > reach || Math.abs(track.height) <= reach) continue;
      const warning = `warning: at t = ${brief(time)}, box ${box} has reached the edge of the base grid, and follows its hole no further. Raise Nztotal.`;
      this.context.reporter.warn(warning);
      this.context.reporter.judge(time, faultFrom('moving_box', warning));
    }
  }

  #isAtPeakOfPsi(box: BoxNumber, height: number): boolean {
    const { chimethod, dz0 } = this.#params;
    const level = this.#params[`Nl${box}`];
    const quarterHeight = (dz0 * this.#params[`Nzbox${box}`]) / 2 ** (level + 2);
    const [below, here, above] = [height - quarterHeight, height, height + quarterHeight].map((z) =>
      chimethod ? -this.#valueAt(level, 'chi', z) : this.#valueAt(level, 'phi', z),
    );
    return here >= Math.max(below, above);
  }

  /** Of an evolved field on the axis, from the finest grid there up to `level`. Beyond the grids it is 0. */
  #valueAt(level: number, name: string, height: number): number {
    const { hierarchy } = this.context;
    const { evolved } = hierarchy.layout;
    const component = evolved.findIndex((field) => field.name === name);
    const isBelow = this.#params.eqsym && height < 0;
    const at = isBelow ? -height : height;
    const index = hierarchy.strips.findLastIndex(({ grid }) => grid.level <= level && canProbe(grid, at));
    if (index < 0) return 0;
    const { strip, buffers } = hierarchy.states[index];
    const probes = this.#probes.value[index];
    const probe =
      probes.get(name) ?? new AxisProbe(strip, strip.component(buffers.state, component), [evolved[component]]);
    probes.set(name, probe);
    return (isBelow ? evolved[component].parity.z : 1) * probe.at(at)[0];
  }
}
