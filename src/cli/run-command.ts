/** `ollinaxis name.par`. */
import { exitCodes } from '../failure.js';
import type { BackendChoice } from '../kernel/compile.js';
import type { Ranks } from '../parallel/ranks.js';
import { printable } from '../params/wording.js';
import { bundlePlugins } from '../plugins/bundle.js';
import { setUp } from '../run/setup.js';
import type { Request, Setup } from '../run/setup.js';
import { supervise } from '../run/processes/supervise.js';
import type { Timing } from '../run/timing.js';
import { withBindingNote } from './binding-note.js';
import { healthText } from './health-text.js';
import { readNamedFile } from './named-file.js';
import { progressDisplay, rateText, timeText } from './progress-display.js';
import { stopSignal } from './stop-signal.js';
import { summaryOf } from './summary.js';
import { timingTable } from './timing-table.js';

export interface RunFlags {
  readonly set?: readonly string[];
  readonly plugin?: readonly string[];
  readonly check?: boolean;
  readonly quiet?: boolean;
  readonly timers?: boolean;
  readonly backend: BackendChoice;
  readonly workers?: number;
  readonly resume?: boolean;
  /** In seconds. */
  readonly walltime?: number;
}

export const requestOf = async (path: string, flags: RunFlags): Promise<Request> => ({
  source: readNamedFile(path),
  path,
  overrides: flags.set ?? [],
  plugins: await bundlePlugins(flags.plugin ?? []),
  workers: flags.workers,
  resume: flags.resume,
  backend: flags.backend,
  walltime: flags.walltime,
});

export const runCommand = async (path: string, flags: RunFlags): Promise<void> =>
  runAloud(withBindingNote(setUp({ ...(await requestOf(path, flags)), isAlone: true })), flags);

export async function runAloud(setup: Setup, flags: RunFlags, signal?: AbortSignal, ranks?: Ranks): Promise<void> {
  if (flags.check) {
    for (const warning of setup.warnings) console.error(warning);
    console.log(summaryOf(setup));
    return;
  }

  const display = flags.quiet ? undefined : progressDisplay(process.stdout, setup.params.Ninfo);
  if (display) console.log(summaryOf(setup));
  let timing: Timing | undefined;
  const result = await supervise(
    setup,
    {
      backend: setup.backend,
      signal: signal ?? stopSignal(),
      walltime: flags.walltime,
      onRemark: (warning) => console.error(printable(warning)),
      onAnnouncement: display && ((line) => display.print(printable(line))),
      onProgress: display?.show,
      onTiming: flags.timers ? (measured) => (timing = measured) : undefined,
    },
    ranks,
  ).finally(display?.finish);

  if (timing) console.log(timingTable(timing, process.uptime()));
  const position = `${result.steps} ${result.steps === 1 ? 'step' : 'steps'}, at ${timeText(result.time)}`;
  if (result.status === 'interrupted') {
    console.error(
      result.error ??
        `Interrupted after ${position}, with a checkpoint in ${printable(result.directory)}. Go on with --resume.`,
    );
    process.exitCode = exitCodes.interrupted;
  } else if (display) {
    const speed = `${result.wallSeconds.toFixed(1)} s, ${rateText(result.pointStepsPerSecond)}, ${result.backend}`;
    const event = setup.registry.stopCriterion(result.outcome ?? 'steps')?.event;
    console.log(
      `Finished ${position}${event ? `, where ${event}` : ''} (${speed}). The output is in ${printable(result.directory)}`,
    );
  }
  // A run that was given up before its first step has nothing to judge.
  if (!result.health || result.error) return;
  const verdict = healthText(result.health, result.status === 'interrupted');
  if (display) console.log(`Health: ${verdict}`);
  else if (result.health.verdict === 'doubtful') console.error(`warning: ${verdict}`);
}
