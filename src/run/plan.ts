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
import type { Registry } from '../model/registry.js';
import type { AllParams } from '../modules.js';
import type { System } from '../spacetime/system.js';
import type { PluginSource } from '../plugins/bundle.js';
import { compilerIdentity } from './machine-identity.js';
import { stored } from './plan-store.js';
import { usableCores } from './resources/machine.js';
import type { Start } from './restart/start.js';
import type { Setup } from './setup.js';
import { largePointCount } from './short-run.js';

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

/** All that the kernels of a run may depend on, beside its modules and the back end. */
interface Inputs extends Pick<Setup, 'params' | 'grids' | 'saved'> {
  readonly isFilled: boolean;
  readonly isLarge: boolean;
}

function planInitialData(
  registry: Registry,
  system: System<AllParams>,
  { grids, saved, isLarge }: Inputs,
): InitialPlan {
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
  return isLarge ? plan : runningOnce(plan);
}

function defineKernels(registry: Registry, system: System<AllParams>, inputs: Inputs): Kernels {
  const { params } = inputs;
  const deepest = deepestGrids(params);
  const callbacks = registry
    .ofKind('callback', params)
    .map((module) => [module.name, module.plan(system, registry)] as const);
  return {
    evolution: evolutionKernels(system, deepest),
    callbacks: Object.fromEntries(callbacks),
    initial: planInitialData(registry, system, inputs),
    fixedInterGrid: runningOnce(interGridKernels(params, deepest, system.fixed)),
  };
}

/** Runs that differ in any of this are not worth trying each other's plans. */
function kindOf({ params }: Setup, choice: BackendChoice): unknown {
  const words = Object.entries(params).filter(([name, value]) => typeof value !== 'number' && name !== 'directory');
  return [words, choice === 'wasm' ? 'wasm' : compilerIdentity()];
}

export async function compilePlan(setup: Setup, choice: BackendChoice, signal?: AbortSignal): Promise<Plan> {
  const { registry, params, system, grids, saved, layout, risks, start, request } = setup;
  const plugins = request.plugins ?? [];
  const isLarge = sum(grids.map(pointCount)) > largePointCount;
  const inputs: Inputs = { params, grids, saved, isFilled: system.isFilled, isLarge };
  const compileKernels = (kernels: Kernels): Promise<Compilation> =>
    compile(kernels, choice, { signal, cores: usableCores() });
  // The system is built again, so that the store sees every input that goes into it.
  const build = (read: Inputs): Promise<Compilation> =>
    compileKernels(defineKernels(registry, registry.system(read.params, read.isFilled), read));
  // A plug-in may read files of its own, so its equations are derived anew. Native kernels are still found by their source.
  const compilation = await (plugins.length > 0
    ? compileKernels(defineKernels(registry, system, inputs))
    : stored(kindOf(setup, choice), inputs, build, ({ fallbackReason }) => fallbackReason === undefined));
  return { ...compilation, layout, grids, risks, start, plugins };
}
