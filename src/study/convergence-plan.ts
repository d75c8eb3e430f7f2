/** The three runs of a convergence study. */
import { join } from 'node:path';
import { Failure } from '../failure.js';
import { resolveParameters } from '../params/resolve.js';
import { differencingOrder } from '../params/scheme.js';
import { lastStepOf } from '../params/stopping-rules.js';
import type { Params } from '../params/table.js';
import { setUp } from '../run/setup.js';
import type { Request, Setup } from '../run/setup.js';
import { caseOf, nextRequest, studyFolder } from './case.js';
import type { Case } from './case.js';
import { checkRatio, refinedBy, sharedTimesOf } from './resolutions.js';

export interface Resolution extends Case {
  readonly name: string;
  readonly setup: Setup;
}

export interface ConvergencePlan {
  readonly folder: string;
  readonly ratio: number;
  /** Coarse, medium and fine. The first has the spacing of the file. */
  readonly runs: readonly Resolution[];
  /** The lower of the orders in space and in time. */
  readonly expectedOrder: number;
  readonly notes: readonly string[];
}

function notesOn(params: Params): string[] {
  const { adjuststep, Noutput2D } = params;
  const steps = lastStepOf(params);
  const end = steps === params.Nt ? 'Nt' : `the ${steps} steps to tfinal`;
  return [
    ...(adjuststep ? ['note: adjuststep is turned off, so that the three runs reach the same times.'] : []),
    ...(steps > 0 && Noutput2D > steps
      ? [`note: Noutput2D is above ${end}, so arrays are compared only at the start.`]
      : []),
  ];
}

/** Checks all three runs, so that the finest is not refused after the others have been waited for. */
export function planConvergence(base: Request, ratio: number): ConvergencePlan {
  const { params, findings } = resolveParameters(base.source, base.overrides);
  findings.throwIfErrors();
  if (params.idata === 'checkpoint') {
    const remedy = 'Study the parameter file of the run that saved it.';
    throw new Failure('input', `${findings.placeOf('idata').label}: a checkpoint has only one resolution. ${remedy}`);
  }
  const folder = studyFolder(params, 'converge');
  const timed = caseOf(base, sharedTimesOf(params), folder);
  checkRatio(timed.params, ratio);
  // Cuts lie half a cell off the axis and the equator, so only whole planes have points in common.
  const arrays = new Set([...params.outvars0D, ...params.outvars1D, ...params.outvars2D]);
  const output = [`outvars2D="${[...arrays].join(',')}"`, `outformat=${['ascii', ...params.outformat].join(',')}`];
  const runs = ['coarse', 'medium', 'fine'].map((name, n) => {
    const run = caseOf(timed.request, [...refinedBy(timed.params, ratio ** n), ...output], join(folder, name));
    try {
      return { ...run, name, setup: setUp(nextRequest(run)) };
    } catch (error) {
      throw error instanceof Failure ? new Failure(error.kind, `The ${name} run is refused:\n${error.message}`) : error;
    }
  });
  const orderInTime = params.Nt === 0 ? Infinity : params.integrator === 'rk4' ? 4 : 2;
  const expectedOrder = Math.min(differencingOrder(params), orderInTime);
  return { folder, ratio, runs, expectedOrder, notes: notesOn(params) };
}
