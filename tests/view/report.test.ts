/** What a report says, and where it looks. */
import { expect, test } from 'vitest';
import { gridName } from '../../src/mesh/grid.js';
import { gridsOf } from '../../src/mesh/layout.js';
import { focusOf } from '../../src/view/focus.js';
import { readMapFigure } from '../../src/view/read/map-figure.js';
import { toDigits, withError } from '../../src/view/report/digits.js';
import { gridPictures } from '../../src/view/report/grid-picture.js';
import { reportOf } from '../../src/view/report/report.js';
import { Folder } from '../support/command.js';
import { defaultParams } from '../support/table.js';
import { horizonFile, hostileText, planeFile, staggered } from './support.js';

function reportWith(record: object, parameters: object = {}, files: Record<string, string> = {}) {
  const whole = { status: 'finished', ...record, parameters: { ...defaultParams, ...parameters } };
  const folder = new Folder().write('run.json', JSON.stringify(whole));
  for (const [name, text] of Object.entries(files)) folder.write(name, text);
  const { html, problems } = reportOf(folder.root);
  expect(problems).toEqual([]);
  return html.slice(html.indexOf('</h1>'));
}

function resultsWith(results: object, parameters: object = {}) {
  const [, table] = /<h2>Results<\/h2>(.*?)<\/table>/s.exec(reportWith({ results }, parameters))!;
  return [...table.matchAll(/<tr><td>(.*?)<\/td><\/tr>/g)].map(([, row]) =>
    row.split('</td><td>').filter(Boolean).join(' | '),
  );
}

test('numbers keep the digits that mean something', () => {
  expect([toDigits(0.99996, 4), toDigits(-3.14159e-7, 3), toDigits(3967.7, 3)]).toEqual([
    '1.000',
    '−3.14 × 10⁻⁷',
    '3970',
  ]);
  expect([withError(6.913e-4, 4.47e-5), withError(-6.913e-7, 1.47e-8), withError(-1e-13, 520)]).toEqual([
    '(0.00069 ± 0.00004)',
    '(−6.91 ± 0.15) × 10⁻⁷',
    '(0 ± 500)',
  ]);
});

test('results are in words and units, round-off is 0, and the unknown is still shown', () => {
  const results = {
    ...{ mass_ADM_Vol: 2.000012, mass_sch_r: 2.1, ah_mass_SP0: 1.99812, ah_mass_SH0: 1.9, ah_J_SP0: 3e-17 },
    ...{ ah_charge_SP0: 0.99906, ah_mass_SP1: 0, ah_area_SP1: 0, puncture1_z: 4.19580395e-19, peak_density: 0 },
    ...{ energy_psi4: 1, energy_psi4_infinity: 0.0011234, energy_psi4_infinity_error: 4.2e-5 },
    ...{ momentum_psi4_infinity: 2e-5, momentum_psi4_infinity_error: 2.4e-6, recoil_psi4_kms: -3.00123 },
    ...{ omega: 0.953911756, mine_sum: 1.23456789, least_lapse: null },
  };
  expect(resultsWith(results, { N_ah: 3 })).toEqual([
    'ADM mass at the start | 2.000 L',
    'Frequency ω at the start | 0.953912 L⁻¹',
    'Common horizon: mass | 1.998 L | 99.9% of the total mass',
    'Common horizon: angular momentum | 0',
    'Common horizon: charge | 0.9991 L | Q / M = 0.5000',
    'Horizon of hole 1 | not found at the last search',
    'Energy of gravitational waves, from Ψ₄ | (0.00112 ± 0.00004) L | 0.056% of the total mass',
    'Momentum along z of gravitational waves, from Ψ₄ | (2.00 ± 0.24) × 10⁻⁵ L',
    'Recoil along z by gravitational waves, from Ψ₄ | (−3.0 ± 0.4) km/s',
    'Last place of puncture 1 | z = 0',
    'mine_sum | 1.23457',
    'least_lapse | not finite',
  ]);
});

test('what counts as round-off goes with the unit of length', () => {
  const results = { peak_density: 2e-13, energy_matter: 2e-13 };
  expect(resultsWith(results, { dr0: 1e3, dz0: 1e3 })).toEqual([
    'Energy that matter carried out | 0',
    'Greatest energy density | 2.00 × 10⁻¹³ L⁻²',
  ]);
  expect(resultsWith(results, { dr0: 1e-3, dz0: 1e-3 })).toEqual(['Energy that matter carried out | 2.00 × 10⁻¹³ L']);
});

