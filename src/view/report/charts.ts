/** The plots of a report. Each is made only if the run wrote its files. */
import { prefixOf } from '../../plugins/definition.js';
import { bestEffort } from '../../io/best-effort.js';
import { builtIn } from '../../modules.js';
import type { RunRecord } from '../../run/run-record.js';
import { basename } from 'node:path';
import { plainLineView } from '../figure.js';
import type { Series } from '../figure.js';
import { horizonShape } from '../horizon-shape.js';
import { lineChartOf } from '../line-view.js';
import { parseName } from '../read/file-names.js';
import { readLineFigure } from '../read/line-figure.js';
import { quantityOf } from '../read/series-names.js';
import { lineChartSvg } from '../static-plot.js';
import { shown } from '../svg.js';
import { spread } from '../times.js';
import { finestOf } from './finest.js';
import { attempt, paragraph, section } from './markup.js';

/** The most points in a curve. More would not show, and would make the file too large to send. */
const POINTS = 2000;

interface ChartOptions {
  readonly logY?: boolean;
  /** Makes the curves to draw from those of the files. */
  readonly choose?: (series: readonly Series[]) => readonly Series[];
}

const onFinestLevel = (series: readonly Series[]): Series[] => [
  { label: 'on the finest level of box 0', times: [], traces: [finestOf(series.flatMap(({ traces }) => traces))] },
];

const column =
  (name: string) =>
  (series: readonly Series[]): Series[] =>
    series.filter(({ label }) => label.split(', ').at(-1) === name);

const constraintNames = (series: readonly Series[]): Series[] =>
  series.map((one, n) => ({ ...one, label: ['Hamiltonian', 'momentum'][n] ?? one.label }));

function seriesChart(paths: readonly string[], title: string, yLabel: string, options: ChartOptions = {}): string {
  const figure = readLineFigure(paths, { title, points: POINTS });
  const series = (options.choose?.(figure.series) ?? figure.series)
    .filter(({ traces }) => traces.some(({ y }) => y.some(Number.isFinite)))
    .map((one) => ({ ...one, label: one.label.replace(/\.tl\b/, '') }));
  const values = series.flatMap(({ traces }) => traces.flatMap(({ y }) => [...y]));
  if (series.length === 0) return paragraph(`${title}: no value was found.`);
  const logY = options.logY === true && values.some((value) => value > 0);
  return lineChartSvg({ ...lineChartOf({ ...figure, series }, { ...plainLineView, logY }), yLabel });
}

function shapesChart(path: string): string {
  const [{ times, traces }] = readLineFigure([path], { points: 400 }).series;
  const shapes = traces.map((trace, n) => ({ time: times[n], ...horizonShape(trace) })).filter(({ x }) => x.length > 0);
  const curves = spread(shapes, 6).map(({ time, x, y }) => ({ label: `t = ${shown(time, 5)}`, x: [...x], y: [...y] }));
  const title = `Shape in coordinates: ${basename(path, '.tl')}`;
  return curves.length ? lineChartSvg({ title, xLabel: 'r', yLabel: 'z', curves, trueAspect: true }) : '';
}

const declaredPlots = builtIn
  .ofKind('matter')
  .flatMap(({ results }) => Object.entries(results ?? {}))
  .flatMap(([name, { plot }]) => (plot ? [{ name, ...plot }] : []));

function pluginResults(record?: RunRecord): string[] {
  const labels = bestEffort(() => record?.plugins?.flatMap(({ modules }) => modules.map(String))) ?? [];
  const prefixes = labels.map((label) => prefixOf({ label }));
  return Object.keys(record?.results ?? {}).filter((name) => prefixes.some((prefix) => name.startsWith(prefix)));
}

export function chartSections(files: readonly string[], problems: string[], record?: RunRecord): string[] {
  const named = (pattern: RegExp): string[] => files.filter((path) => pattern.test(basename(path)));
  const chart = (paths: readonly string[], title: string, yLabel: string, options?: ChartOptions): string =>
    paths.length ? attempt(() => seriesChart(paths, title, yLabel, options), problems) : '';
  const byArray = (paths: readonly string[]): [string, string[]][] =>
    [...new Set(paths.map((path) => parseName(path).array))].map((array) => [
      array,
      paths.filter((path) => parseName(path).array === array),
    ]);

  const seriesNamed = (name: string): string[] => files.filter((path) => basename(path) === `${name}.tl`);
  const relative = seriesNamed('constraints');
  const byGrid = byArray(named(/^(ham|mom_[rzp]|CDelta_[rzp]|z4theta)_b\d+l\d+_nm2\.tl$/i));
  const waves = named(/^(psi4|moncrief|phi2|strain_\w+)_[1-6]0(_im|_odd)?\.tl$/);
  const isLeading = (path: string): boolean => /_20\D|^phi2_10/.test(basename(path));
  const waveChart = (path: string): string => chart([path], basename(path, '.tl'), basename(path, '.tl'));
  const tracks = named(/^puncture\d\.tl$/);

  return [
    section(
      'Constraints',
      relative.length > 0
        ? [
            chart(relative, 'Constraints on the finest data, outside horizons', 'norm / size of the terms', {
              logY: true,
              choose: constraintNames,
            }),
          ]
        : byGrid.map(([array, paths]) => chart(paths, `${array} on each grid`, 'root mean square', { logY: true })),
    ),
    section('Lapse', [
      chart(named(/^alpha_b0l\d+_origin\.tl$/), 'Central lapse', 'alpha at the origin', { choose: onFinestLevel }),
      chart(named(/^alpha_b\d+l\d+_min\.tl$/), 'Least lapse on each grid', 'least alpha'),
    ]),
    section('Punctures', [
      chart(tracks, 'Puncture tracks', 'z', { choose: column('z') }),
      chart(tracks, 'Puncture velocities', 'dz/dt', { choose: column('dz/dt') }),
    ]),
    section('At the origin', [
      ...[...named(/^(levels|central_time)\.tl$/), ...named(/_central\.tl$/)].map((path) =>
        chart([path], basename(path, '.tl'), quantityOf(path)),
      ),
    ]),
    section('Horizons', [
      chart(named(/^ah_mass_\w+\.tl$/), 'Horizon masses', 'M'),
      chart(named(/^ah_J_\w+\.tl$/), 'Horizon angular momenta', 'J'),
      chart(named(/^ah_charge_\w+\.tl$/), 'Horizon charges', 'Q'),
      ...named(/^ah_radius_\w+\.tl$/).map((path) => attempt(() => shapesChart(path), problems)),
    ]),
    section('Integrals', [
      chart(named(/^mass_ADM\.tl$/), 'ADM mass', 'M'),
      ...declaredPlots.map(({ name, title, symbol }) => chart(seriesNamed(name), title, symbol)),
    ]),
    section(
      'Plug-ins',
      pluginResults(record).map((name) => chart(seriesNamed(name), name, name)),
    ),
    section('Waveforms', [
      ...[...waves.filter(isLeading), ...named(/^(energy|momentum)_(psi4|moncrief|phi2|matter)\.tl$/)].map(waveChart),
    ]),
    section(
      'Higher multipoles',
      waves.filter((path) => !isLeading(path) && !basename(path).startsWith('strain')).map(waveChart),
    ),
  ];
}
