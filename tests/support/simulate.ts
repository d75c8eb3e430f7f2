/** Runs in this thread, with the fields in reach. */
import { evolutionKernels } from '../../src/evolve/evolution-kernels.js';
import { setStepConstants } from '../../src/evolve/stepper.js';
import type { OutputPlan } from '../../src/diagnostics/fields/output-plan.js';
import { compile } from '../../src/kernel/compile.js';
import type { BackendChoice, Compiled } from '../../src/kernel/compile.js';
import { gridName, positionOf } from '../../src/mesh/grid.js';
import { soloTeam } from '../../src/parallel/team.js';
import { sourceFromText } from '../../src/params/source.js';
import { compilePlan } from '../../src/run/plan.js';
import { Reporter } from '../../src/run/reporter.js';
import { setUp } from '../../src/run/setup.js';
import type { Setup } from '../../src/run/setup.js';
import { Simulation } from '../../src/run/simulation.js';
import { parameterText } from './settings.js';
import type { Settings } from './settings.js';

export type { Settings };

export const setUpWith = (settings: Settings) =>
  setUp({ source: sourceFromText('test.par', parameterText(settings)), overrides: [], workers: 1 });

export interface Point {
  r: number;
  z: number;
  value: number;
}

/**
 * `mixed` is WebAssembly with one native kernel: the stage of a time step, where nearly all the time goes. That takes
 * a second to compile and runs three times as fast, so it pays from about a million points times steps.
 */
export type TestBackend = BackendChoice | 'mixed';

async function planFor(setup: Setup, backend: TestBackend) {
  if (backend !== 'mixed') return compilePlan(setup, backend);
  const plan = await compilePlan(setup, 'wasm');
  const { kernels } = await compile({ stage: evolutionKernels(setup.system, setup.grids).stage }, 'auto');
  return { ...plan, kernels: { ...plan.kernels, evolution: { ...plan.kernels.evolution, ...kernels } } };
}

/** `arrays` are the ones that `read` can give. `adjust` can make a run that no parameters would. */
export async function simulate(
  settings: Settings,
  arrays: string[],
  backend: TestBackend = 'wasm',
  adjust = (setup: Setup) => setup,
) {
  const setup = setUpWith({ ...settings, outvars0D: '""', outvars1D: '""', outvars2D: arrays.join() });
  const plan = await planFor(adjust(setup), backend);
  const lines: string[] = [];
  const warnings: string[] = [];
  const reporter = new Reporter({
    postMessage: ({ announcement, warning }) =>
      announcement ? lines.push(announcement) : warning && warnings.push(warning),
  } as never);
  const simulation = new Simulation(plan, soloTeam, reporter);
  const { hierarchy } = simulation;

  function read(name: string, grid = 'b0l0'): Point[] {
    const state = hierarchy.states.find(({ strip }) => gridName(strip.grid) === grid)!;
    const { strip } = state;
    const derived = state.derivedArray(arrays.length);
    const launch = strip.launch((plan.kernels.callbacks.fields as Compiled<OutputPlan>).kernels[0]);
    setStepConstants(launch, simulation.nextStep());
    launch.run(...state.inputs, derived);
    const points: Point[] = [];
    for (let row = 0; row < strip.endRow; row++) {
      strip.row(derived, arrays.indexOf(name), row).forEach((value, column) => {
        points.push({ r: positionOf(strip.grid.r, column), z: positionOf(strip.grid.z, row), value });
      });
    }
    return points;
  }

  return {
    simulation,
    /** What it has announced, and the figures for run.json. */
    lines,
    results: reporter.results,
    /** The notes and warnings that it has made since the setup. */
    warnings,
    reporter,
    read,
    evolveTo(time: number) {
      while (simulation.clock.time < time - 1e-9) simulation.advance();
    },
    /** Adds to the evolved fields. */
    perturb(change: (field: string, r: number, z: number) => number) {
      for (const { strip, buffers } of hierarchy.states) {
        hierarchy.layout.evolved.forEach(({ name }, component) => {
          for (let row = 0; row < strip.endRow; row++) {
            const values = strip.row(buffers.state, component, row);
            const z = positionOf(strip.grid.z, row);
            values.forEach((_, column) => (values[column] += change(name, positionOf(strip.grid.r, column), z)));
          }
        });
      }
      hierarchy.interGrid.fillAll(hierarchy.buffer('state'));
    },
  };
}

export const rms = (points: Point[]) =>
  Math.sqrt(points.reduce((sum, { value }) => sum + value ** 2, 0) / points.length);
export const largest = (points: Point[]) => points.reduce((most, { value }) => Math.max(most, Math.abs(value)), 0);

export const between = (inner: number, outer: number) => (point: Point) =>
  Math.hypot(point.r, point.z) >= inner && Math.hypot(point.r, point.z) <= outer;

export const difference = (a: Point[], b: Point[]) =>
  a.map((point, n) => ({ ...point, value: point.value - b[n].value }));

/** Uniform in [0, 1), and the same for the same seed. */
export function seededRandom(seed: number) {
  let state = seed;
  return () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return state / 2 ** 32;
  };
}
