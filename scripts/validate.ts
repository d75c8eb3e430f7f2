/** Reproduces the table in docs/validation.md. Fails if a target is missed. */
import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Command } from 'commander';
import type { Problem } from './validate/problem.js';
import { Runner } from './validate/runner.js';
import { heading, isMissed, rowsOf, updatePage } from './validate/table.js';
import type { Measurement } from './validate/table.js';

const problemFolder = new URL('validate/problems/', import.meta.url);
const placeOf = ({ name }: Problem): number =>
  parseInt(readFileSync(new URL(`../par/${name}.par`, import.meta.url), 'utf8').slice('# '.length));
const files: { problem?: Problem; problems?: Problem[] }[] = await Promise.all(
  readdirSync(problemFolder).map((file) => import(new URL(file, problemFolder).href)),
);
const problems = files.flatMap((file) => file.problem ?? file.problems ?? []);
const known = problems.sort((a, b) => placeOf(a) - placeOf(b)).map(({ name }) => name);

const program = new Command('npm run validate --')
  .argument('[names...]', `the problems to run (default: all of ${known.join(', ')})`)
  .option('--folder <folder>', 'keep the runs there, and use again those that it holds')
  .option('--write', 'put the rows into docs/validation.md')
  .parse();
const { folder: keptFolder, write } = program.opts<{ folder?: string; write?: boolean }>();
for (const name of program.args)
  if (!known.includes(name)) program.error(`There is no problem "${name}". Choose from ${known.join(', ')}.`);
const folder = keptFolder ?? mkdtempSync(join(tmpdir(), 'ollinaxis-validate-'));

function measured(problem: Problem, factor: number, coarse?: Measurement): Measurement {
  const runner = new Runner(problem.name, factor, join(folder, problem.name, factor === 1 ? 'fine' : 'coarse'));
  try {
    const figures = problem.measure(runner, coarse?.figures);
    return { figures, resolution: runner.resolution, seconds: runner.seconds };
  } catch (error) {
    console.error(`${problem.name}: ${error instanceof Error ? error.message : error}`);
    process.exitCode = 1;
    return { figures: {}, resolution: runner.resolution, seconds: runner.seconds };
  }
}

console.log(heading.join('\n'));
let missed = 0;
for (const problem of problems.filter(({ name }) => program.args.length === 0 || program.args.includes(name))) {
  const coarse = measured(problem, problem.coarser);
  const fine = measured(problem, 1, coarse);
  const rows = rowsOf(problem, fine, coarse);
  console.log(rows.join('\n'));
  missed += problem.checks.filter((check) => isMissed(check, fine)).length;
  if (fine.seconds >= (problem.secondsAllowed ?? Infinity)) missed++;
  if (write) await updatePage(known, new Map([[problem.name, rows]]));
}
if (!keptFolder) rmSync(folder, { recursive: true });
console.log(missed === 0 ? 'Every target is met.' : `Targets missed: ${missed}.`);
if (missed > 0) process.exitCode = 1;
