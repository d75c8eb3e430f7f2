/** How the threads of a team wait for each other, and learn that one of them has failed. */

// Each thread has a cache line of shared memory, with these counters.
/** Goes up whenever there may be something new for the thread. */
const RINGS = 0;
const IS_ASLEEP = 1;
const HAS_ANY_FAILED = 2;
const cellsPerThread = 16;

/** Can be sent to a worker thread. */
export interface Doorbells {
  readonly cells: Int32Array;
  /** For each thread that has failed, how many exchanges it had finished. */
  readonly failedAfter: Float64Array;
}

export const shareDoorbells = (size: number): Doorbells => ({
  cells: new Int32Array(new SharedArrayBuffer(4 * cellsPerThread * size)),
  failedAfter: new Float64Array(new SharedArrayBuffer(8 * size)).fill(Infinity),
});

export function ring({ cells }: Doorbells, rank: number): void {
  const at = cellsPerThread * rank;
  Atomics.add(cells, at + RINGS, 1);
  if (Atomics.load(cells, at + IS_ASLEEP)) Atomics.notify(cells, at + RINGS);
}

/** About a millisecond, which is longer than it takes to wake a thread. */
const pollsBeforeSleep = 150_000;
const mostSkippedPolls = 256;

/**
 * Waits for one thread's bell. Waking is slow, so it polls for a while before it sleeps. But on a busy machine that
 * takes the core from the very thread that it waits for. So the more often polling fails in a row, the more seldom it
 * is tried.
 */
export class Listener {
  readonly #cells: Int32Array;
  readonly #at: number;
  #failures = 0;
  #waitsBeforePolling = 0;

  constructor({ cells }: Doorbells, rank: number) {
    this.#cells = cells;
    this.#at = cellsPerThread * rank;
  }

  get rings(): number {
    return Atomics.load(this.#cells, this.#at + RINGS);
  }

  /** Returns once the bell has rung more than `rings` times. */
  wait(rings: number): void {
    if (this.#waitsBeforePolling > 0) this.#waitsBeforePolling--;
    else if (this.#poll(rings)) return;
    Atomics.store(this.#cells, this.#at + IS_ASLEEP, 1);
    Atomics.wait(this.#cells, this.#at + RINGS, rings);
    Atomics.store(this.#cells, this.#at + IS_ASLEEP, 0);
  }

  #poll(rings: number): boolean {
    for (let poll = 0; poll < pollsBeforeSleep; poll++) {
      if (this.rings === rings) continue;
      this.#failures = Math.floor(this.#failures / 2);
      return true;
    }
    this.#failures = Math.min(this.#failures + 1, Math.log2(mostSkippedPolls) + 3);
    this.#waitsBeforePolling = Math.floor(2 ** (this.#failures - 3));
    return false;
  }
}

/** Tells the team that a thread will finish no more than so many exchanges. Any thread may call it. */
export function announceFailure(bells: Doorbells, rank: number, exchanges: number): void {
  bells.failedAfter[rank] = exchanges;
  bells.failedAfter.forEach((_, peer) => {
    Atomics.store(bells.cells, cellsPerThread * peer + HAS_ANY_FAILED, 1);
    ring(bells, peer);
  });
}

/** How many exchanges every thread can finish, as far as this one knows. */
export const lastExchange = ({ cells, failedAfter }: Doorbells, rank: number): number =>
  Atomics.load(cells, cellsPerThread * rank + HAS_ANY_FAILED) ? Math.min(...failedAfter) : Infinity;
