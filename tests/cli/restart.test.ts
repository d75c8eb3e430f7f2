import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, truncateSync, watch, writeFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { describe, expect, test } from 'vitest';
import { walltimeSeconds } from '../../src/cli/walltime.js';
import { unpackOriginalCheckpoints } from '../fixtures/original-checkpoints/unpack.js';
import { Folder, launcher, tiny } from '../support/command.js';
import type { Settings } from '../support/command.js';
import { puncture } from '../support/scenarios.js';
import { seededRandom } from '../support/simulate.js';

const refined: Settings = {
  ...{ ...tiny, Nrtotal: 16, Nl0: 1, Nt: 12, ...puncture, ilapse: 'torus' },
  ...{ checkpoint: true, Ncheckpoint: 4, outvars0D: 'alpha,ham', outvars1D: 'beta_r', outvars2D: 'alpha,KTA,A_PHYS' },
};
const checkpointsIn = (folder: Folder, directory = 'out') =>
  folder.list(directory).filter((name) => name.startsWith('checkpoint_t='));

async function unbroken(settings: Settings) {
  const folder = new Folder();
  expect((await folder.run(settings)).code).toBe(0);
  return folder;
}

function lastFrameDifference(a: Folder, aFile: string, b: Folder, bFile: string, beyond = 0) {
  const [first, second] = [a.frames(aFile).at(-1)!, b.frames(bFile).at(-1)!];
  expect(first.time).toBe(second.time);
  return Math.max(
    ...first.rows.map(([r, z, value], n) => (Math.hypot(r, z) < beyond ? 0 : Math.abs(value - second.rows[n][2]))),
  );
}

test('checkpoints are written at the start, at each interval and at the end, and the newest are kept', async () => {
  const all = await unbroken({ ...refined, Nt: 10, checkpointinitial: true });
  expect(checkpointsIn(all)).toEqual(['0.0000', '0.2500', '0.5000', '0.6250'].map((time) => `checkpoint_t=${time}`));
  expect(checkpointsIn(await unbroken({ ...refined, Nt: 10, checkpointkeep: 2 }))).toEqual(checkpointsIn(all).slice(2));
});

test('under steps too short for four decimals, a checkpoint is named after its own time', async () => {
  const settings = { eqsym: true, dr0: 5e-5, dz0: 5e-5, dtfac: 0.4, Nt: 5, checkpoint: true, Ncheckpoint: 1 };
  const times = ['0.0000', '0.00002', '0.00004', '0.00006', '0.00008', '0.0001'];
  expect(checkpointsIn(await unbroken({ ...settings, directory: 'out' }))).toEqual(
    times.map((time) => `checkpoint_t=${time}`),
  );
});

