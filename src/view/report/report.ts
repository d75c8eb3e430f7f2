/** One page, with no script, that shows what a run's directory holds. */
import { statSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import { Failure } from '../../failure.js';
import { bestEffort } from '../../io/best-effort.js';
import type { RunRecord } from '../../run/run-record.js';
import { htmlPage, pageAsset } from '../html.js';
import { filesIn } from '../read/file-names.js';
import { escaped } from '../svg.js';
import { chartSections } from './charts.js';
import { fieldSections } from './fields.js';
import { attempt, folded, paragraph, section } from './markup.js';
import { factsOf, layoutOf, parametersOf, readRecord, resultsOf, statusOf } from './record.js';
import { resultsInWords } from './results.js';
import { textOf } from './text-of.js';
import { verdictOf } from './verdict.js';

export interface Report {
  readonly html: string;
  /** The errors of the files that could not be read. */
  readonly problems: readonly string[];
}

const parameterFile = (path: string): string => folded(basename(path), `<pre>${escaped(textOf(path))}</pre>`, true);

/** A message that names any compressed files, whose plots would otherwise be missing without explanation. */
function compressedFiles(files: readonly string[]): string | undefined {
  const packed = files.filter((path) => {
    const unpacked = /^(.*\.(?:tl|2D))\.(?:gz|bz2|xz|zst)$/.exec(path)?.[1];
    return unpacked !== undefined && !files.includes(unpacked);
  });
  if (packed.length === 0) return undefined;
  const others = packed.length > 1 ? ` and ${packed.length - 1} more` : '';
  return `${packed[0]}${others}: compressed files are left out. Unpack them to see their plots.`;
}

export function reportOf(directory: string): Report {
  const remedy = 'Name the directory that a run wrote.';
  if (!bestEffort(() => statSync(directory).isDirectory()))
    throw new Failure('input', `${directory}: there is no such folder. ${remedy}`);
  const files = filesIn(directory);
  const compressed = compressedFiles(files);
  if (!files.some((path) => /^run\.json$|\.(tl|2D|[rz]l)$/.test(basename(path))))
    throw new Failure('input', compressed ?? `${directory}: it holds no run.json and no output files. ${remedy}`);

  const name = basename(resolve(directory));
  const problems = compressed ? [compressed] : [];
  const found: { record?: RunRecord } = {};
  const status = attempt(() => {
    found.record = readRecord(directory);
    return found.record
      ? statusOf(found.record)
      : paragraph('There is no run.json, so the status and the rate are unknown.', 'status');
  }, problems);
  const { record } = found;
  const parameters = [
    ...files.filter((path) => path.endsWith('.par')).map((path) => attempt(() => parameterFile(path), problems)),
    record?.overrides?.length ? paragraph(`Changed with --set: ${record.overrides.join('; ')}`) : '',
    record ? folded('Every parameter, as resolved', parametersOf(record)) : '',
  ];
  const fields = fieldSections(files, problems, record);
  const raw = record ? resultsOf(record) : '';
  const body = [
    `<h1>${escaped(name)}</h1>`,
    verdictOf(record),
    status,
    compressed ? paragraph(compressed, 'problem') : '',
    record ? section('Results', resultsInWords(record), '') : '',
    fields.main,
    ...chartSections(files, problems, record),
    fields.others,
    record ? section('Grids at the start', layoutOf(record), 'row') : '',
    record ? section('Run', [factsOf(record), raw && folded('Every result, as in run.json', raw)], '') : '',
    section('Parameters', parameters, ''),
  ];
  return { problems, html: htmlPage(`${name}: ollinaxis report`, pageAsset('report.css'), body.join('\n')) };
}
