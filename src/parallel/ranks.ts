/**
 * The MPI processes of one run, as the main thread of each sees them. All must make the same calls in the same order.
 */

/** What a worker thread needs to reach those of other ranks. */
export interface RankLink {
  readonly library: string;
  readonly rank: number;
  readonly count: number;
}

export interface RankCounts {
  readonly count: number;
  /** How many of them run on the first rank's machine. */
  readonly onFirstMachine: number;
}

export interface Ranks extends RankCounts {
  readonly rank: number;
  /** Gives this rank's value to all, and returns every rank's. Throws instead if a rank has failed. */
  share<Value>(value: Value): Value[];
  /** Runs this rank's threads. Throws on every rank if a thread fails on any. */
  withWorkers(threads: number, run: (link?: RankLink) => Promise<void>): Promise<void>;
}

export const oneRank: Ranks = {
  rank: 0,
  count: 1,
  onFirstMachine: 1,
  share: (value) => [value],
  withWorkers: (_, run) => run(),
};

/** Only the first rank does the work, and all get its result. */
export const fromFirst = <Value>(ranks: Ranks, work: () => Value): Value =>
  ranks.share(ranks.rank === 0 ? work() : undefined)[0] as Value;
