/** Loads h5wasm, and opens files with it. */
import { appendFileSync } from 'node:fs';
import type * as H5wasm from 'h5wasm/node';
import { isLimited, memoryShortage } from '../../address-space.js';
import { messageOf, systemCode } from '../../failure.js';
import { fittedToLimit } from '../../kernel/cap-memory.js';

export type Library = typeof H5wasm;

async function importLibrary(): Promise<Library> {
  const library = await import('h5wasm/node');
  // By default it prints its errors and carries on.
  (await library.ready).activate_throwing_error_handler();
  return library;
}

/**
 * Loads h5wasm under `ulimit -v`. It has no setting for the size of its memory, and starts as soon as it is imported.
 * So `WebAssembly.instantiate` is replaced for a moment, to lower that size in the module itself.
 */
function importUnderLimit(): Promise<Library> {
  const { instantiate } = WebAssembly;
  return new Promise<Library>((resolve, reject) => {
    const fitted = (module: Uint8Array, imports: WebAssembly.Imports): Promise<unknown> =>
      instantiate(fittedToLimit(module) as BufferSource, imports).catch(() => {
        reject(memoryShortage('the HDF5 library'));
        // This promise never settles. If h5wasm saw the error, it would print a stack trace.
        return new Promise(() => undefined);
      });
    WebAssembly.instantiate = fitted as typeof instantiate;
    importLibrary().then(resolve, reject);
  }).finally(() => (WebAssembly.instantiate = instantiate));
}

export const loadLibrary = (): Promise<Library> => (isLimited ? importUnderLimit() : importLibrary());

/** HDF5 reports an error with its whole call stack. This keeps only the cause. */
function condensed(error: unknown): Error {
  const report = messageOf(error);
  const cause = [...report.matchAll(/minor: (.*)/g)].at(-1)?.[1] ?? report.split('\n')[0];
  return new Error(cause || 'HDF5 failed');
}

/**
 * Throws the system's own error if the file cannot grow. h5wasm passes its error messages through a temporary file, so
 * on a full disk they are empty.
 */
const tryToGrow = (path: string): void => appendFileSync(path, Buffer.alloc(1 << 20));

/** After an error, a file that was open for writing is spoilt. It is left unclosed, since closing would write again. */
export function withFile<Result>(
  library: Library,
  path: string,
  mode: 'r' | 'w' | 'a',
  use: (file: H5wasm.File) => Result,
): Result {
  try {
    // Groups older than format 1.8 rewrite the list of all their names for each new one.
    const file = new library.File(path, mode, { libver: 'v108' });
    const result = use(file);
    file.close();
    return result;
  } catch (error) {
    if (systemCode(error)) throw error;
    if (mode !== 'r') tryToGrow(path);
    throw condensed(error);
  }
}
