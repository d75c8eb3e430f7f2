/** Thrown in the workers that were waiting when another one failed. */
export class TeamAborted extends Error {
  override readonly name = 'TeamAborted';
}

// Each on a cache line of its own. STATE counts the barriers passed in twos; its lowest bit means aborted.
const [ARRIVED, STATE, SLEEPERS] = [0, 16, 32];

export const barrierMemory = (): Int32Array => new Int32Array(new SharedArrayBuffer(4 * 48));

/** Wakes every waiting thread, now and from now on, with `TeamAborted`. Any thread may call it. */
export function abortBarrier(cells: Int32Array): void {
  Atomics.or(cells, STATE, 1);
  Atomics.notify(cells, STATE);
}

/** Returns when `size` threads have called it. Spins `spins` times first, since waking costs more than a short wait. */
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
  // A barrier that all have reached is passed even if one of them has failed since, so that all stop at the same one.
  if (Atomics.load(cells, STATE) === (state | 1)) throw new TeamAborted();
}
