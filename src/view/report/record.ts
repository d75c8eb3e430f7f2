/** The parts of a report that come from run.json. */
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { Failure, messageOf } from '../../failure.js';
import { gridName } from '../../mesh/grid.js';
import { gridsOf } from '../../mesh/layout.js';
import { unlimitedSteps } from '../../params/run-length.js';
import { recordName } from '../../run/run-record.js';
import type { RunOutcome, RunRecord, RunStatus } from '../../run/run-record.js';
import { shown } from '../svg.js';
import { edgesOf, gridPictures } from './grid-picture.js';
import { paragraph, table } from './markup.js';
import { textOf } from './text-of.js';

const meanings: Record<RunStatus, string> = {
  finished: 'Finished.',
  running: 'Unfinished: it is still running, or was killed. The plots show what it has written.',
  interrupted: 'Interrupted. --resume goes on from its checkpoint.',
  diverged: 'Diverged.',
  failed: 'Failed.',
};

const outcomes = new Map<RunOutcome | undefined, string>([
  ['steps', 'It took its Nt steps.'],
  ['tfinal', 'It reached tfinal.'],
  ['horizon', 'It stopped because a horizon was found.'],
  ['collapse', 'It stopped because the lapse had collapsed.'],
  ['dispersal', 'It stopped because the field had dispersed.'],
  ['unresolved', 'It stopped because Nl0max levels were too few.'],
]);

export function readRecord(directory: string): RunRecord | undefined {
  const path = join(directory, recordName);
  if (!existsSync(path)) return undefined;
  const text = textOf(path);
  try {
    const record = JSON.parse(text) as RunRecord | null;
    if (record && Object.hasOwn(meanings, record.status) && record.parameters?.dr0 > 0) return record;
    throw new Error('it lacks a status or parameters');
  } catch (error) {
    throw new Failure('input', `${path}: this is not the record of a run (${messageOf(error)}). It is left out.`);
  }
}

export const statusOf = ({ status, outcome, error }: RunRecord): string =>
  paragraph(
    [meanings[status], status === 'finished' && outcomes.get(outcome), error].filter(Boolean).join(' '),
    `status ${status}`,
  );

/** JSON holds null for a number that was not finite. */
const figure = (value: unknown, digits: number, unit = 1): string =>
  typeof value === 'number' ? shown(value / unit, digits) : 'unknown';

export function factsOf(record: RunRecord): string {
  const { version, backend, ranks = 1, workers } = record;
  // These are filled in only at the end.
  const totals = [
    ['Reached', `t = ${figure(record.time, 8)}, in ${record.steps} steps`],
    ['Rate', `${figure(record.pointStepsPerSecond, 3, 1e6)} million point-steps a second`],
    ['Wall time', `${figure(record.wallSeconds, 3)} s`],
    ['Peak memory', `${figure(record.peakMemoryBytes, 3, 1e6)} MB`],
  ];
  return table([
    ['Started', `${record.startedAt}`.replace(/T(\S{8}).*Z$/, ' $1 UTC')],
    ...(record.status === 'running' ? [] : totals),
    ['Program', `ollinaxis ${version}, ${backend} back end`],
    ['Ranks × workers', `${ranks} × ${workers}`],
  ]);
}

export const resultsOf = ({ results }: RunRecord): string =>
  table(
    Object.entries(results ?? {}).map(([name, value]) => [
      name,
      value === 0 && /^ah_(area|mass)/.test(name) ? 'not found' : figure(value, 9),
    ]),
    ['Result', 'Value'],
  );

export const parametersOf = ({ parameters }: RunRecord): string =>
  table(
    Object.entries(parameters).map(([name, value]) => [
      name,
      name === 'Nt' && value === unlimitedSteps
        ? 'no limit'
        : typeof value === 'string'
          ? value
          : JSON.stringify(value),
    ]),
  );

export function layoutOf({ parameters }: RunRecord): string[] {
  const grids = gridsOf(parameters);
  const rows = grids.map((grid) => [
    gridName(grid),
    `${grid.r.count} × ${grid.z.count}`,
    [...new Set([grid.r, grid.z].map(({ spacing }) => shown(spacing)))].join(' × '),
    ...[grid.r, grid.z].map((line) =>
      edgesOf(line)
        .map((edge) => shown(edge, 5))
        .join(' to '),
    ),
  ]);
  return [...gridPictures(grids), table(rows, ['Grid', 'Points', 'Spacing', 'r', 'z'])];
}
