import { describe, expect, test } from 'vitest';
import { positionOf } from '../../src/mesh/grid.js';
import { gridsOf } from '../../src/mesh/layout.js';
import { resolveParameters } from '../../src/run/resolve.js';
import { sourceFromText } from '../../src/params/source.js';
import { unlimitedSteps } from '../../src/params/run-length.js';
import { extrapolate } from '../../src/study/extrapolate.js';
import type { Mass } from '../../src/study/masses.js';
import type { Observation } from '../../src/study/observed-order.js';
import { refinedBy } from '../../src/study/resolutions.js';
import { Folder, tiny } from '../support/command.js';
import type { Settings } from '../support/command.js';

const pulse: Settings = {
  ...{ ...tiny, dr0: 0.2, dz0: 0.2, Nrtotal: 28, Nztotal: 28, Nt: 8, dtfac: 0.4, slicing: 'harmonic' },
  ...{ Noutput0D: 4, Noutput1D: 4, Noutput2D: 4, outvars0D: 'ham', outvars1D: 'trK', outvars2D: 'alpha' },
};

async function converge(settings: Settings, flags: string[] = [], folder = new Folder()) {
  const ending = await folder.write('run.par', settings).command(['converge', 'run.par', '--backend=wasm', ...flags]);
  const figures = () =>
    JSON.parse(folder.read('out-converge/convergence.json')) as {
      orders: Record<string, Observation[]>;
      masses: Mass[];
    };
  return { ...ending, folder, figures };
}

describe('observed orders', () => {
  const box = { Nl0: 1, Nb: 1, Nl1: 1, zbox1: 3.33, Nrbox1: 16, Nzbox1: 22 };
  test.each([
    ['second order', 2, { order: 'two', integrator: 'icn' }, '2'],
    ['fourth order, with adjuststep', 4, { adjuststep: true }, '1.5'],
    ['fourth order, to a tfinal within a step', 4, { Nt: 1001, tfinal: 0.57 }, '1.5'],
    ['fourth order without eqsym', 4, { eqsym: false, Nztotal: 54, lapse_z0: 0.3 }, '1.5'],
    ['fourth order on levels and a box', 4, box, '1.5'],
  ])('%s', async (_, order, settings, ratio) => {
    const { code, stderr, stdout, figures, folder } = await converge({ ...pulse, ...settings }, ['--ratio', ratio]);
    expect(code, stderr).toBe(0);
    const { alpha, trK, ham } = figures().orders;
    expect(alpha.map(({ time }) => time)).toEqual([0, 0.32, 0.64]);
    // Exact initial data have no order to show.
    for (const [start] of [alpha, trK, ham]) expect(start.order).toBeUndefined();
    for (const series of 'Nl0' in settings ? [alpha, trK] : [alpha, trK, ham]) {
      expect(Math.abs(series[2].order! - order), stdout).toBeLessThan(0.3);
      expect(stdout).toContain(series[2].order!.toFixed(2));
    }
    expect(folder.read('out-converge/order.svg')).toContain('>trK<');
  });

  test('levels on demand are left out, and runs that stop early are compared as far as all went', async () => {
    const early = { ...pulse, Nl0max: 1, Nt: 40, lapse_a0: -0.3, stopwhen: 'collapse', stoplapse: 0.9, watchevery: 6 };
    const { code, stderr, figures } = await converge(early, ['--ratio', '1.5']);
    expect(code, stderr).toBe(0);
    expect(stderr).toContain('compared only on b0l0.');
    expect(stderr).toContain('under stopwhen the runs ended at t = ');
    expect(figures().orders.alpha.map(({ time }) => time)).toEqual([0]);
  });

  test('flat space is at round-off, and a repeat runs nothing', async () => {
    const flat = { ...tiny, lapse_a0: 0, Nt: 2 };
    const { folder, figures } = await converge(flat);
    expect(figures().orders.alpha.map(({ verdict }) => verdict)).toEqual(['round-off', 'round-off']);
    expect((await converge(flat, [], folder)).stdout.match(/already finished/g)).toHaveLength(3);

    folder.write('out-converge/fine/alpha_b0l0.2D', '#Time = 0\n');
    const damaged = await converge(flat, [], folder);
    expect([damaged.code, damaged.stderr]).toEqual([2, expect.stringContaining('alpha_b0l0.2D: frame 1 is missing')]);
  });
});

