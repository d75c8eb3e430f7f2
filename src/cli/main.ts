/** The command line. Each command imports its code only when it runs, which keeps the start quick. */
import { Command } from 'commander';
import { launchOf } from '../parallel/launch.js';
import { version } from '../run/installation.js';
import { reportError } from './errors.js';
import { passOnEarlyFlags } from './early-flags.js';
import { backendOption, collect, pluginOption, wholeFrom } from './flags.js';
import type { RunFlags } from './run-command.js';
import { watchStandardOutput } from './standard-output.js';
import { addStudyCommands } from './study-commands.js';
import { leavesHelpToFirst, prepareSubcommand } from './subcommand-ranks.js';
import { walltimeSeconds } from './walltime.js';
import { addWaveCommands } from './wave-commands.js';

/** Runs the command in `process.argv`, and sets the exit code. */
export default async function main(): Promise<void> {
  const launch = launchOf(process.env);
  let subcommand: Command | undefined;
  /** The command whose work has begun. There is none after --help or a bad flag. */
  let running: Command | undefined;
  /** Under MPI, Commander's message about a bad flag is kept here, so that only one rank prints it. */
  let usageError = '';

  const program = new Command('ollinaxis')
    .configureOutput(launch ? { writeErr: (text) => (usageError += text) } : {})
    .configureOutput(leavesHelpToFirst(launch) ? { writeOut: () => undefined } : {})
    .hook('preSubcommand', (root, chosen) => {
      subcommand = chosen;
      passOnEarlyFlags(root, chosen);
    })
    .hook('preAction', async (root, chosen) => {
      running = chosen;
      if (chosen !== root) await prepareSubcommand(chosen, launch);
    })
    .description("Evolves Einstein's equations in axial symmetry.")
    .version(version)
    .exitOverride()
    .enablePositionalOptions()
    .helpCommand(true)
    .showHelpAfterError('Run "ollinaxis --help" for the usage.');

  program
    .argument('[file]', 'the parameter file to run')
    .option('--set <name=value>', 'override a parameter; may be repeated', collect)
    .option('--check', 'check the file and show the grids, memory, output size and time, without running')
    .option('--resume', 'go on in place from the newest checkpoint, or start if there is none')
    .option('--walltime <time>', 'stop with a checkpoint after this long, such as 11h30m', walltimeSeconds)
    .option(
      '--workers <count>',
      'worker threads (default: to suit the cores and the grid; 1 for each MPI rank)',
      wholeFrom(1),
    )
    .addOption(backendOption())
    .addOption(pluginOption())
    .option('--timers', 'show at the end where the time went')
    .option('--quiet', 'show only notes, warnings and errors')
    .action(async (file: string | undefined, flags: RunFlags) => {
      if (file === undefined) return program.help({ error: true });
      if (!flags.check) (await import('../run/processes/worker-threads.js')).startFirstWorker();
      if (launch) return (await import('./ranks-command.js')).ranksCommand(file, flags, launch);
      await (await import('./run-command.js')).runCommand(file, flags);
    });

  program
    .command('params')
    .description('list the parameters, or explain those that match a word')
    .argument('[word]')
    .addOption(pluginOption())
    .action(async (word: string | undefined, { plugin }: { plugin?: string[] }) =>
      (await import('./params-command.js')).paramsCommand(word, plugin),
    );

  program
    .command('examples')
    .description('list the example parameter files, or copy them out')
    .argument('[names...]', 'the examples to copy')
    .option('--all', 'copy every example')
    .option('--to <folder>', 'where to copy them (default: here)')
    .action(async (names: string[], { all, to }: { all?: boolean; to?: string }) => {
      const { copyExamples, listExamples } = await import('./examples-command.js');
      console.log(
        all || to !== undefined || names.length > 0 ? copyExamples(all ? [] : names, to ?? '.') : listExamples(),
      );
    });

  addStudyCommands(program);
  addWaveCommands(program);

  program
    .command('report')
    .description('write one HTML file that shows a run')
    .argument('<directory>', 'the output directory of the run')
    .option('--out <file>', 'where to write it (default: <directory>-report.html, here)')
    .option('--force', 'replace that file if it exists')
    .action(async (directory: string, flags: { out?: string; force?: boolean }) =>
      (await import('./report-command.js')).reportCommand(directory, flags),
    );

  // A run and a sweep leave their results in files.
  watchStandardOutput(() => {
    const isRun = running === program || running?.name() === 'sweep';
    return isRun && !running?.opts().check ? 'log' : 'result';
  });

  await program.parseAsync().catch(async (error: unknown) => {
    if (launch && usageError && !subcommand)
      return (await import('./ranks-command.js')).refuseTogether(usageError.trimEnd(), launch);
    if (usageError) console.error(usageError.trimEnd());
    process.exitCode = reportError(error, 'ollinaxis', 'your parameter file');
  });
}
