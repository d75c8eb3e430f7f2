/** Thrown in the workers that were waiting when another one failed. */
export class TeamAborted extends Error {
  override readonly name = 'TeamAborted';
}

// The places of three counters in shared memory, each on a cache line of its own.
/** The threads that have reached the present barrier. */
const ARRIVED = 0;
/** Twice the number of barriers passed, plus 1 if the team has been aborted. */
const STATE = 16;
/** The threads that need to be woken. */
const SLEEPERS = 32;

export const barrierMemory = (): Int32Array => new Int32Array(new SharedArrayBuffer(4 * 48));

/** Makes every wait at the barrier, present or future, throw `TeamAborted`. Any thread may call it. */
export function abortBarrier(cells: Int32Array): void {
  Atomics.or(cells, STATE, 1);
  Atomics.notify(cells, STATE);
}

/** Returns when `size` threads have called it. It polls `spins` times before it sleeps, since waking is slow. */
export function waitAtBarrier(cells: Int32Array, size: number, spins: number): void {
  const state = Atomics.load(cells, STATE);
  if (state & 1) throw new TeamAborted();
  if (Atomics.add(cells, ARRIVED, 1) === size - 1) {
    Atomics.store(cells, ARRIVED, 0);
    Atomics.add(cells, STATE, 2);
    if (Atomics.load(cells, SLEEPERS) > 0) Atomics.notify(cells, STATE);
    return;
  }
  for (let spin = 0; Atomics.load(cells, STATE) === state; spin++) {
    if (spin < spins) continue;
    Atomics.add(cells, SLEEPERS, 1);
    Atomics.wait(cells, STATE, state);
    Atomics.sub(cells, SLEEPERS, 1);
  }
  // If all threads had arrived before one failed, all pass. That way they all stop at the same barrier, the next one.
  if (Atomics.load(cells, STATE) === (state | 1)) throw new TeamAborted();
}
