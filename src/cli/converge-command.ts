/** `ollinaxis converge name.par`. */
import { join } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { Failure } from '../failure.js';
import { writeFileAtomically } from '../io/atomic-file.js';
import { lastStepOf } from '../params/run-length.js';
import { brief, printable } from '../params/wording.js';
import { supervise } from '../run/processes/supervise.js';
import { outcomeOf } from '../study/case.js';
import { commonPoints } from '../study/common-points.js';
import type { Radii } from '../study/common-points.js';
import { notesOnEndings, planConvergence } from '../study/convergence-plan.js';
import type { ConvergencePlan } from '../study/convergence-plan.js';
import { massesOf } from '../study/masses.js';
import { comparedArrays, observeOrder } from '../study/observed-order.js';
import type { Observation, PlaneReader } from '../study/observed-order.js';
import { indexFile } from '../view/read/frame-index.js';
import { readPatch } from '../view/read/patches.js';
import { dashes, lineChartSvg } from '../view/static-plot.js';
import { massText, orderTable } from './convergence-text.js';
import type { Orders } from './convergence-text.js';
import { isTerminal, progressDisplay } from './progress-display.js';
import { requestOf } from './run-command.js';
import type { RunFlags } from './run-command.js';
import { stopSignal } from './stop-signal.js';
import { summaryOf } from './summary.js';

export interface ConvergeFlags extends RunFlags {
  readonly ratio?: number;
  readonly radii?: Radii;
}

const interruption = (): Failure => new Failure('interrupted', 'Interrupted. Repeat the command to go on.');

async function runAll({ runs }: ConvergencePlan, flags: ConvergeFlags, signal: AbortSignal): Promise<void> {
  const { backend, walltime } = flags;
  const warnings = new Set<string>();
  function onRemark(warning: string): void {
    if (!warnings.has(warning)) console.error(printable(warning));
    warnings.add(warning);
  }
  for (const run of runs) {
    const { dr0, Nrtotal, Nztotal } = run.params;
    const isDone = outcomeOf(run).status === 'finished';
    const size = `dr0 = ${brief(dr0)}, ${Nrtotal} x ${Nztotal} points, ${lastStepOf(run.params)} steps`;
    console.log(`${run.name}: ${size}${isDone ? ', already finished' : ''}`);
    if (isDone) continue;
    const display = isTerminal(process.stdout) ? progressDisplay(process.stdout, run.params.Ninfo) : undefined;
    const supervision = { backend, walltime, signal, onRemark, onProgress: display?.show };
    const { status } = await supervise(run.setup, supervision).finally(display?.finish);
    if (status === 'interrupted') throw interruption();
  }
}

const readPlanes: PlaneReader = (path) => {
  const { file, frames, times } = indexFile(path);
  return { times, valuesOf: (frame) => readPatch(file, frames[frame], path, 1, { r: 0, z: 0 })?.patch.values };
};

function orderChart(orders: Orders, expectedOrder: number): string {
  const curves = Object.entries(orders).flatMap(([label, observations]) => {
    const x = observations.map(({ time }) => time);
    const y = observations.map(({ order }) => order ?? NaN);
    return y.every(Number.isNaN) ? [] : [{ label, x, y }];
  });
  const times = Object.values(orders)[0]?.map(({ time }) => time) ?? [0];
  const expected = { label: 'expected', x: times, y: times.map(() => expectedOrder) };
  const highest = curves.flatMap(({ y }) => y).reduce((most, order) => (order > most ? order : most), expectedOrder);
  return lineChartSvg({
    title: 'Observed order',
    xLabel: 't',
    yLabel: 'order',
    curves: [...curves, expected],
    yRange: [0, Math.ceil(highest + 0.5)],
    styles: new Map([[expected.label, { colour: '#777777', width: 1, dash: dashes.dashed, markers: false }]]),
  });
}

export async function convergeCommand(path: string, flags: ConvergeFlags): Promise<void> {
  const plan = planConvergence(await requestOf(path, flags), flags.ratio);
  const { folder, ratio, expectedOrder, runs } = plan;
  const points = commonPoints(plan.grids, flags.radii ?? [0, Infinity]);
  if (points.flat().length === 0) {
    const remedy = flags.radii ? 'Widen --radii.' : 'Raise Nrtotal and Nztotal.';
    throw new Failure('input', `The coarse run has no points to compare, away from its edges. ${remedy}`);
  }
  for (const note of plan.notes) console.error(note);
  if (flags.check) return console.log(runs.map(({ name, setup }) => `${name}:\n${summaryOf(setup)}`).join('\n\n'));
  const signal = stopSignal();
  await runAll(plan, flags, signal);
  for (const note of notesOnEndings(plan)) console.error(note);

  const orders: Record<string, Observation[]> = {};
  for (const array of comparedArrays(plan)) {
    // Give the event loop a turn, so that a signal can be handled.
    await setImmediate();
    if (signal.aborted) throw interruption();
    orders[array] = observeOrder(plan, array, points, readPlanes);
  }
  const masses = massesOf(plan);
  console.log(['', orderTable(orders, expectedOrder), '', ...masses.map(massText)].join('\n'));
  const figures = join(folder, 'convergence.json');
  const chart = join(folder, 'order.svg');
  writeFileAtomically(figures, `${JSON.stringify({ ratio, expectedOrder, orders, masses }, undefined, 2)}\n`);
  writeFileAtomically(chart, orderChart(orders, expectedOrder));
  console.log(printable(`The plot is ${chart}, and the figures are in ${figures}`));
}
