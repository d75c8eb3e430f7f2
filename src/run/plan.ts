/** Compiles a setup into what the workers need: plain data and kernels, with no equations left in it. */
import { normsKernel } from '../analysis/norms.js';
import { evolutionKernels } from '../evolve/evolution-kernels.js';
import type { EvolutionKernels } from '../evolve/evolution-kernels.js';
import type { StateLayout } from '../evolve/grid-state.js';
import { initialKernels } from '../initial/initial-kernels.js';
import type { InitialKernels } from '../initial/initial-kernels.js';
import { initialValues } from '../initial/initial-values.js';
import { savedField, savedValues } from '../initial/saved-values.js';
import { compile, compileWasm } from '../kernel/compile.js';
import type { Backend, BackendChoice, Compiled } from '../kernel/compile.js';
import type { Grid } from '../mesh/grid.js';
import type { OutputGroup } from './output-plan.js';
import type { RecorderKernels } from './recorder.js';
import { savedRunOf } from './restart-rules.js';
import type { Setup } from './setup.js';
import type { Start } from './start.js';

export interface Plan {
  readonly layout: StateLayout;
  readonly grids: readonly Grid[];
  readonly groups: readonly OutputGroup[];
  readonly risks: readonly string[];
  readonly start: Start;
  /** What the initial kernels read from the checkpoint. */
  readonly savedFields: readonly string[];
  readonly backend: Backend;
  readonly fallbackReason?: string;
  readonly kernels: RecorderKernels & {
    readonly initial: Compiled<InitialKernels>;
    readonly evolution: Compiled<EvolutionKernels>;
  };
}

export async function compilePlan(setup: Setup, choice: BackendChoice): Promise<Plan> {
  const { params, system, grids, layout, output, risks, start } = setup;
  const saved = start.checkpoint && savedRunOf(start.checkpoint, params);
  const savedFields = saved?.fields ?? [];
  const values = saved ? savedValues(system, saved) : initialValues(system);
  const repeated = { evolution: evolutionKernels(system, grids), derived: output.kernels, norms: normsKernel() };
  // What runs once is never worth a C compiler's time.
  const [{ kernels, backend, fallbackReason }, initial] = await Promise.all([
    compile(repeated, choice),
    compileWasm(initialKernels(system, grids, values, savedFields.map(savedField))),
  ]);
  return {
    layout,
    grids,
    groups: output.groups,
    risks,
    start,
    savedFields,
    backend,
    fallbackReason,
    kernels: { ...kernels, initial },
  };
}
