import { expect, test, vi } from 'vitest';
import { combinationsOf } from '../../src/study/variation.js';
import { Folder, tiny } from '../support/command.js';

const sweep = (...flags: string[]) => ['sweep', 'run.par', '--backend=wasm', ...flags];
const table = (folder: Folder) => folder.read('out-sweep/sweep.csv').trimEnd().split('\n');
const values = (...flags: string[]) => combinationsOf(flags).map((settings) => settings.map(({ value }) => value));

test('ranges are decimal, and flags multiply', () => {
  expect(values('brill_a0=0.1:0.7:0.1').flat()).toEqual([0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7]);
  expect(values('BRILL_A0=3.d-1:-0.35:-0.3,7').flat()).toEqual([0.3, 0, -0.3, 7]);
  expect(values('Nt=1:2:1', 'order=two,four').map(String)).toEqual(['1,two', '1,four', '2,two', '2,four']);
});

test.each([
  [['bril_a0=1,2'], 'Did you mean "brill_a0"'],
  [['brill_a0'], 'write name='],
  [['brill_a0=1:5'], 'three numbers'],
  [['brill_a0=1:x:1'], 'three numbers'],
  [['brill_a0=1:5:0'], 'step is zero'],
  [['brill_a0=5:1:1'], 'Change its sign'],
  [['brill_a0=0:1:1e-300'], 'larger step'],
  [['brill_a0=1,1.0'], 'comes twice'],
  [['brill_a0=1,,2'], 'has no value'],
  [['Nt=1:2:0.5'], 'whole number'],
  [['order=two,five'], 'The choices are'],
  [['directory=a,b'], 'directory of its own'],
  [['Nt=1', 'nt=2'], 'already varied'],
  [['Nt=1:200:1', 'dr0=1:200:1'], 'fewer values'],
])('refuses %j', (flags, message) => expect(() => combinationsOf(flags)).toThrow(message));

test.each([
  [['--vary', 'Nt=1,x'], 'whole number'],
  [['--vary', 'Nt=1,2', '--index', '2'], 'from 0 to 1'],
  [['--vary', 'Nt=1,2', '--set', 'dr00=1'], 'unknown parameter'],
  [[], '--vary'],
])('writes nothing after %j', async (flags, message) => {
  const folder = new Folder().write('run.par', tiny);
  const { code, stderr } = await folder.command(sweep(...flags));
  expect([code, stderr, folder.list()]).toEqual([2, expect.stringContaining(message), ['run.par']]);
});

test('tabulates what stopped each case', async () => {
  const folder = new Folder().write('run.par', { ...tiny, stopwhen: 'collapse', stoplapse: 0.95 });
  await folder.command(sweep('--vary', 'lapse_a0=-0.2,0.01'));
  expect(table(folder).map((row) => row.split(',')[3])).toEqual(['outcome', 'collapse', 'steps']);
});

test('tabulates the cases, and repeats only those that are new or changed', async () => {
  const folder = new Folder().write('run.par', tiny);
  const started = () => folder.record('out-sweep/lapse_a0=-0.1').startedAt;
  expect((await folder.command(sweep('--vary', 'lapse_a0=-0.1:0.1:0.2'))).code).toBe(0);
  const { results, parameters } = folder.record('out-sweep/lapse_a0=-0.1');
  expect(parameters.lapse_a0).toBe(-0.1);
  expect(table(folder).slice(0, 2)).toEqual([
    'index,lapse_a0,directory,status,error,steps,time,mass_sch_diagonal,mass_sch_r,mass_sch_z,health',
    `0,-0.1,lapse_a0=-0.1,finished,,4,0.25,${results.mass_sch_diagonal},${results.mass_sch_r},${results.mass_sch_z},sound`,
  ]);

  const first = started();
  await folder.command(sweep('--vary', 'lapse_a0=-0.1:0.3:0.2'));
  expect(started()).toBe(first);
  expect(table(folder)[3]).toMatch(/^2,0.3,lapse_a0=0.3,finished/);

  await folder.write('run.par', { ...tiny, Nt: 2 }).command(sweep('--vary', 'lapse_a0=-0.1'));
  expect(folder.record('out-sweep/lapse_a0=-0.1').steps).toBe(2);
  expect(folder.record('out-sweep/lapse_a0=-0.1.1').startedAt).toBe(first);
});

test('goes on after a refused case and a diverging one', async () => {
  const folder = new Folder().write('run.par', { ...tiny, Nt: 40 });
  const { code, stdout } = await folder.command(sweep('--vary', 'dtfac=-1,20,0.25', '--jobs', '1'));
  expect([code, stdout]).toEqual([2, expect.stringContaining('1 of 3 finished')]);
  expect(folder.read('out-sweep/sweep.csv')).toMatch(/,failed,.*greater than 0[^]*,diverged,"\w[^]*,finished,,40,/);
});

test('text stays text, in the table and in the names of directories', async () => {
  const folder = new Folder().write('run.par', { ...tiny, Nt: 0 });
  await folder.command(sweep('--vary', `checkpointfile='=SUM(1,"2")',../../up`));
  expect(table(folder)[1]).toMatch(/^0,"'=SUM\(1,""2""\)",checkpointfile=_SUM[\w-]+,finished/);
  expect(folder.list()).toEqual(['out-sweep', 'run.par']);
  expect(folder.list('out-sweep')).toHaveLength(4);
});

test('jobs of an array run side by side, and fill one table', async () => {
  const folder = new Folder().write('run.par', tiny);
  const jobs = ['0', '1', '3'].map(
    (index) => folder.start(sweep('--vary', 'Nrtotal=12,-1,14,16', '--index', index)).ended,
  );
  expect((await Promise.all(jobs)).map(({ code }) => code)).toEqual([0, 2, 0]);
  expect(table(folder).map((row) => row.split(',')[3])).toEqual([
    'status',
    'finished',
    'failed',
    'pending',
    'finished',
  ]);
});

test('Ctrl-C leaves a checkpoint, and a repeat goes on from it', async () => {
  const folder = new Folder().write('run.par', { ...tiny, Noutput0D: 50, Noutput1D: 9000, Noutput2D: 9000 });
  const series = 'out-sweep/Nt=1000000000/alpha_b0l0_max.tl';
  async function interrupt(rows: number) {
    const { child, ended } = folder.start(sweep('--vary', 'Nt=1000000000,1', '--jobs', '1'));
    await vi.waitFor(() => expect(folder.series(series).length).toBeGreaterThan(rows), { timeout: 120_000 });
    child.kill('SIGINT');
    expect((await ended).code).toBe(75);
    expect(table(folder).map((row) => row.split(',')[3])).toEqual(['status', 'interrupted', 'pending']);
    return folder.series(series).length;
  }
  await interrupt(await interrupt(1));
  expect(folder.list('out-sweep')).toEqual(['.ledger', 'Nt=1000000000', 'sweep.csv']);
});
