import type { Entry, FormulaEntry } from '../entry.js';
import { FormulaError } from './tokens.js';
import { parseFormula } from './parse.js';
import { field, valueOf } from '../../symbolic/expr.js';
import type { Expr } from '../../symbolic/node.js';
import type { InputProblems } from '../input-problems.js';
import { columnOf, type Statement } from '../statements.js';
import { didYouMeanName } from '../suggest-name.js';
import { defaultParams } from '../table.js';

/** Stands for the field while a potential is checked. */
export const phi = valueOf(field('phi'));

export const expressionOf = ({ form }: FormulaEntry, text: string): Expr =>
  parseFormula(text, defaultParams, form === 'potential' ? phi : undefined);

/** Where and why a value cannot be read as the formula that its entry asks for. The value ends the statement. */
export function formulaProblem(
  entry: Entry,
  text: string,
  statement: Statement,
  problems: InputProblems,
): string | undefined {
  if (entry.kind !== 'formula' || text === '') return undefined;
  try {
    expressionOf(entry, text);
    return undefined;
  } catch (error) {
    if (!(error instanceof FormulaError)) throw error;
    const { position, message, mistyped } = error;
    const suggestion = mistyped && !problems.isListFull ? didYouMeanName(mistyped.word, mistyped.known) : '';
    return `column ${columnOf(statement, statement.text.lastIndexOf(text) + position)}: ${message}${suggestion}`;
  }
}
