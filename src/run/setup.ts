/** Everything about a run that can be known, and checked, before it starts. Nothing is written here. */
import { checkHorizons } from '../analysis/horizon/horizon-checks.js';
import type { StateLayout } from '../evolve/grid-state.js';
import type { Risk } from '../evolve/risk.js';
import { stabilityRisks } from '../evolve/stability.js';
import { checkOutputDirectory } from '../io/output-directory.js';
import type { Grid } from '../mesh/grid.js';
import { deepestGrids, gridsOf } from '../mesh/layout.js';
import { checkLayout } from '../mesh/layout-checks.js';
import type { RankCounts } from '../parallel/ranks.js';
import { resolveParameters } from '../params/resolve.js';
import type { ParameterSource } from '../params/source.js';
import type { Params } from '../params/table.js';
import { printable } from '../params/wording.js';
import { systemOf } from '../physics/system.js';
import type { System } from '../physics/system.js';
import { checkCartesianGrid } from './cartesian-export.js';
import { startingClock } from './clock.js';
import { needsCuts, withUnfinishedStep } from './cut-steps.js';
import { planOutput } from './output-plan.js';
import type { OutputPlan } from './output-plan.js';
import { chooseWorkers, memoryBytes, memoryLimit, mostWorkers, sizeText } from './resources.js';
import { checkRestart, savedRunOf, withWindingOf } from './restart-rules.js';
import { findStart } from './start.js';
import type { Start } from './start.js';
import { startingArrangement } from './steering.js';
import { checkWaves } from './wave-rules.js';

export interface Request {
  readonly source: ParameterSource;
  /** Where the source was read from, if it is a file. */
  readonly path?: string;
  /** Each `name=value`. */
  readonly overrides: readonly string[];
  readonly workers?: number;
  readonly resume?: boolean;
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
  /** Warnings and notes, a line each. */
  readonly remarks: readonly string[];
  /** The warnings about stability, to be repeated if the run breaks down. */
  readonly risks: readonly Risk[];
}

/** Enough for the unknowns of any initial data, and for the fields that any analysis samples. */
const leastDerived = 16;

/** Throws one `Failure` with every mistake. */
export function setUp(request: Request): Setup {
  const { params: given, findings } = resolveParameters(request.source, request.overrides);
  const found = request.start ?? findStart(given, request.resume ?? false, findings);
  const params = withWindingOf(found.checkpoint, given, findings);
  const system = systemOf(params);
  const start = withUnfinishedStep(found, system);
  const grids = gridsOf(params, startingArrangement(params, start.checkpoint));
  const deepest = deepestGrids(params);
  checkLayout(params, findings);
  checkHorizons(params, grids[0], findings);
  if (start.checkpoint) checkRestart(start.checkpoint, params, grids, start.isResumed, findings);
  checkWaves(params, grids, start, findings);
  checkCartesianGrid(params, grids, findings);
  const output = planOutput(system, findings);
  const derivedCount = Math.max(
    leastDerived,
    // With the lapse and the shift, for the central values.
    params.outvars0D.length + 2,
    start.checkpoint?.fields.length ?? 0,
    ...output.groups.map(({ arrays }) => arrays.length),
  );
  const canCutSteps = needsCuts(params, deepest);
  const layout = { params, evolved: system.evolved, fixed: system.fixed, derivedCount, canCutSteps };

  const { workers, reason } = chooseWorkers(layout, deepest, request.workers, request.ranks?.count);
  const memory = memoryBytes(layout, deepest, workers, request.ranks);
  if (!request.start && findings.isSound('Nrtotal', 'Nztotal') && !(memory <= memoryLimit())) {
    const [grid] = grids;
    const others = deepest.length > 1 ? `, with ${deepest.length - 1} finer ones,` : '';
    const need = `a grid of ${grid.r.count} x ${grid.z.count} points${others} needs ${sizeText(memory)} of memory${request.ranks ? ' on the first machine' : ''}`;
    const longerSide = grid.z.count > grid.r.count ? 'Nztotal' : 'Nrtotal';
    findings.error(
      longerSide,
      `${need}, and there is ${sizeText(memoryLimit())}. Lower Nrtotal or Nztotal${request.ranks ? ', or use more machines' : ''}.`,
    );
  }

  const risks = stabilityRisks(
    params,
    start.checkpoint && savedRunOf(start.checkpoint, params).params,
    startingClock(start),
  );
  for (const { parameter, message } of risks) findings.warning(parameter, message);
  const refusal =
    !request.start && findings.isSound('directory')
      ? checkOutputDirectory(params.directory, request.path, { inPlace: start.isResumed })
      : undefined;
  if (refusal) findings.error('directory', refusal);
  findings.throwIfErrors();

  const remarks = [...findings.remarks, ...start.remarks];
  if (request.path !== undefined && request.source.text.trim() === '')
    remarks.unshift(printable(`${request.path}: warning: the file is empty, so the defaults apply.`));
  if (reason) remarks.push(`note: using ${workers} workers and not ${request.workers}, since ${reason}.`);
  const busyRanks = Math.ceil(mostWorkers(grids) / workers);
  if (request.ranks && busyRanks < request.ranks.count)
    remarks.push(`note: the grid has rows for only ${busyRanks} of the ${request.ranks.count} ranks.`);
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
    remarks,
    risks,
  };
}
