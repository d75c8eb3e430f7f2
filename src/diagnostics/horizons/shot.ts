/**
 * Follows a curve with Θ = 0 from the axis to the plane through the centre. In terms of the flat arc length s,
 *
 *     dr/ds = cos β,    dz/ds = -sin β,    dβ/ds = the `marginalTurn` of expansion.ts.
 *
 * The integrator is Cash and Karp's Runge-Kutta pair of orders five and four, with adaptive steps.
 */
import type { Expansion } from './expansion.js';
import { isWithin } from './zone.js';
import type { Zone } from './zone.js';

/** 1 for the north pole, -1 for the south. A southern shot is held as its mirror image. */
export type Pole = 1 | -1;

export interface Shot {
  /** Whether it reached the plane, left the zone, or curled up before the plane. */
  readonly fate: 'landed' | 'escaped' | 'curled';
  readonly r: number;
  readonly beta: number;
  readonly area: number;
  readonly spin: number;
  readonly charge: number;
  /** Pairs of r and the height above the plane. */
  readonly path: readonly (readonly [number, number])[];
}

const stages = [
  [],
  [1 / 5],
  [3 / 40, 9 / 40],
  [3 / 10, -9 / 10, 6 / 5],
  [-11 / 54, 5 / 2, -70 / 27, 35 / 27],
  [1631 / 55296, 175 / 512, 575 / 13824, 44275 / 110592, 253 / 4096],
];
const fifthOrder = [37 / 378, 0, 250 / 621, 125 / 594, 0, 512 / 1771];
const fourthOrder = [2825 / 27648, 0, 18575 / 48384, 13525 / 55296, 277 / 14336, 1 / 4];

/** The places of the quantities that are integrated, and their number. */
const [R, HEIGHT, BETA, AREA, SPIN, CHARGE, POTENTIAL, SIZE] = [0, 1, 2, 3, 4, 5, 6, 7];
const mostSteps = 500;
/** The first point's distance from the axis, as a share of its height. */
const offAxis = 2e-3;

export class Shooter {
  readonly #rates = stages.map(() => new Float64Array(SIZE));
  readonly #stage = new Float64Array(SIZE);

  /** A shot has escaped once it is `reach` from the centre. */
  constructor(
    private readonly expansion: Expansion,
    private readonly zone: Zone,
    private readonly reach: number,
  ) {}

  shoot(pole: Pole, height: number, tolerance: number, longestStep = height / 2): Shot {
    const path: [number, number][] = [[0, height]];
    let state = this.#start(pole, height);
    let next = new Float64Array(SIZE);
    const ending = (fate: Shot['fate']): Shot => {
      const [r, , beta, area, spin, charge] = state;
      return { fate, r, beta, area, spin, charge, path };
    };
    for (let steps = 0, wanted = 4 * state[R]; steps < mostSteps; steps++) {
      const descent = Math.sin(state[BETA]);
      const step = Math.min(wanted, longestStep, descent > 0 ? state[HEIGHT] / descent : Infinity);
      const error = this.#step(pole, state, step, next, height) / tolerance;
      if (step === wanted || !(error <= 1))
        wanted = Math.abs(step) * (error < 1e4 ? Math.min(4, 0.85 * error ** -0.2) : 0.2);
      if (wanted < 1e-6 * height) break;
      if (!(error <= 1)) continue;
      [state, next] = [next, state];
      if (Math.abs(state[HEIGHT]) < tolerance * height) {
        path.push([state[R], 0]);
        return ending('landed');
      }
      if (state[HEIGHT] > 1e-3 * step && step > 0) path.push([state[R], state[HEIGHT]]);
      const isOut = !isWithin(this.zone, state[R], this.zone.centre + pole * state[HEIGHT]);
      if (isOut || Math.hypot(state[R], state[HEIGHT]) > this.reach || state[BETA] < -Math.PI / 2)
        return ending('escaped');
      if (state[BETA] > 1.25 * Math.PI) break;
    }
    return ending('curled');
  }

  /**
   * The equation is singular on the axis, so a shot starts at the edge of a small spherical cap. The cap's curvature
   * must satisfy the equation there. That is linear in the curvature, so two trials find it.
   */
  #start(pole: Pole, height: number): Float64Array<ArrayBuffer> {
    const r = offAxis * height;
    const rates = this.#rates[0];
    const cap = (turn: number): Float64Array<ArrayBuffer> =>
      Float64Array.of(r, height - (turn * r * r) / 2, turn * r, 0, 0, 0, 0);
    const [flat, round] = [0, 1 / height].map((turn) => this.#ratesAt(pole, cap(turn), rates)[BETA] - turn);
    const state = cap(flat / (flat - round) / height);
    for (const flux of [AREA, CHARGE, POTENTIAL]) state[flux] = (rates[flux] * r) / 2;
    return state;
  }

  #ratesAt(pole: Pole, state: Float64Array, rates: Float64Array): Float64Array {
    const { expansion, zone } = this;
    const beta = state[BETA];
    const z = zone.centre + pole * state[HEIGHT];
    if (!(state[R] > 0 && Number.isFinite(z))) return rates.fill(NaN);
    // A Runge-Kutta stage may lie outside the zone, and so off the grid. Use the nearest point inside.
    const r = Math.min(state[R], zone.bounds.r);
    const inside = Math.max(zone.bounds.bottom, Math.min(z, zone.bounds.top));
    expansion.moveTo(r, inside, pole > 0 ? beta : Math.PI - beta);
    rates[R] = Math.cos(beta);
    rates[HEIGHT] = -Math.sin(beta);
    rates[BETA] = expansion.marginalTurn;
    rates[AREA] = expansion.areaRate;
    rates[SPIN] = expansion.spinRate + state[POTENTIAL] * expansion.chargeRate;
    rates[CHARGE] = expansion.chargeRate;
    rates[POTENTIAL] = pole * expansion.potentialRate;
    return rates;
  }

  /** Returns the relative error of the step. */
  #step(pole: Pole, state: Float64Array, step: number, into: Float64Array, scale: number): number {
    const rates = this.#rates;
    const stage = this.#stage;
    const advance = (weights: readonly number[], result: Float64Array): Float64Array => {
      for (let k = 0; k < SIZE; k++) {
        let sum = 0;
        for (let n = 0; n < weights.length; n++) sum += weights[n] * rates[n][k];
        result[k] = state[k] + step * sum;
      }
      return result;
    };
    stages.forEach((weights, n) => this.#ratesAt(pole, advance(weights, stage), rates[n]));
    advance(fifthOrder, into);
    advance(fourthOrder, stage);
    // An error in β made close to the axis dies away as 1/r.
    const turn = Math.abs(into[BETA] - stage[BETA]) * Math.min(1, into[R] / scale);
    return (Math.abs(into[R] - stage[R]) + Math.abs(into[HEIGHT] - stage[HEIGHT])) / scale + turn;
  }
}
