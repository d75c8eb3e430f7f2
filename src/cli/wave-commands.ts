/** The flags of the commands that read wave files. Their code loads only when one of them runs. */
import type { Command } from 'commander';
import { finiteNumber, numberThat, wholeFrom } from './flags.js';
import type { RingdownFlags } from './ringdown-command.js';

const mass = numberThat((value) => value > 0, 'a number greater than 0');
const modes = numberThat((value) => [1, 2, 3].includes(value), '1, 2 or 3');

export function addWaveCommands(program: Command): void {
  program
    .command('ringdown')
    .description('fit frequency and damping to a wave file')
    .argument('<file>', 'a time series, such as psi4_20.tl')
    .option('--from <t>', 'start the window here (default: where the fit is steadiest)', finiteNumber)
    .option('--to <t>', 'end the window here (default: likewise)', finiteNumber)
    .option('--column <number>', 'fit only this column, counted from 1 after the time', wholeFrom(1))
    .option('--mass <M>', 'give M omega, for a hole of this mass', mass)
    .option('--modes <count>', 'how many modes to fit together; 2 adds an overtone', modes, 1)
    .option('--json', 'print the fits as JSON')
    .option('--plot <file>', 'draw the signal and the fit in an .svg file')
    .option('--force', 'replace that file if it exists')
    .action(async (file: string, flags: RingdownFlags) =>
      (await import('./ringdown-command.js')).ringdownCommand(file, flags),
    );
}
