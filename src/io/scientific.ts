import { scalingError } from './decimal-scaling.js';

/** A Fortran edit descriptor ESw.d or ESw.dE3. The width must hold a negative number, and `decimals` be 2 or more. */
export interface ScientificFormat {
  readonly width: number;
  readonly decimals: number;
  readonly exponentDigits: 2 | 3;
}

export const ES20_8E3: ScientificFormat = { width: 20, decimals: 8, exponentDigits: 3 };
export const ES16_8: ScientificFormat = { width: 16, decimals: 8, exponentDigits: 2 };
export const ES23_15: ScientificFormat = { width: 23, decimals: 15, exponentDigits: 2 };
export const ES14_6: ScientificFormat = { width: 14, decimals: 6, exponentDigits: 2 };
export const ES13_6: ScientificFormat = { width: 13, decimals: 6, exponentDigits: 2 };

const SPACE = 0x20;
const PLUS = 0x2b;
const MINUS = 0x2d;
const POINT = 0x2e;
const ZERO = 0x30;
const LETTER_E = 0x45;

/** The fast path scales a number to a whole one of up to nine digits, which fits a 32-bit integer. */
const MOST_FAST_DECIMALS = 8;
/** Sixteen digits are made as two halves of eight, for sizes between 1 / LONG_RANGE and LONG_RANGE. */
const LONG_DECIMALS = 15;
const LONG_RANGE = 1e200;
/** Scaling errs by under 3e-7 of the last digit. Numbers nearer than this to a tie take the slow, exact path. */
const TIE_MARGIN = 1e-6;
/** Below this the scale factor would overflow. */
const SMALLEST_SCALABLE = 1e-290;

const LARGEST_POWER = 308;
// Parsed, because `10 ** n` is not correctly rounded.
const powersOfTen = Float64Array.from({ length: 2 * LARGEST_POWER + 1 }, (_, i) => Number(`1e${i - LARGEST_POWER}`));
const bits = new DataView(new ArrayBuffer(8));

/** The text that `writeScientific` writes. */
export function scientific(value: number, format: ScientificFormat): string {
  const bytes = Buffer.allocUnsafe(format.width);
  writeScientific(bytes, 0, value, format);
  return bytes.toString('latin1');
}

/**
 * Writes exactly `format.width` bytes at `offset`, correctly rounded with ties to even, and returns the next offset.
 *
 * Fortran drops the E when a two-digit exponent overflows, which few readers understand. In those formats a magnitude
 * below 1e-99 is written as zero, and one of 1e100 or more gives up a decimal to its exponent. Zero has no sign.
 */
export function writeScientific(bytes: Uint8Array, offset: number, value: number, format: ScientificFormat): number {
  const { width, decimals, exponentDigits } = format;
  const end = offset + width;
  const magnitude = Math.abs(value);
  if (!(magnitude < Infinity)) {
    writeWord(bytes, offset, end, String(value));
    return end;
  }

  const isZero = magnitude === 0 || (exponentDigits === 2 && magnitude < 1e-99);
  const start = end - decimals - exponentDigits - 4;
  for (let at = offset; at < start; at++) bytes[at] = SPACE;
  if (value < 0 && !isZero) bytes[start - 1] = MINUS;

  let exponent = 0;
  if (isZero) writeDigits(bytes, start, 0, decimals);
  else exponent = writeMantissa(bytes, start, magnitude, decimals);

  if (exponentDigits === 2 && exponent > 99) {
    writeExponent(bytes, end, writeMantissa(bytes, start, magnitude, decimals - 1), 3);
  } else {
    writeExponent(bytes, end, exponent, exponentDigits);
  }
  return end;
}

