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

export const ringsOf = ({ cells }: Doorbells, rank: number): number =>
  Atomics.load(cells, cellsPerThread * rank + RINGS);

export function ring({ cells }: Doorbells, rank: number): void {
  const at = cellsPerThread * rank;
  Atomics.add(cells, at + RINGS, 1);
  if (Atomics.load(cells, at + IS_ASLEEP)) Atomics.notify(cells, at + RINGS);
}

/** Returns once the bell has rung more than `rings` times. It polls `spins` times before it sleeps, since waking is slow. */
export function waitForRing({ cells }: Doorbells, rank: number, rings: number, spins: number): void {
  const at = cellsPerThread * rank;
  for (let spin = 0; spin < spins; spin++) if (Atomics.load(cells, at + RINGS) !== rings) return;
  Atomics.store(cells, at + IS_ASLEEP, 1);
  Atomics.wait(cells, at + RINGS, rings);
  Atomics.store(cells, at + IS_ASLEEP, 0);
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
