/** A text file of numbers, as a run, an editor or a spreadsheet wrote it. Every command reads its data through this. */
import { basename } from 'node:path';
import { firstLinesOf } from './data/first-lines.js';
import { lastLinesOf } from './data/last-lines.js';
import { isBlank, isComment } from './data/line-kinds.js';
import { faultIn, numbersOf, valuesAfterEquals } from './data/row-format.js';
import type { RowFormat } from './data/row-format.js';
import { TextFile } from './data/text-file.js';
import type { Span } from './data/text-file.js';

export type { Span };

const beginsWithNumber = /^[-+.\d]/;

export class DataFile extends TextFile {
  /** The complete lines that the file had when it was opened. */
  readonly whole: Span;
  /** How many blank lines those end with. */
  readonly closingBlanks: number;
  /** Every comment, title and line of column names before the first row. */
  readonly titles: readonly string[];
  /** What had to be guessed about its form. The user must be told. */
  readonly doubts: readonly string[];
  /** What to tell the user, if its last line is left out. */
  readonly unfinishedLine?: string;
  readonly #format: RowFormat;

  constructor(path: string) {
    super(path);
    const { titles, format, notes } = firstLinesOf(this);
    const { end, endsInMidLine, closingBlanks } = lastLinesOf(this, format);
    this.whole = { start: 0, end };
    this.closingBlanks = closingBlanks;
    this.titles = titles;
    this.doubts = notes;
    this.#format = format;
    if (endsInMidLine)
      this.unfinishedLine = `${basename(path)} ends in an unfinished line, which is left out. If it is whole, add a line end.`;
  }

  /**
   * Calls `onRow` for each row of numbers. Blank lines are skipped, and so is a title that is repeated further down.
   */
  rows(
    span: Span,
    onRow: (row: number[], offset: number) => void,
    onComment?: (line: string, offset: number) => void,
  ): void {
    this.eachLine(span, (line, offset) => {
      if (!beginsWithNumber.test(line)) {
        if (isBlank(line)) return;
        if (isComment(line)) return onComment?.(line, offset);
      }
      const row = numbersOf(line, this.#format);
      if (row) onRow(row, offset);
      else if (!this.titles.includes(line)) throw this.malformed(offset, faultIn(line, this.#format));
    });
  }

  /** The number in a line such as "Time = 1.5", which begins at `offset`. */
  numberAfter(name: string, line: string, offset: number): number {
    const value = valuesAfterEquals(line, this.#format)[0] ?? NaN;
    if (!Number.isFinite(value)) throw this.malformed(offset, `"${name} =" needs a number after it`);
    return value;
  }

  /** The radii of a wave file's spheres, one for each column after the time. 0 marks a column that is not in use. */
  extractionRadii(): (number | undefined)[] {
    const title = this.titles.find((line) => /^\W*extraction\W+radii\W*=/i.test(line));
    return title === undefined ? [] : valuesAfterEquals(title, this.#format);
  }
}

/** All the rows of numbers in a small file. */
export function rowsIn(path: string): number[][] {
  const file = new DataFile(path);
  const rows: number[][] = [];
  file.rows(file.whole, (row) => rows.push(row));
  return rows;
}
