import { readFileSync } from 'node:fs';
import { Failure } from '../../failure.js';
import { readFailure } from '../../io/data/text-file.js';
import { decodeText } from '../../params/decode.js';

/** All of a small file, in whatever encoding an editor saved it. */
export function textOf(path: string): string {
  let bytes: Buffer;
  try {
    bytes = readFileSync(path);
  } catch (error) {
    throw readFailure(path, error);
  }
  const text = decodeText(bytes);
  if (text === undefined) throw new Failure('input', `${path}: this is binary data, and not text. It is left out.`);
  return text.replace(/^\ufeff/, '');
}
