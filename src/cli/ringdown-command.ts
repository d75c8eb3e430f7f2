/** Fits each column of a wave file, and shows the modes. */
import { basename } from 'node:path';
import { fitRingdown } from '../diagnostics/ringdown/ringdown.js';
import type { Mode, Refusal, Ringdown } from '../diagnostics/ringdown/ringdown.js';
import { fewestCycles, searchSamples } from '../diagnostics/ringdown/search.js';
import { excerpt, spanOf } from '../diagnostics/ringdown/signal.js';
import { rms } from '../arithmetic.js';
import { Failure } from '../failure.js';
import { writeFileAtomically } from '../io/atomic-file.js';
import { brief, digitsFor, printable } from '../params/wording.js';
import { dashes, defaultStyle, lineChartSvg } from '../view/static-plot.js';
import { checkOutput } from './view-output.js';
import { readColumns } from './wave-file.js';
import type { Column } from './wave-file.js';

export interface RingdownFlags {
  readonly from?: number;
  readonly to?: number;
  readonly column?: number;
  readonly mass?: number;
  readonly modes: number;
  readonly json?: boolean;
  readonly plot?: string;
  readonly force?: boolean;
}

type FittedColumn = Column & Ringdown;

const labelOf = ({ column, radius }: Column): string => `column ${column}${radius ? ` (R = ${radius})` : ''}`;

function chosenColumns(path: string, { column, from = -Infinity, to = Infinity }: RingdownFlags): Column[] {
  if (from >= to) throw new Failure('input', `--from ${from} must come before --to ${to}.`);
  const columns = readColumns(path, (warning) => console.error(`warning: ${printable(warning)}`));
  if (column !== undefined && column > columns.length)
    throw new Failure('input', `--column ${column}: ${path} has ${columns.length} after the time. Count from 1.`);
  const count = excerpt(columns[0], { from, to }).times.length;
  const span = spanOf(columns[0]);
  if (count < searchSamples.fewest) {
    const isCut = count < columns[0].times.length;
    throw new Failure(
      'input',
      `${path}: a fit needs ${searchSamples.fewest} rows, and ${isCut ? 'the window' : 'the file'} has ${count}. ` +
        (isCut ? `Widen it: the file goes from t = ${span.from} to ${span.to}.` : 'Run longer, or write more often.'),
    );
  }
  const used = columns.filter(({ radius }) => radius !== 0);
  return column !== undefined ? [columns[column - 1]] : used.length > 0 ? used : columns;
}

function reasonFor(refusal: Refusal, { modes, from, to }: RingdownFlags): string {
  const advice = (from ?? to) === undefined ? 'Look at it with ollingraph --log' : 'Try another window';
  if (refusal === 'silent')
    return `no ringing was found: no damped sinusoid follows the signal for ${fewestCycles} periods. ${advice}.`;
  return modes > 1
    ? `the signal does not determine ${modes} modes: they change too much with the window. Lower --modes.`
    : `no steady ringing was found: the fit changes too much with the window. ${advice}.`;
}

/** A value and its error, both rounded at the error's second digit. */
function withError(value: number, error: number): string {
  const digits = digitsFor(value, error);
  return `${value.toPrecision(Math.max(2, Math.min(10, digits)))} ± ${error.toExponential(1)}`;
}

const timesMass = (mode: Mode, mass: number): Mode => ({
  ...mode,
  frequency: mass * mode.frequency,
  damping: mass * mode.damping,
  frequencyError: mass * mode.frequencyError,
  dampingError: mass * mode.dampingError,
});

const misfitOf = ({ fit }: Ringdown): number => rms(fit.residual) / rms(fit.ringing);

function textOf(fitted: FittedColumn, mass: number | undefined): string {
  const { from, to } = spanOf(fitted.fit.signal);
  const lines = fitted.modes.map((each) => {
    const { frequency, frequencyError, damping, dampingError, amplitude } = timesMass(each, mass ?? 1);
    const omega = `(${withError(frequency, frequencyError)}) - (${withError(damping, dampingError)}) i`;
    return `  ${mass === undefined ? '' : 'M '}omega = ${omega}, amplitude ${amplitude.toExponential(2)}`;
  });
  const misfit = brief(100 * misfitOf(fitted), 2);
  return [`${labelOf(fitted)}: t = ${brief(from)} to ${brief(to)}, residual ${misfit}%`, ...lines].join('\n');
}

function jsonOf(fits: readonly FittedColumn[], mass: number | undefined): string {
  const entries = fits.map((fitted) => ({
    column: fitted.column,
    radius: fitted.radius,
    ...spanOf(fitted.fit.signal),
    residual: misfitOf(fitted),
    modes: fitted.modes.map((mode) => timesMass(mode, mass ?? 1)),
  }));
  return JSON.stringify({ mass, fits: entries }, undefined, 2);
}

/** The fit is drawn with its drift, so that it lies on the signal. */
function plotOf(path: string, fits: readonly FittedColumn[]): string {
  const curves = fits.flatMap((fitted) => {
    const { signal, residual } = fitted.fit;
    const model = signal.values.map((value, n) => Math.abs(value - residual[n]));
    const shown = excerpt(fitted, spanOf(fitted), 5000);
    return [
      { label: labelOf(fitted), x: shown.times, y: shown.values.map(Math.abs) },
      { label: 'fit', x: signal.times, y: model },
    ];
  });
  const styles = new Map([
    ...fits.map((fitted, n) => [labelOf(fitted), defaultStyle(n)] as const),
    ['fit', { ...defaultStyle(0), colour: '#222222', dash: dashes.dashed }],
  ]);
  const most = Math.max(...curves.map(({ y }) => y.reduce((a, b) => Math.max(a, b))));
  const least = Math.min(...fits.map(({ fit }) => rms(fit.ringing.slice(-fit.ringing.length / 4))));
  const yRange = [least / 100, 2 * most] as const;
  return lineChartSvg({ title: basename(path), xLabel: 't', yLabel: '|signal|', curves, styles, logY: true, yRange });
}

export function ringdownCommand(path: string, flags: RingdownFlags): void {
  checkOutput({ out: flags.plot, force: flags.force }, ['.svg'], '--plot');
  const fits: FittedColumn[] = [];
  const problems: string[] = [];
  for (const column of chosenColumns(path, flags)) {
    const result = fitRingdown(column, flags);
    if (typeof result === 'object') fits.push({ ...column, ...result });
    else problems.push(`${printable(path)}, ${labelOf(column)}: ${reasonFor(result, flags)}`);
  }
  if (fits.length === 0) throw new Failure('input', problems.join('\n'));
  for (const problem of problems) console.error(`warning: ${problem}`);
  console.log(flags.json ? jsonOf(fits, flags.mass) : fits.map((fitted) => textOf(fitted, flags.mass)).join('\n'));
  if (flags.plot !== undefined) writeFileAtomically(flags.plot, plotOf(path, fits));
}
