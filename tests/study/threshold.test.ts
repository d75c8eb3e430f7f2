import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { echoChart, scalingChart } from '../../src/cli/threshold-charts.js';
import { resultText, shortfallOf } from '../../src/cli/threshold-text.js';
import { readParameterFile } from '../../src/params/source.js';
import { version } from '../../src/run/installation.js';
import type { RunOutcome } from '../../src/run/run-record.js';
import { conclusionsOf } from '../../src/study/threshold/conclusions.js';
import { planThreshold, verdictOf } from '../../src/study/threshold/plan.js';
import { runSearch } from '../../src/study/threshold/search.js';
import { Folder } from '../support/command.js';
import type { Settings } from '../support/command.js';

const pulse: Settings = {
  ...{ eqsym: true, dr0: 0.3, dz0: 0.3, Nrtotal: 14, Nztotal: 14, dtfac: 0.4, integrator: 'rk4', slicing: '1+log' },
  ...{ mattertype: 'scalar', idata: 'scalarpulse', tfinal: 9, stoplapse: 0.3, stopfraction: 0.1 },
  ...{ directory: 'out', checkpointinitial: false },
};

test('the command brackets the amplitude at which the lapse reaches stoplapse, and keeps its runs', async () => {
  const folder = new Folder().write('run.par', pulse);
  const threshold = (range: string, jobs: number) =>
    folder.command([
      'threshold',
      'run.par',
      '--backend=wasm',
      '--digits=1',
      `--vary=scalar_a0=${range}`,
      `--jobs=${jobs}`,
    ]);
  const { code, stdout, stderr } = await threshold('0.22:0.3', 1);
  expect([code, stdout]).toEqual([0, expect.stringContaining('gamma is not available')]);
  // So coarse a grid is doubtful, and nothing else is wrong.
  expect(stderr).toMatch(/^(scalar_a0=[\d.]+: warning: .* constraint is broken .*\n)+$/);
  const { dispersed, collapsed, width } = JSON.parse(folder.read('out-threshold/threshold.json')).bracket;
  const leastLapse = (value: number) => folder.record(`out-threshold/scalar_a0=${value}`).results.least_lapse;
  expect([width, leastLapse(dispersed) > 0.3, leastLapse(collapsed) < 0.3]).toEqual([0.02, true, true]);
  expect(folder.series(`out-threshold/scalar_a0=0.3/scalar_phi_central.tl`)[0][1]).toBeCloseTo(0.3, 2);
  expect(folder.read('out-threshold/threshold.csv')).toMatch(
    /,health\n(.*\n)*0.22,scalar_a0=0.22,dispersed,dispersal,0,finished,.*,doubtful\n/,
  );

  const before = folder.list('out-threshold');
  const alike = await threshold(dispersed === 0.22 ? `${collapsed}:0.3` : `0.22:${dispersed}`, 2);
  expect(alike).toMatchObject({ code: 2, stderr: expect.stringContaining('bracket no threshold') });
  expect(folder.list('out-threshold')).toEqual(before);
});

function planOf(settings: Settings, digits = 8) {
  const folder = new Folder();
  const source = readParameterFile(
    folder.write('run.par', { ...settings, directory: folder.path('out') }).path('run.par'),
  );
  return planThreshold({ source, overrides: [] }, 'scalar_a0=0.29:0.32', digits);
}

test('runs get the stopping rules that the file lacks, and vacuum scales its curvature', () => {
  const plan = planOf({ ahfind: true, stopwhen: 'horizon', Nl0max: 5 });
  expect(plan.caseAt(0.3).params.stopwhen).toEqual(['horizon', 'dispersal', 'unresolved']);
  expect(plan).toMatchObject({ field: undefined, peak: { name: 'peak_kretschmann', power: 4 } });
});

test('a misspelt stopping rule is not replaced in silence', () =>
  expect(() => planOf({ stopwhen: 'horizn' })).toThrow('horizn'));

const critical = 0.303323941234;
const sharp = (value: number): RunOutcome => (value < critical ? 'dispersal' : 'collapse');

/** Fills a folder with the files of runs whose gamma is 0.4 and whose Delta is 3. */
async function imagine(nature: (value: number) => RunOutcome, digits?: number) {
  const plan = planOf(pulse, digits);
  function attempt(value: number) {
    const { directory, params } = plan.caseAt(value);
    const results = { peak_density: Math.abs(value - critical) ** -0.8 };
    const record = { status: 'finished', outcome: nature(value), version, results, parameters: params } as const;
    const rows = Array.from(
      { length: 500 },
      (_, n) => `${2 - Math.exp(-n / 50)} ${0.6 * Math.cos((n * Math.PI) / 75)}\n`,
    );
    mkdirSync(directory, { recursive: true });
    writeFileSync(join(directory, 'run.json'), JSON.stringify(record));
    writeFileSync(join(directory, 'scalar_phi_central.tl'), `"scalar_phi_central.tl\n${rows.join('')}`);
    return Promise.resolve(verdictOf(record));
  }
  await runSearch({ goal: plan, jobs: 1, verdicts: new Map(), begun: [], attempt });
  const conclusions = conclusionsOf(plan);
  return { plan, conclusions, shortfall: shortfallOf(plan, conclusions) };
}

test('the fits are made from the files of the runs, and plotted', async () => {
  const { plan, conclusions, shortfall } = await imagine(sharp);
  expect(shortfall).toBeUndefined();
  expect(conclusions).toMatchObject({
    gamma: { value: expect.closeTo(0.4, 3) },
    delta: { value: expect.closeTo(3, 3) },
  });
  expect(resultText(plan, conclusions)).toMatch(/0.30332394 disperses and 0.303323942 collapses[^]*in 18 runs/);
  expect(scalingChart(plan, conclusions)?.match(/<circle/g)).toHaveLength(18);
  expect(echoChart(plan, conclusions)?.match(/<circle/g)).toHaveLength(6);
});

test.each<[string, (value: number) => RunOutcome, RegExp]>([
  ['undecided', (p) => (Math.abs(p - critical) < 1e-3 ? 'unresolved' : sharp(p)), /Raise Nl0max[^]*=0.302\d*:0.304/],
  ['undecided', (p) => (p === 0.32 ? 'tfinal' : sharp(p)), /both ends[^]*0.32: it reached tfinal/],
  ['not-monotonic', (p) => (p === 0.3023 ? 'collapse' : sharp(p)), /scalar_a0 = 0.3023 collapsed/],
])('a search that is %s says why', async (status, nature, message) => {
  const { conclusions, shortfall } = await imagine(nature, 4);
  expect([conclusions.status, shortfall?.kind]).toEqual([status, 'diverged']);
  expect(shortfall?.message).toMatch(message);
});