test('the verdict comes first, and a run without one is not called sound', () => {
  const opening = (record: object) => /^<\/h1>\n<div class="verdict.*?<\/div>/s.exec(reportWith(record))![0];
  const sound = { verdict: 'sound', reasons: [] };
  const reasons = [
    null,
    { check: 'area', time: 12.5, message: `The area shrank. ${hostileText}`, remedy: 'Add a level.' },
  ];
  expect(opening({ health: sound })).toContain('>Sound<');
  expect(opening({ health: sound, status: 'interrupted' })).toContain('>Sound so far<');
  expect(opening({ health: { verdict: 'doubtful', reasons } })).toMatch(
    />Doubtful<.*t = 12.5: The area shrank. &#60;.*Add a level/,
  );
  expect(opening({})).toContain('>Not judged<');
});

test('the relative constraints take the place of those by grid, and every parameter file is shown', () => {
  const files = { 'ham_b0l0_nm2.tl': '0 1\n1 2\n', 'mine.par': 'Nt = 1', 'autosetup.par': 'Nt = 2' };
  expect(reportWith({}, {}, files)).toContain('ham on each grid');
  const html = reportWith({}, {}, { ...files, 'constraints.tl': '0 1e-6 0\n1 1e-5 1e-4\n' });
  expect(html).toMatch(/>Hamiltonian<.*>momentum</);
  expect(html).not.toContain('ham on each grid');
  for (const text of ['<pre>Nt = 1</pre>', '<pre>Nt = 2</pre>']) expect(html).toContain(text);
});

test('each of twelve levels is named once, and drawn large enough to see', () => {
  const grids = gridsOf({ ...defaultParams, Nl0: 11, dr0: 4e3, dz0: 4e3 });
  const svg = gridPictures(grids).join('');
  expect([grids.length, svg.match(/(?<=>)b\dl\d+(?=<)/g)]).toEqual([12, grids.map(gridName)]);
  const heights = [...svg.matchAll(/class="grid"[^>]* height="([\d.]+)"/g)].map(([, height]) => Number(height));
  expect(heights.filter((height) => height > 45)).toHaveLength(12);
});

test("the main field is the matter's, and is shown at its strongest too", () => {
  const four = staggered(4, 1);
  const pulse = planeFile([0, 1, 2, 3, 4], four, four, (r, z, t) => [0, 1, 9, 2, 1][t] * Math.exp(-r * r - z * z));
  const html = reportWith(
    {},
    { outvars2D: ['alpha', 'scalar_phi'] },
    { 'alpha_b0l0.2D': pulse, 'scalar_phi_b0l0.2D': pulse },
  );
  expect(html.match(/\w+, t = \d/g)).toEqual([...[1, 2, 4].map((t) => `scalar_phi, t = ${t}`), 'alpha, t = 4']);
});

function focusOn(f: (r: number, z: number, t: number) => number, unit = 1, horizon?: number) {
  const folder = new Folder();
  const times = [0, 1, 2, 3, 4, 5];
  for (let level = 0; level < 10; level++) {
    const points = staggered(12, (64 * unit) / 2 ** level);
    folder.write(
      `f_b0l${level}.2D`,
      planeFile(times, points, points, (r, z, t) => f(r / unit, z / unit, t)),
    );
  }
  if (horizon) folder.write('ah_radius_SP.tl', horizonFile({ 0: horizon }));
  const focus = focusOf(readMapFigure([folder.path('f_b0l0.2D')]));
  return focus && [...focus.rRange, ...focus.zRange].map((end) => Math.round(end / unit));
}

test('the focus is on the hole in any unit of length, with its horizon, whatever blows up at the end', () => {
  const lapse = (r: number, z: number) => 1 / (1 + 0.5 / Math.hypot(r, z)) ** 2;
  for (const unit of [1e-3, 1e3]) expect(focusOn(lapse, unit)).toEqual([0, 7, 0, 7]);
  const blowingUp = (r: number, z: number, t: number) => (t === 5 && Math.hypot(r, z) < 0.2 ? 1e99 : lapse(r, z));
  expect(focusOn(blowingUp)).toEqual([0, 7, 0, 7]);
  expect(focusOn((r, z) => Math.hypot(r, z) ** -4, 1, 4)).toEqual([0, 10, 0, 10]);
  for (const flat of [() => NaN, (r: number) => 1 + (r < 1 ? 2e-16 : 0)]) expect(focusOn(flat)).toBeUndefined();
});
