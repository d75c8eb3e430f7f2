/**
 * Index notation as a tagged template: tensor('ij')`${a} ${T}_ik ${g}^kl ${T}_lj - 2/3 (${U}_ij + ${V}_ij)`.
 * Juxtaposition multiplies, from the left, and a repeated index is summed. `_` and `^` are for the reader:
 * no index is raised or lowered unless the metric is written.
 */
import { add, constant, lift, mul, neg } from './expr.js';
import type { Operand } from './expr.js';
import type { Expr } from './node.js';
import { asTensor, directions, Tensor } from './tensor.js';

type Value = Tensor | Operand;
type Assignment = Readonly<Record<string, number>>;
type Template<T> = (text: TemplateStringsArray, ...values: Value[]) => T;

/** A tensor with a letter for each index. */
interface Indexed {
  readonly tensor: Tensor;
  readonly letters: readonly string[];
}

const component = ({ tensor, letters }: Indexed, at: Assignment): Expr =>
  tensor.at(...letters.map((letter) => at[letter]));

function indexed(letters: readonly string[], build: (at: Assignment) => Expr): Indexed {
  const assign = (indices: number[]): Assignment =>
    Object.fromEntries(letters.map((letter, n) => [letter, indices[n]]));
  return { letters, tensor: new Tensor(letters.length, (...indices) => build(assign(indices))) };
}

function assignments(letters: readonly string[], start: Assignment): Assignment[] {
  return letters.reduce(
    (all, letter) => all.flatMap((at) => directions.map((index) => ({ ...at, [letter]: index }))),
    [start],
  );
}

function contract(...factors: Indexed[]): Indexed {
  const letters = factors.flatMap((factor) => factor.letters);
  const free = letters.filter((letter) => letters.indexOf(letter) === letters.lastIndexOf(letter));
  const summed = letters.filter((letter, n) => letters.indexOf(letter) !== n);
  if (factors.length === 1 && summed.length === 0) return factors[0];
  const term = (at: Assignment): Expr => mul(...factors.map((factor) => component(factor, at)));
  return indexed(free, (at) => add(...assignments(summed, at).map(term)));
}

const sameLetters = (a: readonly string[], b: readonly string[]): boolean =>
  a.toSorted().join() === b.toSorted().join();

class Parser {
  readonly #tokens: (string | Tensor)[];

  constructor(
    private readonly text: readonly string[],
    values: readonly Value[],
  ) {
    this.#tokens = text.flatMap((piece, n) => {
      const value = values[n];
      const words = piece.match(/(?:[_^][a-z]+)+|[\d.]+(?:\/\d+)?|\S/g) ?? [];
      return n < values.length ? [...words, asTensor(value instanceof Tensor ? value : lift(value))] : words;
    });
  }

  parse(letters: readonly string[]): Tensor {
    const result = this.#sum();
    if (this.#tokens.length > 0) this.#fail('unexpected text');
    if (!sameLetters(result.letters, letters)) this.#fail(`the free indices are not "${letters.join('')}"`);
    return indexed(letters, (at) => component(result, at)).tensor;
  }

  #fail(problem: string): never {
    throw new Error(`In \`${this.text.join('□').trim()}\`: ${problem}.`);
  }

  #accept(word: string): boolean {
    return this.#tokens[0] === word && this.#tokens.shift() !== undefined;
  }

  #sum(): Indexed {
    const terms: Indexed[] = [];
    do {
      const isNegative = !this.#accept('+') && this.#accept('-');
      const { tensor, letters } = this.#term();
      terms.push({ tensor: isNegative ? tensor.map(neg) : tensor, letters });
    } while (this.#tokens[0] === '+' || this.#tokens[0] === '-');
    if (!terms.every((term) => sameLetters(term.letters, terms[0].letters))) this.#fail('terms differ in free indices');
    return indexed(terms[0].letters, (at) => add(...terms.map((term) => component(term, at))));
  }

  #term(): Indexed {
    const factors = [this.#factor()];
    while (![undefined, '+', '-', ')'].some((end) => end === this.#tokens.at(0))) factors.push(this.#factor());
    const letters = factors.flatMap((factor) => factor.letters);
    const isOverused = (letter: string): boolean => letters.filter((other) => other === letter).length > 2;
    if (letters.some(isOverused)) this.#fail('an index appears three times in one term');
    const tensors = factors.filter((factor) => factor.letters.length > 0).map((factor) => contract(factor));
    const scalars = contract(...factors.filter((factor) => factor.letters.length === 0));
    // Scalars go on last, which costs one product for each component that is left.
    return [...tensors, scalars].reduce((left, right) => contract(left, right));
  }

  #factor(): Indexed {
    const token = this.#tokens.shift();
    if (token instanceof Tensor) {
      const next = this.#tokens[0];
      const hasIndices = typeof next === 'string' && /^[_^]/.test(next) && this.#accept(next);
      const letters = hasIndices ? [...next.replace(/[_^]/g, '')] : [];
      if (letters.length !== token.rank) this.#fail(`a tensor of rank ${token.rank} has ${letters.length} indices`);
      return { tensor: token, letters };
    }
    if (token === '(') {
      const inner = this.#sum();
      return this.#accept(')') ? inner : this.#fail('a bracket is not closed');
    }
    const [numerator, denominator = 1] = String(token).split('/').map(Number);
    if (Number.isNaN(numerator)) this.#fail(`"${token}" is not a factor`);
    return { tensor: asTensor(constant(numerator / denominator)), letters: [] };
  }
}

export const tensor =
  (letters: string): Template<Tensor> =>
  (text, ...values) =>
    new Parser(text, values).parse([...letters]);

export const scalar: Template<Expr> = (text, ...values) => new Parser(text, values).parse([]).at();

/** As `tensor`, for a result known to be symmetric in its last two indices: each pair is built once. */
export const symmetric =
  (letters: string): Template<Tensor> =>
  (text, ...values) => {
    const full = tensor(letters)(text, ...values);
    return new Tensor(full.rank, (...indices) => full.at(...indices.slice(0, -2), ...indices.slice(-2).sort()));
  };
