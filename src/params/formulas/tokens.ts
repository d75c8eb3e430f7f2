/** Splits a formula into words that know their places, and refuses whatever is not plain arithmetic. */

export class FormulaError extends Error {
  /** `position` counts from 0 in the formula. `known` are the names that a mistyped word might have been. */
  constructor(
    readonly position: number,
    message: string,
    readonly mistyped?: { readonly word: string; readonly known: readonly string[] },
  ) {
    super(message);
  }
}

export interface Token {
  readonly kind: 'number' | 'name' | 'sign';
  /** Signs are in their plain spelling. */
  readonly text: string;
  readonly position: number;
}

/** With these, the parser and the derivatives, which recurse, stay far from the end of the stack. */
export const limits = { characters: 2000, operands: 200, depth: 32, exponent: 100 } as const;

const pattern = /((?:\d+\.?\d*|\.\d+)(?:[edq][+-]?\d+)?)|([a-z_]\w*)|(\*\*|[-+*/^(),])|[^\t\p{Zs}]/giu;
export const minusSigns = /[\u2010-\u2015\u2212\ufe63\uff0d]/g;

const wordsOf = (text: string): RegExpExecArray[] => [...text.replace(minusSigns, '-').matchAll(pattern)];

export const namesIn = (text: string): string[] => wordsOf(text).flatMap(([, , name]) => name ?? []);

/** The same text, with each name as `rename` gives it. */
export const withNames = (text: string, rename: (name: string) => string): string =>
  text.replace(pattern, (word, _number, name: string | undefined) => (name === undefined ? word : rename(name)));

function tokenOf({ 0: word, 1: number, 2: name, 3: sign, index: position }: RegExpExecArray): Token {
  if (number ?? name) return { kind: number ? 'number' : 'name', text: word, position };
  if (sign) return { kind: 'sign', text: sign === '**' ? '^' : sign, position };
  throw new FormulaError(position, `"${word}" is not allowed. Use numbers, names, + - * / ^ and round brackets.`);
}

function checkBrackets(tokens: readonly Token[]): void {
  const open: Token[] = [];
  for (const token of tokens) {
    if (token.text === '(' && open.push(token) > limits.depth) throw tooDeep(token);
    if (token.text === ')' && !open.pop()) {
      throw new FormulaError(token.position, 'this ")" closes nothing. Remove it, or add its "(".');
    }
  }
  if (open.length > 0) throw new FormulaError(open[0].position, 'this "(" is never closed. Add its ")".');
}

export const tooDeep = ({ position }: Token): FormulaError =>
  new FormulaError(position, `the formula is nested more than ${limits.depth} deep. Write it more flatly.`);

/** Only a number in front may go without its `*`, and not where people disagree on the meaning. */
function impliedProduct(earlier: readonly Token[], next: Token): Token[] {
  const last = earlier.at(-1);
  if (!last || (last.kind === 'sign' && last.text !== ')') || (next.kind === 'sign' && next.text !== '(')) return [];
  if (last.kind === 'name' && next.text === '(') return [];
  if (last.kind !== 'number' || next.kind === 'number') {
    const remedy = 'Write * for a product, and brackets around the argument of a function.';
    throw new FormulaError(next.position, `an operator is missing. ${remedy}`);
  }
  if (/^[edq]$/i.test(next.text)) {
    throw new FormulaError(next.position, 'the exponent of this number has no digits. Write 2e-3, or 2*e.');
  }
  const operator = earlier.slice(0, -1).findLast(({ text }) => text !== '-' && text !== '+')?.text;
  if (operator === '/' || operator === '^') {
    const remedy = `Write a${operator}(2*r) or (a${operator}2)*r.`;
    throw new FormulaError(next.position, `a product without * is ambiguous after "${operator}". ${remedy}`);
  }
  return [{ kind: 'sign', text: '*', position: next.position }];
}

/** Every product in the result has its sign. */
export function tokensOf(text: string): Token[] {
  if (text.length > limits.characters) {
    throw new FormulaError(
      limits.characters,
      `the formula is longer than ${limits.characters} characters. Shorten it.`,
    );
  }
  const typed = wordsOf(text).map(tokenOf);
  checkBrackets(typed);
  const excess = typed.filter(({ kind }) => kind !== 'sign').at(limits.operands);
  if (excess) {
    throw new FormulaError(
      excess.position,
      `the formula has more than ${limits.operands} numbers and names. Shorten it.`,
    );
  }
  const tokens: Token[] = [];
  for (const token of typed) tokens.push(...impliedProduct(tokens, token), token);
  return tokens;
}
