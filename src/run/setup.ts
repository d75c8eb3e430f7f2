/** Everything about a run that can be known, and checked, before it starts. Nothing is written here. */
import type { AutomaticSetup } from '../autosetup/text.js';
import { filledMassOf } from '../diagnostics/masses/filled-hole.js';
import { arraysOfOneUnknown } from '../initial/family.js';
import type { SavedRun } from '../initial/saved-values.js';
import type { RunOutline } from '../model/module.js';
import type { Registry } from '../model/registry.js';
import type { AllParams } from '../modules.js';
import type { InputProblems } from '../params/input-problems.js';
import { hasEffect } from '../params/relevance.js';
import type { PluginSource } from '../plugins/bundle.js';
import { checkOutputNames } from '../plugins/check-names.js';
import { registryWith } from '../plugins/load.js';
import { startingArrangement } from '../refinement/module.js';
import { traitsOf } from '../spacetime/gauge.js';
import type { System } from '../spacetime/system.js';
import { resolveParameters } from './resolve.js';
import { checkPlugins } from './restart/plugins.js';
import { finishedEarlier } from './run-record.js';
import type { FinishedRun } from './run-record.js';
import type { StateLayout } from '../evolve/grid-state.js';
import type { Risk } from '../evolve/risk.js';
import { stabilityRisks } from '../stability/risks.js';
import { checkOutputDirectory } from '../io/output-directory.js';
import type { BackendChoice } from '../kernel/compile.js';
import type { Grid } from '../mesh/grid.js';
import { deepestGrids, gridsOf } from '../mesh/layout.js';
import { checkLayout } from '../mesh/layout-checks.js';
import type { RankCounts } from '../parallel/ranks.js';
import type { ParameterSource } from '../params/source.js';
import { printable } from '../params/wording.js';
import { startingClock } from './clock.js';
import { firstUncutLevelOf, withUnfinishedStep } from './restart/cut-steps.js';
import { thisMachine } from './resources/machine.js';
import { checkMemory, memoryBytes } from './resources/memory.js';
import { checkReach } from './resources/reach.js';
import { chooseWorkers, suitedWorkers, mostWorkers } from './resources/workers.js';
import { workloadOf } from './resources/workload.js';
import type { Workload } from './resources/workload.js';
import { checkRestart, savedRunOf } from './restart/rules.js';
import { findStart } from './restart/start.js';
import type { Start } from './restart/start.js';
import { suitsWebAssembly } from './short-run.js';
import { warnOfDefaults } from '../autosetup/failing-defaults.js';
import { lastStepOf } from '../params/run-length.js';

