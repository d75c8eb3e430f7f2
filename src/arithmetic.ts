/** Sums over lists of numbers. Each adds from first to last, which keeps results the same to the bit. */

export const sum = (numbers: readonly number[]): number => numbers.reduce((total, each) => total + each, 0);

export const meanOf = (numbers: readonly number[]): number => sum(numbers) / numbers.length;

/** `values` may go on beyond the weights. */
export const weightedSum = (weights: readonly number[], values: ArrayLike<number>): number =>
  weights.reduce((total, weight, n) => total + weight * values[n], 0);

export const rms = (numbers: readonly number[]): number => Math.sqrt(weightedSum(numbers, numbers) / numbers.length);
