/** Finds the rounding error of multiplying by a power of ten, which doubles the precision of the product. */

const SPLITTER = 2 ** 27 + 1;
const shortfalls = new Map<number, number>();

/** (10^power - nearest) / nearest, where `nearest` is the double closest to 10^power. */
function shortfallOf(power: number, nearest: number): number {
  let shortfall = shortfalls.get(power);
  if (shortfall === undefined) {
    const twos = 60 - Math.floor(Math.log2(nearest));
    const scaled = (base: bigint, exponent: number): bigint => base ** BigInt(Math.max(0, exponent));
    const exact = scaled(10n, power) * scaled(2n, twos);
    const rounded = BigInt(nearest * 2 ** twos) * scaled(10n, -power) * scaled(2n, -twos);
    shortfall = Number(((exact - rounded) << 120n) / rounded) / 2 ** 120;
    shortfalls.set(power, shortfall);
  }
  return shortfall;
}

/** a × b - `product`, exactly (Dekker). */
function productError(a: number, b: number, product: number): number {
  const aHigh = SPLITTER * a - (SPLITTER * a - a);
  const bHigh = SPLITTER * b - (SPLITTER * b - b);
  return aHigh * bHigh - product + aHigh * (b - bHigh) + (a - aHigh) * bHigh + (a - aHigh) * (b - bHigh);
}

/** magnitude × 10^power, minus the rounded `magnitude * scale`. `scale` is the double closest to 10^power. */
export function scalingError(magnitude: number, power: number, scale: number): number {
  const product = magnitude * scale;
  return productError(magnitude, scale, product) + product * shortfallOf(power, scale);
}
