/** The CSV table of a sweep, made from what the directories of its cases hold. */
import { join } from 'node:path';
import { writeFileAtomically } from '../io/atomic-file.js';
import { spellValue } from '../params/wording.js';
import { caseTable } from './case-table.js';
import { makeStudyFolder } from './case.js';
import type { Outcome } from './case.js';
import type { SweepLedger } from './sweep-ledger.js';
import type { Sweep } from './sweep-plan.js';

export const tablePath = ({ folder }: Sweep): string => join(folder, 'sweep.csv');

function tableText({ combinations, mayStop }: Sweep, outcomes: readonly Outcome[]): string {
  const rows = combinations.map(({ index, name, settings }) => {
    const outcome = outcomes[index];
    const values = settings.map(({ value }) => (typeof value === 'number' ? value : spellValue(value)));
    return { cells: [index, ...values, name, ...(mayStop ? [outcome.outcome] : [])], outcome };
  });
  return caseTable(
    ['index', ...combinations[0].settings.map(({ name }) => name), 'directory', ...(mayStop ? ['outcome'] : [])],
    rows,
  );
}

/** In a busy job array, some case ends during every writing. After this many tries, a job leaves it to a later one. */
const mostRewrites = 3;

/** Several jobs may write the table at once. Each checks afterwards, and writes again if any case has changed. */
export function writeTable(sweep: Sweep, ledger: SweepLedger): void {
  makeStudyFolder(sweep.folder);
  let stamps = ledger.stamps();
  for (let writings = 1; ; writings++) {
    writeFileAtomically(tablePath(sweep), tableText(sweep, ledger.outcomes(stamps)));
    const earlier = stamps;
    stamps = ledger.stamps();
    if (stamps.every((stamp, index) => stamp === earlier[index])) break;
    // The job of a case that is still running writes the table when it ends.
    if (writings >= mostRewrites && ledger.outcomes(stamps).some(({ status }) => status === 'running')) break;
  }
  ledger.save();
}
