/** Reads plug-in files. Each becomes one text, so that every worker and rank runs the very same code. */
import { readFileSync, realpathSync } from 'node:fs';
import { dirname, relative, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { BuildFailure, Message } from 'esbuild';
import { Failure, messageOf, systemCode } from '../failure.js';
import { digest } from '../kernel/cache-folder.js';
import { printable } from '../params/wording.js';

export const modelSpecifier = 'ollinaxis/model';

/** Plain data, which can be sent to a thread or a rank. */
export interface PluginSource {
  /** As the user gave it. */
  readonly file: string;
  /** CommonJS, with all that the file imports but `ollinaxis/model` and Node's own modules. */
  readonly code: string;
  /** A source map, from that code back to the lines that the user wrote. */
  readonly map: string;
  /** Of the code. Comments and layout do not change it. */
  readonly digest: string;
}

const refusal = (lines: readonly string[]): Failure => new Failure('input', lines.map(printable).join('\n'));

function realPathOf(file: string): string {
  try {
    readFileSync(file);
    return realpathSync(file);
  } catch (error) {
    const problem = { ENOENT: 'there is no such file', EISDIR: 'this is a folder' }[systemCode(error) ?? ''];
    throw refusal([`${file}: ${problem ?? messageOf(error)}. Give --plugin the path of a .ts or .js file.`]);
  }
}

const isBuildFailure = (error: unknown): error is BuildFailure => error instanceof Error && 'errors' in error;

function linesOf({ text, location }: Message, file: string, folder: string): string[] {
  const remedy = /top-level await/i.test(text) ? ' A plug-in cannot wait: read files with readFileSync.' : '';
  if (!location) return [`${file}: ${text}.${remedy}`];
  const place = `${relative('.', resolve(folder, location.file))}:${location.line}:${location.column + 1}`;
  return [`${place}: ${text}.${remedy}`, `    ${location.lineText.trim().slice(0, 200)}`];
}

async function bundled(file: string, path: string): Promise<PluginSource> {
  const { build } = await import('esbuild');
  const folder = dirname(path);
  if (!/\.[cm]?[jt]s$/.test(path)) throw refusal([`${file}: a plug-in is a .ts or .js file. Give one to --plugin.`]);
  try {
    const { outputFiles } = await build({
      entryPoints: [path],
      absWorkingDir: folder,
      outfile: 'plugin.bundle.js',
      write: false,
      bundle: true,
      external: [modelSpecifier],
      platform: 'node',
      format: 'cjs',
      target: `node${process.versions.node}`,
      banner: { js: '"use strict";' },
      define: {
        'import.meta.url': JSON.stringify(pathToFileURL(path).href),
        'import.meta.dirname': JSON.stringify(folder),
      },
      minifyWhitespace: true,
      legalComments: 'none',
      sourcemap: 'external',
      logLevel: 'silent',
    });
    const [code, map] = ['.js', '.map'].map(
      (ending) => outputFiles.find((each) => each.path.endsWith(ending))?.text ?? '',
    );
    return { file, code, map, digest: digest(code) };
  } catch (error) {
    if (!isBuildFailure(error)) throw refusal([`${file}: esbuild could not be run on it: ${messageOf(error)}`]);
    throw refusal(error.errors.flatMap((message) => linesOf(message, file, folder)));
  }
}

/** A file that is named twice is read once. */
export async function bundlePlugins(files: readonly string[]): Promise<PluginSource[]> {
  const byPath = new Map(files.map((file) => [realPathOf(file), file]));
  const sources: PluginSource[] = [];
  for (const [path, file] of byPath) sources.push(await bundled(file, path));
  return sources;
}
