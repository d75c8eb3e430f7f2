/** A grid's points along one axis, without ghost zones. Point n is at (first + n) × spacing. */
export interface SavedLine {
  readonly count: number;
  readonly spacing: number;
  readonly first: number;
}

export interface SavedGrid {
  /** Box and level, as in `b0l1`. */
  readonly name: string;
  readonly r: SavedLine;
  readonly z: SavedLine;
}

export interface Clock {
  readonly steps: number;
  readonly time: number;
  /** When the present time step came into use. Counting the time from there keeps rounding errors from adding up. */
  readonly epoch: { readonly steps: number; readonly time: number; readonly dt: number };
}

/** What it takes to finish a step of the base grid that was cut short, exactly as if it had not been. */
export interface UnfinishedStep {
  /** The clock before the step. */
  readonly clock: Clock;
  readonly dt: number;
  /** At the cut, this level had taken `count` steps. */
  readonly level: number;
  readonly count: number;
  /** The grids of the coarser levels. Each has a second file, with its fields at the start of its own step. */
  readonly grids: readonly string[];
}

/** Everything in a checkpoint but its arrays. */
export interface CheckpointHeader {
  /** The release that wrote it. */
  readonly version: string;
  readonly clock: Clock;
  readonly parameters: Readonly<Record<string, unknown>>;
  readonly grids: readonly SavedGrid[];
  /** The same on every grid. */
  readonly fields: readonly string[];
  /** The bytes in each output file, by name. */
  readonly outputLengths: Readonly<Record<string, number>>;
  /** The state of horizon finders and the like, as JSON values. Every number comes back exactly. */
  readonly analysis: Readonly<Record<string, unknown>>;
  readonly unfinishedStep?: UnfinishedStep;
}

/** A verified checkpoint. Plain data: it can be posted to a worker, and needs only a new `path` after a move. */
export interface Checkpoint extends CheckpointHeader {
  readonly path: string;
  readonly writtenBy: 'ollinaxis' | 'OllinAxis-BiB';
}
