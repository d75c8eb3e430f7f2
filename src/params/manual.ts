import { allowedValues, entriesByTopic, explanation, meaningsOf, newMark } from './describe.js';
import type { Entry } from './entry.js';
import { internalParameters } from './internal.js';
import type { Table } from './table.js';
import { series, spellValue } from './wording.js';

const introduction = `# Parameters

<!-- Generated from the modules' declarations by \`npm run docs\`. -->

A parameter file sets one parameter on each line, in any order. Parameters that it does not set keep their
defaults. Units are geometric (G = c = 1).

\`\`\`
# A black hole as a moving puncture.
idata     = schwarzschild
slicing   = 1+log
gauge_f   = 2.d0          # Fortran exponents work
eqsym     = .true.
outvars1D = alpha, psi, ham
\`\`\`

\`--set name=value\` overrides the file, and \`--check\` checks it without running. \`ollinaxis params WORD\` searches
the tables below. All the mistakes in a file are reported together, each with its line, before anything is written.

## Syntax

| Part | How it is written |
| --- | --- |
| Names and choices | In any letter case. If a name is repeated the last value wins, with a warning if they differ. |
| Comments | From \`#\`, or a \`!\` that begins a word, to the end of the line. |
| Numbers | \`0.5\`, \`.5\`, \`5e-1\` or \`5.d-1\`; never a decimal comma. An integer may be \`100.\` or \`1e3\`. |
| Logicals | \`.true.\`, \`true\` or \`T\`; \`.false.\`, \`false\` or \`F\`. |
| Text | Bare, or in quotation marks, inside which \`#\` starts no comment and a doubled mark stands for one. |
| Lists | Separated by commas or spaces. \`""\` is the empty list. |
| Formulas | Bare or in quotation marks, as in \`5*r^2/(1+rr^5)\`: see [formulas.md](formulas.md). |
| The file | UTF-8, UTF-16 or Windows-1252 (Latin-1), with any line endings, up to 1 MB. |

## How to read the tables

- The names and defaults are those of OllinAxis-BiB. A parameter that it lacks is marked "${newMark}"
- "Needs" gives a setting without which the parameter has no effect. If you change the parameter without that setting,
  you get a note at start-up, and its range is not checked.
- "Also spelled" gives a second name, which files and \`--set\` may use. If that name comes from a later version of
  OllinAxis-BiB, a file that gives the two names different values is refused.
- r is the distance from the axis, z is the height along it, and R or rr is the distance from the origin.
  [Output](output.md#arrays) says what arrays such as psi, trK and Delta are.`;

const code = (word: string): string => `\`${word}\``;

const escaped = (text: string): string => text.replace(/[|*<]/g, '\\$&');

function row([name, entry]: readonly [string, Entry]): string {
  const cells = [code(name), code(spellValue(entry.default) || '""'), allowedValues(entry, code)];
  return `| ${cells.join(' | ')} | ${escaped(explanation(entry))} |`;
}

/** A table of its own for the choices that modules add to a parameter. */
function choiceTable([name, entry]: readonly [string, Entry]): string[] {
  const rows = meaningsOf(entry).map(([choice, meaning]) => `| ${code(choice)} | ${escaped(meaning)} |`);
  return rows.length === 0 ? [] : ['', `| ${code(name)} | What it is |`, '| --- | --- |', ...rows];
}

/** The page docs/parameters.md, before formatting. */
export function parameterManual(table: Table): string {
  const heading = ['| Name | Default | Values | Meaning |', '| --- | --- | --- | --- |'];
  const tables = entriesByTopic(table).map(([topic, entries]) =>
    [`## ${topic}`, '', ...heading, ...entries.map(row), ...entries.flatMap(choiceTable)].join('\n'),
  );
  const internal = series(Object.keys(internalParameters).map(code), 'and');
  const closing = `## Set by the code\n\nThe run computes these values itself. A file may set them, but the setting is ignored, with a note: ${internal}.`;
  return `${[introduction, ...tables, closing].join('\n\n')}\n`;
}
