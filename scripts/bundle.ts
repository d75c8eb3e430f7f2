/** Joins the compiled modules into one script for each kind of thread, with its bytecode. exe/bundle.js loads them. */
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { buildSync } from 'esbuild';

const entries = { main: 'dist/cli/main.js', worker: 'dist/run/processes/worker.js' };

const root = fileURLToPath(new URL('..', import.meta.url));
const outdir = join(root, 'dist', 'bundle');
rmSync(outdir, { recursive: true, force: true });
mkdirSync(outdir);

/** Every run loads these packages, so they go into the scripts, with their licences. The rest stay where npm put them. */
const inlined = { commander: 'LICENSE', 'fastest-levenshtein': 'LICENSE.md' };
const manifest = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8')) as Record<string, object>;
const packages = Object.keys({ ...manifest.dependencies, ...manifest.optionalDependencies });
const folderOf = (name: string): string => dirname(createRequire(import.meta.url).resolve(name));
const licences = Object.entries(inlined).map(
  ([name, file]) => `${name}\n\n${readFileSync(join(folderOf(name), file), 'utf8')}`,
);
writeFileSync(join(outdir, 'LICENSES.txt'), licences.join('\n'));

const hash = createHash('sha256');
const modules = readdirSync(join(root, 'dist'), { recursive: true, encoding: 'utf8' }).filter((name) =>
  name.endsWith('.js'),
);
for (const name of modules.sort()) hash.update(readFileSync(join(root, 'dist', name)));
const digest = hash.digest('hex');

function scriptOf(entry: string): string {
  const { outputFiles } = buildSync({
    absWorkingDir: root,
    entryPoints: [entry],
    write: false,
    bundle: true,
    format: 'cjs',
    platform: 'node',
    external: packages.filter((name) => !(name in inlined)),
    // Code finds the package's root two folders up from its address, and the workers' entry beside it.
    define: { BUILD_DIGEST: JSON.stringify(digest), 'import.meta.url': 'bundleUrl' },
    // Names stay, for stack traces and profiles.
    minifyWhitespace: true,
    lineLimit: 200,
    logLevel: 'warning',
  });
  // A script that V8 takes from bytecode cannot call import(), so the loader does that for it.
  const body = outputFiles[0].text.replaceAll(/\b(await\s+import)\(/g, '$1Package(');
  if (/\bimport\(/.test(body)) throw new Error(`${entry} imports a package without await.`);
  return `(function (module, require, importPackage, bundleUrl) {${body}})`;
}

/** Makes two tiny runs. The first stores a plan, and the second saves the bytecode of a run that starts from one. */
function saveBytecode(): void {
  const folder = mkdtempSync(join(tmpdir(), 'ollinaxis-build-'));
  const settings = ['Nt=1', 'Nrtotal=24', 'Nztotal=24', 'Nl0=1'].flatMap((setting) => ['--set', setting]);
  const run = [join(root, 'exe/ollinaxis'), join(root, 'scripts/bench/puncture-levels.par'), ...settings];
  const env = { ...process.env, OLLINAXIS_CACHE: join(folder, 'cache'), OLLINAXIS_MPI: 'off' };
  for (const preload of [[], ['--require', join(root, 'scripts/save-bytecode.cjs')]]) {
    const words = [...preload, ...run, '--backend', 'wasm', '--workers', '1'];
    const { status, stderr } = spawnSync(process.execPath, words, { cwd: folder, env, encoding: 'utf8' });
    if (status === 0) continue;
    console.warn(`warning: a trial run failed, so ollinaxis has no bytecode, and starts a little slower.\n${stderr}`);
    break;
  }
  rmSync(folder, { recursive: true, force: true });
}

for (const [name, entry] of Object.entries(entries)) writeFileSync(join(outdir, `${name}.js`), scriptOf(entry));
saveBytecode();
