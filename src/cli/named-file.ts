/** Reads the file named on the command line, and guesses what was meant when there is none. */
import { readdirSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { Failure } from '../failure.js';
import { bestEffort } from '../io/best-effort.js';
import { readParameterFile } from '../params/source.js';
import type { ParameterSource } from '../params/source.js';
import { didYouMean } from '../params/suggest.js';
import { printable } from '../params/wording.js';
import { exampleNames } from './examples-command.js';

const isFile = (path: string): boolean => bestEffort(() => statSync(path).isFile()) ?? false;

function hintFor(path: string): string {
  if (isFile(path)) return '';
  if (isFile(`${path}.par`)) return ` Did you mean "${path}.par"?`;
  const stem = basename(path, '.par');
  if (exampleNames().includes(stem)) return ` "ollinaxis examples ${stem}" copies the example of that name here.`;
  const neighbours = (bestEffort(() => readdirSync(dirname(path))) ?? []).filter((name) => name.endsWith('.par'));
  const paths = neighbours.map((name) => join(dirname(path), name)).filter(isFile);
  return didYouMean(path, [...paths, 'examples', 'params']);
}

export function readNamedFile(path: string): ParameterSource {
  try {
    return readParameterFile(path);
  } catch (error) {
    throw error instanceof Failure ? new Failure(error.kind, error.message + printable(hintFor(path))) : error;
  }
}
