/** Makes a compiled kernel callable on one memory. */
import { loadKoffi } from '../koffi.js';
import { libraryFunctions } from './kernel.js';
import type { Signature } from './kernel.js';

/** Plain data, so it can be sent to a thread. `code` is a WebAssembly module, or the path of a shared library. */
export interface CompiledKernel extends Signature {
  readonly code: Uint8Array<ArrayBuffer> | string;
}

type NativeKernel = (memory: Float64Array, block: number) => void;

const loaded = new Map<string, NativeKernel>();
const modules = new WeakMap<Uint8Array, WebAssembly.Module>();

export function loadNative(library: string): NativeKernel {
  let kernel = loaded.get(library);
  if (!kernel) {
    kernel = loadKoffi().load(library).func('void kernel(void *memory, int block)') as NativeKernel;
    loaded.set(library, kernel);
  }
  return kernel;
}

/** The function that runs the kernel, given the index in the memory of its block of arguments. */
export function loadKernel({ code }: CompiledKernel, memory: WebAssembly.Memory): (block: number) => void {
  if (typeof code === 'string') {
    const kernel = loadNative(code);
    const doubles = new Float64Array(memory.buffer);
    return (block) => kernel(doubles, block);
  }
  const env = { memory, ...Object.fromEntries(libraryFunctions.map((name) => [name, Math[name].bind(Math)])) };
  const module = modules.get(code) ?? new WebAssembly.Module(code);
  modules.set(code, module);
  const kernel = new WebAssembly.Instance(module, { env }).exports.kernel as (address: number) => void;
  return (block) => kernel(8 * block);
}
