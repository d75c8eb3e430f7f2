/** Everything about a run that can be known, and checked, before it starts. Nothing is written here. */
import { checkHorizons } from '../diagnostics/horizons/checks.js';
import type { StateLayout } from '../evolve/grid-state.js';
import type { Risk } from '../evolve/risk.js';
import { stabilityRisks } from '../stability/risks.js';
import { checkOutputDirectory } from '../io/output-directory.js';
import type { BackendChoice } from '../kernel/compile.js';
import type { Grid } from '../mesh/grid.js';
import { deepestGrids, gridsOf } from '../mesh/layout.js';
import { checkLayout } from '../mesh/layout-checks.js';
import type { RankCounts } from '../parallel/ranks.js';
import { resolveParameters } from '../params/resolve.js';
import type { ParameterSource } from '../params/source.js';
import type { Params } from '../params/table.js';
import { printable } from '../params/wording.js';
import { systemOf } from '../spacetime/system.js';
import type { System } from '../spacetime/system.js';
import { checkCartesianGrid } from '../diagnostics/cartesian-export.js';
import { startingClock } from './clock.js';
import { firstUncutLevelOf, withUnfinishedStep } from './restart/cut-steps.js';
import { planOutput } from '../diagnostics/fields/output-plan.js';
import type { OutputPlan } from '../diagnostics/fields/output-plan.js';
import { thisMachine } from './resources/machine.js';
import { checkMemory, memoryBytes } from './resources/memory.js';
import { checkReach } from './resources/reach.js';
import { chooseWorkers, mostWorkers } from './resources/workers.js';
import { workloadOf } from './resources/workload.js';
import type { Workload } from './resources/workload.js';
import { checkRestart, savedRunOf, withWindingOf } from './restart/rules.js';
import { obstacleAfter, readFinishedRecord } from './run-record.js';
import { filledMassOf, findStart } from './restart/start.js';
import type { Start } from './restart/start.js';
import { startingArrangement } from './steering.js';
import { checkWaves } from '../diagnostics/waves/checks.js';

export interface Request {
  readonly source: ParameterSource;
  /** Where the source was read from, if it is a file. */
  readonly path?: string;
  /** Each `name=value`. */
  readonly overrides: readonly string[];
  readonly workers?: number;
  readonly resume?: boolean;
  /** For the estimate of the time. */
  readonly backend?: BackendChoice;
  /** In seconds. With it, a run need not be able to reach its last step. */
  readonly walltime?: number;
  /** Of a case of a study that is set up only to be read, and so needs no room on the disk. */
  readonly isFinished?: boolean;
  /** Under MPI. */
  readonly ranks?: RankCounts;
  /** From the first rank to the others, for which it has also checked the memory and the directory. */
  readonly start?: Start;
}

export interface Setup {
  readonly request: Request;
  readonly params: Params;
  readonly system: System;
  /** At the start. */
  readonly grids: readonly Grid[];
  readonly start: Start;
  readonly layout: StateLayout;
  readonly output: OutputPlan;
  readonly workers: number;
  readonly memory: number;
  readonly work: Workload;
  /** Warnings and notes, a line each. */
  readonly warnings: readonly string[];
  /** The warnings about stability, to be repeated if the run breaks down. */
  readonly risks: readonly Risk[];
}

/** Enough for the unknowns of any initial data, and for the fields that any analysis samples. */
const leastDerived = 16;

function hasNothingLeft({ isFinished, resume }: Request, params: Params): boolean {
  const record = resume ? readFinishedRecord(params.directory) : undefined;
  return isFinished === true || (record !== undefined && obstacleAfter(record, params) !== undefined);
}

/** Throws one `Failure` with every mistake. */
export function setUp(request: Request, machine = thisMachine()): Setup {
  const { params: given, problems } = resolveParameters(request.source, request.overrides);
  const found = request.start ?? findStart(given, request.resume ?? false, problems);
  const params = withWindingOf(found.checkpoint, given, problems);
  const system = systemOf(params, filledMassOf(found.checkpoint, params) !== undefined);
  const start = withUnfinishedStep(found, system);
  const grids = gridsOf(params, startingArrangement(params, start.checkpoint));
  const deepest = deepestGrids(params);
  checkLayout(params, problems);
  checkHorizons(params, grids[0], problems);
  if (start.checkpoint) checkRestart(start.checkpoint, params, grids, start.isResumed, problems);
  checkWaves(params, grids, start, problems);
  checkCartesianGrid(params, grids, problems);
  const output = planOutput(system, problems);
  const derivedCount = Math.max(
    leastDerived,
    // With the lapse and the shift, for the central values.
    params.outvars0D.length + 2,
    start.checkpoint?.fields.length ?? 0,
    ...output.groups.map(({ arrays }) => arrays.length),
  );
  const firstUncutLevel = firstUncutLevelOf(params, deepest);
  const layout = { params, evolved: system.evolved, fixed: system.fixed, derivedCount, firstUncutLevel };

  const { workers, reason } = chooseWorkers(layout, deepest, machine.cores, request.workers, request.ranks?.count);
  const memory = memoryBytes(layout, deepest, workers, request.ranks);
  if (!request.start) {
    const limits = machine.memoryLimits(request.ranks?.onFirstMachine ?? 1);
    checkMemory({ layout, grids, workers }, request.ranks, limits, problems);
  }

  const risks = stabilityRisks(
    params,
    start.checkpoint && savedRunOf(start.checkpoint, params).params,
    startingClock(start),
  );
  for (const { parameter, message } of risks) problems.warning(parameter, message);
  const refusal =
    !request.start && problems.isValid('directory')
      ? checkOutputDirectory(params.directory, request.path, { inPlace: start.isResumed })
      : undefined;
  if (refusal) problems.error('directory', refusal);
  problems.throwIfErrors();

  // Estimates mean nothing until the parameters are right.
  const threads = Math.min(workers, machine.cores) * (request.ranks?.count ?? 1);
  const work = workloadOf(layout, output, start, request.backend ?? 'auto', threads);
  if (!request.start && !hasNothingLeft(request, params))
    checkReach(work, machine.freeSpace(params.directory), request.walltime !== undefined, problems);
  problems.throwIfErrors();

  const warnings = [...problems.warnings, ...start.warnings];
  if (request.path !== undefined && request.source.text.trim() === '')
    warnings.unshift(printable(`${request.path}: warning: the file is empty, so the defaults apply.`));
  if (reason) warnings.push(`note: using ${workers} workers and not ${request.workers}, since ${reason}.`);
  const busyRanks = Math.ceil(mostWorkers(grids) / workers);
  if (request.ranks && busyRanks < request.ranks.count)
    warnings.push(`note: the grid has rows for only ${busyRanks} of the ${request.ranks.count} ranks.`);
  return {
    request,
    params,
    system,
    grids,
    start,
    layout,
    output,
    workers,
    memory,
    work,
    warnings,
    risks,
  };
}
