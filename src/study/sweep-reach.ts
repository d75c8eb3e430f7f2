/** Looks ahead at the cases of a sweep: whether they will be refused, and whether all their output fits on the disk. */
import { sum } from '../arithmetic.js';
import { Failure } from '../failure.js';
import { thisMachine } from '../run/resources/machine.js';
import { outputBytes } from '../run/resources/output-size.js';
import { sizeText } from '../run/resources/units.js';
import { setUp } from '../run/setup.js';
import { nextRequest, outcomeOf } from './case.js';
import { evenSample } from './sweep-plan.js';
import type { SweepCase } from './sweep-plan.js';

/** Setting up a case derives its equations, so only this many are tried, from the first to the last. */
const sampleSize = 8;

/** Warns of cases that will be refused, and of a disk that will fill. Throws if every case is known to be refused. */
export function sweepWarnings(cases: readonly SweepCase[], machine = thisMachine()): string[] {
  const waiting = cases.filter((run) => !['finished', 'running'].includes(outcomeOf(run).status));
  const refusals: { name: string; failure: Failure }[] = [];
  const sizes: number[] = [];
  for (const run of evenSample(waiting, sampleSize)) {
    try {
      sizes.push(outputBytes(setUp(nextRequest(run), machine).work));
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
      refusals.push({ name: run.name, failure: error });
    }
  }
  if (refusals.length === cases.length) throw refusals[0].failure;
  const warnings = refusals.map(({ name, failure }) => `warning: ${name} will be refused: ${failure.message}`);
  if (sizes.length < 2) return warnings;

  const total = (waiting.length * sum(sizes)) / (sizes.length + refusals.length);
  const free = machine.freeSpace(waiting[0].directory).bytes;
  if (total <= free) return warnings;
  const problem = `the output of ${waiting.length} cases comes to about ${sizeText(total)}, and their disk has room for ${sizeText(free)}`;
  return [...warnings, `warning: ${problem}. Write less, or set directory to a disk with more room.`];
}
