/** Extracts the gravitational and electromagnetic waves and the flux of matter on each sphere, and writes them against time. */
import type { SampledFields } from '../analysis/sampled-fields.js';
import { Sampler } from '../analysis/sampler.js';
import { electromagneticDegrees, phi2Modes, phi2Power } from '../analysis/waves/electromagnetic.js';
import { atInfinity, delayedValue, historyAfter } from '../analysis/waves/extrapolation.js';
import type { History } from '../analysis/waves/extrapolation.js';
import { matterPower, outflowAfter } from '../analysis/waves/matter-flux.js';
import type { Outflow } from '../analysis/waves/matter-flux.js';
import { moncriefModes, psi4Modes } from '../analysis/waves/modes.js';
import { radiationAfter } from '../analysis/waves/radiation.js';
import type { Radiation } from '../analysis/waves/radiation.js';
import { degrees, Sphere } from '../analysis/waves/sphere.js';
import type { Modes } from '../analysis/waves/sphere.js';
import { extractsMatter, gridForSphere, radiusNames, waveMethods } from '../analysis/waves/wave-fields.js';
import type { WaveMethod } from '../analysis/waves/wave-fields.js';
import { Fitted } from '../evolve/fitted.js';
import type { Hierarchy } from '../evolve/hierarchy.js';
import type { Clock } from '../io/checkpoint/checkpoint.js';
import { ES16_8, scientific } from '../io/scientific.js';
import type { Compiled } from '../kernel/compile.js';
import { series } from '../params/wording.js';
import type { Observatory, Observer } from './observer.js';

/** By source and radius, as in `psi4 at 10`. */
export interface SavedWaves {
  [key: `${WaveMethod} at ${number}`]: (Radiation & { readonly energies?: History }) | undefined;
  [key: `phi2 at ${number}`]: (Outflow & { readonly modes: Modes; readonly energies: History }) | undefined;
  [key: `matter at ${number}`]: Outflow | undefined;
  /** The keys of spheres that a restart added beside others. They have missed what came before. */
  late?: readonly string[];
}

type Source = WaveMethod | 'phi2' | 'matter';

interface Reader {
  readonly sampler: Sampler;
  readonly spheres: readonly Sphere[];
}

const modesBy = { psi4: psi4Modes, moncrief: moncriefModes };
const modeName = (l: number, part: number): string => `${l}0${part === 0 ? '' : '_im'}`;
const radiusFormat = { ...ES16_8, width: 20 };

/** One for each grid that a sphere is read from. */
function readersOf({ states }: Hierarchy, radii: readonly number[], sampled: Compiled<SampledFields>): Reader[] {
  const grids = states.map(({ strip }) => strip.grid);
  return grids.flatMap(({ r, z }, n) => {
    const spheres = radii
      .filter((radius) => gridForSphere(grids, radius) === n)
      .map((radius) => new Sphere(radius, Math.min(r.spacing, z.spacing), sampled.fields));
    return spheres.length > 0 ? [{ sampler: new Sampler([states[n]], sampled), spheres }] : [];
  });
}

export class WaveRecorder implements Observer {
  readonly #methods: readonly WaveMethod[];
  readonly #sources: readonly Source[];
  /** The radius of each. A radius of 0 has no sphere, and its column holds zeros. */
  readonly #columns: readonly number[];
  /** Of the spheres, the smallest first. */
  readonly #radii: readonly number[];
  readonly #heading: string;
  readonly #readers: Fitted<Reader[]>;
  readonly #state: SavedWaves;

  constructor(
    private readonly observatory: Observatory,
    sampled: Compiled<SampledFields>,
    saved: unknown,
  ) {
    const { params } = observatory.hierarchy.layout;
    this.#methods = waveMethods(params);
    this.#sources = [
      ...this.#methods,
      ...(params.mattertype.includes('electric') ? ['phi2' as const] : []),
      ...(extractsMatter(params) ? ['matter' as const] : []),
    ];
    this.#columns = radiusNames.map((name) => params[name]);
    this.#radii = [...new Set(this.#columns)].filter((radius) => radius > 0).sort((a, b) => a - b);
    this.#heading = `extraction radii=${this.#columns.map((radius) => scientific(radius, radiusFormat)).join('')}`;
    this.#readers = new Fitted(observatory.hierarchy, () => readersOf(observatory.hierarchy, this.#radii, sampled));

