/** Compiles a setup into what the workers need: plain data and kernels, with no equations left in it. */
import { sum } from '../arithmetic.js';
import { evolutionKernels } from '../evolve/evolution-kernels.js';
import type { EvolutionKernels } from '../evolve/evolution-kernels.js';
import type { StateLayout } from '../evolve/grid-state.js';
import type { Risk } from '../evolve/risk.js';
import { initialKernels, solveKernels } from '../initial/initial-kernels.js';
import type { InitialKernels } from '../initial/initial-kernels.js';
import { initialValues } from '../initial/initial-values.js';
import type { SolvePlan } from '../initial/run-solves.js';
import { savedField, savedValues } from '../initial/saved-values.js';
import { compile, runningOnce } from '../kernel/compile.js';
import type { Backend, BackendChoice, Compiled } from '../kernel/compile.js';
import { pointCount } from '../mesh/grid.js';
import type { Grid } from '../mesh/grid.js';
import { interGridKernels } from '../mesh/inter-grid.js';
import type { InterGridKernels } from '../mesh/inter-grid.js';
import { deepestGrids } from '../mesh/layout.js';
import type { PluginSource } from '../plugins/bundle.js';
import { compilerIdentity } from './machine-identity.js';
import { stored } from './plan-store.js';
import { usableCores } from './resources/machine.js';
import type { Start } from './restart/start.js';
import type { Setup } from './setup.js';

interface InitialPlan {
  /** What the kernels read: a checkpoint's fields, or the unknowns of the solves. */
  readonly sourceFields: readonly string[];
  readonly solves: readonly SolvePlan[];
  readonly kernels: InitialKernels;
}

interface Kernels {
  readonly initial: InitialPlan;
  readonly evolution: EvolutionKernels;
  readonly fixedInterGrid: InterGridKernels;
  /** The plan of each callback module that takes part, by its name. */
  readonly callbacks: Readonly<Record<string, object | undefined>>;
}

interface Compilation {
  readonly kernels: Compiled<Kernels>;
  readonly backend: Backend;
  readonly fallbackReason?: string;
}

export interface Plan extends Compilation {
  readonly layout: StateLayout;
  readonly grids: readonly Grid[];
  readonly risks: readonly Risk[];
  readonly start: Start;
  readonly plugins: readonly PluginSource[];
}

/** Initial data on more points than this repay a C compiler's time within a few runs. */
const largePointCount = 50_000;

function planInitialData({ registry, system, grids, saved }: Setup): InitialPlan {
  const values = saved ? savedValues(system, saved) : initialValues(system, registry);
  const unknowns = values.solves.flatMap(({ problem }) => problem.unknowns);
  const sourceFields = saved?.fields ?? unknowns.map(({ name }) => name);
  const plan = {
    sourceFields,
    solves: values.solves.map((solve) => ({
      subject: solve.subject,
      advice: solve.advice,
      eigenvalueName: solve.problem.eigenvalue?.runtimeConstant,
      components: solve.problem.unknowns.length,
      kernels: solveKernels(system, grids, solve),
    })),
    kernels: initialKernels(system, values, saved ? sourceFields.map(savedField) : unknowns),
  };
  return sum(grids.map(pointCount)) > largePointCount ? plan : runningOnce(plan);
}

function compileAll(setup: Setup, choice: BackendChoice, signal?: AbortSignal): Promise<Compilation> {
  const { params, registry, system } = setup;
  const deepest = deepestGrids(params);
  const callbacks = registry
    .ofKind('callback', params)
    .map((module) => [module.name, module.plan(system, registry)] as const);
  const kernels: Kernels = {
    evolution: evolutionKernels(system, deepest),
    callbacks: Object.fromEntries(callbacks),
    initial: planInitialData(setup),
    fixedInterGrid: runningOnce(interGridKernels(params, deepest, system.fixed)),
  };
  return compile(kernels, choice, { signal, cores: usableCores() });
}

/** All that the kernels depend on. The length and the place of a run shape none, unless a formula uses the length. */
function inputsOf({ params, saved, system }: Setup, choice: BackendChoice): unknown {
  const texts = Object.values(params)
    .flat()
    .filter((value) => typeof value === 'string');
  const usesLength = texts.some((text) => /\b(Nt|tfinal)\b/i.test(text));
  const shaping = { ...params, directory: '', ...(!usesLength && { Nt: 0, tfinal: 0 }) };
  return [shaping, saved, system.isFilled, choice, choice === 'wasm' ? undefined : compilerIdentity()];
}

export async function compilePlan(setup: Setup, choice: BackendChoice, signal?: AbortSignal): Promise<Plan> {
  const { grids, layout, risks, start, request } = setup;
  const plugins = request.plugins ?? [];
  const build = (): Promise<Compilation> => compileAll(setup, choice, signal);
  // A plug-in may read files of its own, so its equations are derived anew. Native kernels are still found by their source.
  const compilation = await (plugins.length > 0
    ? build()
    : stored(inputsOf(setup, choice), build, ({ fallbackReason }) => fallbackReason === undefined));
  return { ...compilation, layout, grids, risks, start, plugins };
}