describe('--resume', () => {
  test('gives the bytes of an unbroken run after SIGKILL at seeded moments, with other worker counts', async () => {
    const settings = {
      ...refined,
      Nt: 400,
      Ninfo: 1,
      Ncheckpoint: 7,
      checkpointkeep: 2,
      Noutput1D: 0,
      Noutput2D: 50,
      adjuststep: true,
      savetimestep: true,
    };
    const [expected, folder, random] = [
      await unbroken(settings),
      new Folder().write('run.par', settings),
      seededRandom(3),
    ];
    let killedMidCheckpoint = 0;
    mkdirSync(folder.path('out'));
    for (let attempt = 0; attempt < 20 && (attempt < 6 || killedMidCheckpoint < 2); attempt++) {
      const { child, ended, printed } = folder.start([
        'run.par',
        '--backend',
        'wasm',
        '--resume',
        '--workers',
        `${1 + (attempt % 3)}`,
      ]);
      await printed(/Saved/);
      const watcher = watch(
        folder.path('out'),
        (_, name) => attempt % 2 === 1 && name?.startsWith('.') && child.kill('SIGKILL'),
      );
      if (attempt % 2 === 0) await sleep(40 * random()).then(() => child.kill('SIGKILL'));
      expect((await ended).signal).toBe('SIGKILL');
      watcher.close();
      killedMidCheckpoint += Number(
        folder.list('out').some((name) => name.startsWith('.') && name !== '.ollinaxis.lock'),
      );
    }
    expect(killedMidCheckpoint).toBeGreaterThan(1);
    expect((await folder.run(settings, ['--resume', '--workers', '2'])).code).toBe(0);
    expect(folder.data()).toEqual(expected.data());
    expect(folder.list('out')).toEqual(expected.list('out'));
    expect(folder.list()).toEqual(['out', 'run.par']);
  });

  test.each(['SIGTERM', 'SIGINT', 'walltime'] as const)(
    'goes on after %s, which checkpoints even without `checkpoint`',
    async (cause) => {
      const settings = { ...refined, checkpoint: false, Nt: 1e6, Noutput0D: 20, Noutput1D: 500, Noutput2D: 500 };
      const folder = new Folder().write('run.par', settings);
      const { child, ended, printed } = folder.start([
        'run.par',
        '--backend',
        'wasm',
        ...(cause === 'walltime' ? ['--walltime', '2s'] : []),
      ]);
      if (cause !== 'walltime') await printed(/step +4\//).then(() => child.kill(cause));
      expect(await ended).toMatchObject({ code: 75, stderr: expect.stringContaining('--resume') });
      expect(checkpointsIn(folder)).toHaveLength(1);
      const finished = { ...settings, Nt: folder.record().steps + 25 };
      expect((await folder.run(finished, ['--resume'])).code).toBe(0);
      expect(folder.data()).toEqual((await unbroken(finished)).data());
    },
  );

  test('leaves a finished run alone, and takes it further when Nt rises', async () => {
    const folder = await unbroken(refined);
    expect(await folder.run(refined, ['--resume'])).toMatchObject({
      code: 0,
      stderr: expect.stringContaining('already finished'),
    });
    const { stderr } = await folder.run({ ...refined, Nt: 18, lapse_a0: 0.3 }, ['--resume']);
    expect(stderr).toMatch(/new values of Nt[^]*lapse_a0 has no effect/);
    expect(folder.data()).toEqual((await unbroken({ ...refined, Nt: 18 })).data());
    expect(folder.read('out/run.par.1')).toContain('Nt = 12');
  });

  test('falls back past a damaged checkpoint and keeps it, and refuses when none is sound', async () => {
    const folder = await unbroken(refined);
    const expected = folder.data();
    const damage = (name: string) => truncateSync(folder.path(`out/${name}/${folder.list(`out/${name}`)[0]}`), 100);
    damage('checkpoint_t=0.7500');
    expect((await folder.run(refined, ['--resume'])).stderr).toMatch(
      /falling back.*checkpoint_t=0.7500\/b0l0[^]*resuming from .*0.5000/,
    );
    expect(folder.data()).toEqual(expected);
    expect(folder.list('out').filter((name) => name.startsWith('unusable-'))).toHaveLength(1);
    checkpointsIn(folder).forEach(damage);
    expect(await folder.run(refined, ['--resume'])).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('without --resume'),
    });
    expect(folder.data()).toEqual(expected);
  });

  test('loses nothing to a full disk', async () => {
    const settings = { ...refined, outvars2D: '""' };
    const folder = await unbroken({ ...settings, Nt: 4 });
    const limited = [
      '-c',
      'ulimit -f 32; exec "$@"',
      'sh',
      process.execPath,
      launcher,
      'run.par',
      '--backend',
      'wasm',
      '--resume',
    ];
    expect(await folder.write('run.par', settings).spawn('sh', limited).ended).toMatchObject({
      code: 4,
      stderr: expect.stringContaining('checkpoint_t=0.5000'),
    });
    expect(folder.list('out').filter((name) => name.includes('checkpoint'))).toEqual(['checkpoint_t=0.2500']);
    expect((await folder.run(settings, ['--resume'])).code).toBe(0);
    expect(folder.data()).toEqual((await unbroken(settings)).data());
  });

  test('refuses another grid or symmetry, listing each difference, and changes nothing', async () => {
    const folder = await unbroken(refined);
    const before = folder.data();
    const { code, stderr } = await folder.run({ ...refined, Nt: 20, Nrtotal: 20, Nl0: 2, angmom: true }, ['--resume']);
    expect(code).toBe(2);
    expect(stderr).toMatch(/Nrtotal is 20, and 16 in[^]*Nl0 is 2, and 1 in[^]*angmom is .true., and .false. in/);
    expect(folder.data()).toEqual(before);
  });
});

