/** A thread's WebAssembly memories. Small arenas share one. A large one has its own, unless address space is short. */
import { gridBytes, guardedBytes, isLimited, memoryShortage } from '../address-space.js';
import { Failure, messageOf } from '../failure.js';
import { preferHugePages } from './huge-pages.js';
import { loadKernel } from './load.js';
import type { CompiledKernel } from './load.js';
import { mostPages, pageBytes } from './wasm-binary.js';

/** The start of a memory is scratch for WebAssembly kernels. */
export const scratchBytes = 1 << 18;
/** Spare doubles after the last block, since a kernel's last vector may read a little past it. */
const overrun = 32;

/** From `start` up to but not including `end`, in doubles. */
export interface Span {
  start: number;
  end: number;
}

function reserving<Result>(reserve: () => Result): Result {
  try {
    return reserve();
  } catch (error) {
    if (isLimited) throw memoryShortage('the grids', ', or use smaller grids, more MPI ranks or fewer jobs');
    throw new Failure('input', `Cannot get the memory for a grid: ${messageOf(error)}. Use a smaller grid.`);
  }
}

export class Heap {
  doubles: Float64Array;
  /** The grid points of all the arenas that use this heap. */
  points = 0;
  readonly #memory: WebAssembly.Memory;
  readonly #entries = new Map<CompiledKernel, (block: number) => void>();
  /** Everything from here on is free. */
  #top = scratchBytes / 8;
  /** The free spans below the top, in order. */
  #gaps: Span[] = [];

  constructor(readonly pages: number) {
    // Only a shared memory grows in place, leaving earlier views valid. It reserves its maximum at once.
    const descriptor = { initial: scratchBytes / pageBytes, maximum: pages, shared: true };
    this.#memory = reserving(() => new WebAssembly.Memory(descriptor));
    this.doubles = new Float64Array(this.#memory.buffer);
  }

  get freeBytes(): number {
    return this.#gaps.reduce((sum, gap) => sum + 8 * (gap.end - gap.start), this.pages * pageBytes - 8 * this.#top);
  }

  /** Allocates `length` zeros. */
  take(length: number): Span {
    const gap = this.#gaps.find(({ start, end }) => end - start >= length);
    const start = gap?.start ?? this.#top;
    if (gap) gap.start += length;
    else this.#raiseTop(start + length);
    return { start, end: start + length };
  }

  #raiseTop(top: number): void {
    const shortfall = 8 * (top + overrun - this.doubles.length);
    if (shortfall > 0) {
      reserving(() => this.#memory.grow(Math.ceil(shortfall / pageBytes)));
      this.doubles = new Float64Array(this.#memory.buffer);
      preferHugePages(this.doubles);
    }
    this.#top = top;
  }

  giveBack(spans: readonly Span[]): void {
    for (const { start, end } of spans) this.doubles.fill(0, start, end);
    const free = [...this.#gaps, ...spans].filter(({ start, end }) => end > start).sort((a, b) => a.start - b.start);
    this.#gaps = [];
    for (const { start, end } of free) {
      const last = this.#gaps.at(-1);
      if (last?.end === start) last.end = end;
      else this.#gaps.push({ start, end });
    }
    if (this.#gaps.at(-1)?.end === this.#top) this.#top = this.#gaps.pop()!.start;
  }

  entryOf(kernel: CompiledKernel): (block: number) => void {
    const entry = this.#entries.get(kernel) ?? loadKernel(kernel, this.#memory);
    this.#entries.set(kernel, entry);
    return entry;
  }
}

/** Unused heaps are kept for reuse, since the garbage collector would be slow to free their address space. */
const heaps: Heap[] = [];
/** The address space that this thread may still reserve. */
let unreservedBytes: number | undefined;

/** Arenas share a heap up to so many grid points in all. That leaves room for 2000 arrays on each. */
const mostSharedPoints = 250_000;

/** The heap for an arena of so many grid points. Within one heap, data pass between arenas without a copy. */
export function heapFor(points: number): Heap {
  unreservedBytes ??= gridBytes();
  const isFullSize = (heap: Heap): boolean => heap.pages === mostPages;
  return (
    heaps.find((heap) => isFullSize(heap) && heap.points + points <= mostSharedPoints) ?? roomiestHeap(unreservedBytes)
  );
}

/** The heap with the most room, which may be a new one. */
function roomiestHeap(bytesLeft: number): Heap {
  const pages = Math.min(mostPages, Math.floor(bytesLeft / pageBytes));
  const newBytes = bytesLeft < guardedBytes ? 0 : pages * pageBytes - scratchBytes;
  const [best] = heaps.toSorted((a, b) => b.freeBytes - a.freeBytes || a.points - b.points);
  if (best && (best.points === 0 ? best.freeBytes >= newBytes : best.freeBytes > newBytes)) return best;
  const heap = new Heap(pages);
  unreservedBytes = bytesLeft - Math.max(guardedBytes, pages * pageBytes);
  heaps.push(heap);
  return heap;
}