    const keys = this.#sources.flatMap((source) => this.#radii.map((radius) => `${source} at ${radius}`));
    this.#state = Object.fromEntries(Object.entries(saved ?? {}).filter(([key]) => keys.includes(key)));
    const fresh = keys.filter((key) => !(key in this.#state));
    const isCounted = (key: string): boolean =>
      keys.some((other) => other in this.#state && other.split(' ')[0] === key.split(' ')[0]);
    const late = [...((saved as SavedWaves | undefined)?.late ?? []), ...fresh.filter(isCounted)];
    if (late.length > 0) this.#state.late = late;
    if (saved && fresh.length > 0)
      observatory.reporter.remark(
        `note: the checkpoint has no energy for ${series(fresh, 'or')}: it counts from now on.`,
      );
  }

  observe({ steps, time }: Clock): void {
    const { layout, team } = this.observatory.hierarchy;
    if (steps % layout.params.wavextract_every !== 0) return;
    const readers = this.#readers.use((each) => each);
    for (const { sampler } of readers) sampler.refresh();
    if (team.rank !== 0) return;
    for (const { sampler, spheres } of readers) {
      for (const sphere of spheres) {
        sphere.read(sampler);
        for (const source of this.#sources) this.#extract(source, sphere, time);
      }
    }
    for (const method of this.#methods) this.#writeWaves(method, time);
    if (this.#sources.includes('phi2')) this.#writePhi2(time);
    for (const source of this.#sources) this.#row(`energy_${source}`, time, (radius) => this.#energy(source, radius));
    this.#recordEnergies();
  }

  save(): SavedWaves {
    return this.#state;
  }

  #extract(source: Source, sphere: Sphere, time: number): void {
    const [state, { radius }] = [this.#state, sphere];
    const energiesWith = (before: History | undefined, energy: number): History =>
      historyAfter(before ?? [], time, energy, this.#delayOf(radius));
    if (source === 'matter') {
      const key = `matter at ${radius}` as const;
      state[key] = outflowAfter(state[key], { time, power: matterPower(sphere) });
    } else if (source === 'phi2') {
      const [key, modes] = [`phi2 at ${radius}` as const, phi2Modes(sphere)];
      const outflow = outflowAfter(state[key], { time, power: phi2Power(modes, radius) });
      state[key] = { ...outflow, modes, energies: energiesWith(state[key]?.energies, outflow.energy) };
    } else {
      const key = `${source} at ${radius}` as const;
      const radiation = radiationAfter(state[key], { time, modes: modesBy[source](sphere) }, source, radius);
      state[key] = { ...radiation, energies: energiesWith(state[key]?.energies, radiation.energy) };
    }
  }

  #energy(source: Source, radius: number): number {
    return this.#state[`${source} at ${radius}`]?.energy ?? 0;
  }

  /** About how long a wave takes from this sphere to the largest. */
  #delayOf(radius: number): number {
    return Math.max(...this.#radii) - radius;
  }

  /** Waves are extrapolated at one retarded time. The flux of matter is conserved, and needs no extrapolation. */
  #recordEnergies(): void {
    const results: Record<string, number> = {};
    for (const source of this.#sources) {
      const radii = this.#radii.filter((radius) => !this.#state.late?.includes(`${source} at ${radius}`));
      if (radii.length > 0) results[`energy_${source}`] = this.#energy(source, Math.max(...radii));
      if (source === 'matter' || radii.length < 2) continue;
      const { value, error } = atInfinity(
        radii.map((radius) => ({
          radius,
          value: delayedValue(this.#state[`${source} at ${radius}`]!.energies!, this.#delayOf(radius)),
        })),
      );
      results[`energy_${source}_infinity`] = value;
      results[`energy_${source}_infinity_error`] = error;
    }
    this.observatory.reporter.record(results);
  }

  #row(stem: string, time: number, valueAt: (radius: number) => number): void {
    this.observatory.text?.table(`${stem}.tl`, this.#heading, [time, ...this.#columns.map(valueAt)], ES16_8);
  }

  /** Both parities exist without rotation. */
  #writePhi2(time: number): void {
    const { eqsym } = this.observatory.hierarchy.layout.params;
    electromagneticDegrees.forEach((l, n) => {
      for (const part of eqsym ? [l % 2] : [0, 1])
        this.#row(`phi2_${modeName(l, part)}`, time, (radius) => this.#state[`phi2 at ${radius}`]?.modes[n][part] ?? 0);
    });
  }

  #writeWaves(method: WaveMethod, time: number): void {
    const { eqsym, angmom } = this.observatory.hierarchy.layout.params;
    const row = (stem: string, valueOf: (radiation: Radiation) => number): void =>
      this.#row(stem, time, (radius) => {
        const radiation = this.#state[`${method} at ${radius}`];
        return radiation ? valueOf(radiation) : 0;
      });

    degrees.forEach((l, n) => {
      for (const part of angmom ? [0, 1] : [0]) {
        // The equatorial mirror leaves even parity at even l, and odd parity at odd l.
        if (eqsym && l % 2 !== part) continue;
        const mode = modeName(l, part);
        const name = method === 'moncrief' && part === 1 ? `moncrief_${l}0_odd` : `${method}_${mode}`;
        row(name, ({ samples }) => samples[samples.length - 1].modes[n][part]);
        row(`strain_${method}_${mode}`, ({ strain }) => strain[n][part]);
      }
    });
    if (!eqsym) row(`momentum_${method}`, ({ momentum }) => momentum);
  }
}
