/** `ollinaxis name.par`. */
import { exitCodes } from '../failure.js';
import type { BackendChoice } from '../kernel/compile.js';
import { readParameterFile } from '../params/source.js';
import { printable } from '../params/wording.js';
import { setUp } from '../run/setup.js';
import { supervise } from '../run/supervise.js';
import { progressDisplay, rateText, timeText } from './progress-display.js';
import { summaryOf } from './summary.js';

export interface RunFlags {
  readonly set?: readonly string[];
  readonly check?: boolean;
  readonly quiet?: boolean;
  readonly backend: BackendChoice;
  readonly workers?: number;
}

/** The first signal lets the step finish. With no listener left, a second one ends the process at once. */
function stopOnSignals(): AbortSignal {
  const controller = new AbortController();
  for (const name of ['SIGINT', 'SIGTERM'] as const) process.once(name, () => controller.abort());
  return controller.signal;
}

export async function runCommand(path: string, flags: RunFlags): Promise<void> {
  const setup = setUp({ source: readParameterFile(path), path, overrides: flags.set ?? [], workers: flags.workers });
  if (flags.check) {
    for (const remark of setup.remarks) console.error(remark);
    console.log(summaryOf(setup));
    return;
  }

  const display = flags.quiet ? undefined : progressDisplay(process.stdout, setup.params.Ninfo);
  if (display) console.log(summaryOf(setup));
  const result = await supervise(setup, {
    backend: flags.backend,
    signal: stopOnSignals(),
    onRemark: (remark) => console.error(printable(remark)),
    onProgress: display?.show,
  }).finally(display?.finish);

  const position = `${result.steps} steps, at ${timeText(result.time)}`;
  if (result.status === 'interrupted') {
    console.error(`Interrupted after ${position}. What was written is in ${printable(result.directory)}`);
    process.exitCode = exitCodes.interrupted;
  } else if (display) {
    const speed = `${result.wallSeconds.toFixed(1)} s, ${rateText(result.pointStepsPerSecond)}, ${result.backend}`;
    console.log(`Finished ${position} (${speed}). The output is in ${printable(result.directory)}`);
  }
}
