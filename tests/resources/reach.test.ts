import { statfsSync, statSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { describe, expect, it } from 'vitest';
import { summaryOf } from '../../src/cli/summary.js';
import { readParameterFile, sourceFromText } from '../../src/params/source.js';
import { runSeconds } from '../../src/run/resources/duration.js';
import { thisMachine } from '../../src/run/resources/machine.js';
import { outputBytes } from '../../src/run/resources/output-size.js';
import { setUp } from '../../src/run/setup.js';
import { planSweep } from '../../src/study/sweep-plan.js';
import { sweepWarnings } from '../../src/study/sweep-reach.js';
import { Folder, tiny } from '../support/command.js';
import type { Settings } from '../support/command.js';
import { parameterText } from '../support/settings.js';
import { machineWith, setupOf, verdictOn } from './support.js';

const wide = { Nrtotal: 400, Nztotal: 400 };
const box = { ...wide, Nb: 1, Nl1: 1, Nrbox1: 40, Nzbox1: 40, zbox1: 20 };
const sparse = { Noutput0D: 1e9, Noutput1D: 1e9, Noutput2D: 1e9 };
const heavy = { ...wide, Nt: 1e5, Noutput2D: 1 };
const cartesian = { convert_to_3D: true, dxx: 1e-10, dyy: 1e-10, Nzz: 10 };
const toTime = { Nt: 9e15, tfinal: 10 };

describe('is refused', () => {
  it.each<[Settings, RegExp]>([
    [{ Nl0: 40 }, /with Nl0 = 40, the first 4 steps .* years\. Lower Nl0/],
    [{ Nl0: 40, Nt: 1e9, stopwhen: 'collapse' }, /with Nl0 = 40,/],
    [{ ...box, Nl0: 38, Nl1: 40, Nrtotal: 100, Nztotal: 100 }, /with Nl[01] = /],
    [{ ...box, Nl1: 40 }, /with Nl1 = 40,.* Lower Nl1/],
    [{ Nl0: 22, Nt: 5e5, ...sparse }, /with Nl0 = 22, the run's 500000 steps .* years/],
    [{ ...toTime, dtfac: 1e-12, stopwhen: 'collapse' }, /with dtfac = 1e-12,.* Raise dtfac/],
    [{ ...toTime, dr0: 1e-13 }, /with dr0 = 1e-13,.* Raise dr0/],
    [{ integrator: 'icn', icniter: 1e9 }, /icniter must be from 2 to 1000/],
    [heavy, /with Noutput2D = 1, the output comes to 798 GB, and the disk of out has room for 79 GB\. Raise Noutput2D/],
    [{ ...heavy, Nt: 1e9, Nl0: 1 }, /the output comes to [\d.]+ PB/],
    [{ ...wide, Nt: 9e5, Noutput1D: 100, Noutput2D: 50 }, /with Nt = 900000, the output/],
    [{ ...wide, ...sparse, Nt: 1e5, checkpoint: true, Ncheckpoint: 1 }, /Raise Ncheckpoint, or set checkpointkeep/],
    [{ ...cartesian, Nyy: 1e9, stopwhen: 'collapse' }, /with Nyy = 1000000000, the output at the start alone .* TB/],
    [{ ...box, Nrtotal: 9000, Nztotal: 9000 }, /9000 x 9000 points, with 1 more, needs .* fewer levels/],
  ])('%j', (settings, message) => {
    const verdict = verdictOn(settings);
    expect(verdict).toMatch(/^refused: a.par:\d+: [^\n]*$/);
    expect(verdict).toMatch(message);
  });

  it('with more checkpoints than the disk has files for', () => {
    const settings = { ...sparse, Nt: 1e5, checkpoint: true, Ncheckpoint: 1 };
    const machine = machineWith({ files: 1e5 });
    expect(verdictOn(settings, {}, machine)).toMatch(/^refused.*Ncheckpoint = 1,.* 300000 files, .* 100000 files/);
    expect(verdictOn({ ...settings, checkpointkeep: 2 }, {}, machine)).toBe('');
  });

  it('on a full disk, with no blame on the parameters', () => {
    expect(verdictOn({}, {}, machineWith({ bytes: 0 }))).toMatch(
      /^refused: a.par:\d+: the output at .* Free some space/,
    );
  });

  it('with exit 2 and no directory, in a run and in a study', async () => {
    const folder = new Folder().write('run.par', { ...tiny, Nl0: 40 });
    for (const command of [[], ['converge'], ['sweep', '--vary', 'Nt=1']]) {
      const { code, stderr } = await folder.command([...command, 'run.par']);
      expect([code, stderr]).toEqual([2, expect.stringContaining('with Nl0 = 40,')]);
    }
    expect(folder.list()).toEqual(['out-sweep', 'run.par']);
  });

  it('by sweep --check, which also adds up the cases', () => {
    const check = (settings: Settings, vary: string) => {
      const source = sourceFromText('a.par', parameterText({ ...tiny, ...settings }));
      const { combinations, caseAt } = planSweep({ source, overrides: [] }, [vary]);
      return sweepWarnings(
        combinations.map(({ index }) => caseAt(index)),
        machineWith({}),
      );
    };
    expect(() => check({}, 'Nl0=39,40')).toThrow('with Nl0 = 39,');
    expect(check({}, 'Nl0=1,40')).toEqual([expect.stringMatching(/^warning: Nl0=40 will be refused: .*Lower Nl0/)]);
    expect(check({ ...heavy, Nt: 1000 }, 'lapse_a0=0.01:0.2:0.01')).toEqual([
      expect.stringMatching(/^warning: the output of 20 cases comes to about 1\d\d GB, and .* room for 79 GB/),
    ]);
  });
});

describe('gets only a warning', () => {
  it.each<[Settings, RegExp]>([
    [{ ...heavy, stopwhen: 'collapse' }, /It would be full after about 9900 steps/],
    [{ Nt: 1e9 }, /with Nt = 1000000000, the output comes to [\d.]+ TB/],
    [{ ...sparse, Nt: 1e15 }, /with Nt = 1000000000000000, .* years\. Lower Nt/],
    [{ ...toTime, tfinal: 1e12 }, /with tfinal = 1000000000000,/],
    [{ Nl0: 25, Nt: 200 }, /with Nl0 = 25, .* days/],
    [{ integrator: 'icn', icniter: 300 }, /100 times as slow/],
    [{ Nrtotal: 2000, Nztotal: 2000, Nl0max: 40 }, /with all Nl0max = 40 levels the run needs [\d.]+ GB/],
  ])('%j', (settings, message) => {
    const verdict = verdictOn(settings);
    expect(verdict).toMatch(/^a.par:\d+: warning: /);
    expect(verdict).toMatch(message);
  });

  it('under --walltime', () => {
    expect(verdictOn(heavy, { walltime: 60 })).toMatch(/^a.par:\d+: warning: .* would be full/);
  });

  it('close to a limit', () => {
    const { memory, work } = setupOf({});
    expect(verdictOn({}, {}, machineWith({ memory: 1.05 * memory }))).toMatch(/^\S+ warning: .* may be killed/);
    expect(verdictOn({}, {}, machineWith({ bytes: 1.05 * outputBytes(work) }))).toMatch(/^\S+ warning: .* may fill up/);
  });
});

describe('passes in silence', () => {
  it.each<Settings>([
    { Nl0: 40, Nt: 0 },
    { Nl0max: 40 },
    { dtfac: 1e-12 },
    { icniter: 1e9 },
    { ...sparse, Nt: 1e12, stopwhen: 'collapse' },
  ])('%j', (settings) => expect(verdictOn(settings)).toBe(''));

  it('a finished case of a study, whose output has filled the disk', () => {
    expect(verdictOn(heavy, { isFinished: true })).toBe('');
  });

  it.each(['head-on', 'kerr-long', 'critical-collapse'])('the long example %s, on a modest machine', (name) => {
    const source = readParameterFile(fileURLToPath(new URL(`../../par/${name}.par`, import.meta.url)));
    const machine = machineWith({ memory: 4e9, bytes: 5e9 });
    const { warnings } = setUp({ source, overrides: [] }, machine);
    expect(warnings.filter((warning) => /would take|has room|of memory/.test(warning))).toEqual([]);
  });
});

describe('the estimate of the output', () => {
  it('counts psi.3D, and on resuming only what is still to come', async () => {
    const folder = new Folder();
    const settings = { ...cartesian, Nxx: 20, Nyy: 20, checkpoint: true, directory: folder.path('out') };
    const size = () => [...Object.values(folder.data()), folder.read('out/psi.3D')].join('').length;
    const estimate = (Nt: number) =>
      outputBytes(setupOf({ ...settings, checkpoint: false, Nt }, { resume: true }).work);

    const first = estimate(20);
    await folder.run({ ...tiny, ...settings, Nt: 20 });
    const written = size();
    expect(statSync(folder.path('out/psi.3D')).size).toBe(21 * 21 * 11 * 93);
    expect(first / written).toBeCloseTo(1, 1.5);

    const full = machineWith({ bytes: 0 });
    expect(verdictOn({ ...settings, Nt: 20 }, { resume: true }, full)).toBe('');
    expect(verdictOn({ ...settings, Nt: 30 }, { resume: true }, full)).toMatch(/^refused.*still to be written/);
    const second = estimate(30);
    await folder.run({ ...tiny, ...settings, Nt: 30 }, ['--resume']);
    expect(second / (size() - written)).toBeCloseTo(1, 1.5);
  });

  it('counts the twin of an HDF5 file, and a checkpoint that is written before another goes', async () => {
    const folder = new Folder();
    const settings = { outformat: 'hdf5', Noutput2D: 1, Noutput0D: 1e9, Noutput1D: 1e9, directory: folder.path('out') };
    const kept = { ...settings, checkpoint: true, Ncheckpoint: 10, checkpointkeep: 1 };
    await folder.run({ ...tiny, ...kept, Nt: 30 });
    const [checkpoint] = folder.list('out').filter((name) => name.startsWith('checkpoint'));
    const paths = ['alpha.xz.h5', ...folder.list(`out/${checkpoint}`).map((name) => `${checkpoint}/${name}`)];
    const peak = paths.reduce((sum, path) => sum + statSync(folder.path(`out/${path}`)).size, 0);
    const ratio = outputBytes(setupOf({ ...kept, Nt: 31 }, { resume: true }).work) / peak;
    expect(ratio).toBeGreaterThan(0.95);
    expect(ratio).toBeLessThan(1.6);
  });

  it('is held against the disk on which the directory will be', () => {
    const folder = new Folder();
    const { bavail, bsize } = statfsSync(folder.root);
    expect(thisMachine().freeSpace(folder.path('not/yet/made')).bytes / (bavail * bsize)).toBeCloseTo(1, 1);
  });
});

describe('the estimate of the time', () => {
  const base = { ...wide, ...sparse, Nt: 1000 };
  const seconds = (...[settings, ...rest]: Parameters<typeof setupOf>) =>
    runSeconds(setupOf({ ...base, ...settings }, ...rest).work);

  it('follows the work', () => {
    const plain = seconds({});
    expect(seconds({ Nt: 2000 }) / plain).toBeCloseTo(2, 1);
    expect(seconds({ Nl0: 2 }) / plain).toBeCloseTo(7, 0);
    expect(seconds({ integrator: 'icn' }) / plain).toBeCloseTo(0.75, 1);
    const dearer: Settings[] = [{ order: 'eight' }, { shift: 'Gammadriver2' }, { maximalevery: 1 }, { ahfind: true }];
    for (const settings of dearer) expect(seconds(settings)).toBeGreaterThan(1.1 * plain);
    expect(seconds({}, { backend: 'wasm' })).toBeGreaterThan(2 * plain);
    expect(seconds({}, { ranks: { count: 4, onFirstMachine: 2 } })).toBeLessThan(plain / 2);
    expect(seconds({}, {}, machineWith({ cores: 4 }))).toBeLessThan(plain / 2);
    expect(seconds({}, { workers: 4 })).toBe(plain);
  });

  it('is in the summary, as a lower bound with levels on demand', () => {
    expect(summaryOf(setupOf(base))).toMatch(/^Duration about \d+ s$/m);
    expect(summaryOf(setupOf({ ...base, Nl0max: 3 }))).toMatch(/^Duration at least \d+ s, a lower bound/m);
  });
});
