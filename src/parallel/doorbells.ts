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

/** About 3 ms, which outlasts most pauses of another worker for analysis or for garbage collection. */
const pollsBeforeSleep = 500_000;
/** About 0.2 ms. A wait that is any longer costs more than sleeping would. */
const briefPolls = 30_000;
/** So many long waits in a row are no sign of a busy machine yet. */
const usualLongWaits = 4;
const mostSkippedPolls = 2048;

/**
 * Waits for one thread's bell. Waking is slow, so it polls for a while before it sleeps. But on a busy machine that
 * takes the core from the very thread that it waits for. So the more long waits it meets in a row, the more seldom
 * it polls.
 */
export class Listener {
  readonly #cells: Int32Array;
  readonly #at: number;
  #longWaits = 0;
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
    let polls = 0;
    while (polls < pollsBeforeSleep && this.rings === rings) polls++;
    if (polls < briefPolls) this.#longWaits >>= 1;
    else this.#longWaits = Math.min(this.#longWaits + 1, Math.log2(mostSkippedPolls) + usualLongWaits);
    this.#waitsBeforePolling = this.#longWaits > usualLongWaits ? 2 ** (this.#longWaits - usualLongWaits) : 0;
    return polls < pollsBeforeSleep;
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
