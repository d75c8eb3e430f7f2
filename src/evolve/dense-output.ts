/**
 * The values at the edge of a fine grid during its two steps, from its parent's one. Each stage needs what the
 * integrator itself would have there, errors included, or the order falls. After McCorquodale and Colella, Commun.
 * Appl. Math. Comput. Sci. 6, 1 (2011).
 */
import type { Params } from '../params/table.js';
import type { Buffer } from './integrator.js';

/** Weights of the snapshots. The first is the parent's state before its step. */
type Blend = readonly number[];

export interface DenseOutput {
  /** For each stage of the parent, the buffer to take a snapshot of after it, if any. */
  readonly snapshots: readonly (Buffer | undefined)[];
  /** What a stage should put out, of a fine step from `t` to `t + H`. Both are in units of the parent's step. */
  readonly blend: (t: number, H: number, stage: number) => Blend;
}

const combined = (...terms: (readonly [number, Blend])[]): Blend =>
  terms[0][1].map((_, n) => terms.reduce((total, [factor, blend]) => total + factor * blend[n], 0));

function rungeKutta(): DenseOutput {
  const start = [1, 0, 0, 0, 0];
  // The running sum gains k/6, k/3, k/3 and k/6.
  const [k1, k2, k3, k4] = [6, 3, 3, 6].map((factor, n) =>
    start.map((_, m) => factor * (Number(m === n + 1) - Number(m === n))),
  );
  const second = combined([-3, k1], [2, k2], [2, k3], [-1, k4]);
  const third = combined([4, k1], [-4, k2], [-4, k3], [4, k4]);
  const jacobianOfSecond = combined([4, k3], [-4, k2]);
  const value = (t: number): Blend => combined([1, start], [t, k1], [t ** 2 / 2, second], [t ** 3 / 6, third]);
  return {
    snapshots: ['sum', 'sum', 'sum', 'state'],
    blend(t, H, stage) {
      const slope = combined([1, k1], [t, second], [t ** 2 / 2, third]);
      const midpointSlope = (sign: number): Blend =>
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

function crankNicolson(iterations: number): DenseOutput {
  const [start, first, second] = [
    [1, 0, 0],
    [-2, 2, 0],
    [2, -4, 2],
  ];
  const value = (t: number): Blend => combined([1, start], [t, first], [t ** 2 / 2, second]);
  return {
    snapshots: Array.from({ length: iterations }, (_, n) =>
      n === 0 ? 'first' : n === iterations - 1 ? 'state' : undefined,
    ),
    blend(t, H, stage) {
      if (stage === iterations - 1) return value(t + H);
      return combined([1, value(t)], [H / 2, first], [(H / 2) * t + (stage === 0 ? 0 : H ** 2 / 4), second]);
    },
  };
}

export const denseOutputOf = ({ integrator, icniter }: Params): DenseOutput =>
  integrator === 'rk4' ? rungeKutta() : crankNicolson(icniter);

export const snapshotCount = ({ snapshots }: DenseOutput): number => 1 + snapshots.filter(Boolean).length;
export const blendWeight = (snapshot: number): string => `blend.weight${snapshot}`;
