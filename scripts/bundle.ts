/** Joins the compiled modules into a few files, which Node loads several times faster. */
import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { buildSync } from 'esbuild';

const root = fileURLToPath(new URL('..', import.meta.url));
const outdir = join(root, 'dist', 'bundle');
rmSync(outdir, { recursive: true, force: true });

const hash = createHash('sha256');
const modules = readdirSync(join(root, 'dist'), { recursive: true, encoding: 'utf8' }).filter((name) =>
  name.endsWith('.js'),
);
for (const name of modules.sort()) hash.update(readFileSync(join(root, 'dist', name)));

// Code finds the package's root two folders up, and the workers' entry beside itself.
buildSync({
  absWorkingDir: root,
  entryPoints: ['dist/cli/main.js', 'dist/run/processes/worker.js'],
  outdir,
  entryNames: '[name]',
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  packages: 'external',
  define: { BUILD_DIGEST: JSON.stringify(hash.digest('hex')) },
  logLevel: 'warning',
});
