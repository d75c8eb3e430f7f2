/** How a command ends when something is thrown. */
import { CommanderError } from 'commander';
import { exitCodes, Failure, messageOf } from '../failure.js';

/**
 * Prints the error, unless Commander already has, and returns the exit code. `evidence` names what a bug report needs.
 */
export function reportError(error: unknown, command: string, evidence?: string): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : exitCodes.input;
  if (error instanceof Failure) {
    console.error(error.message);
    return exitCodes[error.kind];
  }
  const request = `Please report it${evidence ? ` with ${evidence}` : ''}`;
  const advice = `This is a fault in ${command}. ${request}; OLLINAXIS_DEBUG=1 shows where it arose.`;
  console.error(process.env.OLLINAXIS_DEBUG ? error : `${messageOf(error)}\n${advice}`);
  return exitCodes.internal;
}
