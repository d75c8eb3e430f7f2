/** The rows of the table in docs/validation.md. */
import { readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { format, resolveConfig } from 'prettier';
import { digitsFor } from '../../src/params/wording.js';
import type { Check, Problem } from './problem.js';

export interface Measurement {
  readonly figures: Record<string, number>;
  readonly resolution: string;
  readonly seconds: number;
}

const page = fileURLToPath(new URL('../../docs/validation.md', import.meta.url));
const columns = ['File', 'Quantity', 'Published, or target', 'Ours', 'Error', 'Met', 'Finest spacings', 'Seconds'];
const rowOf = (cells: readonly string[]): string => `| ${cells.join(' | ')} |`;

export const heading = [rowOf(columns), rowOf(columns.map(() => '---'))];
export const isMissed = ({ quantity, passes }: Check, { figures }: Measurement): boolean =>
  passes !== undefined && !passes(figures[quantity]);

/** To the first digit that the error leaves uncertain, and one more. */
function figureText(value: number, error: number): string {
  if (!Number.isFinite(value)) return 'none';
  const digits = digitsFor(value, error);
  const kept = Number.isNaN(digits) ? 4 : Math.max(2, Math.min(8, digits));
  if (Number.isInteger(value)) return `${value}`;
  return Math.abs(value) < 1e-2 ? value.toExponential(kept - 1) : `${Number(value.toPrecision(kept))}`;
}

/** The error is the whole difference between the two resolutions, which assumes no order of convergence. */
export function rowsOf({ name, checks, secondsAllowed }: Problem, fine: Measurement, coarse: Measurement): string[] {
  return checks.map((check, n) => {
    const value = fine.figures[check.quantity];
    const error = Math.abs(value - coarse.figures[check.quantity]);
    const errorText = Number.isNaN(error) ? 'unknown' : error === 0 ? '0' : error.toExponential(0);
    const verdict = check.passes ? (isMissed(check, fine) ? '**no**' : 'yes') : '';
    const [file, spacings, times] = [
      `\`${name}\``,
      `${fine.resolution}, ${coarse.resolution}`,
      `${Math.round(fine.seconds)}, ${Math.round(coarse.seconds)}${secondsAllowed ? ` (${fine.seconds < secondsAllowed ? 'under' : '**over**'} ${secondsAllowed})` : ''}`,
    ].map((text) => (n === 0 ? text : ''));
    return rowOf([file, check.quantity, check.target, figureText(value, error), errorText, verdict, spacings, times]);
  });
}

/** Replaces the rows of the problems that were run, and keeps the others. */
export async function updatePage(names: readonly string[], fresh: ReadonlyMap<string, string[]>): Promise<void> {
  const lines = readFileSync(page, 'utf8').split('\n');
  const first = lines.findIndex((line) => line.startsWith('| File'));
  const end = lines.findIndex((line, n) => n > first && !line.startsWith('|'));
  const kept = new Map<string, string[]>();
  let owner = '';
  for (const line of lines.slice(first + heading.length, end)) {
    owner = /^\| `(.+?)`/.exec(line)?.[1] ?? owner;
    kept.set(owner, [...(kept.get(owner) ?? []), line]);
  }
  const rows = names.flatMap((name) => fresh.get(name) ?? kept.get(name) ?? []);
  const text = [...lines.slice(0, first), ...heading, ...rows, ...lines.slice(end)].join('\n');
  writeFileSync(page, await format(text, { ...(await resolveConfig(page)), filepath: page }));
}
