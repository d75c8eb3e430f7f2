/** The three runs of a convergence study. */
import { join } from 'node:path';
import { Failure } from '../failure.js';
import { gridName } from '../mesh/grid.js';
import type { Grid } from '../mesh/grid.js';
import { movingBoxes } from '../mesh/moving-boxes.js';
import { differencingOrder } from '../params/scheme.js';
import { hasLevelsOnDemand, lastingLevels, lastStepOf, nominalStep } from '../params/run-length.js';
import type { AllParams } from '../modules.js';
import { brief, series } from '../params/wording.js';
import { setUp } from '../run/setup.js';
import type { Request, Setup } from '../run/setup.js';
import { caseOf, nextRequest, outcomeOf, resolveRequest, studyFolder } from './case.js';
import type { Case } from './case.js';
import { checkRatio, refinedBy, sharedTimesOf, wholeStepsFor } from './resolutions.js';
import { gradeRatio } from '../autosetup/grades.js';
import { withFixedSetup } from './fixed-setup.js';
import { grid, refinement } from '../params/core/grid.js';
import type { Values } from '../params/condition.js';

export interface Resolution extends Case {
  readonly name: string;
  readonly setup: Setup;
}

export interface ConvergencePlan {
  readonly folder: string;
  readonly ratio: number;
  /** Coarse, medium and fine. The first has the spacing of the file. */
  readonly runs: readonly Resolution[];
  /** The coarse run's grids that never change. Arrays are compared on these. */
  readonly grids: readonly Grid[];
  /** The lower of the orders in space and in time. */
  readonly expectedOrder: number;
  readonly notes: readonly string[];
}

const hasMovingBoxes = (params: AllParams): boolean => movingBoxes(params).length > 0;

/** With moving boxes only the base grid is steady, since any finer one may be merged with a box. */
function steadyGrids(params: AllParams, grids: readonly Grid[]): Grid[] {
  if (hasMovingBoxes(params)) return [grids[0]];
  return grids.filter(({ box, level }) => box > 0 || level <= lastingLevels(params));
}

function notesOn(params: AllParams, grids: readonly Grid[]): string[] {
  const changes = hasMovingBoxes(params) || hasLevelsOnDemand(params);
  const names = series(grids.map(gridName), 'and');
  const { adjuststep, Noutput2D } = params;
  const steps = lastStepOf(params);
  const end = steps === params.Nt ? 'Nt' : `the ${steps} steps to tfinal`;
  return [
    ...(changes ? [`note: grids change during these runs, so arrays are compared only on ${names}.`] : []),
    ...(adjuststep ? ['note: adjuststep is turned off, so that the three runs reach the same times.'] : []),
    ...(steps > 0 && Noutput2D > steps
      ? [`note: Noutput2D is above ${end}, so arrays are compared only at the start.`]
      : []),
  ];
}

/** The grade `draft`, with a fixed time step. At the ratio of the grades, the finer runs are `standard` and `fine`. */
function coarsestGrade(base: Request, ratio: number, folder: string): Case {
  const draft = caseOf(withFixedSetup(base, ['autosetup=draft', 'adjuststep=.false.']), [], folder);
  const fields = sharedTimesOf(draft.params).filter((setting) => !setting.startsWith('wavextract_every'));
  const timed = caseOf(draft.request, fields, folder);
  return caseOf(timed.request, wholeStepsFor(timed.params, ratio), folder);
}

function notesOnGrades(asked: AllParams, given: Values, coarse: AllParams, ratio: number): string[] {
  const isByHand = [...Object.keys(grid), ...Object.keys(refinement)].some((name) => name !== 'eqsym' && name in given);
  const runs =
    ratio === gradeRatio && !isByHand
      ? 'runs have the grids of draft, standard and fine'
      : 'coarse run has the grids of draft, and the others refine them';
  const end = brief(lastStepOf(coarse) * nominalStep(coarse));
  const isLater = ('tfinal' in given && end > asked.tfinal) || ('Nt' in given && coarse.Nt > asked.Nt);
  return [
    `note: under autosetup, the ${runs}.`,
    ...(isLater ? [`note: they end at t = ${end}, so that each takes a whole number of steps.`] : []),
  ];
}

/** Checks all three runs, so that the finest is not refused after the others have been waited for. */
export function planConvergence(base: Request, givenRatio?: number): ConvergencePlan {
  const { params: asked, problems, automatic } = resolveRequest(base);
  const ratio = givenRatio ?? (automatic ? gradeRatio : 2);
  problems.throwIfErrors();
  if (asked.idata === 'checkpoint') {
    const remedy = 'Study the parameter file of the run that saved it.';
    throw new Failure('input', `${problems.placeOf('idata').label}: a checkpoint has only one resolution. ${remedy}`);
  }
  const folder = studyFolder(asked, 'converge');
  const timed = automatic ? coarsestGrade(base, ratio, folder) : caseOf(base, sharedTimesOf(asked), folder);
  const params = automatic ? { ...timed.params, adjuststep: asked.adjuststep } : asked;
  checkRatio(timed.params, ratio);
  // A line-out lies half a cell off the axis or the equator, which differs between the runs. So compare whole planes.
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
  const grids = steadyGrids(params, runs[0].setup.grids);
  const notes = [...(automatic ? notesOnGrades(asked, automatic.given, params, ratio) : []), ...notesOn(params, grids)];
  return { folder, ratio, runs, grids, expectedOrder, notes };
}

/** How far each run went, in steps of the coarse one. `stopwhen` may end each at a time of its own. */
export const stepsReached = ({ runs, ratio }: ConvergencePlan): number[] =>
  runs.map((run, n) => brief((outcomeOf(run).steps ?? 0) / ratio ** n, 12));

/** A note if the finished runs ended at different times. */
export function notesOnEndings(plan: ConvergencePlan): string[] {
  const { params } = plan.runs[0];
  if (stepsReached(plan).every((steps) => steps === lastStepOf(params))) return [];
  const times = series(
    plan.runs.map((run) => `${brief(outcomeOf(run).time ?? 0)}`),
    'and',
  );
  return [`note: under stopwhen the runs ended at t = ${times}. They are compared as far as all three went.`];
}
