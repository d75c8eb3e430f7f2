/**
 * Subcommands under mpirun or srun. They use no MPI, and a rank cannot know what the others were told to do. So each
 * rank does its own command, unless another is already doing the very same one.
 */
import { CommanderError } from 'commander';
import type { Command } from 'commander';
import type { Launch } from '../parallel/launch.js';
import { bindingNote } from './binding-note.js';

/** Help and lists are the same on every rank. A wrapper may ask for them on any one rank, which must then answer. */
export const leavesHelpToFirst = (launch?: Launch): boolean =>
  launch !== undefined && launch.rank > 0 && !launch.isWrapped;

function onlyLists(command: Command): boolean {
  const { all, to } = command.opts<Record<string, unknown>>();
  const copiesExamples = all || to !== undefined || command.args.length > 0;
  return command.name() === 'params' || (command.name() === 'examples' && !copiesExamples);
}

const leftToAnother = (): CommanderError => new CommanderError(0, 'ollinaxis.skipped', 'Another rank does this.');

/** Throws, for an exit with code 0, if this rank has nothing to do. */
export async function prepareSubcommand(command: Command, launch?: Launch): Promise<void> {
  if (onlyLists(command) && leavesHelpToFirst(launch)) throw leftToAnother();
  if (launch && !onlyLists(command)) {
    const holder = (await import('./command-claim.js')).claimCommand(process.argv.slice(2));
    if (holder) {
      console.error(`note: rank ${launch.rank} is idle, since another (${holder}) has the same command.`);
      throw leftToAnother();
    }
  }
  const { index, workers } = command.opts<{ index?: number; workers?: number }>();
  // One case of a sweep would take all the cores, which the other ranks need too.
  if (launch && index !== undefined && workers === undefined) command.setOptionValue('workers', 1);
  const note = workers && bindingNote(workers);
  if (note) console.error(note);
}
