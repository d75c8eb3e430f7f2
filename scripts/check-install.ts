/** Installs the package outside the checkout, from a tarball and from a git URL, and uses it as a user would. */
import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));
const scratch = mkdtempSync(join(tmpdir(), 'ollinaxis-install-'));
const call = (cwd: string, command: string, ...args: string[]): string =>
  execFileSync(command, args, { cwd, encoding: 'utf8', stdio: ['ignore', 'pipe', 'pipe'] });

function tarball(): string {
  return join(scratch, call(root, 'npm', 'pack', '--silent', '--pack-destination', scratch).trim());
}

/** A repository of the files as they are now, committed or not, and with nothing built. */
function gitUrl(): string {
  const repository = join(scratch, 'repository');
  const files = call(root, 'git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard').split('\0');
  for (const file of files) if (file && existsSync(join(root, file))) cpSync(join(root, file), join(repository, file));
  call(repository, 'git', 'init', '--quiet');
  call(repository, 'git', 'add', '--all');
  call(
    repository,
    'git',
    '-c',
    'user.name=check',
    '-c',
    'user.email=check@localhost',
    'commit',
    '--quiet',
    '-m',
    'Snapshot',
  );
  return `git+${pathToFileURL(repository).href}`;
}

const typedUse = `import { run, type RunResult } from 'ollinaxis';
const result: RunResult = await run({ file: 'gauge-pulse.par', parameters: { Nt: 2, directory: 'from-api' } });
console.log(result.status);
`;

function check(label: string, specifier: string): void {
  const project = join(scratch, label);
  mkdirSync(project);
  writeFileSync(join(project, 'package.json'), '{ "private": true, "type": "module" }');
  call(project, 'npm', 'install', '--prefer-offline', specifier);
  const ollinaxis = join(project, 'node_modules/.bin/ollinaxis');
  call(project, ollinaxis, 'examples', 'gauge-pulse');
  // The short runs below take WebAssembly.
  call(project, ollinaxis, 'gauge-pulse.par', '--backend', 'native');
  const { status, backend } = JSON.parse(readFileSync(join(project, 'gauge-pulse/run.json'), 'utf8'));
  // These need the bundled pages, the font and the renderer.
  call(project, join(project, 'node_modules/.bin/ollingraph'), 'gauge-pulse/alpha_b0l0.rl', '--out', 'line.html');
  call(project, join(project, 'node_modules/.bin/ollingraph2D'), 'gauge-pulse/alpha_b0l0.2D', '--out', 'map.png');
  call(
    project,
    join(project, 'node_modules/.bin/ollingraph'),
    'gauge-pulse/alpha_b0l0.rl',
    '--frames',
    '2',
    '--out',
    'film.gif',
  );

  writeFileSync(join(project, 'use.ts'), typedUse);
  cpSync(join(project, 'node_modules/ollinaxis/docs/plugins'), project, { recursive: true });
  call(
    project,
    join(root, 'node_modules/.bin/tsc'),
    '--strict',
    '--module',
    'nodenext',
    '--target',
    'es2023',
    'use.ts',
    'phantom.ts',
  );
  call(
    project,
    ollinaxis,
    'phantom.par',
    '--plugin',
    'phantom.ts',
    '--workers',
    '2',
    '--backend',
    'wasm',
    '--set',
    'tfinal=0.25',
  );
  const fromApi = call(project, process.execPath, 'use.js').trim();
  if (status !== 'finished' || fromApi !== 'finished')
    throw new Error(`From the ${label}: ${status}, and ${fromApi} through the API.`);
  console.log(
    `Installed from the ${label}: the example ran (${backend}), and so did the viewers, the API and a plug-in.`,
  );
}

try {
  check('tarball', tarball());
  check('git URL', gitUrl());
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
