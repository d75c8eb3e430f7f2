/** A queue of doubles in shared memory, from one thread to one other. Neither ever waits in it. */
import { copy } from '../copy.js';

// The places of two counters, each on a cache line of its own: the doubles written so far, and those read. They wrap
// around at 2³², which leaves their difference right.
const WRITTEN = 0;
const READ = 16;
const counterBytes = 128;

/** The bytes of a channel that holds `capacity` doubles, which must be a power of two. */
export const channelBytes = (capacity: number): number => counterBytes + 8 * capacity;

export class Channel {
  readonly #counters: Int32Array;
  readonly #ring: Float64Array;

  constructor(memory: SharedArrayBuffer, byteOffset: number, capacity: number) {
    this.#counters = new Int32Array(memory, byteOffset, counterBytes / 4);
    this.#ring = new Float64Array(memory, byteOffset + counterBytes, capacity);
  }

  /** Writes as much of the data from `start` on as there is room for, and returns where it stopped. */
  write(data: Float64Array, start: number): number {
    const ring = this.#ring;
    for (let from = start; ;) {
      const written = Atomics.load(this.#counters, WRITTEN);
      const room = ring.length - ((written - Atomics.load(this.#counters, READ)) | 0);
      const at = written & (ring.length - 1);
      const count = Math.min(data.length - from, room, ring.length - at);
      if (count === 0) return from;
      copy(count === data.length ? data : data.subarray(from, from + count), ring.subarray(at, at + count));
      Atomics.store(this.#counters, WRITTEN, written + count);
      from += count;
      if (from === data.length) return from;
    }
  }

  /** Fills the data from `start` on with as much as has come, and returns where it stopped. */
  read(data: Float64Array, start: number): number {
    const ring = this.#ring;
    for (let from = start; ;) {
      const read = Atomics.load(this.#counters, READ);
      const unread = (Atomics.load(this.#counters, WRITTEN) - read) | 0;
      const at = read & (ring.length - 1);
      const count = Math.min(data.length - from, unread, ring.length - at);
      if (count === 0) return from;
      copy(ring.subarray(at, at + count), count === data.length ? data : data.subarray(from, from + count));
      Atomics.store(this.#counters, READ, read + count);
      from += count;
      if (from === data.length) return from;
    }
  }
}
