/** The table that `--timers` prints. */
import { sum } from '../arithmetic.js';
import { printable } from '../params/wording.js';
import type { TimeSpent, Timing } from '../run/timing.js';

/** The names and seconds of the lines. Indented ones are parts of the line above them. */
function linesOf({ engine, callbacks }: TimeSpent, total: number): [string, number][] {
  const { stages, transfers, waiting, ...minor } = engine;
  const analysis = sum([...callbacks.values()]);
  const rest = total - stages - transfers - waiting - analysis;
  const indented = (parts: [string, number][]): [string, number][] =>
    parts.map(([name, seconds]) => [`  ${printable(name)}`, seconds]);
  return [
    ['stages', stages],
    ['transfers', transfers],
    ['waiting', waiting],
    ['analysis', analysis],
    ...indented([...callbacks]),
    ['the rest', rest],
    ...indented([...Object.entries(minor), ['starting and ending', rest - sum(Object.values(minor))]]),
    ['total', total],
  ];
}

/** `total` is the age of the process, in seconds. */
export function timingTable({ first, others }: Timing, total: number): string {
  const columns = [first, ...(others ? [others] : [])].map((spent) => linesOf(spent, total));
  const cell = (seconds: number): string =>
    `${seconds.toFixed(2).padStart(10)} s${((100 * seconds) / total).toFixed(1).padStart(6)}%`;
  const rows = columns[0]
    .map(([name], n) => ({ name, seconds: columns.map((lines) => lines[n][1]) }))
    .filter(({ name, seconds }) => !name.startsWith(' ') || seconds.some((each) => each > 0));
  const width = Math.max(...rows.map(({ name }) => name.length));
  const headings = others ? ['first worker', 'mean of others'] : [];
  return [
    'Time spent'.padEnd(width) + headings.map((heading) => heading.padStart(cell(0).length)).join(''),
    ...rows.map(({ name, seconds }) => name.padEnd(width) + seconds.map(cell).join('')),
  ]
    .map((line) => line.trimEnd())
    .join('\n');
}
