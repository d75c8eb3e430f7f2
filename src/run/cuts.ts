/** The lines through a grid that 1D files follow. */
import type { Frame } from '../mesh/frame.js';
import { positionOf } from '../mesh/grid.js';
import type { Grid } from '../mesh/grid.js';

export interface Cut {
  readonly extension: string;
  readonly coordinates: ArrayLike<number>;
  /** Along the line, from what the frame holds now. */
  readonly values: () => ArrayLike<number>;
}

/** The row at z = 0, or the first above it. */
export const equatorRow = ({ z }: Grid): number => (z.low === 'mirror' ? 0 : -z.first);

export const diagonalExtensions = (grid: Grid): string[] => (grid.z.low === 'mirror' ? ['dl'] : ['d1l', 'd2l']);

/** Fractions of the way from the origin to the far corner, staggered about the origin like the grid. */
export function diagonalFractions({ r, z }: Grid): number[] {
  // On a square grid the count is a tie. Math.hypot would round it differently from OllinAxis-BiB.
  const length = (a: number, b: number): number => Math.sqrt(a * a + b * b);
  const corner = length(positionOf(r, r.count - 1), positionOf(z, z.count - 1));
  const intervals = Math.floor(corner / length(r.spacing, z.spacing) + 0.5);
  return Array.from({ length: intervals + 1 }, (_, n) => (n - 0.5) / intervals);
}

export function cutsOf(grid: Grid, frame: Frame, interpolationPoints: number): Cut[] {
  const [cornerR, cornerZ] = [frame.r[frame.r.length - 1], frame.z[frame.z.length - 1]];
  const fractions = diagonalFractions(grid);
  const diagonals = diagonalExtensions(grid).map((extension, n): Cut => {
    const height = n === 0 ? cornerZ : -cornerZ;
    const probes = fractions.map((fraction) =>
      frame.interpolation(fraction * cornerR, fraction * height, interpolationPoints),
    );
    const coordinates = fractions.map((fraction) => fraction * Math.hypot(cornerR, cornerZ));
    return { extension, coordinates, values: () => probes.map((probe) => probe()) };
  });
  return [
    { extension: 'rl', coordinates: frame.r, values: () => frame.row(equatorRow(grid)) },
    { extension: 'zl', coordinates: frame.z, values: () => frame.column(0) },
    ...diagonals,
  ];
}
