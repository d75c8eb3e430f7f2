/** Compiles a setup into what the workers need: plain data and kernels, with no equations left in it. */
import { normsKernel } from '../analysis/norms.js';
import { evolutionKernels } from '../evolve/evolution-kernels.js';
import type { EvolutionKernels } from '../evolve/evolution-kernels.js';
import type { StateLayout } from '../evolve/grid-state.js';
import { initialKernels } from '../initial/initial-kernels.js';
import type { InitialKernels } from '../initial/initial-kernels.js';
import { compile, compileWasm } from '../kernel/compile.js';
import type { Backend, BackendChoice, Compiled } from '../kernel/compile.js';
import type { Grid } from '../mesh/grid.js';
import type { OutputGroup } from './output-plan.js';
import type { RecorderKernels } from './recorder.js';
import type { Setup } from './setup.js';

export interface Plan {
  readonly layout: StateLayout;
  readonly grid: Grid;
  readonly groups: readonly OutputGroup[];
  readonly risks: readonly string[];
  readonly backend: Backend;
  readonly fallbackReason?: string;
  readonly kernels: RecorderKernels & {
    readonly initial: Compiled<InitialKernels>;
    readonly evolution: Compiled<EvolutionKernels>;
  };
}

export async function compilePlan(
  { system, grid, layout, output, risks }: Setup,
  choice: BackendChoice,
): Promise<Plan> {
  const repeated = { evolution: evolutionKernels(system, grid), derived: output.kernels, norms: normsKernel() };
  // What runs once is never worth a C compiler's time.
  const [{ kernels, backend, fallbackReason }, initial] = await Promise.all([
    compile(repeated, choice),
    compileWasm(initialKernels(system, grid)),
  ]);
  return { layout, grid, groups: output.groups, risks, backend, fallbackReason, kernels: { ...kernels, initial } };
}
