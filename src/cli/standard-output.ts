/** What happens when the standard output cannot be written. */
import { fstatSync, writeFileSync } from 'node:fs';
import { exitCodes, messageOf, systemCode } from '../failure.js';

/**
 * What a command's standard output is. If it is the result, failing to write it is an error. If it is a log, it is not.
 */
export type OutputRole = 'result' | 'log';

const causes: Partial<Record<string, string>> = {
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'it reached the file-size limit (ulimit -f)',
};

/** Node writes to a file once, and drops whatever did not fit. `writeFileSync` goes on until it is done or fails. */
function writeWhole(chunk: Uint8Array, _encoding: string, done: (error?: Error) => void): void {
  try {
    writeFileSync(process.stdout.fd, chunk);
  } catch (error) {
    return done(error as Error);
  }
  done();
}

/** `roleOf` is asked when a write fails. */
export function watchStandardOutput(roleOf: () => OutputRole): void {
  if (fstatSync(process.stdout.fd).isFile()) process.stdout._write = writeWhole;
  process.stderr.on('error', () => undefined);
  let hasFailed = false;
  process.stdout.on('error', (error) => {
    // A reader that has had enough, such as `head`, closes the pipe.
    if (hasFailed || systemCode(error) === 'EPIPE') return;
    hasFailed = true;
    const cause = causes[systemCode(error) ?? ''] ?? messageOf(error);
    if (roleOf() === 'log') return console.error(`warning: the log cannot be written: ${cause}. The run goes on.`);
    console.error(`Cannot write the standard output: ${cause}. Make room, or send it somewhere else.`);
    // Keep any other exit code, such as the 75 of an interruption, since it says more.
    process.once('exit', () => (process.exitCode ||= exitCodes.output));
  });
}