export interface Request {
  readonly source: ParameterSource;
  /** Where the source was read from, if it is a file. */
  readonly path?: string;
  /** Each `name=value`. */
  readonly overrides: readonly string[];
  readonly plugins?: readonly PluginSource[];
  readonly workers?: number;
  readonly resume?: boolean;
  /** The default is `auto`. */
  readonly backend?: BackendChoice;
  /** Whether the run stands alone. The many runs of a study share their native kernels, however short each is. */
  readonly isAlone?: boolean;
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
  readonly registry: Registry;
  readonly params: AllParams;
  /** Only under `autosetup`. */
  readonly automatic?: AutomaticSetup;
  readonly system: System<AllParams>;
  /** At the start. */
  readonly grids: readonly Grid[];
  readonly start: Start;
  /** The run that wrote the checkpoint of the start. */
  readonly saved?: SavedRun;
  /** The run that --resume finds finished, if it cannot go on. */
  readonly finished?: FinishedRun;
  readonly layout: StateLayout;
  /** That of the request, or `wasm` where `auto` meets a short run. */
  readonly backend: BackendChoice;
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

function layoutOf(
  params: AllParams,
  problems: InputProblems,
  { registry, system, checkpoint }: RunOutline,
): StateLayout {
  const { evolved, fixed } = system;
  // With wrong parameters a module may fail, and hide the message about them.
  const callbacks = problems.hasErrors ? [] : registry.ofKind('callback', params);
  const counts = callbacks.map((module) => module.arrayCount?.(system, registry) ?? 0);
  const solves = hasEffect(registry.table, 'ELL_solver', params);
  return {
    params,
    gauge: traitsOf(system.gauge),
    evolved,
    fixed,
    derivedCount: Math.max(leastDerived, checkpoint?.fields.length ?? 0, ...counts),
    solverArrays: solves ? (registry.family(params)?.solverArrays ?? arraysOfOneUnknown) : 0,
    firstUncutLevel: firstUncutLevelOf(params, deepestGrids(params)),
  };
}

function checkModules(params: AllParams, problems: InputProblems, run: RunOutline): void {
  // A family of data cannot be looked at without its matter.
  const unfit = problems.isValid('idata', 'mattertype') ? undefined : run.registry.family(params);
  for (const module of run.registry.selected(params)) if (module !== unfit) module.checkSetup?.(params, problems, run);
}

/** Throws one `Failure` with every mistake. */
export function setUp(request: Request, machine = thisMachine()): Setup {
  const registry = registryWith(request.plugins);
  const { params, problems, automatic } = resolveParameters(
    request.source,
    request.overrides,
    registry,
    request.resume,
  );
  const found = request.start ?? findStart(params, request.resume ?? false, problems);
  const { checkpoint, isResumed } = found;
  if (checkpoint) checkPlugins(checkpoint, isResumed, registry, request.plugins ?? [], problems);
  const saved = checkpoint && savedRunOf(checkpoint, params, registry);
  if (saved)
    for (const module of registry.selected(params))
      module.restartFrom?.(params, saved.params, problems, checkpoint.path);

  const system = registry.system(params, filledMassOf(checkpoint, params, registry) !== undefined);
  // Deriving the equations may show a mistake in a plug-in, and --check must find that too.
  if (request.plugins?.length) void system.equations;
  const start = withUnfinishedStep(found, system);
  const grids = gridsOf(params, startingArrangement(params, checkpoint));
  const deepest = deepestGrids(params);
  const outline = { registry, system, grids, checkpoint, isResumed };
  checkLayout(params, problems);
  if (saved) checkRestart(checkpoint, saved, params, problems, outline);
  checkModules(params, problems, outline);
  if (!problems.hasErrors) checkOutputNames(system, registry);
  const layout = layoutOf(params, problems, outline);

  const { backend: asked = 'auto', isAlone } = request;
  const backend = asked === 'auto' && isAlone && suitsWebAssembly(params, system.gauge) ? 'wasm' : asked;
  const limits = request.start ? [] : machine.memoryLimits(request.ranks?.onFirstMachine ?? 1);
  const alone = workloadOf(params, layout, start, backend, machine);
  const rankCount = request.ranks?.count ?? 1;
  // Estimates mean nothing until the parameters are right, and the grids fit.
  const canEstimate = !problems.hasErrors && limits.every(({ bytes }) => memoryBytes(layout, grids, 1) <= bytes);
  const suited = canEstimate && rankCount === 1 && !request.workers ? suitedWorkers(alone, machine.cores) : 1;
  const { workers, reason } = chooseWorkers(layout, deepest, suited, request.workers, rankCount);
  const memory = memoryBytes(layout, deepest, workers, request.ranks);
  if (!request.start) checkMemory({ layout, grids, workers }, request.ranks, limits, problems);

  const risks = stabilityRisks(registry, params, saved?.params, startingClock(start));
  for (const { parameter, message } of risks) problems.warning(parameter, message);
  if (!automatic && !problems.hasErrors && !isResumed && lastStepOf(params) > 0)
    warnOfDefaults(params, problems, risks, registry);
  const refusal =
    !request.start && problems.isValid('directory')
      ? checkOutputDirectory(params.directory, request.path, { inPlace: start.isResumed })
      : undefined;
  if (refusal) problems.error('directory', refusal);
  problems.throwIfErrors();

  const work = { ...alone, threads: Math.min(workers, machine.cores) * rankCount };
  const mayHaveFinished = !request.start && request.resume && start.rejected.length === 0;
  const finished = mayHaveFinished ? finishedEarlier(params, registry) : undefined;
  if (!request.start && !request.isFinished && !finished)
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
    registry,
    params,
    automatic,
    system,
    grids,
    start,
    saved,
    finished,
    layout,
    backend,
    workers,
    memory,
    work,
    warnings,
    risks,
  };
}
