/** The choices as lines of a parameter file. */
import type { Choice } from '../model/advice.js';
import type { Values } from '../params/condition.js';
import { settingsFrom } from '../params/literals.js';
import type { Table } from '../params/table.js';
import { printable } from '../params/wording.js';

/** Its name in the output directory. */
export const setupFileName = 'autosetup.par';

/** What `autosetup` made of a file. */
export interface AutomaticSetup {
  readonly grade: string;
  /** What the file and its overrides set, without `autosetup` itself. */
  readonly given: Values;
  readonly choices: readonly Choice[];
}

/** A word or a list of words needs no quotation marks. */
export const linesOf = (table: Table, values: Values): string[] =>
  settingsFrom(table, values).map((line) => line.replace(/^(\w+ = )"([\w+,]+)"$/, '$1$2'));

/** An ordinary parameter file, which gives the same run. */
export function setupFileText(table: Table, { grade, given, choices }: AutomaticSetup): string {
  const sections = [{ reason: 'What was asked for.', values: given }, ...choices].map(({ reason, values }) =>
    [`# ${printable(reason)}`, ...linesOf(table, values)].join('\n'),
  );
  const heading = `# Written by autosetup = ${grade}. It gives the same run without autosetup, and is yours to copy and change.`;
  return `${[heading, ...sections].join('\n\n')}\n`;
}
