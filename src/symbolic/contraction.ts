/** Sums and products of tensors whose indices have letters. notation.ts has checked that the indices fit. */
import { add, mul } from './expr.js';
import type { Index } from './indices.js';
import type { Expr } from './node.js';
import { directions, Tensor } from './tensor.js';

/** A tensor with a letter for each index. */
export interface Indexed {
  readonly tensor: Tensor;
  readonly indices: readonly Index[];
}

/** The direction that each letter stands for. */
type Assignment = Record<string, number>;

const component = ({ tensor, indices }: Indexed, at: Assignment): Expr =>
  tensor.at(...indices.map(({ letter }) => at[letter]));

function indexed(indices: readonly Index[], build: (at: Assignment) => Expr): Indexed {
  const positions = indices.map((index) => index.position);
  const tensor = new Tensor(positions, (...values) => {
    const at: Assignment = {};
    indices.forEach(({ letter }, n) => (at[letter] = values[n]));
    return build(at);
  });
  return { tensor, indices };
}

/** Every way to give directions to the indices, beside those that `start` has. */
function assignments(indices: readonly Index[], start: Assignment): Assignment[] {
  return indices.reduce(
    (all, { letter }) => all.flatMap((at) => directions.map((direction) => ({ ...at, [letter]: direction }))),
    [start],
  );
}

/** The product of the factors, summed over each letter that appears twice. */
function contract(...factors: Indexed[]): Indexed {
  const indices = factors.flatMap((factor) => factor.indices);
  const letters = indices.map((index) => index.letter);
  const free = indices.filter(({ letter }) => letters.indexOf(letter) === letters.lastIndexOf(letter));
  const summed = indices.filter(({ letter }, n) => letters.indexOf(letter) !== n);
  if (factors.length === 1 && summed.length === 0) return factors[0];
  const term = (at: Assignment): Expr => mul(...factors.map((factor) => component(factor, at)));
  return indexed(free, (at) => add(...assignments(summed, at).map(term)));
}

/** Multiplies the tensors from the left. Scalars go on last, which costs one product for each component that is left. */
export function productOf(factors: readonly Indexed[]): Indexed {
  const tensors = factors.filter((factor) => factor.indices.length > 0).map((factor) => contract(factor));
  const scalars = contract(...factors.filter((factor) => factor.indices.length === 0));
  return [...tensors, scalars].reduce((left, right) => contract(left, right));
}

export const sumOf = (terms: readonly Indexed[]): Indexed =>
  indexed(terms[0].indices, (at) => add(...terms.map((term) => component(term, at))));

/** The same tensor, with its indices in this order. */
export const reordered = (source: Indexed, indices: readonly Index[]): Tensor =>
  indexed(indices, (at) => component(source, at)).tensor;
