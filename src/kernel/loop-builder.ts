/** Turns expressions into the instructions of one loop. An expression that occurs many times is computed once. */
import type { Expr, FunctionName, Term } from '../symbolic/node.js';
import type { Address, Arithmetic, Instruction, LibraryFunction } from './kernel.js';
import type { Field } from '../symbolic/node.js';

export interface Bindings {
  address(field: Field, di: number, dj: number): Address;
  runtimeConstant(name: string): number;
}

export class LoopBuilder {
  readonly instructions: Instruction[] = [];
  #positions = new Map<Expr | string, number>();

  /** `computedElsewhere` gives the instruction that fetches an expression's value, if another loop computes it. */
  constructor(
    private readonly bindings: Bindings,
    private readonly computedElsewhere: (expr: Expr) => Instruction | undefined = () => undefined,
  ) {}

  append(instruction: Instruction): number {
    return this.instructions.push(instruction) - 1;
  }

  /** The position of the instruction that gives the expression's value. */
  value(expr: Expr): number {
    return this.#once(expr, () => {
      const fetch = this.computedElsewhere(expr);
      return fetch ? this.append(fetch) : this.#compute(expr);
    });
  }

  #once(key: Expr | string, build: () => number): number {
    let position = this.#positions.get(key);
    if (position === undefined) this.#positions.set(key, (position = build()));
    return position;
  }

  #apply(op: Arithmetic | LibraryFunction, ...args: number[]): number {
    const operands = op === 'add' || op === 'mul' ? args.toSorted((a, b) => a - b) : args;
    return this.#once(`${op} ${operands.join()}`, () => this.append({ op, args }));
  }

  #number(value: number): number {
    return this.#once(`${value}`, () => this.append({ op: 'constant', value, args: [] }));
  }

  #compute(expr: Expr): number {
    switch (expr.kind) {
      case 'constant':
        return this.#number(expr.value);
      case 'runtimeConstant':
        return this.append({ op: 'runtimeConstant', index: this.bindings.runtimeConstant(expr.name), args: [] });
      case 'index':
        return this.append({ op: expr.axis === 'r' ? 'column' : 'row', args: [] });
      case 'sample':
        return this.#once(`load ${expr.di} ${expr.dj} ${expr.field.name}`, () =>
          this.append({ op: 'load', address: this.bindings.address(expr.field, expr.di, expr.dj), args: [] }),
        );
      case 'sum':
        return this.#sum(expr.terms, expr.offset);
      case 'product':
        return this.#apply('mul', this.value(expr.left), this.value(expr.right));
      case 'call':
        return this.#call(expr.name, expr.args);
      default:
        throw new Error(`A ${expr.kind} reached a kernel without being discretised.`);
    }
  }

  #call(name: FunctionName, operands: readonly Expr[]): number {
    const [first] = operands;
    if (name === 'select' && first.kind === 'call' && first.name === 'rarely') return this.#branch(operands);
    const args = operands.map((operand) => this.value(operand));
    if (name === 'staged' || name === 'shared' || name === 'unsplit' || name === 'rarely') return args[0];
    if (name === 'reciprocal') return this.#apply('div', this.#number(1), args[0]);
    if (name === 'logAbs') return this.#apply('log', this.#apply('abs', args[0]));
    if (name === 'sech') return this.#apply('div', this.#number(1), this.#apply('cosh', args[0]));
    if (name === 'power') return this.#power(args[0], args[1], operands[1]);
    return this.#apply(name, ...args);
  }

  #branch([condition, rare, usual]: readonly Expr[]): number {
    const test = this.value(condition);
    const result = this.append({ op: 'if', args: [test, this.value(usual)] });
    // What is computed inside the branch cannot be used after it.
    const outside = this.#positions;
    this.#positions = new Map(outside);
    this.append({ op: 'endIf', args: [result, test, this.value(rare)] });
    this.#positions = outside;
    return result;
  }

  /**
   * x^y = ± exp(y ln |x|), since the back ends call only functions of one argument. For x < 0 the sign is minus if y is
   * odd, and the result is NaN if y is not whole.
   */
  #power(x: number, y: number, exponent: Expr): number {
    const raised = (base: number): number => this.#apply('exp', this.#apply('mul', y, this.#apply('log', base)));
    if (exponent.kind === 'constant' && !Number.isInteger(exponent.value)) return raised(x);
    const fractionOf = (value: number): number => this.#apply('sub', value, this.#apply('floor', value));
    const one = this.#number(1);
    // x^0 is 1, even for x = 0. Writing it as 1 + y lets a NaN in y come through.
    const size = this.#apply(
      'select',
      this.#apply('abs', y),
      raised(this.#apply('abs', x)),
      this.#apply('add', one, y),
    );
    const isOdd = fractionOf(this.#apply('mul', y, this.#number(0.5)));
    const signed = this.#apply('select', isOdd, this.#apply('neg', size), size);
    const ofNegative = this.#apply('select', fractionOf(y), this.#number(NaN), signed);
    return this.#apply('select', this.#apply('neg', x), ofNegative, size);
  }

  /** Terms whose coefficients differ only in sign are added first and multiplied once: 2a - 2b is 2 (a - b). */
  #sum(terms: readonly Term[], offset: number): number {
    const sizes = [...new Set(terms.map(({ coefficient }) => Math.abs(coefficient)))];
    sizes.sort((a, b) => Number(b === 1) - Number(a === 1));
    let total = offset === 0 ? undefined : this.#number(offset);
    for (const size of sizes) {
      const group = terms.filter(({ coefficient }) => Math.abs(coefficient) === size);
      group.sort((a, b) => b.coefficient - a.coefficient);
      if (size === 1) {
        total = this.#accumulate(total, group, 1);
        continue;
      }
      const { coefficient } = group[0];
      const scaled = this.#apply('mul', this.#accumulate(undefined, group, coefficient), this.#number(coefficient));
      total = total === undefined ? scaled : this.#apply('add', total, scaled);
    }
    return total as number;
  }

  #accumulate(start: number | undefined, terms: readonly Term[], unit: number): number {
    return terms.reduce((total, { coefficient, expr }) => {
      const term = this.value(expr);
      if (total === undefined) return coefficient === unit ? term : this.#apply('neg', term);
      return this.#apply(coefficient === unit ? 'add' : 'sub', total, term);
    }, start) as number;
  }
}
