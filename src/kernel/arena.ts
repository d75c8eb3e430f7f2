/** The memory that kernels of both back ends work on, and launches of kernels in it. */
import { Failure, messageOf } from '../failure.js';
import { preferHugePages } from './huge-pages.js';
import { argument, arrayArgument, endColumnUniform, layout, uniformArgument } from './kernel.js';
import { onRelease } from './lease.js';
import { loadKernel } from './load.js';
import type { CompiledKernel } from './load.js';
import { mostPages } from './wasm-binary.js';

/** The widest vector, in doubles; also one cache line. */
export const vectorWidth = 8;
export const wholeVectors = (doubles: number): number => Math.ceil(doubles / vectorWidth) * vectorWidth;

/** The start of a memory is scratch for WebAssembly kernels. */
export const scratchBytes = 1 << 18;
const pageBytes = 1 << 16;
/** The most that one arena holds, in doubles: a WebAssembly memory ends at 4 GiB. */
export const arenaCapacity = ((mostPages - 1) * pageBytes - scratchBytes) / 8;

/** Component c at column i of row j is at `origin + j * rowStride + c * pitch + i`. */
export interface GridArray {
  readonly origin: number;
  readonly pitch: number;
  readonly rowStride: number;
  /** How far a kernel moves for each of its rows, and a scalar one for each column, where that is not one point. */
  readonly rowStep?: number;
  readonly columnStep?: number;
}

/** Half-open. */
export interface Rectangle {
  readonly firstColumn: number;
  readonly endColumn: number;
  readonly firstRow: number;
  readonly endRow: number;
}

export const isEmpty = (region: Rectangle): boolean =>
  region.firstColumn >= region.endColumn || region.firstRow >= region.endRow;

export type Uniforms = Readonly<Record<string, number>>;

function reserving<Result>(bytes: number, reserve: () => Result): Result {
  try {
    return reserve();
  } catch (error) {
    const remedy = 'Use a smaller grid or more workers, or lift the limit on address space (ulimit -v).';
    throw new Failure(
      'input',
      `Cannot reserve ${Math.ceil(bytes / 1e6)} MB for a grid: ${messageOf(error)}. ${remedy}`,
    );
  }
}

/** Arenas that leases have given back. A memory reserves much address space, which is freed only late. */
const spareArenas: Arena[] = [];

export class Arena {
  doubles: Float64Array;
  readonly #memory: WebAssembly.Memory;
  readonly #entries = new Map<CompiledKernel, (block: number) => void>();
  #used = scratchBytes / 8;
  /** The starts of blocks that leases have given back, by length. */
  #spareBlocks = new Map<number, number[]>();

  private constructor() {
    // Only a shared memory grows in place, leaving earlier views valid.
    const descriptor = { initial: scratchBytes / pageBytes, maximum: mostPages, shared: true };
    this.#memory = reserving(scratchBytes, () => new WebAssembly.Memory(descriptor));
    this.doubles = new Float64Array(this.#memory.buffer);
  }

  static empty(): Arena {
    const arena = spareArenas.pop() ?? new Arena();
    onRelease(() => {
      arena.doubles.fill(0, 0, arena.#used);
      arena.#used = scratchBytes / 8;
      arena.#spareBlocks = new Map();
      spareArenas.push(arena);
    });
    return arena;
  }

  /** The index of `count` new zeros, aligned to a vector. The last lanes of a kernel may read a little past them. */
  allocate(count: number): number {
    const length = wholeVectors(count);
    // An arena that is emptied gets new lists, so blocks given back after that go nowhere.
    const spares = this.#spareBlocks.get(length) ?? [];
    this.#spareBlocks.set(length, spares);
    const reused = spares.pop();
    if (reused !== undefined) this.doubles.fill(0, reused, reused + length);
    const start = reused ?? this.#extend(length);
    onRelease(() => spares.push(start));
    return start;
  }

  #extend(length: number): number {
    const start = this.#used;
    this.#used += length;
    const shortfall = 8 * (this.#used + 4 * vectorWidth - this.doubles.length);
    if (shortfall > 0) {
      reserving(8 * this.#used, () => this.#memory.grow(Math.ceil(shortfall / pageBytes)));
      this.doubles = new Float64Array(this.#memory.buffer);
      preferHugePages(this.doubles);
    }
    return start;
  }

  entryOf(kernel: CompiledKernel): (block: number) => void {
    const entry = this.#entries.get(kernel) ?? loadKernel(kernel, this.#memory);
    this.#entries.set(kernel, entry);
    return entry;
  }
}

/** A kernel with its rectangle and uniforms, ready to be run many times. */
export class Launch {
  /** The reductions of the last run, row after row. */
  readonly results: Float64Array;
  readonly #block: number;
  readonly #args: Float64Array;
  readonly #entry: (block: number) => void;
  readonly #unset: Set<string>;

  constructor(
    arena: Arena,
    private readonly kernel: CompiledKernel,
    region: Rectangle,
    uniforms: Uniforms,
  ) {
    const argumentCount = uniformArgument(kernel, kernel.uniforms.length);
    const perRow = kernel.reductions.length;
    const resultCount = isEmpty(region) ? 0 : perRow * (region.endRow - region.firstRow);
    this.#block = arena.allocate(argumentCount + resultCount);
    const firstResult = this.#block + argumentCount;
    this.#args = arena.doubles.subarray(this.#block, firstResult);
    this.results = arena.doubles.subarray(firstResult, firstResult + resultCount);
    this.#entry = isEmpty(region) ? () => undefined : arena.entryOf(kernel);
    const settings = { ...region, results: firstResult - perRow * region.firstRow };
    for (const [name, index] of Object.entries(argument)) this.#args[index] = settings[name as keyof typeof argument];
    this.#unset = new Set(kernel.uniforms);
    for (const name of kernel.uniforms) if (Object.hasOwn(uniforms, name)) this.set(name, uniforms[name]);
    this.set(endColumnUniform, region.endColumn);
  }

  /** A uniform that the kernel does not use is passed over. */
  set(name: string, value: number): void {
    const index = this.kernel.uniforms.indexOf(name);
    if (index < 0) return;
    this.#args[uniformArgument(this.kernel, index)] = value;
    if (this.#unset.size > 0) this.#unset.delete(name);
  }

  run(...arrays: readonly GridArray[]): void {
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
    this.#entry(this.#block);
  }
}
