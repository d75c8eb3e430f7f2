/** Fields on a coordinate sphere, and their projections on the axisymmetric harmonics. */
import { weightedSum } from '../../arithmetic.js';
import type { Field } from '../../symbolic/node.js';
import { gaussRule, legendreAt } from '../legendre.js';
import type { Sampler } from '../../sampling/sampler.js';

/**
 * The multipoles l that are read. Holes that collide at high speed radiate several percent of the energy above l = 6.
 */
export const degrees = [2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12];

/** For each of the `degrees`: the part of even parity, then that of odd parity. */
export type Modes = readonly (readonly [number, number])[];

/** √((l + 2)! / (l - 2)!). */
export const tensorNorm = (l: number): number => Math.sqrt((l - 1) * l * (l + 1) * (l + 2));

/** Y_l0, its derivative in θ, and the harmonic of spin weight -2. */
type Harmonic = 'scalar' | 'vector' | 'tensor';

/** A sphere gets about one node for each cell of its arc, within these limits. More would not improve these modes. */
const fewestNodes = 24;
const mostNodes = 256;

export class Sphere {
  readonly #angles: readonly number[];
  /** For each degree up to the highest, the harmonics times the weights of the nodes. */
  readonly #weighted: readonly Readonly<Record<Harmonic, number[]>>[];
  readonly #values: readonly Float64Array[];
  readonly #slopes: readonly Float64Array[];

  constructor(
    readonly radius: number,
    readonly spacing: number,
    private readonly fields: readonly Field[],
  ) {
    const nodes = gaussRule(Math.max(fewestNodes, Math.min(mostNodes, Math.ceil((Math.PI * radius) / spacing))));
    const highest = Math.max(...degrees);
    const legendre = nodes.map(({ theta }) => legendreAt(theta, highest));
    this.#angles = nodes.map(({ theta }) => theta);
    this.#weighted = Array.from({ length: highest + 1 }, (_, l) => {
      const weighted = (at: (n: number) => number): number[] =>
        nodes.map(({ weight }, n) => Math.sqrt((2 * l + 1) * Math.PI) * weight * at(n));
      const traceFree = (n: number): number => legendre[n].second[l] - legendre[n].first[l] / Math.tan(nodes[n].theta);
      return {
        scalar: weighted((n) => legendre[n].value[l]),
        vector: weighted((n) => legendre[n].first[l]),
        tensor: l < 2 ? [] : weighted((n) => traceFree(n) / tensorNorm(l)),
      };
    });
    [this.#values, this.#slopes] = [0, 1].map(() => fields.map(() => new Float64Array(nodes.length)));
  }

  read(sampler: Sampler): void {
    const { fields } = this;
    const count = this.#angles.length;
    // The nodes lie in pairs about the equator. If that is a mirror, one of each pair gives the other.
    const sampled = sampler.isMirrored ? Math.ceil(count / 2) : count;
    for (let n = 0; n < sampled; n++) {
      const sine = Math.sin(this.#angles[n]);
      const cosine = Math.cos(this.#angles[n]);
      sampler.sample(this.radius * sine, this.radius * cosine);
      for (let field = 0; field < fields.length; field++) {
        this.#values[field][n] = sampler.values[field];
        this.#slopes[field][n] = sine * sampler.dr[field] + cosine * sampler.dz[field];
      }
    }
    for (let field = 0; field < fields.length; field++) {
      for (const values of [this.#values[field], this.#slopes[field]])
        for (let n = sampled; n < count; n++) values[n] = fields[field].parity.z * values[count - 1 - n];
    }
  }

  /** The average of a field over solid angle, and its derivative in R. */
  mean(name: string): { value: number; slope: number } {
    const { value, slope } = this.project(name, 'scalar', 0);
    const Y00 = 1 / Math.sqrt(4 * Math.PI);
    return { value: Y00 * value, slope: Y00 * slope };
  }

  /** The integral over solid angle of a field times a harmonic, and its derivative in R. */
  project(name: string, harmonic: Harmonic, l: number): { value: number; slope: number } {
    const field = this.fields.findIndex((each) => each.name === name);
    const integral = (values: Float64Array): number => weightedSum(this.#weighted[l][harmonic], values);
    return { value: integral(this.#values[field]), slope: integral(this.#slopes[field]) };
  }
}
