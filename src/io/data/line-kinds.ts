/** Tells the rows of a data file from its comments and titles. A spreadsheet may have added quotes and separators. */

const spreadsheetError = /^#(DIV\/0!|N\/A|NAME\?|NULL!|NUM!|REF!|VALUE!)/;

/** Lines such as "Time = 1.5", which count as comments even without a comment mark. */
const heading = /^(time|center|extraction[\s,;"]+radii)[\s,;"]*=/i;

/** Empty, or nothing but empty fields. */
export const isBlank = (line: string): boolean => /^[\s,;"]*$/.test(line);

/** The words of a line, whatever separates its columns. */
export const wordsOf = (line: string): string[] => line.match(/[^\s,;"]+/g) ?? [];

const beginsLikeNumber = (word: string): boolean => /^[+\u2212-]?(\.?\d|nan$|inf(inity)?$)|^\*+$/i.test(word);

/** Whether a line is meant as a row of numbers, even if damaged: "0 1.x" is, and "2024 run" is not. */
export function looksLikeRow(line: string): boolean {
  const words = wordsOf(line);
  return words.length > 0 && beginsLikeNumber(words[0]) && 2 * words.filter(beginsLikeNumber).length > words.length;
}

export function isComment(line: string): boolean {
  const text = line.replace(/^[\s,;"]+/, '');
  if (text.startsWith('#')) return !spreadsheetError.test(text);
  if (heading.test(text) || text.startsWith('```')) return true;
  // A quote that is never closed is the comment mark of xgraph.
  return /^[\s,;]*"[^"]*$/.test(line) || (/^"[^"]*"$/.test(line) && !looksLikeRow(line));
}
