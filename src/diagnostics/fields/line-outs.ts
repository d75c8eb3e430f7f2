/** The lines through a grid that 1D files follow. */
import type { Frame } from '../../mesh/frame.js';
import { mirroredCount, positionOf } from '../../mesh/grid.js';
import type { Grid } from '../../mesh/grid.js';

export interface LineOut {
  readonly extension: string;
  readonly coordinates: ArrayLike<number>;
  /** Along the line, from what the frame holds now. */
  readonly values: () => ArrayLike<number>;
}

/** The row at z = 0, or the first above it. */
export const equatorRow = ({ z }: Grid): number => (z.low === 'mirror' ? 0 : Math.ceil(-z.first));

const isOnEquator = ({ z, isMoving }: Grid): boolean =>
  z.low === 'mirror' || (isMoving ? z.first <= 0 && z.first + z.count > 0 : 2 * z.first + z.count === 1);
const isOnAxis = ({ r }: Grid): boolean => r.low === 'mirror';

const diagonalExtensions = ({ box, z }: Grid): string[] =>
  box > 0 ? [] : z.low === 'mirror' ? ['dl'] : ['d1l', 'd2l'];

/** Fractions of the way from the origin to the far corner, staggered about the origin like the grid. */
function diagonalFractions({ r, z }: Grid): number[] {
  // On a square grid the count is a tie. Math.hypot would round it differently from OllinAxis-BiB.
  const length = (a: number, b: number): number => Math.sqrt(a * a + b * b);
  const corner = length(positionOf(r, r.count - 1), positionOf(z, z.count - 1));
  const intervals = Math.floor(corner / length(r.spacing, z.spacing) + 0.5);
  return Array.from({ length: intervals + 1 }, (_, n) => (n - 0.5) / intervals);
}

/** The number of points on each line. */
export const lineOutLengths = (grid: Grid): number[] => [
  ...(isOnEquator(grid) ? [grid.r.count + mirroredCount(grid, 'r')] : []),
  ...(isOnAxis(grid) ? [grid.z.count + mirroredCount(grid, 'z')] : []),
  ...diagonalExtensions(grid).map(() => diagonalFractions(grid).length),
];

export function lineOutsOf(grid: Grid, frame: Frame, interpolationPoints: number): LineOut[] {
  const [cornerR, cornerZ] = [frame.r[frame.r.length - 1], frame.z[frame.z.length - 1]];
  const fractions = diagonalFractions(grid);
  const diagonals = diagonalExtensions(grid).map((extension, n): LineOut => {
    const height = n === 0 ? cornerZ : -cornerZ;
    const probes = fractions.map((fraction) =>
      frame.interpolation(fraction * cornerR, fraction * height, interpolationPoints),
    );
    const coordinates = fractions.map((fraction) => fraction * Math.hypot(cornerR, cornerZ));
    return { extension, coordinates, values: () => probes.map((probe) => probe()) };
  });
  return [
    ...(isOnEquator(grid)
      ? [{ extension: 'rl', coordinates: frame.r, values: () => frame.row(equatorRow(grid)) }]
      : []),
    ...(isOnAxis(grid) ? [{ extension: 'zl', coordinates: frame.z, values: () => frame.column(0) }] : []),
    ...diagonals,
  ];
}
