/** Follows the punctures of the moving boxes, and writes their tracks. */
import type { Results, RunContext } from '../model/callback.js';
import { canProbe, probeAxis } from '../sampling/axis-probe.js';
import { movingBoxes, reachOf } from '../mesh/moving-boxes.js';
import type { BoxNumber, ByBox } from '../mesh/moving-boxes.js';
import type { Params } from '../params/core.js';
import { brief } from '../params/wording.js';

export interface SavedTracks {
  readonly heights: ByBox;
  readonly velocities: ByBox;
}

interface Track {
  readonly box: BoxNumber;
  height: number;
  velocity: number;
}

/** Every worker makes the same calls, and comes to the same heights. */
export class PunctureTracks {
  readonly #params: Params;
  readonly #tracks: readonly Track[];

  constructor(
    private readonly context: RunContext<Params>,
    { heights, velocities }: Partial<SavedTracks>,
  ) {
    this.#params = context.params;
    this.#tracks = movingBoxes(this.#params).map((box) => {
      const height = heights?.[box] ?? this.#params[`zbox${box}`];
      return { box, height, velocity: velocities?.[box] ?? -this.#valueAt(box, 'beta_z', height) };
    });
  }

  get results(): Results {
    return Object.fromEntries(this.#tracks.map(({ box, height }) => [`puncture${box}_z`, height]));
  }

  save(): SavedTracks {
    const byBox = (key: 'height' | 'velocity'): ByBox =>
      Object.fromEntries(this.#tracks.map((track) => [track.box, track[key]]));
    return { heights: byBox('height'), velocities: byBox('velocity') };
  }

  /** Whether any box has a level above this one. */
  movesAbove(level: number): boolean {
    return this.#tracks.some(({ box }) => level < this.#params[`Nl${box}`]);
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
      const isInFill = fills.some(({ z, halfHeight }) => Math.abs(height - z) <= halfHeight);
      if (fills.length > 0 ? isInFill : this.#isAtPeakOfPsi(box, height)) continue;
      this.context.reporter.warn(
        `warning: box ${box} has no puncture at its centre, z = ${height}. Set zbox${box} to the height of a hole.`,
      );
    }
  }

  /** Moves the punctures of the boxes whose finest level this is. They follow dz/dt = -β^z, by Heun's method. */
  advance(level: number, time: number, dt: number): void {
    const { hierarchy, reporter } = this.context;
    for (const track of this.#tracks) {
      const { box, height, velocity } = track;
      if (this.#params[`Nl${box}`] !== level) continue;
      track.velocity = -this.#valueAt(box, 'beta_z', height + dt * velocity);
      track.height = height + (dt * (velocity + track.velocity)) / 2;
      const reach = reachOf(this.#params, box, hierarchy.strips[0].grid);
      if (Math.abs(height) > reach || Math.abs(track.height) <= reach) continue;
      reporter.warn(
        `warning: at t = ${brief(time)}, box ${box} has reached the edge of the base grid, and follows its hole no further. Raise Nztotal.`,
      );
    }
  }

  #isAtPeakOfPsi(box: BoxNumber, height: number): boolean {
    const { chimethod, dz0 } = this.#params;
    const quarterHeight = (dz0 * this.#params[`Nzbox${box}`]) / 2 ** (this.#params[`Nl${box}`] + 2);
    const [below, here, above] = [height - quarterHeight, height, height + quarterHeight].map((z) =>
      chimethod ? -this.#valueAt(box, 'chi', z) : this.#valueAt(box, 'phi', z),
    );
    return here >= Math.max(below, above);
  }

  /** Of an evolved field on the axis. Beyond the grids it is 0. */
  #valueAt(box: BoxNumber, name: string, height: number): number {
    const { hierarchy } = this.context;
    const { evolved } = hierarchy.layout;
    const component = evolved.findIndex((field) => field.name === name);
    const [at, sign] = this.#params.eqsym && height < 0 ? [-height, evolved[component].parity.z] : [height, 1];
    const strip = hierarchy.strips.findLast(({ grid }) => grid.level <= this.#params[`Nl${box}`] && canProbe(grid, at));
    if (!strip) return 0;
    const values = strip.component(hierarchy.stateOf(strip).buffers.state, component);
    return sign * probeAxis(strip, values, [evolved[component]], at)[0];
  }
}
