import { randomBytes } from 'node:crypto';

/** Twelve random hexadecimal digits, for a name that no other process will choose. */
export const uniqueWord = (): string => randomBytes(6).toString('hex');
