/** How the rows of one file are written, and the numbers in them. */
import { quoted } from '../../params/wording.js';
import { numberOf } from './number-word.js';

export interface RowFormat {
  /** A space stands for any run of spaces and tabs. */
  readonly separator: ' ' | ',' | ';';
  /** Every row starts with one, as when an editor has replaced the leading spaces too. */
  readonly beginsWithSeparator: boolean;
  readonly hasDecimalCommas: boolean;
}

/** Splits at the commas that are outside quotes. */
function commaFields(line: string): string[] {
  if (!line.includes('"')) return line.split(',');
  return [...`${line},`.matchAll(/((?:"[^"]*"|[^,"])*"?),/g)].map(([, field]) => field);
}

const unquoted = (text: string): string => (text.includes('"') ? text.replaceAll('"', ' ') : text).trim();

/** The fields of a line, without their quotes, and without any empty ones at the end. */
export function fieldsOf(line: string, { separator, beginsWithSeparator }: RowFormat): string[] {
  if (separator === ' ') return unquoted(line).split(/\s+/);
  const fields = (separator === ',' ? commaFields(line) : line.split(';')).map(unquoted);
  while (fields.at(-1) === '') fields.pop();
  if (beginsWithSeparator && fields[0] === '') fields.shift();
  return fields;
}

function separatorOf(row: string): RowFormat['separator'] {
  const outsideQuotes = /^"[^"]*"$/.test(row) ? unquoted(row) : row.replace(/"[^"]*"/g, '0');
  if (outsideQuotes.includes(';')) return ';';
  // In "0,5 1,5" a space stands between two numbers with no comma beside it.
  return outsideQuotes.includes(',') && !/[^\s,]\s+[^\s,]/.test(outsideQuotes) ? ',' : ' ';
}

/** Works out the format from the first rows of a file. */
export function formatOf(rows: readonly string[]): RowFormat {
  const separator = separatorOf(rows[0] ?? '');
  const beginsWithSeparator = rows.every((row) => row.startsWith(separator));
  const format = { separator, beginsWithSeparator, hasDecimalCommas: false };
  // The first mark decides, so that a stray one further down is refused on its own line.
  const marked = rows.flatMap((row) => fieldsOf(row, format)).find((field) => /[.,]\d/.test(field));
  return { ...format, hasDecimalCommas: marked !== undefined && !marked.includes('.') };
}

/** In a file with decimal commas a point may mark thousands, so a field with a point is not taken for a number. */
function numberIn(field: string, { hasDecimalCommas }: RowFormat): number | undefined {
  if (!hasDecimalCommas) return numberOf(field);
  return field.includes('.') ? undefined : numberOf(field.replace(',', '.'));
}

/** The numbers of a row. Undefined unless every field is a number. */
export function numbersOf(line: string, format: RowFormat): number[] | undefined {
  const numbers: number[] = [];
  for (const field of fieldsOf(line, format)) {
    const number = numberIn(field, format);
    if (number === undefined) return undefined;
    numbers.push(number);
  }
  return numbers;
}

/** Why `numbersOf` could not read this line. */
export function faultIn(line: string, format: RowFormat): string {
  const fields = fieldsOf(line, format);
  const index = fields.findIndex((field) => numberIn(field, format) === undefined);
  const field = fields[index];
  if (field === '') return `column ${index + 1} is empty`;
  const fault = `${quoted(field)} is not a number`;
  if (format.hasDecimalCommas && /\.\d/.test(field)) return `${fault} in a file with decimal commas`;
  if (/\d[,;]/.test(field))
    return `${fault}: a file must keep to one separator, and to decimal points or decimal commas`;
  return fault;
}

/** The values after the sign in a line such as "Time = 1.5". */
export function valuesAfterEquals(line: string, { separator, hasDecimalCommas }: RowFormat): (number | undefined)[] {
  const text = line.slice(line.indexOf('=') + 1);
  const commasSeparate = separator === ',' && !hasDecimalCommas;
  const withPoints = commasSeparate ? text : text.replace(/(?<![\d.])(\d+),(?=\d)/g, '$1.');
  return (withPoints.match(/[^\s,;"]+/g) ?? []).map(numberOf);
}
