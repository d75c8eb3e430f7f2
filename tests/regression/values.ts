/** The numbers of a run that are stored, the text that they are stored as, and how two sets of them differ. */
import type { Folder } from '../support/command.js';

/** By file: rows of a time and its values. Each result of run.json stands as a file of one row. */
export type Values = Map<string, number[][]>;

const normName = /_b(\d)l(\d+)_(\w+)\.tl$/;

/** Of a long series, every so many rows, counted from the last. */
const thinned = (rows: number[][], most = 4) =>
  rows.filter((_, n) => (rows.length - 1 - n) % Math.ceil(rows.length / most) === 0);

/** The RMS and the maximum on the base grid and on the finest level of each box; all other series; the results. */
export function valuesOf(folder: Folder): Values {
  const files = folder.list('out').filter((file) => file.endsWith('.tl'));
  const norms = files.map((file) => normName.exec(file)).filter((match) => match !== null);
  const finest = (box: string) => Math.max(...norms.filter((norm) => norm[1] === box).map((norm) => Number(norm[2])));
  const values: Values = new Map();
  for (const file of files) {
    const [, box, level, norm] = normName.exec(file) ?? [];
    const rows = () => folder.series(`out/${file}`).filter(([time]) => !Number.isNaN(time));
    if (!norm) values.set(file, thinned(rows(), file.endsWith('_central.tl') ? 1 : undefined));
    else if (['nm2', 'max'].includes(norm) && [0, finest(box)].includes(Number(level)))
      values.set(file, rows().slice(-1));
  }
  const { time, results } = folder.record();
  for (const [name, value] of Object.entries(results)) values.set(`run.json:${name}`, [[time, value]]);
  return values;
}

/** A line for each row: the file, the time, and the values to the nine digits of the files. */
export const textOf = (values: Values) =>
  [...values]
    .flatMap(([file, rows]) => rows.map((row) => `${file} ${row.map((x) => Number(x.toPrecision(9))).join(' ')}\n`))
    .join('');

export function parseValues(text: string): Values {
  const values: Values = new Map();
  for (const line of text.split('\n').filter(Boolean)) {
    const [file, ...words] = line.split(' ');
    values.set(file, [...(values.get(file) ?? []), words.map(Number)]);
  }
  return values;
}

/**
 * Back ends and processors round differently. The floor is for figures that are only rounding, such as a component
 * that vanishes by symmetry. Both are ten or more times what WebAssembly and native code differ by.
 */
export const tolerance = { relative: 1e-6, floor: 1e-10 };

/** A line for each value that has moved, and for each file or row that has come or gone. */
export function changes(stored: Values, found: Values): string[] {
  const lines = [...found]
    .filter(([file, rows]) => !stored.has(file) && rows.length > 0)
    .map(([file]) => `${file} is new`);
  for (const [file, rows] of stored) {
    const now = found.get(file);
    if (!now) lines.push(`${file} is missing`);
    else if (now.flat().length !== rows.flat().length) lines.push(`${file} has other rows or columns`);
    else lines.push(...rows.flatMap((row, n) => movedIn(file, row, now[n])));
  }
  return lines;
}

function movedIn(file: string, before: number[], after: number[]): string[] {
  return before.flatMap((value, column) => {
    const change = after[column] - value;
    if (Object.is(after[column], value) || Math.abs(change) <= tolerance.relative * Math.abs(value) + tolerance.floor)
      return [];
    const size = `${change.toExponential(1)} (${Math.abs(change / value).toExponential(1)} of it)`;
    return `${file}, column ${column + 1}, t = ${before[0]}: ${value} became ${after[column]}, a change of ${size}`;
  });
}
