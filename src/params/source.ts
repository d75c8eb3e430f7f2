import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { Failure, messageOf, systemCode } from '../failure.js';
import { decodeText } from './decode.js';
import { printable } from './wording.js';

export interface ParameterSource {
  /** What messages call it. */
  readonly name: string;
  /** Decoded, without a byte-order mark, and with every line ending turned into a line feed. */
  readonly text: string;
  /** As saved, for the copy kept with the output. */
  readonly bytes: Uint8Array;
}

const largestFile = 1_000_000;

const refusal = (path: string, problem: string): Failure => new Failure('input', printable(`${path}: ${problem}`));

const tooLarge = (path: string, size: string): Failure =>
  refusal(path, `the file holds ${size}, and a parameter file may hold 1 MB at most. Check that it is the right file.`);

const systemProblems: Readonly<Record<string, string>> = {
  ENOENT: 'there is no such parameter file. Check the name and the current directory.',
  EISDIR: 'this is a directory. Name a parameter file instead.',
  EACCES: 'you have no permission to read this parameter file.',
};

/** A pipe or a device has no size to ask for, so the read itself is bounded too. */
function readBounded(path: string, descriptor: number): Uint8Array {
  const stats = fstatSync(descriptor);
  if (stats.isFile() && stats.size > largestFile) {
    throw tooLarge(path, `${(stats.size / 1e6).toFixed(1)} MB (${stats.size} bytes)`);
  }
  const buffer = new Uint8Array(largestFile + 1);
  let length = 0;
  while (length < buffer.length) {
    const count = readSync(descriptor, buffer, length, buffer.length - length, null);
    if (count === 0) return buffer.slice(0, length);
    length += count;
  }
  throw tooLarge(path, `more than ${largestFile} bytes`);
}

function readBytes(path: string): Uint8Array {
  let descriptor: number | undefined;
  try {
    descriptor = openSync(path, 'r');
    return readBounded(path, descriptor);
  } catch (error) {
    if (error instanceof Failure) throw error;
    const known = systemProblems[systemCode(error) ?? ''];
    throw refusal(path, known ?? `the parameter file cannot be read (${messageOf(error)}).`);
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

const normalised = (text: string): string =>
  text.replace(/^\ufeff/, '').replace(/\r{1,2}\n|[\r\x85\u2028\u2029]/g, '\n');

export function sourceFromBytes(name: string, bytes: Uint8Array): ParameterSource {
  const text = decodeText(bytes);
  if (text === undefined) {
    throw refusal(name, 'this is binary data, not a parameter file. Save it as plain text, in UTF-8 or UTF-16.');
  }
  return { name, text: normalised(text), bytes };
}

export const readParameterFile = (path: string): ParameterSource => sourceFromBytes(path, readBytes(path));

export const sourceFromText = (name: string, text: string): ParameterSource => ({
  name,
  text: normalised(text),
  bytes: new TextEncoder().encode(text),
});
