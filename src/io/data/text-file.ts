/** The lines of a text file of any size, encoding and kind of line end. It is read in pieces, and never held whole. */
import { isAscii } from 'node:buffer';
import { closeSync, openSync, readSync, statSync } from 'node:fs';
import { Failure, messageOf, systemCode } from '../../failure.js';
import { decodeEightBit } from '../../params/decode.js';
import { encodingOf } from './encoding.js';
import type { Encoding } from './encoding.js';

/** A part of the file. Offsets count bytes, or pairs of bytes in UTF-16, from the end of any byte-order mark. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

/** A part of the file in memory. All files share one buffer, so it is valid only until the next read. */
interface Piece {
  /** One byte for each offset, to search in. ASCII is unchanged, except that every line ends with LF. */
  readonly bytes: Buffer;
  readonly offset: number;
  readonly textAt: (start: number, end: number) => string;
}

const PIECE_LENGTH = 1 << 20;
/** Bytes read past a piece, to recognise CR CR LF. That is one line end, which was converted to Windows form twice. */
const LOOK_AHEAD = 2;
const ENCODING_BYTES = 512;
const LF = 0x0a;
const CR = 0x0d;
const NOT_ASCII = 0x80;

const scratch = Buffer.alloc(PIECE_LENGTH + LOOK_AHEAD);
let wideScratch: Buffer | undefined;

export function readFailure(path: string, error: unknown): Failure {
  const reasons: Record<string, string> = {
    ENOENT: 'there is no such file. Check the name.',
    EISDIR: 'this is a folder. Name a file in it, or use "ollinaxis report".',
    EACCES: 'you may not read it. Check its permissions.',
  };
  return new Failure('input', `${path}: ${reasons[systemCode(error) ?? ''] ?? messageOf(error)}`);
}

function sizeOf(path: string): number {
  let stats;
  try {
    stats = statSync(path);
  } catch (error) {
    throw readFailure(path, error);
  }
  if (stats.isFile() || stats.isDirectory()) return stats.size;
  throw new Failure('input', `${path}: this is a pipe or a device, which cannot be read twice. Save it to a file.`);
}

