/** The command line. Each command loads its own code, so that none pays for another's. */
import { Command, CommanderError, InvalidArgumentError, Option } from 'commander';
import { exitCodes, Failure, messageOf } from '../failure.js';
import { launchOf } from '../parallel/launch.js';
import { version } from '../run/installation.js';
import type { RunFlags } from './run-command.js';
import { addStudyCommands } from './study-commands.js';
import { walltimeSeconds } from './walltime.js';
import { addWaveCommands } from './wave-commands.js';

function workerCount(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError('Give a whole number, 1 or more.');
  return Number(text);
}

const launch = launchOf(process.env);
/** Of several ranks, only the first prints help or runs a command that needs no others. */
const isSilent = launch !== undefined && launch.rank > 0;

const program = new Command('ollinaxis')
  .configureOutput(isSilent ? { writeOut: () => undefined, writeErr: () => undefined } : {})
  .hook('preSubcommand', () => {
    if (isSilent) throw new CommanderError(0, 'ollinaxis.silent', 'The first rank runs this command.');
  })
  .description("Evolves Einstein's equations in axial symmetry.")
  .version(version)
  .exitOverride()
  .enablePositionalOptions()
  .helpCommand(true)
  .showHelpAfterError('Run "ollinaxis --help" for the usage.');

program
  .argument('[file]', 'the parameter file to run')
  .option('--set <name=value>', 'override a parameter; may be repeated', (text: string, earlier: string[] = []) => [
    ...earlier,
    text,
  ])
  .option('--check', 'check the file and show the grids, memory and output size, without running')
  .option('--resume', 'go on in place from the newest checkpoint, or start if there is none')
  .option('--walltime <time>', 'stop with a checkpoint after this long, such as 11h30m', walltimeSeconds)
  .option(
    '--workers <count>',
    'worker threads (default: to suit the cores and the grid; 1 for each MPI rank)',
    workerCount,
  )
  .addOption(
    new Option('--backend <name>', 'how kernels are compiled').choices(['auto', 'wasm', 'native']).default('auto'),
  )
  .option('--quiet', 'show only notes, warnings and errors')
  .action(async (file: string | undefined, flags: RunFlags) => {
    if (file === undefined) return program.help({ error: true });
    if (launch) return (await import('./ranks-command.js')).ranksCommand(file, flags, launch);
    await (await import('./run-command.js')).runCommand(file, flags);
  });

program
  .command('params')
  .description('list the parameters, or explain those that match a word')
  .argument('[word]')
  .action(async (word?: string) => console.log((await import('../params/describe.js')).describeParameters(word)));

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

function exitCodeAfter(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 || isSilent ? 0 : exitCodes.input;
  if (error instanceof Failure) {
    console.error(error.message);
    return exitCodes[error.kind];
  }
  const advice =
    'This is a fault in ollinaxis. Please report it with your parameter file; OLLINAXIS_DEBUG=1 shows where it arose.';
  console.error(process.env.OLLINAXIS_DEBUG ? error : `${messageOf(error)}\n${advice}`);
  return exitCodes.internal;
}

// A log that can no longer be written, as after `| head`, is no reason to lose a run.
for (const stream of [process.stdout, process.stderr]) stream.on('error', () => undefined);

await program.parseAsync().catch((error: unknown) => {
  process.exitCode = exitCodeAfter(error);
});
