/** The flags of `converge`, `sweep` and `threshold`. Their code loads only when one of them runs. */
import { InvalidArgumentError } from 'commander';
import type { Command } from 'commander';
import type { ConvergeFlags } from './converge-command.js';
import { backendOption, collect, numberThat, pluginOption, wholeFrom } from './flags.js';
import type { SweepFlags } from './sweep-command.js';
import type { ThresholdFlags } from './threshold-command.js';
import { walltimeSeconds } from './walltime.js';

const ratioOf = numberThat((value) => value >= 1.1 && value <= 4, 'a number from 1.1 to 4, such as 1.5 or 2');
/** At most 14, since trial values need one more digit, and a double keeps 15. */
const digitsOf = wholeFrom(1, 14);

function radiiOf(text: string): [number, number] {
  const parts = text.split(':');
  const [inner, outer] = [Number(parts[0]), Number(parts[1] || Infinity)];
  if (parts.length === 2 && inner >= 0 && inner < outer) return [inner, outer];
  throw new InvalidArgumentError('Give the inner and the outer radius, as in 1:8, or leave one out, as in 1: or :8.');
}

function studyCommand(program: Command, name: string, description: string): Command {
  return program
    .command(name)
    .description(description)
    .argument('<file>', 'the parameter file')
    .option('--set <name=value>', 'override a parameter in every run; may be repeated', collect)
    .option('--check', 'list the runs, without running')
    .option('--walltime <time>', 'stop with checkpoints after this long, such as 11h30m', walltimeSeconds)
    .option('--workers <count>', 'worker threads of each run', wholeFrom(1))
    .addOption(backendOption())
    .addOption(pluginOption());
}

export function addStudyCommands(program: Command): void {
  studyCommand(program, 'converge', 'run three resolutions, and show orders of convergence and masses with errors')
    .option(
      '--ratio <number>',
      'how much finer each run is than the one before (default: 2, or 1.5 under autosetup)',
      ratioOf,
    )
    .option('--radii <inner:outer>', 'compare arrays only between these distances from the origin', radiiOf)
    .action(async (file: string, flags: ConvergeFlags) =>
      (await import('./converge-command.js')).convergeCommand(file, flags),
    );

  studyCommand(program, 'sweep', 'run a case for each value of some parameters, and tabulate the outcomes')
    .requiredOption(
      '--vary <name=values>',
      'first:last:step, or a list a,b,c; repeat it for every combination',
      collect,
    )
    .option('--index <number>', 'run only this case, counted from 0, as one job of an array', wholeFrom(0))
    .option('--jobs <count>', 'cases at a time (default: enough to fill the cores)', wholeFrom(1))
    .action(async (file: string, flags: SweepFlags) => (await import('./sweep-command.js')).sweepCommand(file, flags));

  studyCommand(program, 'threshold', 'bracket the onset of collapse, and fit the scaling exponent and echoing period')
    .requiredOption('--vary <name=low:high>', 'a value that disperses and one that collapses, in any order', collect)
    .option('--digits <count>', 'narrow the bracket to this many significant digits', digitsOf, 6)
    .option('--jobs <count>', 'runs at a time (default: enough to fill the cores)', wholeFrom(1))
    .action(async (file: string, flags: ThresholdFlags) =>
      (await import('./threshold-command.js')).thresholdCommand(file, flags),
    );
}
