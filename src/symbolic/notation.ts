/**
 * Index notation as a tagged template: tensor('ij')`${a} ${T}_ik ${g}^kl ${T}_lj - 2/3 (${U}_ij + ${V}_ij)`.
 * Factors side by side are multiplied, and an index that appears once up and once down is summed. No index is raised or
 * lowered unless the metric is written.
 */
import { productOf, reordered, sumOf } from './contraction.js';
import type { Indexed } from './contraction.js';
import { isOperand, neg } from './expr.js';
import type { Operand } from './expr.js';
import { formatIndices, parseIndices, positionsAgree } from './indices.js';
import type { Index } from './indices.js';
import type { Expr } from './node.js';
import { describeMisfit, NotationError } from './notation-error.js';
import { placeholder, quote, readTemplate } from './template.js';
import type { Span, TemplateText, Token } from './template.js';
import { asTensor, Tensor } from './tensor.js';

type Value = Tensor | Operand;
type Template<T> = (text: TemplateStringsArray, ...values: Value[]) => T;

const withLetter = (indices: readonly Index[], letter: string): Index | undefined =>
  indices.find((index) => index.letter === letter);

const upOrDown = ({ position }: Index): string => (position === '^' ? 'up' : 'down');

const listed = (indices: readonly Index[]): string =>
  indices.map(({ position, letter }) => position + letter).join(' ') || 'none';

const isIndexList = (text: string): boolean => /^[_^][a-z]/.test(text);

/** What to write in place of text that the notation does not have. */
function remedyFor(text: string): string {
  if (text === '*') return 'To multiply, write the factors side by side';
  if (text === '/') return 'To divide, write ${div(a, b)}, or a fraction of plain numbers such as 2/3';
  if (text === '^' || text === '_') return 'Indices are small letters, as in ^i_jk. For a power, write ${pow(a, 2)}';
  if (isIndexList(text)) return `Indices come straight after a tensor, all together, as in ${placeholder}^i_jk`;
  if (text === '+' || text === '-' || text === ')') return 'A factor is missing before it';
  return `Write plain numbers as 2, 0.5 or 2/3, and put anything else inside ${placeholder}`;
}

/** Reads a sum of terms. A term is a product of factors, and a factor is a number, a value or a sum in brackets. */
class Parser {
  readonly #template: TemplateText;
  readonly #values: readonly Value[];
  #tokensRead = 0;
  #valuesRead = 0;

  constructor(text: TemplateStringsArray, values: readonly Value[]) {
    if (!Array.isArray(text?.raw))
      throw new NotationError("Write the expression between backticks, as in scalar`...` or tensor('i')`...`.");
    this.#template = readTemplate(text);
    this.#values = values;
  }

