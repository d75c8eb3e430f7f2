/** The top of the parabola through three evenly spaced values. */
export const parabolaTop = (before: number, middle: number, after: number): number =>
  middle + (after - before) ** 2 / (8 * (2 * middle - before - after));
