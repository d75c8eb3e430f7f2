/** Has mathjs parse a formula. Nothing else of mathjs is used: it evaluates nothing. */
import { createRequire } from 'node:module';
import type * as MathJs from 'mathjs';
import { FormulaError, limits, tokensOf, tooDeep } from './tokens.js';
import type { Token } from './tokens.js';

/** A number or a name alone, or a function or an operator with its operands. */
export interface Tree {
  readonly token: Token;
  readonly operands?: readonly Tree[];
}

let library: typeof MathJs | undefined;

/** The single-file bundle loads in half the time of `mathjs/number`, and a quarter of that of `mathjs`. */
const mathjs = (): typeof MathJs =>
  (library ??= createRequire(import.meta.url)('mathjs/lib/browser/math.js') as typeof MathJs);

/** Each token takes up this many characters of what mathjs reads, so that a place there tells the token. */
const width = 6;

/** Names and numbers go by their indices, since mathjs keeps no places in its tree and has keywords of its own. */
function parsed(tokens: readonly Token[], end: number): MathJs.MathNode {
  const { parse } = mathjs();
  try {
    return parse(tokens.map(({ kind, text }, index) => (kind === 'sign' ? text : `t${index}`).padEnd(width)).join(''));
  } catch (error) {
    if (!(error instanceof Error && 'char' in error)) throw error;
    const token = tokens.at(Math.floor((Number(error.char) - 1) / width));
    if (!token) throw new FormulaError(end, 'the formula ends too soon. Add the missing value.');
    const remedy =
      token.text === ','
        ? 'Decimals take a point; commas go between the arguments of min and max.'
        : 'Put a value before it.';
    throw new FormulaError(token.position, `"${token.text}" is out of place. ${remedy}`);
  }
}

export function treeOf(text: string): Tree {
  const tokens = tokensOf(text);
  if (tokens.length === 0) throw new FormulaError(0, 'the formula is blank. Write one, or leave it out.');
  const root = parsed(tokens, text.length);
  const { isFunctionNode, isOperatorNode, isParenthesisNode, isSymbolNode } = mathjs();
  const tokenOf = ({ name }: MathJs.SymbolNode): Token => tokens[Number(name.slice(1))];
  // The walk below meets the operators in the order of the text.
  const operators = tokens.filter(({ text }) => /^[-+*/^]$/.test(text)).reverse();

  function convert(node: MathJs.MathNode, depth: number): Tree {
    if (isSymbolNode(node)) return { token: tokenOf(node) };
    if (isParenthesisNode(node)) return convert(node.content, depth);
    if (isFunctionNode(node)) return { token: tokenOf(node.fn), operands: node.args.map((arg) => convert(arg, depth)) };
    if (!isOperatorNode(node)) throw new Error(`A ${node.type} came from the tokens of a formula.`);
    const left = node.args.slice(0, -1).map((arg) => convert(arg, depth));
    const token = operators.pop() as Token;
    // Signs and powers nest without brackets, which were counted already.
    const inner = left.length === 0 || token.text === '^' ? depth + 1 : depth;
    if (inner > limits.depth) throw tooDeep(token);
    return { token, operands: [...left, convert(node.args[left.length], inner)] };
  }
  return convert(root, 0);
}
