/** Turns whatever a plug-in throws into a message that names the line of its file, with no stack trace. */
import { SourceMap } from 'node:module';
import type { SourceMapPayload } from 'node:module';
import { dirname, join } from 'node:path';
import { Failure, messageOf } from '../failure.js';
import { printable } from '../params/wording.js';
import type { PluginSource } from './bundle.js';

/** The file name that a plug-in's code has in stack traces. */
export const scriptNameOf = ({ digest }: PluginSource): string => `plugin-${digest}`;

/** An error that has been given its place already. One hook may call another. */
class PluginFailure extends Failure {}

const mostLinesQuoted = 8;

/** The line of this index and, if it opens a template, those up to the end of that. */
function quotation(text: string, index: number): string[] {
  const lines = text.split(/\r?\n/).slice(index, index + mostLinesQuoted);
  const isClosedAt = (last: number): boolean =>
    lines
      .slice(0, last + 1)
      .join('')
      .split('`').length %
      2 ===
    1;
  const last = lines.findIndex((_, n) => isClosedAt(n));
  return lines.slice(0, Math.max(0, last) + 1).map((line) => `    ${line.trim().slice(0, 200)}`);
}

/** The innermost line of the plug-in that led to the error. */
function placeOf(error: unknown, source: PluginSource): { label: string; lines: string[] } | undefined {
  const stack = error instanceof Error ? (error.stack ?? '') : '';
  const [, line, column] = new RegExp(`${scriptNameOf(source)}:(\\d+):(\\d+)`).exec(stack) ?? [];
  if (line === undefined) return undefined;
  const payload = JSON.parse(source.map) as SourceMapPayload;
  const entry = new SourceMap(payload).findEntry(Number(line) - 1, Number(column) - 1);
  if (!('originalSource' in entry)) return undefined;
  const text = payload.sourcesContent[payload.sources.indexOf(entry.originalSource)] ?? '';
  const file = join(dirname(source.file), decodeURIComponent(entry.originalSource));
  return { label: `${file}:${entry.originalLine + 1}`, lines: quotation(text, entry.originalLine) };
}

/** The parser of the notation calls itself, so the plug-in's own line may lie deep in the stack. */
const stackDepth = 100;

/** Runs work for a plug-in. `subject` says what was being done, for an error that arose outside the plug-in's lines. */
export function blaming<Result>(source: PluginSource, subject: string, work: () => Result): Result {
  const usualDepth = Error.stackTraceLimit;
  Error.stackTraceLimit = stackDepth;
  try {
    return work();
  } catch (error) {
    if (error instanceof PluginFailure || process.env.OLLINAXIS_DEBUG) throw error;
    const place = placeOf(error, source);
    const [first, ...rest] = messageOf(error).split('\n');
    const lines = place
      ? [`${place.label}: ${first}`, ...rest, 'Your code there is:', ...place.lines]
      : [`${source.file}: ${subject}: ${first}`, ...rest];
    throw new PluginFailure('input', lines.map(printable).join('\n'));
  } finally {
    Error.stackTraceLimit = usualDepth;
  }
}