/** Writes `d.ddd` and returns its decimal exponent. */
function writeMantissa(bytes: Uint8Array, start: number, magnitude: number, decimals: number): number {
  const isLong = decimals === LONG_DECIMALS && magnitude > 1 / LONG_RANGE && magnitude < LONG_RANGE;
  if (!isLong && (decimals > MOST_FAST_DECIMALS || magnitude < SMALLEST_SCALABLE)) {
    return writeExactMantissa(bytes, start, magnitude, decimals);
  }
  bits.setFloat64(0, magnitude);
  // floor(binary exponent * log10(2)), which is the decimal exponent or one less.
  let exponent = (((bits.getUint16(0) >> 4) - 1023) * 78913) >> 18;
  if (magnitude >= powersOfTen[LARGEST_POWER + exponent + 1]) exponent++;
  if (isLong) return writeLongMantissa(bytes, start, magnitude, exponent);

  const scaled = magnitude * powersOfTen[LARGEST_POWER + decimals - exponent];
  let digits = (scaled + 0.5) | 0;
  if (Math.abs(scaled - digits) > 0.5 - TIE_MARGIN) return writeExactMantissa(bytes, start, magnitude, decimals);
  if (digits === powersOfTen[LARGEST_POWER + decimals + 1]) {
    digits = (digits / 10) | 0;
    exponent++;
  }
  writeDigits(bytes, start, digits, decimals);
  return exponent;
}

function writeLongMantissa(bytes: Uint8Array, start: number, magnitude: number, exponent: number): number {
  const scale = powersOfTen[LARGEST_POWER + 7 - exponent];
  const high = (magnitude * scale) | 0;
  const rest = 1e8 * (magnitude * scale - high + scalingError(magnitude, 7 - exponent, scale));
  const low = Math.round(rest);
  if (
    low < 0 ||
    low >= 1e8 ||
    (high === 1e7 && rest < 0) ||
    high < 1e7 ||
    high >= 1e8 ||
    Math.abs(rest - low) > 0.5 - TIE_MARGIN
  )
    return writeExactMantissa(bytes, start, magnitude, LONG_DECIMALS);
  // The high half then overwrites the low half's leading digit and point.
  writeDigits(bytes, start + 7, low, 8);
  writeDigits(bytes, start, high, 7);
  return exponent;
}

function writeExactMantissa(bytes: Uint8Array, start: number, magnitude: number, decimals: number): number {
  const text = magnitude.toExponential(decimals);
  const last = decimals + 1;
  for (let i = 0; i <= last; i++) bytes[start + i] = text.charCodeAt(i);
  const exponent = Number(text.slice(last + 2));
  // toExponential is exact, but rounds ties up, where Fortran rounds them to even. So lower an odd last digit.
  if (bytes[start + last] % 2 === 1 && isTie(magnitude, decimals - exponent)) bytes[start + last]--;
  return exponent;
}

/** Whether magnitude * 10^scale lies exactly between two integers: then magnitude * 2^(scale + 1) * 5^scale is odd. */
function isTie(magnitude: number, scale: number): boolean {
  const shifted = magnitude * 2 ** (scale + 1);
  if (!Number.isSafeInteger(shifted) || shifted % 2 !== 1) return false;
  return scale >= 0 || BigInt(shifted) % 5n ** BigInt(-scale) === 0n;
}

function writeDigits(bytes: Uint8Array, start: number, digits: number, decimals: number): void {
  let rest = digits >>> 0;
  for (let at = start + decimals + 1; at > start + 1; at--) {
    const tens = (rest / 10) >>> 0;
    bytes[at] = ZERO + rest - 10 * tens;
    rest = tens;
  }
  bytes[start + 1] = POINT;
  bytes[start] = ZERO + rest;
}

function writeExponent(bytes: Uint8Array, end: number, exponent: number, digitCount: 2 | 3): void {
  const size = Math.abs(exponent);
  const tens = (size / 10) | 0;
  const hundreds = (size / 100) | 0;
  bytes[end - 1] = ZERO + size - 10 * tens;
  bytes[end - 2] = ZERO + tens - 10 * hundreds;
  if (digitCount === 3) bytes[end - 3] = ZERO + hundreds;
  bytes[end - digitCount - 1] = exponent < 0 ? MINUS : PLUS;
  bytes[end - digitCount - 2] = LETTER_E;
}

function writeWord(bytes: Uint8Array, offset: number, end: number, word: string): void {
  const start = end - word.length;
  bytes.fill(SPACE, offset, start);
  for (let i = 0; i < word.length; i++) bytes[start + i] = word.charCodeAt(i);
}
