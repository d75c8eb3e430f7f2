/** Why a run can end early, with the exit code of each reason. docs/running.md lists them for users. */
export const exitCodes = {
  internal: 1,
  input: 2,
  diverged: 3,
  output: 4,
  interrupted: 75,
} as const;

export type FailureKind = keyof typeof exitCodes;

/** An error meant for the user: its message says where, what, and what to do, and needs no stack trace. */
export class Failure extends Error {
  override readonly name: string = 'Failure';

  constructor(
    readonly kind: FailureKind,
    message: string,
  ) {
    super(message);
  }
}

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

/** The `ENOENT` of a failed system call, if that is what the error is. */
export function systemCode(error: unknown): string | undefined {
  return error instanceof Error && 'code' in error && typeof error.code === 'string' ? error.code : undefined;
}
