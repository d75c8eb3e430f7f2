/** Choptuik's critical collapse of a massless scalar field. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { between, reported, within } from '../problem.js';
import type { Problem } from '../problem.js';

const quantities = {
  threshold: 'Threshold amplitude',
  gamma: 'Scaling exponent γ',
  gammaError: 'The error of the fit for γ',
  Delta: 'Echoing period Δ',
  DeltaError: 'The error of the fit for Δ',
  amplitude: 'Central amplitude of the echoes',
};

export const problem: Problem = {
  name: 'critical-collapse',
  coarser: 0.8,
  checks: [
    between(quantities.threshold, 0.3033, 0.3034),
    within(quantities.gamma, 0.374, 0.015),
    reported(quantities.gammaError),
    within(quantities.Delta, 3.45, 0.15),
    reported(quantities.DeltaError),
    within(quantities.amplitude, 0.61, 0.01),
  ],
  secondsAllowed: 1800,
  measure(runner) {
    runner.command('search', ['threshold', ...runner.problem(), '--vary', 'scalar_a0=0.29:0.32', '--digits', '8']);
    const path = join(runner.folder, `${runner.params.directory}-threshold`, 'threshold.json');
    const { bracket, gamma, Delta } = JSON.parse(readFileSync(path, 'utf8'));
    return {
      [quantities.threshold]: (bracket.dispersed + bracket.collapsed) / 2,
      [quantities.gamma]: gamma.value,
      [quantities.Delta]: Delta.value,
      [quantities.gammaError]: gamma.error,
      [quantities.DeltaError]: Delta.error,
      [quantities.amplitude]: Delta.amplitude.value,
    };
  },
};
