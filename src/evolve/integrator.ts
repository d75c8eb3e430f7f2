/** Time integrators, as lists of stages over a few copies of the state. */
import type { Params } from '../params/table.js';

/** `nowhere` takes a sum that is no longer needed. */
export type Buffer = 'state' | 'first' | 'second' | 'sum' | 'nowhere';

/** output = base + advance × dt × rate(input), and for Runge-Kutta also newSum = oldSum + weight × dt × rate(input). */
export interface Stage {
  readonly input: Buffer;
  readonly base: Buffer;
  readonly output: Buffer;
  readonly advance: number;
  readonly sum?: { readonly from: Buffer; readonly to: Buffer; readonly weight: number };
}

const rungeKutta: readonly Stage[] = [
  { input: 'state', base: 'state', output: 'first', advance: 1 / 2, sum: { from: 'state', to: 'sum', weight: 1 / 6 } },
  { input: 'first', base: 'state', output: 'second', advance: 1 / 2, sum: { from: 'sum', to: 'sum', weight: 1 / 3 } },
  { input: 'second', base: 'state', output: 'first', advance: 1, sum: { from: 'sum', to: 'sum', weight: 1 / 3 } },
  { input: 'first', base: 'sum', output: 'state', advance: 1 / 6, sum: { from: 'sum', to: 'nowhere', weight: 0 } },
];

/** Iterated Crank-Nicolson: half steps that refine the midpoint, then a whole one. */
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

/** The stage of a step that goes only a `share` of the way. The damping, which is set per step, is scaled with it. */
export const shortened = (stage: Stage, share: number): Stage => ({
  ...stage,
  advance: share * stage.advance,
  sum: stage.sum && { ...stage.sum, weight: share * stage.sum.weight },
});

/** The copies of the state that a step needs beside the state itself. */
export const workBuffers = ({ integrator }: Params): readonly Buffer[] =>
  integrator === 'rk4' ? ['first', 'second', 'sum'] : ['first', 'second'];