function readInto(buffer: Buffer, path: string, position: number, length: number): Buffer {
  let descriptor: number | undefined;
  try {
    descriptor = openSync(path, 'r');
    return buffer.subarray(0, readSync(descriptor, buffer, 0, length, position));
  } catch (error) {
    throw readFailure(path, error);
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

function turnLoneCrsToLf(bytes: Buffer): void {
  for (let at = bytes.indexOf(CR); at >= 0; at = bytes.indexOf(CR, at + 1)) {
    const isBeforeLf = bytes[at + 1] === LF || (bytes[at + 1] === CR && bytes[at + 2] === LF);
    if (!isBeforeLf) bytes[at] = LF;
  }
}

export class TextFile {
  /** The length when the file was opened. What a run adds later is not read. */
  readonly length: number;
  readonly #encoding: Encoding;
  /** Whether lines end with CR alone. Only the first piece is checked, to keep large files fast. */
  readonly #hasLoneCrs: boolean = false;

  constructor(readonly path: string) {
    const size = sizeOf(path);
    this.#encoding = encodingOf(path, readInto(scratch, path, 0, ENCODING_BYTES));
    const { order, markBytes } = this.#encoding;
    this.length = Math.max(0, Math.floor((size - markBytes) / (order ? 2 : 1)));
    const { bytes } = this.#read(0, this.length);
    this.#hasLoneCrs = bytes.includes(CR) && /\r[^\r\n]/.test(bytes.toString('latin1'));
  }

  /** The offset at which the line that contains `place` begins. */
  lineStart(place: number): number {
    const { bytes, offset } = this.#read(Math.max(0, place - PIECE_LENGTH), place);
    return offset + bytes.lastIndexOf(LF) + 1;
  }

  lineNumber(offset: number): number {
    return this.lineCount({ start: 0, end: offset }) + 1;
  }

  lineCount(span: Span): number {
    let count = 0;
    for (const { bytes } of this.#pieces(span))
      for (let at = bytes.indexOf(LF); at >= 0; at = bytes.indexOf(LF, at + 1)) count++;
    return count;
  }

  /** Calls `onLine` with each line, trimmed. That must not read any file, unless it then throws: see `Piece`. */
  eachLine(span: Span, onLine: (line: string, offset: number) => void): void {
    for (const { bytes, offset, textAt } of this.#pieces(span))
      for (let start = 0; start < bytes.length;) {
        const end = lineEnd(bytes, start);
        onLine(textAt(start, end).trim(), offset + start);
        start = end + 1;
      }
  }

  /** Like `eachLine`, for only the lines that contain an ASCII character. Much faster if those are few. */
  eachLineWith(character: string, span: Span, onLine: (line: string, offset: number) => void): void {
    const code = character.charCodeAt(0);
    for (const { bytes, offset, textAt } of this.#pieces(span))
      for (let at = bytes.indexOf(code); at >= 0;) {
        const start = bytes.lastIndexOf(LF, at) + 1;
        const end = lineEnd(bytes, at);
        onLine(textAt(start, end).trim(), offset + start);
        at = bytes.indexOf(code, end);
      }
  }

  /** The error for a bad line. Its number is counted only now, so that reading need not keep count. */
  malformed(
    offset: number,
    problem: string,
    remedy = 'Mend that line, or check that this is the right file.',
  ): Failure {
    return new Failure('input', `${this.path}:${this.lineNumber(offset)}: ${problem}. ${remedy}`);
  }

  /** The span in pieces, each of whole lines. */
  *#pieces({ start, end }: Span): Generator<Piece> {
    for (let offset = start; offset < end;) {
      const piece = this.#read(offset, end);
      const { bytes } = piece;
      if (bytes.length === 0) throw new Failure('input', `${this.path}: it shrank while being read. Try again.`);
      const length = offset + bytes.length === end ? bytes.length : bytes.lastIndexOf(LF) + 1;
      if (length === 0) throw this.malformed(offset, 'this line is too long to be a row of numbers');
      yield { ...piece, bytes: bytes.subarray(0, length) };
      offset += length;
    }
  }

  #read(start: number, end: number): Piece {
    const length = Math.min(PIECE_LENGTH, end - start);
    const reach = length + LOOK_AHEAD;
    const { bytes, textAt } = this.#encoding.order ? this.#readUtf16(start, reach) : this.#readEightBit(start, reach);
    if (this.#hasLoneCrs) turnLoneCrsToLf(bytes);
    return { bytes: bytes.subarray(0, length), offset: start, textAt };
  }

  #readEightBit(offset: number, length: number): Piece {
    const bytes = readInto(scratch, this.path, this.#encoding.markBytes + offset, length);
    let isPlain: boolean | undefined;
    const textAt = (start: number, end: number): string => {
      isPlain ??= isAscii(bytes);
      return isPlain ? bytes.toString('latin1', start, end) : decodeEightBit(bytes.subarray(start, end));
    };
    return { bytes, offset, textAt };
  }

  #readUtf16(offset: number, length: number): Piece {
    wideScratch ??= Buffer.alloc(2 * scratch.length);
    const read = readInto(wideScratch, this.path, this.#encoding.markBytes + 2 * offset, 2 * length);
    const pairs = read.subarray(0, read.length - (read.length % 2));
    if (this.#encoding.order === 'big') pairs.swap16();
    const bytes = scratch.subarray(0, pairs.length / 2);
    for (let n = 0; n < bytes.length; n++) bytes[n] = pairs[2 * n + 1] === 0 ? pairs[2 * n] : NOT_ASCII;
    return { bytes, offset, textAt: (start, end) => pairs.toString('utf16le', 2 * start, 2 * end) };
  }
}

function lineEnd(bytes: Buffer, from: number): number {
  const end = bytes.indexOf(LF, from);
  return end < 0 ? bytes.length : end;
}
