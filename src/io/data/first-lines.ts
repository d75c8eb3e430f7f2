/** What the first lines of a data file show: its titles, the format of its rows, and what is doubtful about either. */
import { basename } from 'node:path';
import { Failure } from '../../failure.js';
import { quoted } from '../../params/wording.js';
import { isBlank, isComment, looksLikeRow, wordsOf } from './line-kinds.js';
import { numberOf } from './number-word.js';
import { fieldsOf, formatOf } from './row-format.js';
import type { RowFormat } from './row-format.js';
import type { TextFile } from './text-file.js';

export interface FirstLines {
  /** Every comment, title and line of column names before the first row. */
  readonly titles: readonly string[];
  readonly format: RowFormat;
  readonly notes: readonly string[];
}

interface Line {
  readonly text: string;
  readonly offset: number;
}

interface Sample {
  readonly file: TextFile;
  readonly format: RowFormat;
  /** The titles that have no comment mark. */
  readonly bareTitles: readonly Line[];
  readonly rows: readonly Line[];
}

const SAMPLE_LENGTH = 1 << 16;
const SAMPLE_ROWS = 200;

const noteAt = (file: TextFile, { offset }: Line, text: string): string =>
  `${basename(file.path)}:${file.lineNumber(offset)}: ${text}`;

const widthOf = ({ text }: Line, format: RowFormat): number => fieldsOf(text, format).length;

/** Notes each title that might be a damaged first row: "n/a 1.5" cannot be told from "Run 12". */
function titlesWithNumbers({ file, format, bareTitles, rows }: Sample): string[] {
  const width = widthOf(rows[0], format);
  const mayBeRow = (title: Line): boolean => {
    const numbers = wordsOf(title.text).filter((word) => numberOf(word) !== undefined).length;
    return numbers > 0 && (numbers >= width - 1 || widthOf(title, format) === width);
  };
  return bareTitles
    .filter(mayBeRow)
    .map((title) => noteAt(file, title, `${quoted(title.text)} is taken for a title. If it is a row, mend it.`));
}

/** Notes a first column that may not be the time, as when pandas or R has put row numbers there. */
function misplacedTime({ file, format, bareTitles, rows }: Sample): string[] {
  const width = widthOf(rows[0], format);
  const title = bareTitles.findLast((line) => widthOf(line, format) === width);
  const names = title ? fieldsOf(title.text, format) : [];
  const index = names.findIndex((name) => /^(t|time)\b/i.test(name));
  const remedy = 'but the first is taken for the time. If that is wrong, put the time first.';
  if (title && index > 0)
    return [noteAt(file, title, `column ${index + 1} is named ${quoted(names[index])}, ${remedy}`)];

  const firsts = rows.map(({ text }) => fieldsOf(text, format)[0]);
  const isCount = firsts.every((field, n) => /^\d+$/.test(field) && Number(field) === Number(firsts[0]) + n);
  const isNamed = names.length > 0 && names[0] !== '';
  if (!isCount || isNamed || width < 3 || rows.length < 3) return [];
  return [noteAt(file, rows[0], `one column seems only to count the rows, ${remedy}`)];
}

/** Notes rows whose tabs differ. Any run of white space ends a column, so an empty cell would shift those after it. */
function tabsInDoubt({ file, format, rows }: Sample): string[] {
  if (format.separator !== ' ' || !rows.every(({ text }) => text.includes('\t'))) return [];
  const cellsOf = ({ text }: Line): string =>
    text.replace(/[^\t]+/g, (cell) => 'x'.repeat(wordsOf(cell.replaceAll(',', '')).length));
  const odd = rows.find((row) => cellsOf(row) !== cellsOf(rows[0]));
  if (!odd) return [];
  return [
    noteAt(
      file,
      odd,
      'its tabs differ from those of the first row. If a cell is empty, fill it, or the next takes its place.',
    ),
  ];
}

/** Notes or refuses commas that may be decimal ones: with no point anywhere, "0,5,1,5" may be four numbers or two. */
function commasInDoubt({ file, format, bareTitles, rows }: Sample): string[] {
  if (format.separator !== ',' || rows.some(({ text }) => /[."]/.test(text))) return [];
  const width = widthOf(rows[0], format);
  const remedy = 'Save it with decimal points, or with semicolons between the columns.';
  const split = rows.find((row) => widthOf(row, format) !== width || /\d,0\d/.test(row.text));
  if (split) throw file.malformed(split.offset, 'decimal commas cannot be told from those between columns', remedy);
  if (bareTitles.some((title) => widthOf(title, format) === width)) return [];
  return [noteAt(file, rows[0], `every comma is taken to end a column, and none for a decimal comma. ${remedy}`)];
}

/** Notes commas that may mark thousands, because each has three digits after it, as in "1,250". */
function thousandsInDoubt({ file, format, rows }: Sample): string[] {
  if (!format.hasDecimalCommas) return [];
  const marked = rows.flatMap(({ text }) => fieldsOf(text, format)).filter((field) => field.includes(','));
  if (!marked.every((field) => /^[+-]?[1-9]\d{0,2},\d{3}$/.test(field))) return [];
  const row = rows.find(({ text }) => text.includes(marked[0])) ?? rows[0];
  const text = `${quoted(marked[0])} is taken to have a decimal comma. If commas mark thousands, remove them.`;
  return [noteAt(file, row, text)];
}

export function firstLinesOf(file: TextFile): FirstLines {
  const titles: Line[] = [];
  const rows: Line[] = [];
  const end = file.lineStart(Math.min(SAMPLE_LENGTH, file.length));
  file.eachLine({ start: 0, end }, (text, offset) => {
    if (rows.length === SAMPLE_ROWS || isBlank(text)) return;
    // This is how pandas heads columns that have no names.
    const namesColumns = rows.length === 0 && /^,0,1(,\d+)*$/.test(text);
    if (!isComment(text) && looksLikeRow(text) && !namesColumns) rows.push({ text, offset });
    else if (rows.length === 0) titles.push({ text, offset });
  });
  const bareTitles = titles.filter(({ text }) => !isComment(text));
  if (rows.length === 0 && bareTitles.length > 0) {
    const found = `line ${file.lineNumber(bareTitles[0].offset)} is ${quoted(bareTitles[0].text)}`;
    throw new Failure(
      'input',
      `${file.path}: it has no rows of numbers (${found}). Check that this is the right file.`,
    );
  }
  const format = formatOf(rows.map(({ text }) => text));
  const checks =
    rows.length > 0 ? [titlesWithNumbers, misplacedTime, tabsInDoubt, commasInDoubt, thousandsInDoubt] : [];
  const notes = checks.flatMap((check) => check({ file, format, bareTitles, rows }));
  return { titles: titles.map(({ text }) => text), format, notes };
}
