/** Extracts the gravitational waves on each sphere, and writes them against time. */
import type { SampledFields } from '../analysis/sampled-fields.js';
import { Sampler } from '../analysis/sampler.js';
import { moncriefModes, psi4Modes } from '../analysis/waves/modes.js';
import { radiationAfter } from '../analysis/waves/radiation.js';
import type { Radiation } from '../analysis/waves/radiation.js';
import { degrees, Sphere } from '../analysis/waves/sphere.js';
import { gridForSphere, radiusNames, waveMethods } from '../analysis/waves/wave-fields.js';
import type { WaveMethod } from '../analysis/waves/wave-fields.js';
import { Fitted } from '../evolve/fitted.js';
import type { Clock } from '../io/checkpoint/checkpoint.js';
import { ES16_8, scientific } from '../io/scientific.js';
import type { Compiled } from '../kernel/compile.js';
import type { Observatory, Observer } from './observer.js';

/** By method and radius, as in `psi4 at 10`. */
export type SavedWaves = Record<string, Radiation | undefined>;

const keyOf = (method: WaveMethod, radius: number): string => `${method} at ${radius}`;
const modesBy = { psi4: psi4Modes, moncrief: moncriefModes };
const radiusFormat = { ...ES16_8, width: 20 };

export class WaveRecorder implements Observer {
  readonly #methods: readonly WaveMethod[];
  /** One for each column. A radius of 0 has no sphere, and its column holds zeros. */
  readonly #radii: readonly number[];
  readonly #heading: string;
  readonly #grids: Fitted<{ sampler: Sampler; spheres: readonly Sphere[] }[]>;
  readonly #radiation: SavedWaves = {};

  constructor(
    private readonly observatory: Observatory,
    sampled: Compiled<SampledFields>,
    saved: unknown,
  ) {
    const { layout } = observatory.hierarchy;
    this.#methods = waveMethods(layout.params);
    this.#radii = radiusNames.map((name) => layout.params[name]);
    this.#heading = `extraction radii=${this.#radii.map((radius) => scientific(radius, radiusFormat)).join('')}`;

    const radii = [...new Set(this.#radii)].filter((radius) => radius > 0);
    this.#grids = new Fitted(observatory.hierarchy, () =>
      observatory.hierarchy.states.flatMap((state, n, states) => {
        const [{ r, z }, grids] = [state.strip.grid, states.map(({ strip }) => strip.grid)];
        const spheres = radii
          .filter((radius) => gridForSphere(grids, radius) === n)
          .map((radius) => new Sphere(radius, Math.min(r.spacing, z.spacing), sampled.fields));
        return spheres.length > 0 ? [{ sampler: new Sampler([states[n]], sampled), spheres }] : [];
      }),
    );
    for (const key of this.#methods.flatMap((method) => radii.map((radius) => keyOf(method, radius)))) {
      const radiation = (saved as SavedWaves | undefined)?.[key];
      if (radiation) this.#radiation[key] = radiation;
    }
  }

  observe({ steps, time }: Clock): void {
    const { layout, team } = this.observatory.hierarchy;
    if (steps % layout.params.wavextract_every !== 0) return;
    const grids = this.#grids.use((each) => each);
    for (const { sampler } of grids) sampler.refresh();
    if (team.rank !== 0) return;
    for (const { sampler, spheres } of grids) {
      for (const sphere of spheres) {
        sphere.read(sampler);
        for (const method of this.#methods) {
          const [key, sample] = [keyOf(method, sphere.radius), { time, modes: modesBy[method](sphere) }];
          this.#radiation[key] = radiationAfter(this.#radiation[key], sample, method, sphere.radius);
        }
      }
    }
    for (const method of this.#methods) this.#write(method, time);
  }

  save(): SavedWaves {
    return this.#radiation;
  }

  #write(method: WaveMethod, time: number): void {
    const { hierarchy, text } = this.observatory;
    const { eqsym, angmom } = hierarchy.layout.params;
    const columns = this.#radii.map((radius) => this.#radiation[keyOf(method, radius)]);
    const row = (stem: string, valueOf: (radiation: Radiation) => number): void =>
      text?.table(`${stem}.tl`, this.#heading, [time, ...columns.map((each) => (each ? valueOf(each) : 0))], ES16_8);

    degrees.forEach((l, n) => {
      for (const part of angmom ? [0, 1] : [0]) {
        // The equatorial mirror leaves even parity at even l, and odd parity at odd l.
        if (eqsym && l % 2 !== part) continue;
        const mode = `${l}0${part === 0 ? '' : '_im'}`;
        const name = method === 'moncrief' && part === 1 ? `moncrief_${l}0_odd` : `${method}_${mode}`;
        row(name, ({ samples }) => samples[samples.length - 1].modes[n][part]);
        row(`strain_${method}_${mode}`, ({ strain }) => strain[n][part]);
      }
    });
    row(`energy_${method}`, ({ energy }) => energy);
    if (!eqsym) row(`momentum_${method}`, ({ momentum }) => momentum);
  }
}
