/** What `ollinaxis converge` prints. */
import { brief, decimalsFor } from '../params/wording.js';
import type { Mass } from '../study/masses.js';
import { isConstraint } from '../study/observed-order.js';
import type { Observation } from '../study/observed-order.js';
import { timeText } from './progress-display.js';

export type Orders = Readonly<Record<string, readonly Observation[]>>;

const mostRows = 21;

const meanings = {
  'round-off': 'the differences are lost in rounding, or in the nine digits of the files.',
  interpolation: 'the differences are below the error of interpolation, as for exact data or at a puncture.',
  'not-converging':
    'the differences do not shrink steadily. Use a finer grid, or --radii to avoid edges and punctures.',
};

export function orderTable(orders: Orders, expectedOrder: number): string {
  const columns = Object.values(orders);
  if (columns.length === 0) return 'No arrays are compared, since the output lists are empty.';
  const stride = Math.max(1, Math.ceil((columns[0].length - 1) / (mostRows - 1)));
  const frames = [...columns[0].keys()].filter((n) => n % stride === 0 || n === columns[0].length - 1);
  const cells = [
    ['t', ...Object.keys(orders).map((name) => (isConstraint(name) ? `${name} -> 0` : name))],
    ...frames.map((n) => [
      `${brief(columns[0][n].time)}`,
      ...columns.map((column) => column[n].order?.toFixed(2) ?? column[n].verdict),
    ]),
  ];
  const widths = cells[0].map((_, n) => Math.max(...cells.map((row) => row[n].length)) + 2);
  const shown = new Set(cells.slice(1).flat());
  return [
    `Observed order (the scheme's is ${expectedOrder}):`,
    ...cells.map((row) => row.map((cell, n) => cell.padStart(widths[n])).join('')),
    ...Object.entries(meanings).flatMap(([verdict, meaning]) => (shown.has(verdict) ? `${verdict}: ${meaning}` : [])),
  ].join('\n');
}

/** The error is rounded up to two digits, and the value is given to the same place. */
function withError(value: number, error: number): string {
  if (error === 0) return `${value}`;
  const decimals = Math.max(0, Math.min(100, decimalsFor(error)));
  return `${value.toFixed(decimals)} +- ${(Math.ceil(error * 10 ** decimals) / 10 ** decimals).toFixed(decimals)}`;
}

function conclusionOn(mass: Mass): string {
  switch (mass.verdict) {
    case 'converges':
      return `${withError(mass.value, mass.error)} (extrapolated, at order ${mass.order.toFixed(2)})`;
    case 'round-off':
      return `${withError(mass.value, mass.error)} (the runs agree to round-off, so there is no order)`;
    case 'oscillates':
      return `${withError(mass.value, mass.error)} (the fine run and the spread: the differences change sign)`;
    case 'not-converging':
      return 'no estimate, since the runs are not in the convergent regime. Use a finer grid.';
    case 'different-times':
      return 'no estimate, since the runs ended at different times. Leave out stopwhen, and set tfinal.';
    case 'not-found':
      return 'no estimate, since not every run found it.';
  }
}

export const massText = (mass: Mass): string =>
  `${mass.name} at ${timeText(mass.time)}: ${conclusionOn(mass)}\n` +
  `  coarse, medium, fine: ${mass.values.map((value) => (value ? value.toPrecision(10) : 0)).join('  ')}`;
