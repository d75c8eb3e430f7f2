/** The memory that kernels work on, and launches: kernels made ready to run in it. Both back ends use these. */
import { heapFor, scratchBytes } from './heap.js';
import type { Heap, Span } from './heap.js';
import { argument, arrayArgument, endColumnConstant, layout, constantArgument } from './kernel.js';
import { onRelease } from './allocation-scope.js';
import type { CompiledKernel } from './load.js';
import { isRecording, perform } from './replay.js';
import { mostPages, pageBytes } from './wasm-binary.js';

/** The widest vector, in doubles; also one cache line. */
export const vectorWidth = 8;
export const wholeVectors = (doubles: number): number => Math.ceil(doubles / vectorWidth) * vectorWidth;

/** The most that one arena holds, in doubles: a WebAssembly memory ends at 4 GiB. */
export const arenaCapacity = ((mostPages - 1) * pageBytes - scratchBytes) / 8;

/** Component c at column i of row j is at `origin + j * rowStride + c * pitch + i`. */
export interface GridArray {
  readonly origin: number;
  readonly pitch: number;
  readonly rowStride: number;
  /**
   * How far to move for each of the kernel's rows, and for each column of a scalar kernel. The default is to the next
   * one. Transfers between grids use these to skip points.
   */
  readonly rowStep?: number;
  readonly columnStep?: number;
}

/** The first column and row are included, and the end ones are not. */
export interface Rectangle {
  readonly firstColumn: number;
  readonly endColumn: number;
  readonly firstRow: number;
  readonly endRow: number;
}

export const isEmpty = (region: Rectangle): boolean =>
  region.firstColumn >= region.endColumn || region.firstRow >= region.endRow;

export type RuntimeConstants = Readonly<Record<string, number>>;

/** The memory of one strip of a grid. */
export class Arena {
  readonly #heap: Heap;
  /** All that it has taken from the heap. */
  readonly #spans: Span[] = [];
  /** Where the blocks that have been freed start, by their length. They are reused. */
  readonly #spareBlocks = new Map<number, number[]>();

  /** `points` counts those of the strip, ghost zones included. */
  constructor(points: number) {
    this.#heap = heapFor(points);
    this.#heap.points += points;
    onRelease(() => {
      this.#heap.giveBack(this.#spans.splice(0));
      this.#spareBlocks.clear();
      this.#heap.points -= points;
    });
  }

  /** Whether a kernel in one of the two can use the other's arrays. */
  sharesMemoryWith(other: Arena): boolean {
    return this.#heap === other.#heap;
  }

  get doubles(): Float64Array {
    return this.#heap.doubles;
  }

  /**
   * Allocates `count` zeros, aligned to a vector, and returns the index of the first. The present `AllocationScope`, if
   * there is one, frees them.
   */
  allocate(count: number): number {
    const length = wholeVectors(count);
    // Releasing the whole arena drops these lists, so a block that is freed after that is never reused.
    const spares = this.#spareBlocks.get(length) ?? [];
    this.#spareBlocks.set(length, spares);
    const reused = spares.pop();
    if (reused !== undefined) this.doubles.fill(0, reused, reused + length);
    const start = reused ?? this.#extend(length);
    onRelease(() => spares.push(start));
    return start;
  }

  #extend(length: number): number {
    const span = this.#heap.take(length);
    this.#spans.push(span);
    return span.start;
  }

  entryOf(kernel: CompiledKernel): (block: number) => void {
    return this.#heap.entryOf(kernel);
  }
}

/** A kernel with its rectangle and run-time constants, ready to be run many times. */
export class Launch {
  /** The reductions of the last run, row after row. */
  readonly results: Float64Array;
  readonly #block: number;
  readonly #args: Float64Array;
  readonly #entry: (block: number) => void;
  readonly #unset: Set<string>;
  /** The place in the block of each run-time constant. */
  readonly #places: ReadonlyMap<string, number>;

  constructor(
    private readonly arena: Arena,
    private readonly kernel: CompiledKernel,
    region: Rectangle,
    runtimeConstants: RuntimeConstants,
  ) {
    const argumentCount = constantArgument(kernel, kernel.runtimeConstants.length);
    const perRow = kernel.reductions.length;
    const resultCount = isEmpty(region) ? 0 : perRow * (region.endRow - region.firstRow);
    this.#block = arena.allocate(argumentCount + resultCount);
    const firstResult = this.#block + argumentCount;
    this.#args = arena.doubles.subarray(this.#block, firstResult);
    this.results = arena.doubles.subarray(firstResult, firstResult + resultCount);
    this.#entry = isEmpty(region) ? () => undefined : arena.entryOf(kernel);
    const settings = { ...region, results: firstResult - perRow * region.firstRow };
    for (const [name, index] of Object.entries(argument)) this.#args[index] = settings[name as keyof typeof argument];
    this.#unset = new Set(kernel.runtimeConstants);
    this.#places = new Map(kernel.runtimeConstants.map((name, index) => [name, constantArgument(kernel, index)]));
    for (const name of kernel.runtimeConstants)
      if (Object.hasOwn(runtimeConstants, name)) this.set(name, runtimeConstants[name]);
    this.set(endColumnConstant, region.endColumn);
  }

  /** Sets a run-time constant. One that the kernel does not use is ignored. */
  set(name: string, value: number): void {
    const place = this.#places.get(name);
    if (place === undefined) return;
    this.#args[place] = value;
    if (this.#unset.size > 0) this.#unset.delete(name);
  }

  run(...arrays: readonly GridArray[]): void {
    perform(this.callOn(arrays));
  }

  /** The call that runs the kernel on these arrays. Make it before the launch is used again, unless it is recorded. */
  callOn(arrays: readonly GridArray[]): () => void {
    if (this.#unset.size > 0) throw new Error(`Kernel ${this.kernel.name} lacks ${[...this.#unset].join(', ')}.`);
    for (let array = 0; array < this.kernel.arrayCount; array++) {
      const { origin, pitch, rowStride, rowStep = rowStride, columnStep = 1 } = arrays[array];
      const at = arrayArgument(array);
      this.#args[at + layout.origin] = origin;
      this.#args[at + layout.pitch] = pitch;
      this.#args[at + layout.rowStride] = rowStride;
      this.#args[at + layout.rowStep] = rowStep;
      this.#args[at + layout.columnStep] = columnStep;
    }
    const entry = this.#entry;
    const block = isRecording() ? this.#copyOfBlock() : this.#block;
    return () => entry(block);
  }

  #copyOfBlock(): number {
    const block = this.arena.allocate(this.#args.length);
    this.arena.doubles.set(this.#args, block);
    return block;
  }
}
