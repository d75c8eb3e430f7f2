/** The limits that the parameters put on a solve, under either name of the solver, and what is said when it fails. */
import { Failure } from '../failure.js';
import type { Params } from '../params/core.js';
import type { Limits, Outcome } from './solver.js';

const prefixOf = ({ ELL_solver }: Params): 'ELL' | 'WE' => (ELL_solver === 'sor' ? 'ELL' : 'WE');

export interface SolveListener {
  readonly announce: (line: string) => void;
  /** Called on every worker. It may end the solve by throwing. */
  readonly afterCycle?: () => void;
}

/** `isShown` reports each Newton step. The verbose switches do so too, and add the cycles. */
export function limitsOf(params: Params, subject: string, listener: SolveListener, isShown: boolean): Limits {
  const { announce, afterCycle } = listener;
  const prefix = prefixOf(params);
  const isVerbose = params.ELL_verbose || params.WE_verbose;
  const every = params[`${prefix}_Noutput`];
  return {
    tolerance: params[`${prefix}_epsilon`],
    mostCycles: params[`${prefix}_maxiter`],
    onStep({ cycles, residual }) {
      if (isShown || isVerbose)
        announce(`Solving for ${subject}: residual ${residual.toExponential(2)} after ${cycles} cycles`);
    },
    onCycle(cycles, share) {
      afterCycle?.();
      if (isVerbose && cycles % every === 0)
        announce(`  cycle ${cycles}: ${share.toExponential(2)} of this step's residual is left`);
    },
  };
}

export function unsolved(
  params: Params,
  subject: string,
  { cycles, residual }: Outcome,
  otherwise: string,
  kind: Failure['kind'] = 'input',
): Failure {
  const prefix = prefixOf(params);
  const state = `the residual is ${residual.toExponential(2)} after ${cycles} cycles, and ${prefix}_epsilon is ${params[`${prefix}_epsilon`]}`;
  return new Failure(
    kind,
    `No solution was found for ${subject}: ${state}. ${cycles >= params[`${prefix}_maxiter`] ? `Raise ${prefix}_maxiter.` : otherwise}`,
  );
}
