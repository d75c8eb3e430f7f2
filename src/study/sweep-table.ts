/** The CSV table of a sweep, made from what the directories of its cases hold. */
import { join } from 'node:path';
import { writeFileAtomically } from '../io/atomic-file.js';
import { spellValue } from '../params/wording.js';
import { caseTable } from './case-table.js';
import { makeStudyFolder, outcomeOf } from './case.js';
import type { Sweep } from './sweep-plan.js';

export const tablePath = ({ folder }: Sweep): string => join(folder, 'sweep.csv');

function tableText({ cases }: Sweep): string {
  const mayStop = cases.some(({ params }) => params.stopwhen.length > 0);
  const rows = cases.map((run, n) => {
    const outcome = outcomeOf(run);
    const values = run.settings.map(({ value }) => (typeof value === 'number' ? value : spellValue(value)));
    return { cells: [n, ...values, run.name, ...(mayStop ? [outcome.outcome] : [])], outcome };
  });
  return caseTable(
    ['index', ...cases[0].settings.map(({ name }) => name), 'directory', ...(mayStop ? ['outcome'] : [])],
    rows,
  );
}

/** Jobs of an array write it at once. Each looks again after writing, so the last to write leaves it up to date. */
export function writeTable(sweep: Sweep): void {
  makeStudyFolder(sweep.folder);
  for (let written = '', text; (text = tableText(sweep)) !== written; written = text)
    writeFileAtomically(tablePath(sweep), text);
}
