/** Sums over lists of numbers. Each adds from first to last, which keeps results the same to the bit. */

export const sum = (numbers: readonly number[]): number => numbers.reduce((total, each) => total + each, 0);

export const meanOf = (numbers: readonly number[]): number => sum(numbers) / numbers.length;

/** `values` may go on beyond the weights. */
export function weightedSum(weights: readonly number[], values: ArrayLike<number>): number {
  let total = 0;
  for (let n = 0; n < weights.length; n++) total += weights[n] * values[n];
  return total;
}

export const rms = (numbers: readonly number[]): number => Math.sqrt(weightedSum(numbers, numbers) / numbers.length);
