/**
 * Reads the tolerance and the iteration limit of an elliptic solve from the parameters, which are named ELL_* or WE_*
 * according to `ELL_solver`. Also words the error when a solve fails.
 */
import { Failure } from '../failure.js';
import type { Params } from '../params/core.js';
import type { Limits, Outcome } from './solver.js';

const prefixOf = ({ ELL_solver }: Params): 'ELL' | 'WE' => (ELL_solver === 'sor' ? 'ELL' : 'WE');

export interface SolveListener {
  readonly announce: (line: string) => void;
  /** Called on every worker after each multigrid cycle. It may end the solve by throwing. */
  readonly afterCycle?: () => void;
}

/**
 * With `isShown`, each Newton step is reported. `ELL_verbose` and `WE_verbose` do that too, and also report the cycles.
 */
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

/** The error for a solve that did not converge. `otherwise` is the remedy, unless it simply ran out of cycles. */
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
