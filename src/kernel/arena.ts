/** The memory that kernels of both back ends work on, and launches of kernels in it. */
import { Failure, messageOf } from '../failure.js';
import { argument, arrayArgument, endColumnUniform, uniformArgument } from './kernel.js';
import { loadKernel } from './load.js';
import type { CompiledKernel } from './load.js';

/** The widest vector, in doubles; also one cache line. */
export const vectorWidth = 8;
export const wholeVectors = (doubles: number): number => Math.ceil(doubles / vectorWidth) * vectorWidth;

/** The start of a memory is scratch for WebAssembly kernels. */
export const scratchBytes = 1 << 17;
const pageBytes = 1 << 16;
/** The most that one arena holds, in doubles: a WebAssembly memory ends at 4 GiB. */
export const arenaCapacity = (2 ** 32 - pageBytes - scratchBytes) / 8;

/** Component c at column i of row j is at `origin + j * rowStride + c * pitch + i`. */
export interface GridArray {
  readonly origin: number;
  readonly rowStride: number;
}

/** Half-open, and not empty. */
export interface Rectangle {
  readonly firstColumn: number;
  readonly endColumn: number;
  readonly firstRow: number;
  readonly endRow: number;
}

export type Uniforms = Readonly<Record<string, number>>;

export class Arena {
  readonly doubles: Float64Array;
  readonly #memory: WebAssembly.Memory;
  readonly #entries = new Map<CompiledKernel, (block: number) => void>();
  #used = scratchBytes / 8;

  constructor(capacity: number) {
    const pages = Math.ceil((scratchBytes + 8 * capacity) / pageBytes);
    try {
      this.#memory = new WebAssembly.Memory({ initial: pages, maximum: pages });
    } catch (error) {
      const size = `${Math.ceil((pages * pageBytes) / 1e6)} MB`;
      const remedy = 'Use a smaller grid, or lift the limit on address space (ulimit -v).';
      throw new Failure('input', `Cannot reserve ${size} for the grid: ${messageOf(error)}. ${remedy}`);
    }
    this.doubles = new Float64Array(this.#memory.buffer);
  }

  /** The index of `count` new zeros, aligned to a vector. */
  allocate(count: number): number {
    const start = this.#used;
    this.#used += wholeVectors(count);
    if (this.#used > this.doubles.length) throw new Error('An arena was made too small.');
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
    pitch: number,
    region: Rectangle,
    uniforms: Uniforms,
  ) {
    const argumentCount = uniformArgument(kernel, kernel.uniforms.length);
    const perRow = kernel.reductions.length;
    const resultCount = perRow * (region.endRow - region.firstRow);
    this.#block = arena.allocate(argumentCount + resultCount);
    const firstResult = this.#block + argumentCount;
    this.#args = arena.doubles.subarray(this.#block, firstResult);
    this.results = arena.doubles.subarray(firstResult, firstResult + resultCount);
    this.#entry = arena.entryOf(kernel);
    const settings = { ...region, pitch, results: firstResult - perRow * region.firstRow };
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
      this.#args[arrayArgument(array)] = arrays[array].origin;
      this.#args[arrayArgument(array) + 1] = arrays[array].rowStride;
    }
    this.#entry(this.#block);
  }
}
