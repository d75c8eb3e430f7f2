/**
 * The constants of the model in duration.ts. They were fitted to the figures of `--timers` for the cases of
 * `npm run bench`, on one and on two workers, on the machine of docs/performance.md.
 */

/** In seconds, unless they say otherwise. */
export const cost = {
  startUp: 0.25,
  /** For each thread but the first. */
  threadStart: 0.03,
  /** At each point, to get its memory and set its first values. */
  firstUse: 0.4e-6,
  /** For each stage on each grid, whatever its size. */
  stage: 3e-6,
  /**
   * For each stage at each point, at fourth order. The equations couple the fields, so a part grows as their number
   * squared.
   */
  point: 8e-9,
  pointPerFieldSquared: 0.14e-9,
  /** For each stage, field and point of the ghost zone's width: for each row of a grid, and for each column. */
  physicalBoundary: { row: 6e-9, column: 1e-9 },
  refinementBoundary: { row: 10e-9, column: 4e-9 },
  /** To pass a value to a neighbour, and to take one from it. */
  sentValue: 2.5e-9,
  /** For an exchange among threads, and for each short message in it. */
  exchange: 4e-6,
  message: 0.5e-6,
  /** The share of their time that two workers lose by not keeping pace. Each doubling is taken to add as much. */
  unevenness: 0.12,
  /** Node takes cores from the workers while it optimises their code: for each stage, up to a total. */
  warmUp: { stage: 40e-6, most: 0.6 },
  /** For an elliptic solve: at each point, and its number of exchanges among all the workers. */
  solve: 1.5e-6,
  exchangesInSolve: 300,
  /** Once, since every thread must warm up the solver's code. */
  sharedSolveStart: 0.15,
  horizonSearch: 5e-3,
  /** To read the waves on one sphere. */
  sphere: 0.3e-3,
  /** To read the fields at the origin or at a puncture, and write them. */
  probe: 25e-6,
  /** For an array of the output: to compute it at a point, to gather that point, and for each frame. */
  array: 10e-9,
  gathered: 3e-9,
  frame: 0.1e-3,
  byte: 1.2e-9,
  /** For each HDF5 dataset or checkpoint, besides the cost of its bytes. */
  record: 4e-3,
};

/** How many times as long a kernel takes, on a processor with AVX-512 and on one with AVX2 (an AMD Zen 3). */
export const slowness = { wide: { native: 1, wasm: 4.2 }, narrow: { native: 2.3, wasm: 6.2 } };

/** The same for a stage of each order, against one of the fourth. */
export const orderFactors = { 2: 0.9, 4: 1, 6: 1.15, 8: 1.35 };
