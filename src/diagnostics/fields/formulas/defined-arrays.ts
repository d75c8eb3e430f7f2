/** Turns the definitions of a run into expressions, and finds the mistakes in their formulas. */
import type { NamedArray } from '../../../model/named-array.js';
import type { Registry } from '../../../model/registry.js';
import type { Params } from '../../../params/core.js';
import type { Definition } from '../../../params/definitions.js';
import { functionNames, mathConstants, numericNames, parseInScope } from '../../../params/formulas/parse.js';
import { FormulaError, namesIn } from '../../../params/formulas/tokens.js';
import type { Token } from '../../../params/formulas/tokens.js';
import { didYouMeanName } from '../../../params/suggest-name.js';
import { didYouMean } from '../../../params/suggest.js';
import { quoted } from '../../../params/wording.js';
import { dr, dz } from '../../../symbolic/calculus.js';
import type { Transform } from '../../../symbolic/calculus.js';
import { runtimeConstant } from '../../../symbolic/expr.js';
import type { Expr } from '../../../symbolic/node.js';
import { NotationError } from '../../../symbolic/notation-error.js';
import { absenceOf, arrayNamed } from '../catalogue.js';
import { SizeBudget } from './size.js';

export const sameName = (a: string, b: string): boolean => a.toLowerCase() === b.toLowerCase();

/** The definitions whose names stand in a formula. */
export function definitionsIn(formula: string, all: readonly Definition[]): Definition[] {
  const mentioned = new Set(namesIn(formula).map((name) => name.toLowerCase()));
  return all.filter(({ name }) => mentioned.has(name.toLowerCase()));
}

export const isFunctionName = (word: string): boolean =>
  [...functionNames, 'Dr', 'Dz'].some((name) => sameName(name, word));

export interface Mistake {
  readonly definition: Definition;
  readonly error: FormulaError;
  /** The parameter that would give a missing array, if one would. */
  readonly cause?: string;
}

/** Takes the place of whatever has a mistake, so that the rest can still be checked. */
const standIn = (name: string): Expr => runtimeConstant(`mistaken.${name}`);

export class DefinedArrays {
  /** Those of the definitions that have been asked for so far. */
  readonly mistakes: Mistake[] = [];
  readonly #built = new Map<Definition, Expr>();
  /** The definitions that are being built. Each one uses the next. */
  readonly #path: Definition[] = [];
  readonly #budget = new SizeBudget();

  /** `others` are the arrays that do not come from formulas. */
  constructor(
    private readonly definitions: readonly Definition[],
    private readonly others: readonly NamedArray[],
    private readonly params: Params,
    private readonly registry: Registry,
  ) {}

  expressionOf(definition: Definition): Expr {
    const known = this.#built.get(definition);
    if (known) return known;
    this.#path.push(definition);
    for (const used of definitionsIn(definition.formula, this.definitions))
      if (!this.#path.includes(used)) this.expressionOf(used);
    const expr = this.#parsed(definition);
    this.#path.pop();
    this.#built.set(definition, expr);
    return expr;
  }

  #parsed(definition: Definition): Expr {
    const scope = {
      meaningOf: (token: Token) => this.#meaningOf(token, definition),
      functions: { Dr: this.#derivative(dr), Dz: this.#derivative(dz) },
    };
    try {
      return this.#budget.spend(parseInScope(definition.formula, scope), 0);
    } catch (error) {
      if (!(error instanceof FormulaError)) throw error;
      this.mistakes.push({ definition, error });
      return standIn(definition.name);
    }
  }

  #derivative(differentiate: Transform): (f: Expr, token: Token) => Expr {
    return (f, { position }) => {
      try {
        return this.#budget.spend(differentiate(this.#budget.spend(f, position)), position);
      } catch (error) {
        if (!(error instanceof NotationError)) throw error;
        const problem = 'this needs a third derivative of a stored field, or a derivative of an upwinded one';
        const remedy = 'Differentiate only what has at most first derivatives in it: ham, for one, has second ones.';
        throw new FormulaError(position, `${problem}. ${remedy}`);
      }
    };
  }

  #meaningOf({ text, position }: Token, definition: Definition): Expr {
    const refuse = (message: string, cause?: string): Expr => {
      const isTold = this.mistakes.some((each) => each.definition === definition && each.error.message === message);
      if (!isTold) this.mistakes.push({ definition, cause, error: new FormulaError(position, message) });
      return standIn(text);
    };
    const mathConstant = mathConstants.get(text.toLowerCase());
    if (mathConstant) return mathConstant;

    const array = arrayNamed(this.others, text);
    const parameter = numericNames(this.params).find((name) => sameName(name, text));
    // A plug-in can give an array and a parameter one name. Then only the letter case can tell them apart.
    if (array && parameter && (array.name === text) === (parameter === text)) {
      const remedy = array.name === parameter ? 'Rename one in its plug-in.' : 'Write it in the letter case of one.';
      return refuse(`${quoted(text)} may be the array ${array.name} or the parameter ${parameter}. ${remedy}`);
    }
    if (parameter && array?.name !== text) return runtimeConstant(parameter);

    const defined = array ? undefined : this.definitions.find(({ name }) => sameName(name, text));
    if (defined) return this.#built.get(defined) ?? refuse(this.#cycleThrough(defined));
    const absence = absenceOf(text, this.others, this.params, this.registry);
    if (absence?.cause) return refuse(absence.message, absence.cause);
    return array?.expr() ?? refuse(this.#whyUnknown(text));
  }

  #cycleThrough(definition: Definition): string {
    const circle = [...this.#path.slice(this.#path.indexOf(definition)), definition].map(({ name }) => name);
    return `an array cannot be defined by itself, as in ${circle.join(' -> ')}. Write one of these from other arrays.`;
  }

  #whyUnknown(word: string): string {
    if (isFunctionName(word)) return `${word} is a function. Write ${word}(...).`;
    const remedy = 'Use the arrays of docs/output.md, your own arrays, pi, e and the numeric parameters.';
    const parameter = this.registry.table.named(word);
    if (parameter) return `the parameter ${parameter} is not a number. ${remedy}`;
    if (/^(t|time)$/i.test(word)) return `a formula cannot use the time. ${remedy}`;
    const arrays = [...this.definitions, ...this.others].map(({ name }) => name);
    const suggestion = didYouMean(word, arrays) || didYouMeanName(word, numericNames(this.params));
    return `unknown name ${quoted(word)}.${suggestion || ` ${remedy}`}`;
  }
}
