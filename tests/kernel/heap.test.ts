import fc from 'fast-check';
import { expect, it } from 'vitest';
import { withMostPages } from '../../src/kernel/cap-memory.js';
import { Heap } from '../../src/kernel/heap.js';
import type { Span } from '../../src/kernel/heap.js';

it('hands out zeros that nothing else holds, and loses no room', () => {
  const heap = new Heap(16);
  const { freeBytes } = heap;
  fc.assert(
    fc.property(fc.array(fc.record({ length: fc.nat(500), freed: fc.nat(20) }), { maxLength: 40 }), (moves) => {
      const held: Span[] = [];
      for (const { length, freed } of moves) {
        const span = heap.take(length);
        expect(heap.doubles.subarray(span.start, span.end).some(Boolean)).toBe(false);
        heap.doubles.fill(1, span.start, span.end);
        held.push(span);
        heap.giveBack(held.splice(freed, 2));
      }
      heap.giveBack(held);
      expect(heap.freeBytes).toBe(freeBytes);
    }),
  );
  heap.take(freeBytes / 8 - 32);
  expect(heap.freeBytes).toBe(8 * 32);
});

it.each([
  ['no maximum', [5, 3, 1, 0, 2]],
  ['a larger one', [5, 6, 1, 1, 2, 0x80, 0x80, 2]],
])('caps the memory of a module that has %s', (_, memorySection) => {
  const exportAsM = [7, 5, 1, 1, 0x6d, 2, 0];
  const bytes = Uint8Array.from([0, 0x61, 0x73, 0x6d, 1, 0, 0, 0, ...memorySection, ...exportAsM]);
  const module = new WebAssembly.Module(Uint8Array.from(withMostPages(bytes, 200)));
  const memory = new WebAssembly.Instance(module).exports.m as WebAssembly.Memory;
  expect(memory.grow(198)).toBe(2);
  expect(() => memory.grow(1)).toThrow(RangeError);
});