describe('idata = checkpoint', () => {
  const from = (checkpointfile: string) => ({ idata: 'checkpoint', checkpointfile, checkpoint: false });

  test('starts from one inside the directory that is moved aside, and counts further steps', async () => {
    const folder = await unbroken(refined);
    expect((await folder.run({ ...refined, ...from('out/checkpoint_t=0.2500'), Nt: 8 })).code).toBe(0);
    expect(folder.record()).toMatchObject({ steps: 8, time: 0.75 });
    expect(lastFrameDifference(folder, 'out/KTA_b0l1.2D', folder, 'out.1/KTA_b0l1.2D')).toBe(0);
  });

  test.each<[Settings, Settings]>([
    [{}, { chimethod: false, nolambda: false, evolveKTH: true }],
    [
      { nolambda: false, evolveH: false, noDelta_z: true },
      { chipower: 4, formulation: 'z4c', drivercsi: 1 },
    ],
    [
      { formulation: 'z4c', shift: 'none' },
      { slicing: 'harmonic2', shift: 'Gammadrivershock2' },
    ],
  ])('carries the slice over from %o to %o', async (before, after) => {
    const arrays = ['alpha', 'A_PHYS', 'H_PHYS', 'KA', 'KH', 'KC', 'Delta_z'];
    const settings = { ...refined, Nt: 4, outvars1D: 'alpha', outvars2D: arrays.join() };
    const folder = await unbroken({ ...settings, ...before });
    expect(
      (await folder.run({ ...settings, ...after, ...from('out/checkpoint_t=0.2500'), Nt: 0, directory: 'new' })).code,
    ).toBe(0);
    for (const name of arrays)
      expect(lastFrameDifference(folder, `out/${name}_b0l0.2D`, folder, `new/${name}_b0l0.2D`), name).toBeLessThan(
        name === 'Delta_z' && before.noDelta_z ? 1e-4 : 1e-8,
      );
  });

  test('refuses a missing checkpoint, and a determinant that factorhdet would lose', async () => {
    const folder = await unbroken({ ...refined, bssnflavor: 'eulerian' });
    expect(await folder.run({ ...refined, ...from('nowhere') })).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('nowhere'),
    });
    expect((await folder.run({ ...refined, ...from('out/checkpoint_t=0.2500') })).stderr).toContain(
      'Set factorhdet = .false.',
    );
  });

  test("continues OllinAxis-BiB's run, from one rank or two, to within that run's truncation error", async () => {
    const folder = new Folder();
    const { oneRank, twoRanks, parameterFile, finalLapse } = unpackOriginalCheckpoints(folder.root);
    const runWith = async (...settings: string[]) => {
      writeFileSync(folder.path('case.par'), readFileSync(parameterFile));
      const { code } = await folder.command([
        'case.par',
        '--backend',
        'wasm',
        ...settings.flatMap((setting) => ['--set', setting]),
      ]);
      expect(code).toBe(0);
    };
    await runWith('idata=checkpoint', `checkpointfile=${oneRank}`, 'Nt=10', 'Noutput2D=10', 'directory=one');
    await runWith('idata=checkpoint', `checkpointfile=${twoRanks}`, 'Nt=10', 'Noutput2D=10', 'directory=two');
    await runWith(
      'dr0=0.083333333333333333',
      'dz0=0.083333333333333333',
      'Nrtotal=60',
      'Nztotal=60',
      'Nt=60',
      'Noutput2D=60',
      'directory=fine',
    );
    writeFileSync(folder.path('original.2D'), readFileSync(finalLapse[1]));

    const lapse = (file: string) =>
      new Map(
        folder
          .frames(file)
          .at(-1)!
          .rows.map(([r, z, value]) => [`${r.toFixed(4)} ${z.toFixed(4)}`, value]),
      );
    const [original, converged] = [lapse('original.2D'), lapse('fine/alpha_b0l1.2D')];
    const distance = (other: Map<string, number>) =>
      Math.hypot(...[...original].filter(([at]) => converged.has(at)).map(([at, value]) => other.get(at)! - value));
    expect(folder.record('one').time).toBe(2.5);
    expect(distance(lapse('one/alpha_b0l1.2D'))).toBeLessThan(distance(converged));
    expect(lastFrameDifference(folder, 'one/alpha_b0l1.2D', folder, 'two/alpha_b0l1.2D')).toBeLessThan(1e-7);
  });

  test('opens a checkpoint of format 1, and goes on as the run that wrote it did', async () => {
    const folder = new Folder();
    execFileSync('tar', ['xzf', fileURLToPath(new URL('../fixtures/format-1/run.tar.gz', import.meta.url))], {
      cwd: folder.root,
    });
    const written = folder.frames('kept/alpha_b0l1.2D');
    expect((await folder.command(['kept.par', '--backend', 'wasm', '--resume', '--set', 'Nt=8'])).code).toBe(0);
    expect(folder.record('kept')).toMatchObject({ status: 'finished', steps: 8 });
    expect(folder.frames('kept/alpha_b0l1.2D').slice(0, -1)).toEqual(written);
    // The writer treated the puncture otherwise, and at this spacing of M/4 that shows out to R = M.
    expect(lastFrameDifference(folder, 'kept/alpha_b0l1.2D', folder, 'expected.2D', 1)).toBeLessThan(1e-5);
    expect(lastFrameDifference(folder, 'kept/alpha_b0l1.2D', folder, 'expected.2D')).toBeLessThan(1e-3);

    const saved = 'checkpoint_t=0.2500';
    const settings = ['idata=checkpoint', `checkpointfile=kept/${saved}`, 'Nt=0', 'directory=again'];
    await folder.command(['kept.par', '--backend', 'wasm', ...settings.flatMap((setting) => ['--set', setting])]);
    for (const grid of ['b0l0.f64', 'b0l1.f64']) {
      const [before, after] = ['kept', 'again'].map((run) => readFileSync(folder.path(`${run}/${saved}/${grid}`)));
      expect(after.equals(before), grid).toBe(true);
    }
  });
});

