import type { Place } from './input-problems.js';
import type { ParameterSource } from './source.js';

/** A line that should read `name = value`, without its comment. */
export interface Statement {
  readonly place: Place;
  readonly text: string;
  readonly isOverride: boolean;
  /** The whole line or override, as it was given. */
  readonly typed: string;
}

/** Characters that come along unseen when text is pasted from a web page or a PDF, and the end mark of DOS. */
// eslint-disable-next-line no-control-regex
export const invisible = /[\x1a\xad\u200b\u200e\u200f\u2060\ufeff]/g;

/** Word processors curl quotation marks. */
export const quotationMarks = ['"“”„', "'‘’"];

/** A comment starts at `#` or, as in Fortran, at a `!` that begins a word, unless it is inside a quoted value. */
function withoutComment(line: string): string {
  let openMarks: string | undefined;
  let lastVisible = '';
  for (let index = 0; index < line.length; index++) {
    const character = line[index];
    if (openMarks) {
      const isMark = openMarks.includes(character);
      // A doubled mark is part of the text.
      if (isMark && line[index + 1] === character) index++;
      else if (isMark) openMarks = undefined;
    } else if (character === '#' || (character === '!' && (index === 0 || /\s/.test(line[index - 1])))) {
      return line.slice(0, index);
    } else if (lastVisible === '=' || lastVisible === ',') {
      openMarks = quotationMarks.find((marks) => marks.includes(character));
    }
    if (/\S/.test(character)) lastVisible = character;
  }
  return line;
}

/** The column, from 1 and in the statement as it was typed, of a position in its text. */
export function columnOf({ typed }: Statement, position: number): number {
  const visible = typed.replace(invisible, '');
  let remaining = visible.length - visible.trimStart().length + position;
  let column = 1;
  for (const character of typed) {
    remaining -= character.replace(invisible, '').length;
    if (remaining < 0) break;
    column++;
  }
  return column;
}

/** The statements of the file, then the overrides. An override has no comment: the shell has already seen to that. */
export function statementsOf(source: ParameterSource, overrides: readonly string[]): Statement[] {
  const lines = source.text.split('\n');
  const fromFile = lines.flatMap((line, index) => {
    const text = withoutComment(line.replace(invisible, '')).trim();
    return text === ''
      ? []
      : [{ place: { label: `${source.name}:${index + 1}`, order: index }, text, isOverride: false, typed: line }];
  });
  const fromOverrides = overrides.map((override, index) => {
    const text = override.replace(invisible, '').trim();
    const name = text.split('=')[0].trim().slice(0, 40);
    return {
      place: { label: `--set ${name}`.trim(), order: lines.length + index },
      text,
      isOverride: true,
      typed: override,
    };
  });
  return [...fromFile, ...fromOverrides];
}