describe('masses', () => {
  test('the error bar covers the ADM mass of a black hole', async () => {
    const hole = { eqsym: true, dr0: 0.5, dz0: 0.5, Nrtotal: 32, Nztotal: 32, Nl0: 2, Nt: 0, directory: 'out' };
    const { figures } = await converge({ ...hole, idata: 'schwarzschild', mass_ADM_Vol: true });
    const [mass] = figures().masses;
    if (mass.verdict !== 'converges') throw new Error(JSON.stringify(mass));
    expect(Math.abs(mass.value - 1)).toBeLessThan(Math.min(mass.error, Math.abs(mass.values[2] - 1)));
    expect(mass.error).toBeLessThan(0.02);
  });

  test('a horizon that is not there gets no estimate', async () => {
    const { stdout } = await converge({ ...tiny, Nt: 0, ahfind: true });
    expect(stdout).toContain('ah_mass_SH at t = 0: no estimate, since not every run found it.');
  });

  test.each([2, 1.5])('extrapolation at ratio %d removes the leading power, and covers the next', (ratio) => {
    const estimate = (next: number) =>
      extrapolate(
        [0.4, 0.4 / ratio, 0.4 / ratio ** 2].map((h) => 3 + h ** 4 + next * h ** 5),
        ratio,
        4,
      );
    expect(estimate(0)).toMatchObject({ value: expect.closeTo(3, 12), order: expect.closeTo(4, 8) });
    for (const next of [-1.5, -0.5, 1, 10]) {
      const { value, error } = { value: NaN, error: 0, ...estimate(next) };
      expect(Math.abs(value - 3)).toBeLessThan(error);
    }
  });

  test.each([
    [[1, 1 + 1e-13, 1 - 1e-13], 'round-off'],
    [[1, 1.1, 1.3], 'not-converging'],
    [[1, 1, 1.3], 'not-converging'],
    [[1.1, 0.99, 1], 'oscillates'],
  ])('%j has no order', (values, verdict) => {
    expect(extrapolate(values, 2, 4)).toMatchObject({ verdict });
    expect(extrapolate(values, 2, 4)).not.toHaveProperty('order');
  });
});

test.each([true, false])('finer runs keep the domain and the boxes, with eqsym = %s', (eqsym) => {
  const box = `Nb=1\nNl1=2\nzbox1=${eqsym ? 2.33 : -2.33}\nNrbox1=12\nNzbox1=15`;
  const source = sourceFromText('a.par', `eqsym=${eqsym}\ndr0=0.3\ndz0=0.3\nNrtotal=20\nNztotal=41\n${box}`);
  const { params } = resolveParameters(source, []);
  const ends = (overrides: string[]) =>
    gridsOf(resolveParameters(source, overrides).params).map(({ r, z }) =>
      [r, z].flatMap((line) => {
        const face = line.low === 'mirror' ? 0.5 : 0;
        return [positionOf(line, -face), positionOf(line, line.count - 1 + face)];
      }),
    );
  for (const factor of [1, 2, 3, 4]) {
    // Beside a mirror a centre sits mid-cell, which an even factor can only come within half a cell of.
    const slack = eqsym && factor % 2 === 0 ? 0.075 / factor : 0;
    ends(refinedBy(params, factor)).forEach((grid, n) =>
      grid.forEach((end, k) => expect(Math.abs(end - ends([])[n][k])).toBeLessThan((n > 0 ? slack : 0) + 1e-12)),
    );
  }
});

describe('another resolution', () => {
  const refined = (text: string, factor: number) => {
    const source = sourceFromText('a.par', `dr0=0.3\ndz0=0.3\nNrtotal=48\nNztotal=48\neqsym=true\n${text}`);
    const { params, problems } = resolveParameters(source, refinedBy(resolveParameters(source, []).params, factor));
    problems.throwIfErrors();
    return params;
  };

  test.each([0.75, 2 / 3, 0.25])('at a factor of %d keeps the end, and leaves every interval usable', (factor) => {
    const text = 'tfinal=7\nahfind=true\nNinfo=1\nNoutput0D=0\nNoutput1D=1\nNoutput2D=12\nNl0max=5\nadjuststep=true';
    expect(refined(text, factor)).toMatchObject({
      ...{ tfinal: 7, Nt: unlimitedSteps, ahfind_every: 1, Ninfo: 1, Noutput0D: 0, Noutput1D: 1, adjuststep: true },
      ...{ Noutput2D: 12 * factor, Nrtotal: 48 * factor, refinecells: 12 * factor },
    });
    const limited = refined('tfinal=7\nNt=47', factor);
    expect(limited.Nt * limited.dtfac * limited.dr0).toBeGreaterThanOrEqual(7);
  });

  test('keeps the centre and the height of a moving box', () => {
    const hole = 'idata=BrillLindquist\nBH1Z=2.33\nduplicate_bhs=true\nshift=Gammadriver1';
    const params = refined(`${hole}\nNb=1\nNl1=2\nmovebox1=true\nzbox1=2.33\nNrbox1=16\nNzbox1=33`, 1.5);
    expect(params).toMatchObject({ zbox1: 2.33, Nrbox1: 24, Nzbox1: 48 });
  });
});

test.each([
  [{ Nt: 100, tfinal: 0.75 }, ['--ratio', '1.5'], 'or add: --set tfinal=0.96'],
  [{ Nt: 10 }, ['--ratio', '1.5'], 'or add: --set Nt=12'],
  [{}, ['--ratio', '1'], 'from 1.1 to 4'],
  [{}, ['--radii', '3:1'], 'inner and the outer radius'],
  [{}, ['--radii', '50:'], 'Widen --radii'],
  [{ idata: 'checkpoint' }, [], 'only one resolution'],
  [{ outvars1D: 'alpah' }, [], 'alpah'],
])('refuses %j %j before any run', async (settings, flags, message) => {
  const { code, stderr, folder } = await converge({ ...pulse, ...settings }, flags);
  expect([code, stderr, folder.list()]).toEqual([2, expect.stringContaining(message), ['run.par']]);
});
