/** The extremes and norms of an array, summed row by row so that they do not depend on who owns the rows. */
import type { GridArray, Launch } from '../../kernel/arena.js';
import { gridIndex, sample } from '../../kernel/discretise.js';
import type { KernelDefinition } from '../../kernel/kernel.js';
import type { CompiledKernel } from '../../kernel/load.js';
import { range } from '../../kernel/stencil.js';
import type { Grid } from '../../mesh/grid.js';
import { commonRows, hasRows, rowsOf } from '../../mesh/strip.js';
import type { Rows, Strip } from '../../mesh/strip.js';
import { abs, add, field, neg, select, square, sub, runtimeConstant } from '../../symbolic/expr.js';
import type { Axis, Expr } from '../../symbolic/node.js';

export const normNames = ['max', 'min', 'nm1', 'nm2', 'var'] as const;
export type Norms = Readonly<Record<(typeof normNames)[number], number>>;

/** Its reductions are max u, max -u, Σ u², and the total variation Σ (|Δr u| + |Δz u|). */
export function normsKernel(): KernelDefinition {
  const u = field('u');
  const change = (axis: Axis, previous: Expr): Expr =>
    select(sub(gridIndex(axis), runtimeConstant(`norms.first.${axis}`)), abs(sub(sample(u), previous)), 0);
  return {
    name: 'norms',
    arrays: [[u]],
    reductions: [
      { combine: 'max', value: sample(u) },
      { combine: 'max', value: neg(sample(u)) },
      { combine: 'sum', value: square(sample(u)) },
      { combine: 'sum', value: add(change('r', sample(u, -1, 0)), change('z', sample(u, 0, -1))) },
    ],
  };
}

const perRow = 4;

const measured = (grid: Grid, axis: Axis): [number, number] => [
  grid[axis].low === 'mirror' ? 0 : grid.ghost,
  grid[axis].count - grid.ghost,
];

export class NormMeter {
  readonly #launch?: Launch;
  readonly #rows: Float64Array;
  readonly #incoming: readonly { peer: number; data: Float64Array }[];
  readonly #columnCount: number;

  constructor(
    private readonly strip: Strip,
    kernel: CompiledKernel,
  ) {
    const { grid, team } = strip;
    const [firstColumn, endColumn] = measured(grid, 'r');
    const [bottom, top] = measured(grid, 'z');
    const share = (rank: number): Rows => commonRows({ firstRow: bottom, endRow: top }, rowsOf(grid, rank, team.size));
    const hasShare = (rank: number): boolean => hasRows(share(rank));
    this.#launch = hasShare(team.rank)
      ? strip.launch(kernel, { firstColumn, endColumn, ...share(team.rank) })
      : undefined;
    this.#launch?.set('norms.first.r', firstColumn);
    this.#launch?.set('norms.first.z', bottom);
    this.#columnCount = endColumn - firstColumn;
    this.#rows = new Float64Array(perRow * (top - bottom));
    this.#incoming = range(0, team.rank === 0 ? team.size - 1 : -1)
      .filter(hasShare)
      .map((peer) => ({
        peer,
        data: this.#rows.subarray(perRow * (share(peer).firstRow - bottom), perRow * (share(peer).endRow - bottom)),
      }));
  }

  /**
   * Every worker must call this, but only the first gets the answer. The ghost zones between workers must be filled.
   */
  measure(array: GridArray): Norms {
    this.#launch?.run(array);
    this.strip.team.exchange(this.#launch ? [{ peer: 0, data: this.#launch.results }] : [], this.#incoming);
    const rows = this.#rows;
    let max = -Infinity;
    let min = Infinity;
    let squares = 0;
    let variation = 0;
    for (let at = 0; at < rows.length; at += perRow) {
      max = Math.max(max, rows[at]);
      min = Math.min(min, -rows[at + 1]);
      squares += rows[at + 2];
      variation += rows[at + 3];
    }
    const points = (this.#columnCount * rows.length) / perRow;
    return { max, min, nm1: Math.max(max, -min), nm2: Math.sqrt(squares / points), var: variation };
  }
}