  /** The tensor whose indices are these letters, in this order. */
  parse(letters: string, isSymmetric = false): Tensor {
    const result = this.#sum();
    const leftOver = this.#peek();
    if (leftOver) this.#fail(leftOver, 'This bracket closes nothing. Remove it, or add its "("');
    const indices = [...letters].flatMap((letter) => withLetter(result.indices, letter) ?? []);
    if (indices.length !== letters.length || indices.length !== result.indices.length) {
      const free = result.indices.map((index) => index.letter).join('');
      this.#fail(
        this.#since(0),
        `The free indices are ${listed(result.indices)}, but ${letters ? `'${letters}'` : 'a scalar'} was asked for. ` +
          `Correct the indices, or begin with ${free ? `tensor('${free}')` : 'scalar'}`,
      );
    }
    const [first, second] = indices.slice(-2);
    if (isSymmetric && (!second || first.position !== second.position)) {
      this.#fail(
        this.#since(0),
        `A symmetric tensor ends in two indices that are both up or both down, but this has ${listed(indices)}. ` +
          `Move one with the metric, or begin with tensor('${letters}')`,
      );
    }
    return reordered(result, indices);
  }

  #fail(span: Span, problem: string): never {
    throw new NotationError(`${problem}.${quote(this.#template.source, span)}`);
  }

  #peek(): Token | undefined {
    return this.#template.tokens[this.#tokensRead];
  }

  #accept(text: string): boolean {
    const isNext = this.#peek()?.text === text;
    if (isNext) this.#tokensRead++;
    return isNext;
  }

  /** From the token of this number to the last one read. */
  #since(first: number): Span {
    const { tokens } = this.#template;
    return { start: tokens[first].start, end: tokens[this.#tokensRead - 1].end };
  }

  #sum(): Indexed {
    const terms: Indexed[] = [];
    do {
      const isNegative = !this.#accept('+') && this.#accept('-');
      const first = this.#tokensRead;
      const { tensor, indices } = this.#term();
      if (terms.length > 0) this.#checkFreeIndices(indices, terms[0].indices, this.#since(first));
      terms.push({ tensor: isNegative ? tensor.map(neg) : tensor, indices });
    } while (this.#peek()?.text === '+' || this.#peek()?.text === '-');
    return sumOf(terms);
  }

  #checkFreeIndices(own: readonly Index[], ofFirstTerm: readonly Index[], term: Span): void {
    if (own.length !== ofFirstTerm.length || own.some(({ letter }) => !withLetter(ofFirstTerm, letter))) {
      this.#fail(
        term,
        `The free indices of this term are ${listed(own)}, but those of the first term are ${listed(ofFirstTerm)}. ` +
          'Give every term of a sum the same ones',
      );
    }
    for (const index of ofFirstTerm) {
      if (withLetter(own, index.letter)?.position === index.position) continue;
      const [here, remedy] =
        index.position === '^' ? ['down', 'Raise it with the inverse metric'] : ['up', 'Lower it with the metric'];
      this.#fail(
        term,
        `The free index ${index.letter} is ${here} in this term, but ${upOrDown(index)} in the first term. ${remedy}`,
      );
    }
  }

  #term(): Indexed {
    const first = this.#tokensRead;
    const factors = [this.#factor()];
    while (![undefined, '+', '-', ')'].includes(this.#peek()?.text)) factors.push(this.#factor());
    const indices = factors.flatMap((factor) => factor.indices);
    for (const index of indices) {
      const uses = indices.filter(({ letter }) => letter === index.letter);
      if (uses.length > 2) {
        this.#fail(
          this.#since(first),
          `The index ${index.letter} appears three times or more in this term. Give each summed pair its own letter`,
        );
      }
      if (uses.length === 2 && uses[0].position === uses[1].position) {
        const remedy =
          index.position === '^'
            ? 'Lower one with the metric, or with flatMetric'
            : 'Raise one with the inverse metric, or with flatInverse';
        this.#fail(
          this.#since(first),
          `The summed index ${index.letter} is ${upOrDown(index)} both times. ${remedy} if flat space is meant`,
        );
      }
    }
    return productOf(factors);
  }

  #factor(): Indexed {
    const token = this.#peek();
    if (!token) {
      const last = this.#template.tokens.at(-1);
      if (!last) throw new NotationError('The expression between the backticks is empty. Write 0 if it vanishes.');
      this.#fail(last, 'The expression ends too soon. Add a factor after this');
    }
    this.#tokensRead++;
    if (token.text === placeholder) return this.#value(token);
    if (token.text === '(') {
      const inner = this.#sum();
      return this.#accept(')') ? inner : this.#fail(token, 'This bracket is not closed. Add its ")"');
    }
    const [numerator, denominator = 1] = token.text.split('/').map(Number);
    if (!/^[\d.]/.test(token.text) || !Number.isFinite(numerator / denominator))
      this.#fail(token, `"${token.text}" is not a factor. ${remedyFor(token.text)}`);
    return { tensor: asTensor(numerator / denominator), indices: [] };
  }

  /** An interpolated value, with the indices that follow it. */
  #value(token: Token): Indexed {
    const first = this.#tokensRead - 1;
    const value = this.#values[this.#valuesRead++];
    if (!(value instanceof Tensor) && !isOperand(value)) this.#fail(token, `This value is ${describeMisfit(value)}`);
    const tensor = asTensor(value);
    const next = this.#peek()?.text ?? '';
    const indices = isIndexList(next) && this.#accept(next) ? parseIndices(next) : [];
    if (indices.length !== tensor.rank) {
      this.#fail(
        this.#since(first),
        `This value has rank ${tensor.rank}, but is written with ${indices.length} ` +
          `${indices.length === 1 ? 'index' : 'indices'}. Write it as ${placeholder}${formatIndices(tensor.positions)}`,
      );
    }
    if (!indices.every(({ position }, n) => positionsAgree(position, tensor.positions[n]))) {
      const letters = indices.map((index) => index.letter);
      this.#fail(
        this.#since(first),
        `This tensor has the indices ${formatIndices(tensor.positions, letters)}, but is written with ${next}. ` +
          'Write them where they are, then lower one with the metric or raise it with the inverse metric',
      );
    }
    return { tensor, indices };
  }
}

function checkLetters(name: string, letters: string): void {
  if (typeof letters === 'string' && /^[a-z]*$/.test(letters) && new Set(letters).size === letters.length) return;
  throw new NotationError(
    `${name} takes the free indices as distinct small letters, as in ${name}('ij')\`...\`, ` +
      `but was given ${typeof letters === 'string' ? `'${letters}'` : 'no letters'}. ` +
      'Their positions come from the expression.',
  );
}

/** An expression with no free index. */
export const scalar: Template<Expr> = (text, ...values) => new Parser(text, values).parse('').at();

/** An expression whose free indices are `letters`, in that order. Each is up or down as it is in the expression. */
export function tensor(letters: string): Template<Tensor> {
  checkLetters('tensor', letters);
  return (text, ...values) => new Parser(text, values).parse(letters);
}

/** As `tensor`, for a result known to be symmetric in its last two indices: each pair is built once. */
export function symmetric(letters: string): Template<Tensor> {
  checkLetters('symmetric', letters);
  return (text, ...values) => {
    const full = new Parser(text, values).parse(letters, true);
    return new Tensor(full.positions, (...indices) => full.at(...indices.slice(0, -2), ...indices.slice(-2).sort()));
  };
}
