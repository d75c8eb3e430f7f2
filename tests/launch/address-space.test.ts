import { fileURLToPath } from 'node:url';
import { describe, expect, it } from 'vitest';
import { mpirun, needMpi, onWasm } from '../mpi/support.js';
import { Folder, launcher, tiny } from '../support/command.js';

const inPackage = (path: string) => fileURLToPath(new URL(`../../${path}`, import.meta.url));
const limited = (folder: Folder, args: string[], env = {}) =>
  folder.spawn('sh', ['-c', 'ulimit -v 8000000 && exec "$@"', 'sh', process.execPath, ...args], env).ended;

describe.runIf(process.platform === 'linux')('under ulimit -v 8000000', () => {
  it('writes the same bytes from 20 levels on two workers, with HDF5 and PNG', async () => {
    const settings = { ...tiny, Nrtotal: 24, Nztotal: 24, Nl0: 20, Nt: 0, outformat: 'ascii,hdf5' };
    const folder = new Folder().write('run.par', settings);
    const command = [...onWasm, '--workers', '2'];
    expect((await limited(folder, [launcher, ...command])).code).toBe(0);
    await folder.command([...command, '--set', 'directory=free']);
    expect(folder.data()).toEqual(folder.data('free'));
    expect(folder.list('out')).toContain('alpha.xz.h5');
    const drawing = await limited(folder, [inPackage('exe/ollingraph'), 'out/alpha_b0l0.rl', '--out', 'alpha.png']);
    expect([drawing.stderr, folder.read('alpha.png').slice(1, 4)]).toEqual(['', 'PNG']);
  });

  it('runs the jobs of a study side by side', async () => {
    const folder = new Folder().write('run.par', { ...tiny, outformat: 'hdf5' });
    const { stdout } = await limited(folder, [launcher, 'sweep', ...onWasm, '--vary', 'Nt=1,2', '--jobs', '2']);
    expect(stdout).toContain('2 of 2 finished');
  });

  it('keeps the socket that MPICH gives to each rank', async (context) => {
    needMpi(context, 'mpich');
    const folder = new Folder().write('run.par', tiny);
    const { code } = await mpirun(folder, { library: 'mpich', ranks: 2, prelude: 'ulimit -v 8000000' }, onWasm).ended;
    expect([code, folder.record().ranks]).toEqual([0, 2]);
  });

  it('asks for fewer workers when their threads do not fit', async () => {
    const folder = new Folder().write('run.par', { ...tiny, Nztotal: 1000 });
    const { code, stderr } = await limited(folder, [launcher, ...onWasm, '--workers', '100']);
    expect(code).toBe(2);
    expect(stderr).toMatch(/no room for 100 workers .*ulimit -v 8000000.* fewer workers\.\n$/);
  });

  it('gives run() a remedy that works', async () => {
    const folder = new Folder().write('run.par', tiny);
    folder.write(
      'use.mjs',
      `const { run } = await import(process.argv[2]);
      console.log(await run({ file: 'run.par', backend: 'wasm' }).then(({ status }) => status, ({ message }) => message));`,
    );
    const command = ['use.mjs', inPackage('dist/index.js')];
    const [, NODE_OPTIONS] = /NODE_OPTIONS=([\w-]+)/.exec((await limited(folder, command)).stdout) ?? [];
    expect((await limited(folder, command, { NODE_OPTIONS })).stdout).toBe('finished\n');
  });
});
