/** The pieces of a report. Whatever they are given as text stays text. */
import { Failure } from '../../failure.js';
import { escaped } from '../svg.js';

export const paragraph = (text: string, kind = ''): string => `<p class="${kind}">${escaped(text)}</p>`;

export function table(rows: readonly (readonly string[])[], headings: readonly string[] = []): string {
  const line = (cells: readonly string[], tag: string): string =>
    `<tr>${cells.map((cell) => `<${tag}>${escaped(cell)}</${tag}>`).join('')}</tr>`;
  return rows.length
    ? `<table>${headings.length ? line(headings, 'th') : ''}${rows.map((row) => line(row, 'td')).join('')}</table>`
    : '';
}

export const folded = (summary: string, markup: string, isOpen = false): string =>
  `<details${isOpen ? ' open' : ''}><summary>${escaped(summary)}</summary>${markup}</details>`;

/** A section with its heading, or an empty string if it has nothing to show. */
export function section(heading: string, parts: readonly string[], layout = 'pair'): string {
  const content = parts.join('');
  return content && `<section><h2>${escaped(heading)}</h2><div class="${layout}">${content}</div></section>`;
}

/** Makes one part of the report. If a file cannot be read, that part shows the reason instead. */
export function attempt(make: () => string, problems: string[]): string {
  try {
    return make();
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    problems.push(error.message);
    return paragraph(error.message, 'problem');
  }
}
