/** `ollinaxis sweep name.par --vary ...`. */
import { exitCodes, Failure } from '../failure.js';
import type { FailureKind } from '../failure.js';
import { foreseenWriteFailure } from '../io/write-failure.js';
import { printable } from '../params/wording.js';
import { jobsToFillCores } from '../study/case-pool.js';
import { outcomeOf } from '../study/case.js';
import { planSweep } from '../study/sweep-plan.js';
import type { SweepCase } from '../study/sweep-plan.js';
import { sweepWarnings } from '../study/sweep-reach.js';
import { tablePath } from '../study/sweep-table.js';
import { runSweep } from '../study/sweep.js';
import { requestOf } from './run-command.js';
import type { RunFlags } from './run-command.js';
import { stopSignal } from './stop-signal.js';
import { warningPrinter } from './study-warnings.js';

export interface SweepFlags extends RunFlags {
  readonly vary: readonly string[];
  readonly index?: number;
  readonly jobs?: number;
}

const tell = ({ index, name }: SweepCase, news: string): void => console.log(`${index}  ${name}: ${news}`);

export async function sweepCommand(path: string, flags: SweepFlags): Promise<void> {
  const { index, backend } = flags;
  // A single case uses the cores as a plain run does. Many cases go faster with one core each.
  const workers = flags.workers ?? (index === undefined ? 1 : undefined);
  const sweep = planSweep({ ...(await requestOf(path, flags)), workers }, flags.vary, index);
  const chosen =
    index === undefined ? sweep.combinations.map((each) => sweep.caseAt(each.index)) : [sweep.caseAt(index)];
  if (flags.check) {
    const obstacle = foreseenWriteFailure(sweep.folder);
    const warnings = obstacle ? [`warning: ${obstacle.message}`] : sweepWarnings(chosen);
    for (const line of warnings.flatMap((warning) => warning.split('\n'))) console.error(printable(line));
    return chosen.forEach((run) => tell(run, outcomeOf(run).status));
  }

  const failures: FailureKind[] = [];
  const printWarnings = warningPrinter();
  const wasStopped = await runSweep(sweep, chosen, {
    jobs: flags.jobs ?? jobsToFillCores(workers ?? 1),
    backend,
    signal: stopSignal(),
    walltime: flags.walltime,
    onSkip: tell,
    onEnding(run, { kind, error, warnings }) {
      printWarnings(run.name, warnings);
      const hasFailed = kind !== 'finished' && kind !== 'interrupted';
      tell(run, hasFailed && kind !== 'diverged' ? 'failed' : kind);
      if (!hasFailed) return;
      failures.push(kind);
      for (const line of error?.split('\n') ?? []) console.error(`${run.name}: ${printable(line)}`);
    },
  });
  const finished = chosen.filter((run) => outcomeOf(run).status === 'finished').length;
  console.log(`${finished} of ${chosen.length} finished. The table is ${printable(tablePath(sweep))}`);
  if (wasStopped && finished + failures.length < chosen.length)
    throw new Failure('interrupted', 'Interrupted. Repeat the command to go on.');
  if (failures.length > 0) process.exitCode = Math.min(...failures.map((kind) => exitCodes[kind]));
}
