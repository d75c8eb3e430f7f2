/**
 * Lets Node itself load src/ in the tests. Vitest's own loader reaches every import through a getter, which slows the
 * algebra and the horizon finders. Modules that are loaded this way cannot be mocked.
 */
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, relative, resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { transform } from 'esbuild';
import type { Plugin } from 'vitest/config';

const source = fileURLToPath(new URL('../src', import.meta.url));
/** Vitest leaves whatever is in node_modules to Node. */
const cache = fileURLToPath(new URL('../node_modules/.cache', import.meta.url));

async function stripTypes(name: string, folder: string): Promise<void> {
  const path = join(source, name);
  const { code } = await transform(readFileSync(path, 'utf8'), {
    loader: 'ts',
    tsconfigRaw: { compilerOptions: { verbatimModuleSyntax: true } },
    sourcefile: path,
    sourcemap: 'inline',
    // Code finds the package's files from its own place.
    define: { 'import.meta.url': JSON.stringify(pathToFileURL(path)) },
  });
  const copy = join(folder, name.replace(/\.ts$/, '.js'));
  mkdirSync(dirname(copy), { recursive: true });
  writeFileSync(copy, code);
}

/** Gives the folder of a copy of src/ in JavaScript, which lasts as long as this process. */
async function copySource(): Promise<string> {
  mkdirSync(cache, { recursive: true });
  const folder = mkdtempSync(join(cache, 'source-'));
  process.once('exit', () => rmSync(folder, { recursive: true, force: true }));
  writeFileSync(join(folder, 'package.json'), '{ "type": "module" }');
  const names = readdirSync(source, { recursive: true, encoding: 'utf8' }).filter((name) => name.endsWith('.ts'));
  await Promise.all(names.map((name) => stripTypes(name, folder)));
  return folder;
}

export function nativeSource(): Plugin {
  let folder: Promise<string> | undefined;
  return {
    name: 'native-source',
    enforce: 'pre',
    async resolveId(id, importer) {
      if (!importer || !id.startsWith('.')) return undefined;
      const name = relative(source, resolve(dirname(importer), id));
      return name.startsWith('..') ? undefined : join(await (folder ??= copySource()), name);
    },
  };
}
