/** The top of a report: whether the run found itself sound, and if not, why. */
import type { Check, Reason } from '../../model/health.js';
import type { RunRecord } from '../../run/run-record.js';
import { escaped, shown } from '../svg.js';
import { folded, paragraph, table } from './markup.js';

/** run.json may have been edited, so this keeps only the entries that can be shown. */
const entriesOf = <T extends Check>(list: readonly T[]): T[] =>
  [list].flat().filter((entry) => typeof entry?.check === 'string');

const numberText = (value: unknown, digits: number): string =>
  typeof value === 'number' && value < Number.MAX_VALUE ? shown(value, digits) : 'not finite';

const reasonItem = ({ time, message, remedy }: Reason): string =>
  `<li>${escaped(`From t = ${numberText(time, 5)}: ${message}`)}<br><em>${escaped(`${remedy}`)}</em></li>`;

const framed = (kind: string, heading: string, markup: string): string =>
  `<div class="verdict ${kind}"><strong>${heading}</strong>${markup}</div>`;

export function verdictOf(record: RunRecord | undefined): string {
  const health = record?.health;
  if (health?.verdict !== 'sound' && health?.verdict !== 'doubtful') {
    const isRunning = record?.status === 'running';
    const why = isRunning ? 'A run gives its verdict when it ends.' : 'Earlier releases and other programs give none.';
    return framed('', 'Not judged', paragraph(`There is no verdict on this run. ${why}`));
  }
  const rows = entriesOf(health.checks).map(({ check, figure, limit }) => [
    check,
    numberText(figure, 2),
    numberText(limit, 3),
  ]);
  const checks = rows.length ? folded('What was checked', table(rows, ['Check', 'Worst figure', 'Limit'])) : '';
  if (health.verdict === 'doubtful')
    return framed('doubtful', 'Doubtful', `<ul>${entriesOf(health.reasons).map(reasonItem).join('')}</ul>${checks}`);
  return record?.status === 'finished'
    ? framed('sound', 'Sound', paragraph('The run passed every check that applies to it.') + checks)
    : framed('', 'Sound so far', paragraph('No check had failed, but the run did not reach its end.') + checks);
}
