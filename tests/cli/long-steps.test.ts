import { expect, test } from 'vitest';
import { mpirun, needMpi, onWasm } from '../mpi/support.js';
import { Folder, tiny } from '../support/command.js';
import { implosion, square } from '../support/scenarios.js';

/** One step of the base grid, of a quarter of a million points times steps. */
const oneLongStep = {
  ...{ ...implosion, Nl0: 9, Nl0max: 10, Nt: 1, watchevery: 64, savetimestep: true },
  ...{ directory: 'out', checkpointinitial: false, Noutput0D: 0, outvars0D: 'alpha', outvars1D: 'ham', Noutput1D: 1 },
};
const noTime = ['--resume', '--walltime', '0.001s'];
const checkpointsIn = (folder: Folder) => folder.list('out').filter((name) => name.startsWith('checkpoint_t='));

test('a step that is longer than a job gets done over several, on any workers and ranks, with the same bytes', async (context) => {
  needMpi(context, 'openmpi');
  const [unbroken, folder] = [new Folder(), new Folder()];
  await unbroken.run(oneLongStep);

  const first = await folder.run(oneLongStep, noTime);
  expect(first.code).toBe(75);
  expect(first.stderr).toMatch(/warning: --walltime ran out while the run was starting/);
  const { steps, time } = folder.record();
  expect([steps, time > 0]).toEqual([0, true]);

  const second = await mpirun(folder, { library: 'openmpi', ranks: 2 }, [...onWasm, ...noTime]).ended;
  expect(second).toMatchObject({ code: 75, stderr: expect.stringContaining('within step 1') });
  expect(folder.record().time).toBeGreaterThan(time);

  expect((await folder.run(oneLongStep, ['--resume', '--workers', '2'])).code).toBe(0);
  expect(checkpointsIn(folder)).toHaveLength(2);
  const whole = (data: Record<string, string>) => Object.entries(data).filter(([name]) => !/p\d/.test(name));
  expect(whole(folder.data()).length).toBeGreaterThan(50);
  expect(whole(folder.data())).toEqual(whole(unbroken.data()));
});

test('a signal does not wait for the step, and its checkpoint also starts a new run or other variables', async () => {
  const endless = { ...oneLongStep, Nl0: 20, Nl0max: 21, Noutput0D: 1, checkpointinitial: false };
  const folder = new Folder().write('run.par', endless);
  const { child, ended, printed } = folder.start(onWasm);
  await printed(/^step 0\//m);
  await expect.poll(() => folder.series('out/central_time.tl').length, { timeout: 60_000 }).toBeGreaterThan(2);
  child.kill('SIGTERM');
  expect((await ended).code).toBe(75);
  const { time } = folder.record();
  const [checkpoint] = checkpointsIn(folder);
  expect(Math.abs(Number(checkpoint.split('=')[1]) - time)).toBeLessThanOrEqual(time / 20);

  const fresh = { ...endless, Nt: 0, directory: 'new', idata: 'checkpoint', checkpointfile: `out/${checkpoint}` };
  expect((await folder.run(fresh)).code).toBe(0);
  expect(folder.record('new').time).toBe(time);
  const { stderr } = await folder.run({ ...endless, formulation: 'z4c' }, ['--resume']);
  expect(stderr).toMatch(/step 1 cannot be finished with these parameters, so it ends where it was stopped/);
});

test('a run that ends by its outcome shows every level at that time, and goes on from there as if it had not', async () => {
  const settings = {
    ...{ ...implosion, scalar_a0: 0.4, directory: 'out', checkpoint: true, Ncheckpoint: 100, checkpointinitial: false },
    ...{
      Nt: 40,
      stopwhen: 'collapse',
      stoplapse: 0.2,
      watchevery: 1,
      Noutput1D: 100,
      Noutput0D: 0,
      outvars1D: 'alpha',
    },
  };
  const folder = new Folder();
  await folder.run(settings);
  const { time, steps, results } = folder.record();
  expect(time).toBeGreaterThan(steps * 0.3125);
  for (let level = 0; level <= results.most_levels; level++) {
    const frame = folder.frames(`out/alpha_b0l${level}.rl`).at(-1)!;
    expect(frame.time).toBeCloseTo(time, 5);
    expect(Math.min(...frame.rows.map(([, alpha]) => alpha))).toBeLessThan(0.3);
    const times = folder.series(`out/alpha_b0l${level}_min.tl`).map(([t]) => t);
    expect(times.filter((t) => t > time - 1e-5)).toHaveLength(1);
  }

  const further = { ...settings, stoplapse: 0.15 };
  const unbroken = new Folder();
  await Promise.all([unbroken.run(further), folder.run(further, ['--resume'])]);
  expect(folder.record().time).toBeGreaterThan(time);
  expect(folder.data()).toEqual(unbroken.data());
});

test('files that only the last frame made are gone after resuming, and those of the user stay', async () => {
  const settings = { ...implosion, directory: 'out', scalar_a0: 0.4, checkpoint: true, Noutput1D: 100, Noutput0D: 100 };
  const folder = new Folder();
  await folder.run({ ...settings, Nt: 40, stopwhen: 'collapse', stoplapse: 0.2 });
  expect(folder.has('out/alpha_b0l2.rl')).toBe(true);
  folder.write('out/mine_b0l2.rl', '').write('out/alpha_b0l2.rl.copy', '');
  await folder.run({ ...settings, Nt: folder.record().steps + 1 }, ['--resume']);
  expect(folder.list('out').filter((name) => name.includes('b0l2.rl'))).toEqual(['alpha_b0l2.rl.copy', 'mine_b0l2.rl']);
});

test('on one grid too, stopwhen gives a last frame, and only one', async () => {
  const settings = { ...tiny, Nt: 12, lapse_a0: -0.2, stopwhen: 'collapse', stoplapse: 0.95, Noutput2D: 3 };
  const folder = new Folder();
  await folder.run(settings);
  expect(folder.frames('out/alpha_b0l0.2D').map(({ time }) => time)).toEqual([0, 0.1875, 0.25]);
  expect(folder.frames('out/alpha_b0l0.rl').map(({ time }) => time)).toEqual([0, 0.125, 0.25]);
});

test('however short the wall time, each job of a run or a sweep gets further', async () => {
  const folder = new Folder();
  for (const steps of [1, 2]) {
    expect((await folder.run(tiny, noTime)).code).toBe(75);
    expect(folder.record().steps).toBe(steps);
  }
  const sweep = 'sweep run.par --vary lapse_a0=0.1,0.2 --set Nt=1 --jobs 1 --backend wasm --walltime 0.001s'.split(' ');
  expect(await folder.command(sweep)).toMatchObject({ code: 75, stdout: expect.stringContaining('1 of 2 finished') });
  expect(await folder.command(sweep)).toMatchObject({ code: 0, stdout: expect.stringContaining('2 of 2 finished') });
});

test('a signal ends a long solve for initial data', async () => {
  const star = {
    ...square(24, 400),
    idata: 'bosonstar',
    mattertype: 'complex',
    complexpotential: 'phi2',
    complex_mass: 1,
    boson_phi0: 0.05,
  };
  const folder = new Folder().write('run.par', { ...star, Nl0: 2, directory: 'out' });
  const { child, ended, printed } = folder.start([...onWasm, '--workers', '1']);
  await printed(/Solving for/);
  child.kill('SIGTERM');
  const { code, stderr } = await ended;
  expect([code, folder.record().status, checkpointsIn(folder)]).toEqual([75, 'interrupted', []]);
  expect(stderr).toMatch(/before the initial data were found/);
});
