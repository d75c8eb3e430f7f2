/** Makes a compiled kernel callable on one memory. */
import { createRequire } from 'node:module';
import type * as Koffi from 'koffi';
import { libraryFunctions } from './kernel.js';
import type { Signature } from './kernel.js';

/** Can be sent to a worker thread. `code` is a WebAssembly module, or the path of a shared library. */
export interface CompiledKernel extends Signature {
  readonly code: WebAssembly.Module | string;
}

type NativeKernel = (memory: Float64Array, block: number) => void;

const loaded = new Map<string, NativeKernel>();

export function loadNative(library: string): NativeKernel {
  let kernel = loaded.get(library);
  if (!kernel) {
    const koffi = createRequire(import.meta.url)('koffi') as typeof Koffi;
    kernel = koffi.load(library).func('void kernel(void *memory, int block)') as NativeKernel;
    loaded.set(library, kernel);
  }
  return kernel;
}

/** The result takes the index of a block of arguments in the memory. */
export function loadKernel({ code }: CompiledKernel, memory: WebAssembly.Memory): (block: number) => void {
  if (typeof code === 'string') {
    const [kernel, doubles] = [loadNative(code), new Float64Array(memory.buffer)];
    return (block) => kernel(doubles, block);
  }
  const env = { memory, ...Object.fromEntries(libraryFunctions.map((name) => [name, Math[name].bind(Math)])) };
  const kernel = new WebAssembly.Instance(code, { env }).exports.kernel as (address: number) => void;
  return (block) => kernel(8 * block);
}
