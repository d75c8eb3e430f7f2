/** The top of a report: whether the run found itself sound, and if not, why. */
import type { RunRecord } from '../../run/run-record.js';
import { escaped } from '../svg.js';
import { paragraph } from './markup.js';

interface Health {
  readonly verdict: string;
  readonly reasons: readonly { readonly message: string; readonly remedy: string }[];
}

export function verdictOf(record: (RunRecord & { health?: Health }) | undefined): string {
  const health = record?.health;
  const framed = (kind: string, heading: string, markup: string): string =>
    `<div class="verdict ${kind}"><strong>${heading}</strong>${markup}</div>`;
  if (health?.verdict === 'doubtful') {
    const reasons = [health.reasons ?? []]
      .flat()
      .map((reason) => `<li>${escaped(`${reason?.message}`)} <em>${escaped(`${reason?.remedy}`)}</em></li>`);
    return framed('doubtful', 'Doubtful', `<ul>${reasons.join('')}</ul>`);
  }
  if (health?.verdict === 'sound')
    return record?.status === 'finished'
      ? framed('sound', 'Sound', paragraph('The run passed every check that applies to it.'))
      : framed('', 'Sound so far', paragraph('No check had failed, but the run did not reach its end.'));
  const why =
    record?.status === 'running'
      ? 'A run gives its verdict when it ends.'
      : 'Earlier releases and other programs give no verdict.';
  return framed('', 'Not judged', paragraph(why));
}
