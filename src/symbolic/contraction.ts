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

/** Gives a component, from one direction for each index of a list. */
type Reader = (at: readonly number[]) => Expr;

/** Reads the source's components by the indices of `list`, which holds all of its letters in any order. */
function readerOf(source: Indexed, list: readonly Index[]): Reader {
  const places = source.indices.map(({ letter }) => list.findIndex((index) => index.letter === letter));
  return (at) => source.tensor.at(...places.map((place) => at[place]));
}

function indexed(indices: readonly Index[], build: Reader): Indexed {
  const positions = indices.map((index) => index.position);
  return { tensor: new Tensor(positions, (...at) => build(at)), indices };
}

/** Every list of `count` directions. */
const directionLists = (count: number): number[][] =>
  count === 0 ? [[]] : directionLists(count - 1).flatMap((list) => directions.map((last) => [...list, last]));

/** The product of the factors, summed over each letter that appears twice. */
function contract(...factors: Indexed[]): Indexed {
  const free: Index[] = [];
  const summed: Index[] = [];
  for (const factor of factors) {
    for (const index of factor.indices) {
      const partner = free.findIndex(({ letter }) => letter === index.letter);
      if (partner < 0) free.push(index);
      else summed.push(...free.splice(partner, 1));
    }
  }
  if (factors.length === 1 && summed.length === 0) return factors[0];
  const readers = factors.map((factor) => readerOf(factor, [...free, ...summed]));
  const term: Reader = (at) => mul(...readers.map((read) => read(at)));
  if (summed.length === 0) return indexed(free, term);
  const lists = directionLists(summed.length);
  return indexed(free, (at) => add(...lists.map((list) => term([...at, ...list]))));
}

/** Multiplies the tensors from the left. Scalars go on last, which costs one product for each component that is left. */
export function productOf(factors: readonly Indexed[]): Indexed {
  const tensors = factors.filter((factor) => factor.indices.length > 0).map((factor) => contract(factor));
  const scalars = factors.filter((factor) => factor.indices.length === 0);
  const all = scalars.length > 0 ? [...tensors, contract(...scalars)] : tensors;
  return all.reduce((left, right) => contract(left, right));
}

export function sumOf(terms: readonly Indexed[]): Indexed {
  if (terms.length === 1) return terms[0];
  const readers = terms.map((term) => readerOf(term, terms[0].indices));
  return indexed(terms[0].indices, (at) => add(...readers.map((read) => read(at))));
}

/** The same tensor, with its indices in this order. */
export const reordered = (source: Indexed, indices: readonly Index[]): Tensor =>
  indexed(indices, readerOf(source, indices)).tensor;
