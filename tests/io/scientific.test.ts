import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import {
  ES13_6,
  ES14_6,
  ES16_8,
  ES20_8E3,
  ES23_15,
  scientific,
  writeScientific,
  type ScientificFormat,
} from '../../src/io/scientific.js';

/** Its few digits make ties and carries easy to write down. */
const ES11_4 = { width: 11, decimals: 4, exponentDigits: 2 } as const;

const bits = new DataView(new ArrayBuffer(8));

function bitsOf(value: number): bigint {
  bits.setFloat64(0, value);
  return bits.getBigUint64(0);
}

function fromBits(pattern: bigint): number {
  bits.setBigUint64(0, pattern);
  return bits.getFloat64(0);
}

const fiveTo1074 = 5n ** 1074n;
const powersOfTen = Array.from({ length: 1400 }, (_, n) => 10n ** BigInt(n));

/** Rounds the double's complete decimal expansion, ties to even. */
function exactDigits(magnitude: number, decimals: number): { digits: string; exponent: number } {
  if (magnitude === 0) return { digits: '0'.repeat(decimals + 1), exponent: 0 };
  const biased = bitsOf(magnitude) >> 52n;
  const fraction = bitsOf(magnitude) & (2n ** 52n - 1n);
  const timesTwoTo1074 = biased === 0n ? fraction : (fraction + 2n ** 52n) << (biased - 1n);
  const timesTenTo1074 = timesTwoTo1074 * fiveTo1074;
  const dropped = timesTenTo1074.toString().length - decimals - 1;
  const unit = powersOfTen[dropped];
  const kept = timesTenTo1074 / unit;
  const twiceRest = 2n * (timesTenTo1074 % unit);
  const rounded = String(twiceRest > unit || (twiceRest === unit && kept % 2n === 1n) ? kept + 1n : kept);
  return { digits: rounded.slice(0, decimals + 1), exponent: rounded.length - 1 + dropped - 1074 };
}

function reference(value: number, { width, decimals, exponentDigits }: ScientificFormat): string {
  const shown = exponentDigits === 2 && Math.abs(value) < 1e-99 ? 0 : value;
  const full = exactDigits(Math.abs(shown), decimals);
  const overflows = exponentDigits === 2 && full.exponent > 99;
  const { digits, exponent } = overflows ? exactDigits(Math.abs(shown), decimals - 1) : full;
  const power = `${exponent < 0 ? '-' : '+'}${String(Math.abs(exponent)).padStart(exponentDigits, '0')}`;
  return `${shown < 0 ? '-' : ''}${digits[0]}.${digits.slice(1)}E${power}`.padStart(width);
}

const withNeighbours = (value: number): number[] => [-1n, 0n, 1n].map((step) => fromBits(bitsOf(value) + step));

describe('scientific', () => {
  it.each<[number, ScientificFormat, string]>([
    [-0.625, ES20_8E3, '    -6.25000000E-001'],
    [0.220237810123, ES16_8, '  2.20237810E-01'],
    [0.1, ES23_15, '  1.000000000000000E-01'],
    [0.0625, ES14_6, '  6.250000E-02'],
    [-1234.5678, ES13_6, '-1.234568E+03'],
    [9.99996, ES11_4, ' 1.0000E+01'],
    [1.001953125, ES16_8, '  1.00195312E+00'],
    [1.005859375, ES16_8, '  1.00585938E+00'],
    [1000050, ES11_4, ' 1.0000E+06'],
    [999995, ES11_4, ' 1.0000E+06'],
    [-0, ES16_8, '  0.00000000E+00'],
    [-9e-100, ES16_8, '  0.00000000E+00'],
    [1e-99, ES23_15, '  1.000000000000000E-99'],
    [5e-324, ES20_8E3, '     4.94065646E-324'],
    [-1.23456789e123, ES16_8, ' -1.2345679E+123'],
    [9.999999999e99, ES16_8, '  1.0000000E+100'],
    [NaN, ES16_8, '             NaN'],
    [Infinity, ES16_8, '        Infinity'],
    [-Infinity, ES11_4, '  -Infinity'],
  ])('writes %d in %j as "%s"', (value, format, text) => {
    expect(scientific(value, format)).toBe(text);
  });

  it.each([-1.5, 0, NaN, -1e200])('writes %d into its own bytes and no others', (value) => {
    const bytes = Buffer.alloc(17, '*');
    expect(writeScientific(bytes, 3, value, ES11_4)).toBe(14);
    expect(bytes.toString()).toBe(`***${scientific(value, ES11_4)}***`);
  });
});

describe.each(Object.entries({ ES20_8E3, ES16_8, ES23_15, ES14_6, ES13_6, ES11_4 }))('%s', (_, format) => {
  function expectExact(values: number[]): void {
    const signed = values.flatMap((value) => [value, -value]);
    expect(signed.map((value) => scientific(value, format))).toEqual(signed.map((value) => reference(value, format)));
  }
  const expectExactFor = (values: fc.Arbitrary<number[]>): void =>
    fc.assert(fc.property(fc.noBias(values), expectExact), { seed: 1915, numRuns: 500 });

  it('is exact for any finite double', () => {
    expectExactFor(fc.bigInt(2n, bitsOf(Number.MAX_VALUE) - 1n).map((pattern) => withNeighbours(fromBits(pattern))));
  });

  const digits = fc.bigInt(10n ** BigInt(format.decimals), 10n ** BigInt(format.decimals + 1) - 1n);

  it('is exact beside a decimal tie', () => {
    const power = fc.oneof(fc.integer({ min: -2, max: 8 }), fc.integer({ min: -120, max: 120 }));
    expectExactFor(fc.tuple(digits, power).map(([kept, n]) => withNeighbours(Number(`${kept}5e${n}`))));
  });

  it('rounds exact binary ties to even', () => {
    // An odd multiple of 2^-n has n decimals and ends in 5.
    const ties = fc.tuple(digits, fc.integer({ min: 1, max: format.decimals + 4 })).map(([kept, n]) => {
      const odd = ((kept * 10n) / 5n ** BigInt(n)) | 1n;
      return withNeighbours(Number(odd) / 2 ** n);
    });
    expectExactFor(ties);
  });

  it('is exact wherever the decimal or the binary exponent changes', () => {
    const nines = '9'.repeat(format.decimals);
    for (let n = -322; n <= 307; n++) expectExact([`1e${n}`, `9.${nines}5e${n}`].map(Number).flatMap(withNeighbours));
    for (let biased = 1n; biased <= 2046n; biased++) expectExact([fromBits(biased << 52n)]);
    expectExact([Number.MAX_VALUE, Number.MIN_VALUE]);
  });
});
