/**
 * Takes a large strip through all the stages of a step in one pass. Each stage runs a few rows, the lag, behind the one
 * before, so that rows are still in the cache when they are next read.
 *
 * Stage n leaves out n lags of rows at both ends of the strip, because they depend on ghost zones that are not yet
 * filled. Those rows are done afterwards, stage by stage.
 */
import type { Launch } from '../kernel/arena.js';
import type { Compiled } from '../kernel/compile.js';
import { commonRows, hasRows } from '../mesh/strip.js';
import type { Rows } from '../mesh/strip.js';
import type { EvolutionKernels } from './evolution-kernels.js';
import type { GridState } from './grid-state.js';
import type { Stage } from './integrator.js';
import type { Step, Stepper } from './stepper.js';

/** A state with fewer values than this stays in the cache anyway. */
const leastValues = 500_000;
/**
 * In rows. A buffer is reused every second stage, so two lags must cover the five rows from which the outer boundary is
 * extrapolated.
 */
const lagOf = ({ strip }: GridState): number => Math.max(strip.ghostWidth, 3);

/** Every worker gets the same answer. Ask only in a run without refinement. */
export function gainsFromPipeline(state: GridState, stageCount: number): boolean {
  const { grid, team } = state.strip;
  const { evolved, params } = state.layout;
  const rows = Math.floor(grid.z.count / team.size);
  const isLarge = rows * grid.r.count * evolved.length > leastValues && rows > 4 * stageCount * lagOf(state);
  return isLarge && params.boundtype !== 'flat';
}

interface Piece {
  readonly stage: Stage;
  readonly launch: Launch;
  /** They fill the ghost zones of these rows, at the axis and at the outer boundary in r. */
  readonly physicalBoundaries: readonly Launch[];
}

export class Pipeline {
  readonly #pass: Piece[] = [];
  readonly #ends: readonly (readonly Launch[])[];

  constructor(
    private readonly stepper: Stepper,
    private readonly stages: readonly Stage[],
    kernels: Compiled<EvolutionKernels>,
  ) {
    const { strip } = stepper.state;
    const { firstRow, endRow } = strip;
    const lag = lagOf(stepper.state);
    const middleOf = (n: number): Rows => ({ firstRow: firstRow + n * lag, endRow: endRow - n * lag });
    const boundariesOn = (rows: Rows): Launch[] =>
      [0, strip.grid.r.count - 1].map((column, n) =>
        strip.launch(kernels.interGrid.physicalBoundaries[n], { ...rows, firstColumn: column, endColumn: column + 1 }),
      );
    for (let front = firstRow; front < endRow; front += lag) {
      stages.forEach((stage, n) => {
        const rows = commonRows(middleOf(n), { firstRow: front - n * lag, endRow: front - (n - 1) * lag });
        if (hasRows(rows))
          this.#pass.push({ stage, launch: strip.launch(kernels.stage, rows), physicalBoundaries: boundariesOn(rows) });
      });
    }
    this.#ends = stages.map((_, n) =>
      [
        { firstRow, endRow: middleOf(n).firstRow },
        { firstRow: middleOf(n).endRow, endRow },
      ].map((rows) => strip.launch(kernels.stage, rows)),
    );
  }

  /** One whole step. Every worker must call this. */
  advance(step: Step, fillGhostZones: (stage: Stage) => void): void {
    const { stepper } = this;
    for (const { stage, launch, physicalBoundaries } of this.#pass) {
      stepper.runPart(launch, stage, step);
      for (const boundary of physicalBoundaries) boundary.run(stepper.state.buffers[stage.output]);
    }
    this.stages.forEach((stage, n) => {
      for (const launch of this.#ends[n]) stepper.runPart(launch, stage, step);
      fillGhostZones(stage);
    });
  }
}
