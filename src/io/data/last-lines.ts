/** How a data file ends. A run may be in the middle of writing it, so a last line with no line end may be cut short. */
import { isBlank, isComment } from './line-kinds.js';
import { fieldsOf, numbersOf } from './row-format.js';
import type { RowFormat } from './row-format.js';
import type { TextFile } from './text-file.js';

export interface LastLines {
  /** Where the lines that are known to be complete end. */
  readonly end: number;
  readonly endsInMidLine: boolean;
  /** How many blank lines those end with. */
  readonly closingBlanks: number;
}

const SAMPLE_LENGTH = 2048;

/** The count of a row's fields, and the form of the last from its decimal mark on: "2 .000E+00" for "1 -5.125E-03". */
function shapeOf(row: string, format: RowFormat): string | undefined {
  const fields = fieldsOf(row, format);
  const fraction = /[.,]\d.*/.exec(fields.at(-1) ?? '')?.[0];
  return fraction && `${fields.length} ${fraction.replace(/\d/g, '0').replace('-', '+')}`;
}

/**
 * Whether a last line with no line end is complete: it is, if it ends in the same form of number as every earlier row.
 */
function isWholeRow(line: string, earlier: readonly string[], format: RowFormat): boolean {
  const isRow = (text: string): boolean => !isBlank(text) && !isComment(text) && numbersOf(text, format) !== undefined;
  const rows = earlier.filter(isRow);
  const shape = isRow(line) ? shapeOf(line, format) : undefined;
  // One row alone does not show that the form is fixed, unless it has an exponent.
  const fewestRows = /[ed]/i.test(shape ?? '') ? 1 : 2;
  return shape !== undefined && rows.length >= fewestRows && rows.every((row) => shapeOf(row, format) === shape);
}

export function lastLinesOf(file: TextFile, format: RowFormat): LastLines {
  const end = file.lineStart(file.length);
  const lines: string[] = [];
  file.eachLine({ start: file.lineStart(Math.max(0, end - SAMPLE_LENGTH)), end }, (line) => lines.push(line));
  let rest = '';
  file.eachLine({ start: end, end: file.length }, (line) => (rest = line));
  if (rest !== '' && isWholeRow(rest, lines, format))
    return { end: file.length, endsInMidLine: false, closingBlanks: 0 };
  const closingBlanks = lines.length - 1 - lines.findLastIndex((line) => !isBlank(line));
  return { end, endsInMidLine: !isBlank(rest), closingBlanks };
}
