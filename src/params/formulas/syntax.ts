import type { Values } from '../condition.js';
import type { Entry, FormulaEntry } from '../entry.js';
import { FormulaError, withNames } from './tokens.js';
import { parseFormula } from './parse.js';
import { field, valueOf } from '../../symbolic/expr.js';
import type { Expr } from '../../symbolic/node.js';
import type { InputProblems } from '../input-problems.js';
import { columnOf, type Statement } from '../statements.js';
import { didYouMeanName } from '../suggest-name.js';
import type { Table } from '../table.js';

/** Stands for the field while a potential is checked. */
export const phi = valueOf(field('phi'));

export const expressionOf = ({ form }: FormulaEntry, text: string, params: Values): Expr =>
  parseFormula(text, params, form === 'potential' ? phi : undefined);

/** A run keeps each parameter under one name, so a formula that uses a later name is rewritten. */
export const withEarlierNames = (table: Table, text: string): string =>
  withNames(text, (name) => (table.isLaterName(name) ? (table.named(name) ?? name) : name));

/** Where and why a value cannot be read as the formula that its entry asks for. The value ends the statement. */
export function formulaProblem(
  table: Table,
  entry: Entry,
  text: string,
  statement: Statement,
  problems: InputProblems,
): string | undefined {
  if (entry.kind !== 'formula' || text === '') return undefined;
  try {
    const laterNames = [...table.otherNames].filter(([other]) => table.isLaterName(other));
    const underLaterNames = Object.fromEntries(laterNames.map(([later, name]) => [later, table.defaults[name]]));
    expressionOf(entry, text, { ...table.defaults, ...underLaterNames });
    return undefined;
  } catch (error) {
    if (!(error instanceof FormulaError)) throw error;
    const { position, message, mistyped } = error;
    const suggestion = mistyped && !problems.isListFull ? didYouMeanName(mistyped.word, mistyped.known) : '';
    return `column ${columnOf(statement, statement.text.lastIndexOf(text) + position)}: ${message}${suggestion}`;
  }
}
