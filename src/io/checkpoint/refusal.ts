import { Failure, messageOf, systemCode } from '../../failure.js';

const useAnother = 'Restore the file from a copy, or use an earlier checkpoint.';

export function refusal(file: string, problem: string, remedy = useAnother): Failure {
  return new Failure('input', `Cannot use the checkpoint file "${file}": ${problem}. ${remedy}`);
}

/** Runs `read`, and turns a failed system call into a refusal of the file. */
export function reading<Result>(file: string, read: () => Result): Result {
  try {
    return read();
  } catch (error) {
    const code = systemCode(error);
    if (code === undefined) throw error;
    if (code === 'ENOENT') throw refusal(file, 'it is missing');
    if (code === 'EACCES') throw refusal(file, 'permission was denied', 'Change the permissions.');
    throw refusal(file, `it cannot be read (${messageOf(error)})`);
  }
}
