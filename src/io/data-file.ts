/** A text file of numbers, read in pieces and only as far as its last whole line, since a run may be adding to it. */
import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { Failure, messageOf, systemCode } from '../failure.js';

export interface Span {
  readonly start: number;
  readonly end: number;
}

const CHUNK_BYTES = 1 << 20;
const NEWLINE = 0x0a;
const scratch = Buffer.alloc(CHUNK_BYTES);

/** Fortran may write D for E, drop the E from a long exponent, or fill with stars a field that is too short. */
export function numberOf(word: string): number | undefined {
  const plain = Number(word);
  if (!Number.isNaN(plain)) return word === '' ? undefined : plain;
  if (/^([+-]?nan|\*+)$/i.test(word)) return NaN;
  if (/^[+-]?inf(inity)?$/i.test(word)) return word.startsWith('-') ? -Infinity : Infinity;
  const parts = /^([+-]?\d*\.\d+)(?:d([+-]?\d+)|([+-]\d{3}))$/i.exec(word);
  return parts ? Number(`${parts[1]}e${parts[2] ?? parts[3]}`) : undefined;
}

export function readFailure(path: string, error: unknown): Failure {
  const reasons: Record<string, string> = {
    ENOENT: 'there is no such file. Check the name.',
    EISDIR: 'this is a folder. Name a file in it, or use "ollinaxis report".',
    EACCES: 'you may not read it. Check its permissions.',
  };
  return new Failure('input', `${path}: ${reasons[systemCode(error) ?? ''] ?? messageOf(error)}`);
}

export class DataFile {
  /** The whole lines that it had when it was opened. */
  readonly whole: Span;
  readonly endsInMidLine: boolean;
  /** The last few characters of those. */
  readonly tail: string;

  constructor(readonly path: string) {
    const size = this.#open((descriptor) => fstatSync(descriptor).size);
    const start = Math.max(0, size - CHUNK_BYTES);
    const last = this.#read(start, size);
    const length = last.lastIndexOf(NEWLINE) + 1;
    this.whole = { start: 0, end: start + length };
    this.endsInMidLine = last.toString('latin1', length).trim() !== '';
    this.tail = last.toString('latin1', Math.max(0, length - 16), length);
  }

  /** Pieces of whole lines. Each is valid only until the next read. */
  *chunks({ start, end }: Span): Generator<[bytes: Buffer, offset: number]> {
    for (let offset = start; offset < end;) {
      const bytes = this.#read(offset, end);
      if (bytes.length === 0) throw new Failure('input', `${this.path}: it shrank while being read. Try again.`);
      const length = bytes.lastIndexOf(NEWLINE) + 1;
      if (length === 0) throw this.malformed(offset, 'this line is too long to be a row of numbers');
      yield [bytes.subarray(0, length), offset];
      offset += length;
    }
  }

  lineCount(span: Span): number {
    let count = 0;
    for (const [bytes] of this.chunks(span))
      for (let at = bytes.indexOf(NEWLINE); at >= 0; at = bytes.indexOf(NEWLINE, at + 1)) count++;
    return count;
  }

  /** Passes over blank lines. */
  rows(span: Span, onRow: (row: number[], offset: number) => void, onHeading?: (line: string) => void): void {
    for (const [bytes, first] of this.chunks(span))
      for (let at = 0, end; at < bytes.length; at = end + 1) {
        end = bytes.indexOf(NEWLINE, at);
        const [line, offset] = [bytes.toString('latin1', at, end).trim(), first + at];
        if (line === '') continue;
        if (line[0] === '#' || line[0] === '"' || line.startsWith('extraction radii')) onHeading?.(line);
        else
          onRow(
            line.split(/\s+/).map((word) => numberOf(word) ?? this.#refuse(word, offset)),
            offset,
          );
      }
  }

  /** Lines are counted only when one has to be named. */
  malformed(offset: number, problem: string): Failure {
    const line = this.lineCount({ start: 0, end: offset }) + 1;
    return new Failure(
      'input',
      `${this.path}:${line}: ${problem}. Mend that line, or check that this is the right file.`,
    );
  }

  #refuse(word: string, offset: number): never {
    throw this.malformed(offset, `"${word.slice(0, 30).replace(/[^ -~]/g, '?')}" is not a number`);
  }

  #read(start: number, end: number): Buffer {
    const length = Math.min(CHUNK_BYTES, end - start);
    return scratch.subarray(
      0,
      this.#open((descriptor) => readSync(descriptor, scratch, 0, length, start)),
    );
  }

  #open<T>(use: (descriptor: number) => T): T {
    let descriptor: number | undefined;
    try {
      descriptor = openSync(this.path, 'r');
      return use(descriptor);
    } catch (error) {
      throw readFailure(this.path, error);
    } finally {
      if (descriptor !== undefined) closeSync(descriptor);
    }
  }
}

/** All the rows of numbers in a small file. */
export function rowsIn(path: string): number[][] {
  const [file, rows] = [new DataFile(path), [] as number[][]];
  file.rows(file.whole, (row) => rows.push(row));
  return rows;
}
