/**
 * A library compiled to WebAssembly reserves address space for all the memory that it could ever use. Under `ulimit -v`
 * that may be too much, so its declared maximum is lowered.
 */
import { isLimited, libraryBytes } from '../address-space.js';
import { memorySection, memorySectionId, mostPages, pageBytes } from './wasm-binary.js';

/** The module, with the maximum of its one memory lowered to `pages`. */
export function withMostPages(module: Uint8Array, pages: number): Uint8Array {
  // The sections follow a header of eight bytes.
  let at = 8;
  /** Reads a LEB128 number: seven bits in each byte, lowest first. The eighth bit says that more bytes follow. */
  function nextNumber(): number {
    const byte = module[at++];
    return byte < 0x80 ? byte : byte - 0x80 + 0x80 * nextNumber();
  }
  while (at < module.length) {
    const start = at;
    const id = nextNumber();
    const length = nextNumber();
    const end = at + length;
    if (id === memorySectionId) {
      const count = nextNumber();
      const hasMaximum = nextNumber() === 1;
      const initial = nextNumber();
      const maximum = Math.max(initial, Math.min(pages, hasMaximum ? nextNumber() : mostPages));
      if (count !== 1) return module;
      return Buffer.concat([module.subarray(0, start), memorySection(initial, maximum), module.subarray(end)]);
    }
    at = end;
  }
  return module;
}

export const fittedToLimit = (module: Uint8Array): Uint8Array =>
  isLimited ? withMostPages(module, Math.floor(libraryBytes() / pageBytes)) : module;
