/** Mistakes in an equation. Plug-ins are not type-checked when they are loaded, so these checks run every time. */
import { Failure } from '../failure.js';

/** Its message says what is wrong with an expression, and how to mend it. */
export class NotationError extends Failure {
  override readonly name = 'NotationError';

  constructor(message: string) {
    super('input', message);
  }
}

/**
 * JavaScript calls this on a formula that meets one of its own operators. Left to itself, it would make 2 of `r ^ 2`,
 * and false of `z < 1`.
 */
export function refuseAsNumber(hint: string): string {
  if (hint === 'string') return '[formula]';
  throw new NotationError(
    "JavaScript's operators, such as + * ^ ** and <, and Math work only on plain numbers, and this is a formula. " +
      'Use add, mul, pow, select and the like, or a template.',
  );
}

/** Ends the sentence "The value is ...", for a value that is neither a number nor an expression, with the remedy. */
export function describeMisfit(value: unknown): string {
  if (value === undefined || value === null) return `${value}. Check the spelling of its name, and that it is set`;
  if (typeof value === 'number') return 'NaN. Check the arithmetic that made it: + - * / work only on plain numbers';
  if (typeof value === 'string') {
    const quoted = JSON.stringify(value.slice(0, 40));
    return `the string ${quoted}. Give a number or an expression, and join expressions with add(), not with +`;
  }
  if (typeof value === 'function') return 'a function. Call it, and use what it returns';
  if (typeof value !== 'object') return `a ${typeof value}. Give a number or an expression`;
  if (Array.isArray(value)) return 'an array. Give its elements one by one';
  if ('slots' in value) return 'a Variable. Use its .tensor, or .tensor.at() for the value of a scalar';
  if ('positions' in value) return 'a Tensor. Take one component with .at(), or contract its indices with scalar`...`';
  return 'an object of another kind. Give a number or an expression';
}
