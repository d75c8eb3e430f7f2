import { Failure } from '../../src/failure.js';
import type { InputProblems } from '../../src/params/input-problems.js';
import { resolveParameters } from '../../src/run/resolve.js';
import { sourceFromText } from '../../src/params/source.js';
import type { Params } from '../support/table.js';

export function errorsOf(problems: InputProblems): string[] {
  try {
    problems.throwIfErrors();
    return [];
  } catch (error) {
    if (error instanceof Failure && error.kind === 'input') return error.message.split('\n');
    throw error;
  }
}

/** Resolves a file called a.par. The remark that nearly every run gets, on the initial checkpoint, is left out. */
export function resolve(
  text: string,
  ...overrides: string[]
): { params: Params; errors: string[]; warnings: string[] } {
  const { params, problems } = resolveParameters(sourceFromText('a.par', text), overrides);
  const warnings = problems.warnings.filter((warning) => !warning.includes('initial checkpoint'));
  return { params, errors: errorsOf(problems), warnings };
}

/** Lets a table of cases hold a file on one line. */
export const lines = (settings: string): string => settings.replaceAll('; ', '\n');

export const encodings: Readonly<Record<string, (text: string) => Buffer>> = {
  'UTF-8': (text) => Buffer.from(text),
  'UTF-8 with a mark': (text) => Buffer.from(`\ufeff${text}`),
  'UTF-16LE': (text) => Buffer.from(text, 'utf16le'),
  'UTF-16LE with a mark': (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  'UTF-16BE': (text) => Buffer.from(text, 'utf16le').swap16(),
  'UTF-16BE with a mark': (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
  'Windows-1252': (text) =>
    Buffer.from(text.replace(/[−–]/g, '\x96').replace(/“/g, '\x93').replace(/”/g, '\x94'), 'latin1'),
};
