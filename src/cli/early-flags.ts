/** Flags before a subcommand are read as those of a plain run, and the subcommand would never see them. */
import type { Command } from 'commander';
import { Failure } from '../failure.js';

export function refuseEarlyFlags(program: Command, subcommand: Command): void {
  const name = subcommand.name();
  const given = program.options.filter((option) => program.getOptionValueSource(option.attributeName()) === 'cli');
  const problems = given.map(({ long }) =>
    subcommand.options.some((option) => option.long === long)
      ? `${long} comes before "${name}". Put it after: ollinaxis ${name} ${long} ...`
      : `${long} is not a flag of "${name}". Leave it out; "ollinaxis ${name} --help" lists the flags.`,
  );
  if (problems.length > 0) throw new Failure('input', problems.join('\n'));
}
