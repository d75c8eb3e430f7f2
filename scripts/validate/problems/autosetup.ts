/** The examples that hold only physics and `autosetup = standard`. The second resolution is the grade `draft`. */
import { between, within, withinPercent } from '../problem.js';
import type { Check, Problem } from '../problem.js';
import type { Run } from '../runner.js';

type Row = readonly [Check, (run: Run) => number];

const result = (name: string) => (run: Run) => run.record.results[name];
const worst = (value: number, file: string) => (run: Run) => run.furthestFrom(value, file);

const soundness: Row = [
  { quantity: 'Reasons for doubt', target: '0', passes: (count) => count === 0 },
  ({ record }) => record.health?.reasons.length ?? NaN,
];

function problemOf(name: string, ...own: Row[]): Problem {
  const rows = [...own, soundness];
  return {
    name,
    coarser: 2 / 3,
    checks: rows.map(([check]) => check),
    secondsAllowed: 120,
    measure(runner) {
      const run = runner.finishedRun();
      return Object.fromEntries(rows.map(([{ quantity }, figureOf]) => [quantity, figureOf(run)]));
    },
  };
}

const keptMass: Row = [withinPercent('Horizon mass, at its worst in 100 M', 1, 0.1), worst(1, 'ah_mass_SP.tl')];

const budget: Row = [
  withinPercent('ADM mass less the final mass, over the radiated energy', 1, 5),
  ({ record: { results } }) => (results.mass_ADM_Vol - results.ah_mass_SP0) / results.energy_psi4_infinity,
];

const accountedFor = (quantity: string, ...names: string[]): Row => [
  withinPercent(`${quantity}, over the ADM mass`, 1, 2),
  ({ record: { results } }) => names.reduce((total, name) => total + results[name], 0) / results.mass_ADM_Vol,
];

function keptNumber({ rows, furthestFrom }: Run): number {
  const [[, first]] = rows('complex_NB.tl');
  return furthestFrom(first, 'complex_NB.tl') / first;
}

export const problems = [
  problemOf('auto-hole', keptMass),
  problemOf('auto-collision', budget),
  problemOf('auto-unequal', budget),
  problemOf('auto-boosted', budget),
  problemOf('auto-kerr', keptMass, [withinPercent('Angular momentum, likewise', 0.9, 0.5), worst(0.9, 'ah_J_SP.tl')]),
  problemOf('auto-charged', keptMass, [withinPercent('Charge, likewise', 0.6, 0.1), worst(0.6, 'ah_charge_SP.tl')]),
  problemOf('auto-weak-wave', accountedFor('Radiated energy', 'energy_psi4_infinity')),
  problemOf('auto-strong-wave', [withinPercent('Horizon mass', 1.7, 2), result('ah_mass_SP')]),
  problemOf(
    'auto-star',
    [withinPercent('Boson number over its first value, at its worst in 20 periods', 1, 0.1), keptNumber],
    [within('Frequency', 0.89524, 1e-5), result('omega')],
  ),
  problemOf(
    'auto-dispersal',
    [within('Horizon mass', 0, 0), result('ah_mass_SP')],
    accountedFor('Escaped energy', 'energy_matter'),
  ),
  problemOf(
    'auto-collapse',
    [between('Horizon mass', 0.01, 0.35), result('ah_mass_SP')],
    accountedFor('That and the escaped energy', 'ah_mass_SP', 'energy_matter'),
  ),
];
