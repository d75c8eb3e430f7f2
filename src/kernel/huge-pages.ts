/**
 * A stencil reads many rows that lie far apart in memory. With pages of the usual size, the processor then spends much
 * of its time translating addresses. Huge pages avoid that.
 */
import { loadKoffi } from '../koffi.js';

const MADV_HUGEPAGE = 14;
/** A smaller memory gains too little to be worth rounding up to whole huge pages. */
const leastBytes = 4 << 20;

let advise: ((memory: ArrayBufferView, bytes: number, advice: number) => number) | null | undefined;

/** Asks Linux for huge pages under the untouched part of a memory. It is only advice, so a failure changes nothing. */
export function preferHugePages(memory: Float64Array): void {
  if (process.platform !== 'linux' || memory.byteLength < leastBytes || advise === null) return;
  try {
    advise ??= loadKoffi().load('libc.so.6').func('int madvise(void *, size_t, int)');
    advise(memory, memory.byteLength, MADV_HUGEPAGE);
  } catch {
    advise = null;
  }
}
