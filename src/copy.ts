/** Copies doubles. In shared memory `set` moves one at a time, and `fill` of a Buffer is twice as fast for a long run. */

const longRun = 256;

/** The two must be equally long, and must not overlap. */
export function copy(from: Float64Array, to: Float64Array): void {
  if (from.length < longRun) return to.set(from);
  Buffer.from(to.buffer, to.byteOffset, to.byteLength).fill(
    new Uint8Array(from.buffer, from.byteOffset, from.byteLength),
  );
}
