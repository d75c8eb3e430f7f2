/**
 * Takes one multipole of an outgoing wave from a sphere to infinity. In flat space, a field of spin weight -s and
 * degree l is exactly
 *
 *     r × field = Σ c_k F⁽ⁿ⁻ᵏ⁾(u) / rᵏ,  for k = 0 ... n = l + s,
 *
 * where u is the retarded time. Given the left side, this is a damped linear equation for F. Its solution holds the wave
 * at infinity, F⁽ⁿ⁾, and the integrals of that, which cannot drift. docs/waves.md has the derivation.
 */
import { sampleCount } from './polynomial.js';
import type { Polynomial } from './polynomial.js';

/** F and its first n - 1 derivatives. */
export type Profile = readonly number[];

/**
 * The exact coefficients for Ψ4 at l = 2 are 1, 2, 3, 3 and 3/2. That equation is barely damped: after anything that is
 * not an outgoing wave, it rings for a time of several r. With these it is damped three times faster. The 9/4 is chosen
 * to give the same energy up to terms in (ωr)⁻⁶.
 */
const dampedQuadrupole = [1, 2, 3, 9 / 4];

/** c_0 = 1, and c_k = c_(k-1) (n - k + 1) (l - s + k) / 2k up to k = n. */
export function nearZoneSeries(l: number, spin: number): readonly number[] {
  if (l === 2 && spin === 2) return dampedQuadrupole;
  const series = [1];
  for (let k = 1; k <= l + spin; k++) series.push((series[k - 1] * (l + spin - k + 1) * (l - spin + k)) / (2 * k));
  return series;
}

/** The profile of a field that has always had this value, such as a tidal field. It sends nothing to infinity. */
export function steadyProfile(series: readonly number[], radius: number, value: number): Profile {
  const n = series.length - 1;
  return series.slice(1).map((_, m) => (m === 0 ? (value * radius ** n) / series[n] : 0));
}

/** Solves the equation over one interval of u, by its Taylor series. */
export class NearZoneStep {
  /** F and its derivatives at the start of the interval, as many as the series needs. */
  readonly #derivatives: number[];
  /** intervalʲ / j!. */
  readonly #powers = [1];
  readonly #order: number;

  /** `signal` is r × field. */
  constructor(series: readonly number[], radius: number, start: Profile, signal: Polynomial, interval: number) {
    const n = (this.#order = start.length);
    // For a radius below a step or two, the series would need too many terms. Such a sphere is not resolved anyway.
    const r = Math.max(radius, 2 * interval);
    // The roots of the equation are smaller than n / r, so this many terms leave less than a part in 10⁷.
    const terms = sampleCount + 4 + Math.ceil((3 * n * interval) / r);
    for (let j = 1; j < terms; j++) this.#powers.push((this.#powers[j - 1] * interval) / j);
    const derivatives = (this.#derivatives = [...start]);
    for (let j = 0; j < terms; j++) {
      let nearField = 0;
      for (let k = n; k > 0; k--) nearField = (nearField + series[k] * derivatives[n + j - k]) / r;
      derivatives.push((j < signal.length ? signal[j] / this.#powers[j] : 0) - nearField);
    }
  }

  /** F⁽ᵐ⁾ over the interval, for m up to n. */
  derivative(m: number): Polynomial {
    return this.#powers.map((power, j) => power * this.#derivatives[m + j]);
  }

  get end(): Profile {
    const profile = [];
    for (let m = 0; m < this.#order; m++) {
      let total = 0;
      for (let j = 0; j < this.#powers.length; j++) total += this.#powers[j] * this.#derivatives[m + j];
      profile.push(total);
    }
    return profile;
  }
}
