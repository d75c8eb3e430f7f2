/** The text of a template in index notation: its tokens, and how it is quoted in a message. */

/** Stands for each interpolated value, whose name in the user's code is not known here. */
export const placeholder = '${…}';

/** A stretch of the text, from `start` up to but not including `end`. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

/** A number, a list of indices, a sign, a bracket or a `placeholder`. */
export interface Token extends Span {
  readonly text: string;
}

export interface TemplateText {
  readonly source: string;
  readonly tokens: readonly Token[];
}

/** JavaScript passes the same array each time that a line runs, so each template is split only once. */
const known = new WeakMap<TemplateStringsArray, TemplateText>();

export function readTemplate(pieces: TemplateStringsArray): TemplateText {
  let template = known.get(pieces);
  if (!template) {
    const source = pieces.raw.join(placeholder);
    const matches = source.matchAll(/\$\{\u2026\}|(?:[_^][a-z]+)+|[\d.]+(?:\/\d+)?|[A-Za-z]\w*|\S/gu);
    const tokens = [...matches].map(({ 0: text, index }) => ({ text, start: index, end: index + text.length }));
    known.set(pieces, (template = { source, tokens }));
  }
  return template;
}

/** The lines of the source, indented, with a row of ~ under the span. */
export function quote(source: string, { start, end }: Span): string {
  const rows: string[] = [];
  for (const { 0: line, index } of source.matchAll(/\S(?:.*\S)?/g)) {
    rows.push(line);
    const from = Math.max(start - index, 0);
    const to = Math.min(end - index, line.length);
    if (from < to) rows.push(' '.repeat(from) + '~'.repeat(to - from));
  }
  return rows.map((row) => `\n    ${row}`).join('');
}