test('refined output is the same for any number of workers, with every step of every level under Noutput = 0', async () => {
  const boxes = {
    Nb: 2,
    Nl1: 2,
    rbox1: 2.6,
    zbox1: 1,
    Nrbox1: 18,
    Nzbox1: 19,
    Nl2: 1,
    zbox2: -1.5,
    Nrbox2: 12,
    Nzbox2: 12,
  };
  const settings = { ...refined, ...boxes, eqsym: false, angmom: true, Nrtotal: 20, Nztotal: 36, Nt: 2, Noutput0D: 0 };
  const folder = await unbroken(settings);
  for (const workers of ['2', '3', '6']) {
    await folder.run({ ...settings, directory: workers }, ['--workers', workers]);
    expect(folder.data(workers)).toEqual(folder.data());
  }
  const rows = folder.series('out/ham_b1l2_nm2.tl');
  expect(rows.map(([time]) => 64 * time)).toEqual([0, 1, 2, 3, 4, 5, 6, 7, 8]);
  expect(new Set(rows.map(([, value]) => value)).size).toBe(9);
  expect(folder.list('out').filter((name) => name.startsWith('beta_r_b') && !name.includes('b0'))).toEqual([
    'beta_r_b2l1.zl',
  ]);
});

test('--walltime takes units, or the forms of a queue', () => {
  expect(['11h30m', '90m', '1.5s', '11:30:00', '2-01:00:05'].map(walltimeSeconds)).toEqual([
    41400, 5400, 1.5, 41400, 176405,
  ]);
  for (const text of ['', '90', '0s', '1h30', '-5m']) expect(() => walltimeSeconds(text)).toThrow('11h30m');
});
