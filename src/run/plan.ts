/** Compiles a setup into what the workers need: plain data and kernels, with no equations left in it. */
import { edgeMassKernel, planIntegrals } from '../diagnostics/masses/integrals.js';
import { normsKernel } from '../diagnostics/fields/norms.js';
import { sum } from '../arithmetic.js';
import { evolutionKernels } from '../evolve/evolution-kernels.js';
import type { EvolutionKernels } from '../evolve/evolution-kernels.js';
import type { StateLayout } from '../evolve/grid-state.js';
import type { Risk } from '../evolve/risk.js';
import { initialKernels, solveKernels } from '../initial/initial-kernels.js';
import type { InitialKernels } from '../initial/initial-kernels.js';
import { initialValues } from '../initial/initial-values.js';
import { maximalKernels, solvesForLapse } from '../gauge/maximal/kernels.js';
import type { MaximalKernels } from '../gauge/maximal/kernels.js';
import type { SolvePlan } from '../initial/run-solves.js';
import { savedField, savedValues } from '../initial/saved-values.js';
import type { SavedRun } from '../initial/saved-values.js';
import { compile, compileWasm } from '../kernel/compile.js';
import type { Backend, BackendChoice, Compiled } from '../kernel/compile.js';
import { pointCount } from '../mesh/grid.js';
import type { Grid } from '../mesh/grid.js';
import { deepestGrids } from '../mesh/layout.js';
import { interGridKernels } from '../mesh/inter-grid.js';
import type { InterGridKernels } from '../mesh/inter-grid.js';
import { compilerIdentity } from './machine-identity.js';
import type { MassPlan } from '../diagnostics/masses/recorder.js';
import { planObservers } from './observer-plans.js';
import type { ObserverPlans } from './observer-plans.js';
import type { OutputGroup } from '../diagnostics/fields/output-plan.js';
import { stored } from './plan-store.js';
import type { RecorderKernels } from '../diagnostics/fields/recorder.js';
import { usableCores } from './resources/machine.js';
import { savedRunOf } from './restart/rules.js';
import type { Setup } from './setup.js';
import type { Start } from './restart/start.js';
import { planWatch } from './watch-plan.js';
import type { WatchPlan } from './watch-plan.js';

export interface Plan {
  readonly layout: StateLayout;
  readonly grids: readonly Grid[];
  readonly groups: readonly OutputGroup[];
  readonly risks: readonly Risk[];
  readonly start: Start;
  /** What the initial kernels read: a checkpoint's fields, or the unknowns of the solves. */
  readonly sourceFields: readonly string[];
  readonly solves: readonly SolvePlan[];
  readonly masses: MassPlan;
  readonly backend: Backend;
  readonly fallbackReason?: string;
  readonly kernels: RecorderKernels & {
    readonly initial: Compiled<InitialKernels>;
    readonly fixedInterGrid: Compiled<InterGridKernels>;
    readonly maximal?: Compiled<MaximalKernels>;
    readonly observers: Compiled<ObserverPlans>;
    readonly watch?: Compiled<WatchPlan>;
    readonly evolution: Compiled<EvolutionKernels>;
  };
}

type Compilation = Omit<Plan, 'layout' | 'grids' | 'groups' | 'risks' | 'start'>;

/** Initial data on more points than this repay a C compiler's time within a few runs. */
const largePointCount = 50_000;

async function compileAll(
  { params, system, grids, output }: Setup,
  saved: SavedRun | undefined,
  choice: BackendChoice,
  signal?: AbortSignal,
): Promise<Compilation> {
  const values = saved ? savedValues(system, saved) : initialValues(system);
  const unknowns = values.solves.flatMap(({ problem }) => problem.unknowns);
  const sourceFields = saved?.fields ?? unknowns.map(({ name }) => name);
  const deepest = deepestGrids(params);
  const integrals = planIntegrals(system);
  const maximal = solvesForLapse(params) ? maximalKernels(system, deepest) : undefined;
  const solvesOften = params.slicing === 'maximal' || params.maximalevery > 0;
  const starting = {
    initial: initialKernels(system, values, saved ? sourceFields.map(savedField) : unknowns),
    solves: values.solves.map((solve) => solveKernels(system, grids, solve)),
  };
  const isLarge = sum(grids.map(pointCount)) > largePointCount;

  // What runs once is seldom worth a C compiler's time.
  const [{ kernels, backend, fallbackReason }, once] = await Promise.all([
    compile(
      {
        evolution: evolutionKernels(system, deepest),
        watch: planWatch(system),
        derived: output.kernels,
        norms: normsKernel(),
        observers: planObservers(system),
        integrals: integrals.kernels?.integrals,
        maximal: solvesOften ? maximal : undefined,
        start: isLarge ? starting : undefined,
      },
      choice,
      { signal, cores: usableCores() },
    ),
    compileWasm({
      fixedInterGrid: interGridKernels(params, deepest, system.fixed),
      start: isLarge ? undefined : starting,
      quadrature: integrals.kernels?.quadrature,
      edgeMasses: edgeMassKernel(system, grids[0]),
      maximal: solvesOften ? undefined : maximal,
    }),
  ]);
  const { fixedInterGrid, quadrature, edgeMasses } = once;
  const { initial, solves } = (kernels.start ?? once.start) as Compiled<typeof starting>;
  return {
    sourceFields,
    backend,
    fallbackReason,
    solves: values.solves.map(({ kind, problem }, n) => ({
      kind,
      components: problem.unknowns.length,
      kernels: solves[n],
    })),
    masses: {
      names: integrals.names,
      edgeMasses,
      kernels: kernels.integrals && quadrature && { integrals: kernels.integrals, quadrature },
    },
    kernels: { ...kernels, initial, fixedInterGrid, maximal: kernels.maximal ?? once.maximal },
  };
}

export async function compilePlan(setup: Setup, choice: BackendChoice, signal?: AbortSignal): Promise<Plan> {
  const { params, grids, layout, output, risks, start } = setup;
  const saved = start.checkpoint && savedRunOf(start.checkpoint, params);
  // The length and the place of a run shape no kernel, unless a formula uses the length.
  const usesLength = Object.values(params).some((value) => typeof value === 'string' && /\b(Nt|tfinal)\b/i.test(value));
  const compiler = choice === 'wasm' ? undefined : compilerIdentity();
  const compilation = await stored(
    [
      { ...params, directory: '', ...(!usesLength && { Nt: 0, tfinal: 0 }) },
      saved,
      setup.system.isFilled,
      choice,
      compiler,
    ],
    () => compileAll(setup, saved, choice, signal),
    ({ fallbackReason }) => fallbackReason === undefined,
  );
  return { ...compilation, layout, grids, groups: output.groups, risks, start };
}
