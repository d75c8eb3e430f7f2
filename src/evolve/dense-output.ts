/**
 * Time interpolation: the values in a fine grid's ghost zones during its two steps, from its parent's one step.
 *
 * The intermediate stages of an integrator are only rough estimates of the solution. The ghost zones must hold the same
 * estimates, errors included, or the order of convergence falls. After McCorquodale and Colella, Commun. Appl. Math.
 * Comput. Sci. 6, 1 (2011).
 */
import type { Params } from '../params/core.js';
import type { Buffer } from './integrator.js';

/**
 * A linear combination of the snapshots, as their weights. The first snapshot is the parent's state before its step.
 */
type Combination = readonly number[];

export interface DenseOutput {
  /** For each stage of the parent, the buffer to take a snapshot of after it, if any. */
  readonly snapshots: readonly (Buffer | undefined)[];
  /** The output of one stage of a fine step from `t` to `t + H`. Both are in units of the parent's step. */
  readonly weights: (t: number, H: number, stage: number) => Combination;
}

const combined = (...terms: (readonly [number, Combination])[]): Combination =>
  terms[0][1].map((_, n) => terms.reduce((total, [factor, weights]) => total + factor * weights[n], 0));

/**
 * With the parent's step as the unit of time, u(t) = u + t k1 + t² u''/2 + t³ u'''/6, where
 *
 *     u'' = -3 k1 + 2 k2 + 2 k3 - k4,    u''' = 4 (k1 - k2 - k3 + k4).
 *
 * The fine step's two slopes at its midpoint are u' + H u''/2 + H² (u''' ∓ J u'')/8. J is the Jacobian of the
 * right-hand side, and J u'' = 4 (k3 - k2).
 */
function rungeKutta(): DenseOutput {
  const start = [1, 0, 0, 0, 0];
  // The snapshots are the running sum, which gains k1/6, k2/3, k3/3 and k4/6 in turn.
  const [k1, k2, k3, k4] = [6, 3, 3, 6].map((factor, n) =>
    start.map((_, m) => factor * (Number(m === n + 1) - Number(m === n))),
  );
  const second = combined([-3, k1], [2, k2], [2, k3], [-1, k4]);
  const third = combined([4, k1], [-4, k2], [-4, k3], [4, k4]);
  const jacobianOfSecond = combined([4, k3], [-4, k2]);
  const value = (t: number): Combination => combined([1, start], [t, k1], [t ** 2 / 2, second], [t ** 3 / 6, third]);
  return {
    snapshots: ['sum', 'sum', 'sum', 'state'],
    weights(t, H, stage) {
      const slope = combined([1, k1], [t, second], [t ** 2 / 2, third]);
      const midpointSlope = (sign: number): Combination =>
        combined(
          [1, slope],
          [H / 2, combined([1, second], [t, third])],
          [H ** 2 / 8, third],
          [(sign * H ** 2) / 8, jacobianOfSecond],
        );
      const advance = [
        [H / 2, slope],
        [H / 2, midpointSlope(-1)],
        [H, midpointSlope(1)],
      ] as const;
      return stage === 3 ? value(t + H) : combined([1, value(t)], advance[stage]);
    },
  };
}

/** u(t) = u + t u' + t² u''/2, from three snapshots: the start u, the first half step u + u'/2, and the end. */
function crankNicolson(iterations: number): DenseOutput {
  const start = [1, 0, 0];
  const first = [-2, 2, 0];
  const second = [2, -4, 2];
  const value = (t: number): Combination => combined([1, start], [t, first], [t ** 2 / 2, second]);
  return {
    snapshots: Array.from({ length: iterations }, (_, n) =>
      n === 0 ? 'first' : n === iterations - 1 ? 'state' : undefined,
    ),
    weights(t, H, stage) {
      if (stage === iterations - 1) return value(t + H);
      return combined([1, value(t)], [H / 2, first], [(H / 2) * t + (stage === 0 ? 0 : H ** 2 / 4), second]);
    },
  };
}

export const denseOutputOf = ({ integrator, icniter }: Params): DenseOutput =>
  integrator === 'rk4' ? rungeKutta() : crankNicolson(icniter);

export const snapshotCount = ({ snapshots }: DenseOutput): number => 1 + snapshots.filter(Boolean).length;
/** The run-time constant that holds the weight of one snapshot. */
export const snapshotWeightName = (snapshot: number): string => `blend.weight${snapshot}`;
