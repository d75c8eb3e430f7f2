/** Time integrators, as lists of stages over a few copies of the state. */
import type { Params } from '../params/core.js';

/** The copies of the state. `nowhere` is a dummy, for a result that is not needed. */
export type Buffer = 'state' | 'first' | 'second' | 'sum' | 'nowhere';

/**
 * output = base + advance × dt × rhs(input).
 * Runge-Kutta also keeps a running sum: sum.to = sum.from + sum.weight × dt × rhs(input).
 */
export interface Stage {
  readonly input: Buffer;
  readonly base: Buffer;
  readonly output: Buffer;
  readonly advance: number;
  readonly sum?: { readonly from: Buffer; readonly to: Buffer; readonly weight: number };
}

/** The classical method of fourth order: u + dt (k1 + 2 k2 + 2 k3 + k4) / 6. */
const rungeKutta: readonly Stage[] = [
  { input: 'state', base: 'state', output: 'first', advance: 1 / 2, sum: { from: 'state', to: 'sum', weight: 1 / 6 } },
  { input: 'first', base: 'state', output: 'second', advance: 1 / 2, sum: { from: 'sum', to: 'sum', weight: 1 / 3 } },
  { input: 'second', base: 'state', output: 'first', advance: 1, sum: { from: 'sum', to: 'sum', weight: 1 / 3 } },
  { input: 'first', base: 'sum', output: 'state', advance: 1 / 6, sum: { from: 'sum', to: 'nowhere', weight: 0 } },
];

/** Iterated Crank-Nicolson: repeat u* = u + (dt / 2) rhs(u*), starting from u* = u, then take u + dt rhs(u*). */
function crankNicolson(iterations: number): Stage[] {
  const midpoint = (n: number): Buffer => (n % 2 === 0 ? 'first' : 'second');
  return Array.from({ length: iterations }, (_, n) => ({
    input: n === 0 ? 'state' : midpoint(n - 1),
    base: 'state',
    output: n === iterations - 1 ? 'state' : midpoint(n),
    advance: n === iterations - 1 ? 1 : 1 / 2,
  }));
}

export const stagesOf = ({ integrator, icniter }: Params): readonly Stage[] =>
  integrator === 'rk4' ? rungeKutta : crankNicolson(icniter);

/**
 * The same stage for a step of `share` × dt. Damping terms, whose strength is set per step, still see the full dt, so
 * they shrink by the same share.
 */
export const shortened = (stage: Stage, share: number): Stage => ({
  ...stage,
  advance: share * stage.advance,
  sum: stage.sum && { ...stage.sum, weight: share * stage.sum.weight },
});

/** The copies of the state that a step needs beside the state itself. */
export const workBuffers = ({ integrator }: Params): readonly Buffer[] =>
  integrator === 'rk4' ? ['first', 'second', 'sum'] : ['first', 'second'];
