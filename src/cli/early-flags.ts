/** Flags before a subcommand are read as those of a plain run, and the subcommand would never see them. */
import type { Command } from 'commander';
import { Failure } from '../failure.js';

/** These are refused if the subcommand lacks them, since ignoring them would do something other than what was asked. */
const neverIgnored = ['--check', '--set'];

/** Call this before the subcommand parses its own flags, so that those take precedence. */
export function passOnEarlyFlags(program: Command, subcommand: Command): void {
  const name = subcommand.name();
  for (const option of program.options) {
    const key = option.attributeName();
    if (program.getOptionValueSource(key) !== 'cli') continue;
    if (subcommand.options.some(({ long }) => long === option.long)) {
      subcommand.setOptionValueWithSource(key, program.getOptionValue(key), 'cli');
    } else if (neverIgnored.includes(option.long ?? '')) {
      const remedy = `Leave it out; "ollinaxis ${name} --help" lists the flags.`;
      throw new Failure('input', `${option.long} is not a flag of "${name}". ${remedy}`);
    } else {
      console.error(`note: ${option.long} has no effect on "${name}".`);
    }
  }
}
