/** Keeps running totals of the waves and the matter that cross each sphere. */
import { backgroundOf } from './background.js';
import { radiationFrom } from './earlier-radiation.js';
import type { EarlierRadiation } from './earlier-radiation.js';
import type { OnSphere } from './estimate.js';
import { matterPower, outflowAfter } from './matter-flux.js';
import type { Outflow } from './matter-flux.js';
import { firstRadiation, radiationAfter } from './radiation.js';
import type { Radiation } from './radiation.js';
import { sourceKinds, wavesOn } from './sources.js';
import type { Sphere } from './sphere.js';
import type { WaveSource } from './wave-fields.js';

export type Source = WaveSource | 'matter';

/** By source and radius, as in `psi4 at 10`. */
export interface SavedWaves {
  [key: `${WaveSource} at ${number}`]: Radiation | undefined;
  [key: `matter at ${number}`]: Outflow | undefined;
  /** The keys of spheres that a restart added beside others. They have missed what came before. */
  late?: readonly string[];
  /** The ADM mass at the start, if it could be measured. */
  admMass?: number;
  admMassError?: number;
  /** The ADM momentum along z at the start. Only without `eqsym`. */
  admMomentum?: number;
  /** If a restart turned on some kind of extraction, on all its spheres, the time of that restart. */
  countedFrom?: number;
}

const isEarlier = (saved: Radiation | EarlierRadiation): saved is EarlierRadiation => !('profiles' in saved);

/**
 * A step that ends early may put two readings very close together. The polynomial through them would magnify their
 * noise, so the second is left out.
 */
function isNewTime({ time: last, samples }: Radiation, time: number): boolean {
  const interval = samples.length > 1 ? samples[samples.length - 1].time - samples[samples.length - 2].time : 0;
  return time - last > interval / 5;
}

export class WaveLedger {
  /** Plain data, which a checkpoint keeps. */
  readonly state: SavedWaves;
  /** The keys that the checkpoint lacks, whose totals start from zero. */
  readonly fresh: readonly string[];

  /** The radii are in rising order. */
  constructor(
    readonly sources: readonly Source[],
    readonly radii: readonly number[],
    saved: SavedWaves = {},
  ) {
    const keys = sources.flatMap((source) => radii.map((radius) => `${source} at ${radius}`));
    const kept = [...keys, 'admMass', 'admMassError', 'admMomentum', 'countedFrom'];
    this.state = Object.fromEntries(Object.entries(saved).filter(([key]) => kept.includes(key)));
    this.fresh = keys.filter((key) => !(key in this.state));
    const isCounted = (key: string): boolean =>
      keys.some((other) => other in this.state && other.split(' ')[0] === key.split(' ')[0]);
    const late = [...(saved.late ?? []), ...this.fresh.filter(isCounted)];
    if (late.length > 0) this.state.late = late;
  }

  get waveSources(): WaveSource[] {
    return this.sources.filter((source) => source !== 'matter');
  }

  /** Whether it holds waves in the form of release 0.1.0. The next reading converts them. */
  get hasEarlierWaves(): boolean {
    return this.waveSources.some((source) => this.wavesFrom(source).some(({ radiation }) => isEarlier(radiation)));
  }

  /** Takes in a sphere that has just been read. A second reading at the same time changes nothing. */
  add(sphere: Sphere, time: number): void {
    const { state } = this;
    const { radius, spacing } = sphere;
    const background = backgroundOf(sphere);
    const beginsNow = (key: string): boolean => !(key in state) && !state.late?.includes(key);
    if (time > 0 && this.sources.some((source) => beginsNow(`${source} at ${radius}`))) state.countedFrom = time;
    if (this.sources.includes('matter')) {
      const key = `matter at ${radius}` as const;
      state[key] = outflowAfter(state[key], { time, power: matterPower(sphere, background) });
    }
    // How much history to keep: the light travel time to the largest sphere, plus that sphere's radius. The second part
    // allows for the delay that the mass adds, and for the error estimate's look back in time.
    const span = 2 * this.radii[this.radii.length - 1] - radius;
    for (const source of this.waveSources) {
      const key = `${source} at ${radius}` as const;
      const kind = sourceKinds[source];
      const reading = { time, background, spacing, ...wavesOn(sphere, background, kind) };
      const saved: Radiation | EarlierRadiation = state[key] ?? firstRadiation(reading, kind);
      const before = isEarlier(saved) ? radiationFrom(saved, source, reading) : saved;
      state[key] = isNewTime(before, time) ? radiationAfter(before, reading, kind, span) : before;
    }
  }

  /** The spheres that have counted from the start, the smallest first. */
  wavesFrom(source: WaveSource): OnSphere[] {
    return this.#radiiFor(source).flatMap((radius) => {
      const radiation = this.state[`${source} at ${radius}`];
      return radiation ? { radius, radiation } : [];
    });
  }

  /** The energy that matter has carried through each of those spheres. */
  get matter(): { radius: number; energy: number }[] {
    return this.#radiiFor('matter').flatMap((radius) => {
      const outflow = this.state[`matter at ${radius}`];
      return outflow ? { radius, energy: outflow.energy } : [];
    });
  }

  #radiiFor(source: Source): number[] {
    return this.radii.filter((radius) => !this.state.late?.includes(`${source} at ${radius}`));
  }
}
