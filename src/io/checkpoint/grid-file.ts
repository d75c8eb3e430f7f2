import { createHash } from 'node:crypto';
import { closeSync, fstatSync, openSync, readSync, writeFileSync } from 'node:fs';
import { endianness } from 'node:os';
import { flushFile } from '../flush.js';
import { reading, refusal } from './refusal.js';

const VALUE_BYTES = Float64Array.BYTES_PER_ELEMENT;
const CHUNK_BYTES = 1 << 20;
const isBigEndian = endianness() === 'BE';

const bytesOf = (values: Float64Array): Buffer => Buffer.from(values.buffer, values.byteOffset, values.byteLength);

/** A new file of little-endian float64 values, hashed as it is written. */
export class GridFileWriter {
  private readonly descriptor: number;
  private readonly hash = createHash('sha256');
  private isOpen = true;

  constructor(path: string) {
    this.descriptor = openSync(path, 'wx');
  }

  append(values: Float64Array): void {
    const bytes = isBigEndian ? bytesOf(values.slice()).swap64() : bytesOf(values);
    writeFileSync(this.descriptor, bytes);
    this.hash.update(bytes);
  }

  /** Puts the file on disk and returns its checksum. */
  finish(): string {
    flushFile(this.descriptor);
    this.close();
    return this.hash.digest('hex');
  }

  close(): void {
    if (!this.isOpen) return;
    this.isOpen = false;
    closeSync(this.descriptor);
  }
}

export function verifyGridFile(file: string, valueCount: number, checksum: string): void {
  withFile(file, (descriptor) => {
    const expected = valueCount * VALUE_BYTES;
    const { size } = fstatSync(descriptor);
    if (size !== expected) {
      const damage = size < expected ? 'is truncated' : 'has been altered';
      throw refusal(file, `it ${damage} (${size} bytes instead of ${expected})`);
    }
    const hash = createHash('sha256');
    const buffer = Buffer.allocUnsafe(Math.min(size, CHUNK_BYTES));
    for (let position = 0; position < size; position += buffer.length) {
      const chunk = buffer.subarray(0, size - position);
      fill(chunk, file, descriptor, position);
      hash.update(chunk);
    }
    if (hash.digest('hex') !== checksum) throw refusal(file, 'it has been altered (its checksum differs)');
  });
}

export function readGridValues(file: string, firstValue: number, count: number): Float64Array {
  const values = new Float64Array(count);
  const bytes = bytesOf(values);
  withFile(file, (descriptor) => fill(bytes, file, descriptor, firstValue * VALUE_BYTES));
  if (isBigEndian) bytes.swap64();
  return values;
}

function fill(bytes: Buffer, file: string, descriptor: number, position: number): void {
  for (let done = 0; done < bytes.length;) {
    const count = readSync(descriptor, bytes, done, bytes.length - done, position + done);
    if (count === 0) throw refusal(file, 'it is truncated');
    done += count;
  }
}

function withFile(file: string, use: (descriptor: number) => void): void {
  reading(file, () => {
    const descriptor = openSync(file, 'r');
    try {
      use(descriptor);
    } finally {
      closeSync(descriptor);
    }
  });
}
