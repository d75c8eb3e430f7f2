import { mkdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { soloTeam } from '../../src/parallel/team.js';
import { sourceFromText } from '../../src/params/source.js';
import { saveCheckpoint } from '../../src/run/restart/checkpointing.js';
import { clockAtCut } from '../../src/run/restart/cut-steps.js';
import { compilePlan } from '../../src/run/plan.js';
import { setUp } from '../../src/run/setup.js';
import type { Setup } from '../../src/run/setup.js';
import { Simulation } from '../../src/run/simulation.js';
import { Folder } from '../support/command.js';
import { fallingHoles, implosion, square } from '../support/scenarios.js';
import { parameterText } from '../support/settings.js';
import type { Settings } from '../support/settings.js';
import { between, largest, setUpWith, simulate } from '../support/simulate.js';

/** Runs as small as these are never cut, unless their levels come on demand. */
const cuttable = (setup: Setup) => ({ ...setup, layout: { ...setup.layout, firstUncutLevel: Infinity } });

/** Says yes when it is asked for the nth time. */
const atCall = (n: number) => () => --n === 0;

const fieldsOf = ({ hierarchy }: Simulation) =>
  hierarchy.states.map(({ strip, buffers }) => {
    const rows = hierarchy.layout.evolved.flatMap((_, n) =>
      Array.from({ length: strip.endRow }, (_, row) => Buffer.from(strip.row(buffers.state, n, row).slice().buffer)),
    );
    return Buffer.concat(rows).toString('base64');
  });

test.each<[string, Settings, number, number]>([
  ['moving boxes that overlap', { ...fallingHoles, adjuststep: true }, 3, 4],
  ['levels that come on demand', { ...implosion, scalar_a0: 0.4, refinecells: 24, Nl0max: 4, watchevery: 1 }, 3, 2],
  ['Crank-Nicolson', { ...implosion, Nl0: 3, Nl0max: 0, integrator: 'icn', order: 'two', boundtype: 'flat' }, 2, 3],
])('with %s, steps done over many jobs give the very same fields', async (_, settings, steps, cutEvery) => {
  const directory = new Folder().path('out');
  mkdirSync(directory);
  const source = sourceFromText('test.par', parameterText({ ...settings, directory, outvars2D: '""' }));
  const nextSetup = () => cuttable(setUp({ source, overrides: [], workers: 1, resume: true }));
  const fresh = await compilePlan(nextSetup(), 'wasm');
  const unbroken = new Simulation(fresh, soloTeam);
  while (unbroken.clock.steps < steps) unbroken.advance();

  let job = new Simulation(fresh, soloTeam);
  let resumed: typeof fresh | undefined;
  const levelsCut = new Set<number>();
  for (;;) {
    const isToStop = atCall(cutEvery);
    while (job.clock.steps < steps && !job.cutStep) job.advance(isToStop);
    const { cutStep } = job;
    if (!cutStep) break;
    levelsCut.add(cutStep.level);
    const progression = { clock: clockAtCut(cutStep), unfinishedStep: cutStep, outputLengths: {} };
    saveCheckpoint(job.hierarchy, directory, { ...progression, analysis: job.analysisState() }, () => undefined);
    const setup = nextSetup();
    resumed ??= await compilePlan(setup, 'wasm');
    job = new Simulation({ ...resumed, grids: setup.grids, start: setup.start }, soloTeam);
  }
  expect([...levelsCut]).toEqual(expect.arrayContaining([1, 2, 3]));
  expect(job.clock).toEqual(unbroken.clock);
  expect(job.analysisState().grids).toEqual(unbroken.analysisState().grids);
  expect(job.analysisState().central).toEqual(unbroken.analysisState().central);
  expect(fieldsOf(job).join() === fieldsOf(unbroken).join()).toBe(true);
});

test('only levels whose steps may be long pay for being cut', async () => {
  const uncut = (settings: Settings) => setUpWith({ ...square(8, 100), ...settings }).layout.firstUncutLevel;
  // A step of level l has 10⁴ (2^(Nl0 - l + 1) - 1) points times steps.
  expect([uncut({ Nl0: 4 }), uncut({ Nl0: 7 })]).toEqual([0, 3]);
  expect([uncut({ Nl0: 4, Noutput2D: 0 }), uncut({ Nl0: 1, Nl0max: 6 })]).toEqual([4, 6]);

  const onlyBase = (setup: Setup) => ({ ...setup, layout: { ...setup.layout, firstUncutLevel: 1 } });
  const { simulation } = await simulate({ ...square(6, 16), Nl0: 3 }, ['alpha'], 'wasm', onlyBase);
  simulation.advance(() => true);
  expect(simulation.cutStep).toMatchObject({ level: 1, count: 1, grids: ['b0l0'] });
});

test('at a cut the levels that were ahead have the exact solution of that time, to fourth order', async () => {
  const amplitude = 1e-7;
  // A spherical wave in the lapse, at the speed of light, that starts at rest as a Gaussian.
  const exact = (R: number, t: number) =>
    ((R - t) * Math.exp(-((R - t) ** 2)) + (R + t) * Math.exp(-((R + t) ** 2))) / (2 * R);
  async function errorsOn(points: number) {
    const pulse = { ilapse: 'torus', lapsepert: 'gauss', lapse_a0: amplitude, dtfac: 0.25 };
    const run = await simulate({ ...square(6, points), ...pulse, Nl0: 3 }, ['alpha'], 'wasm', cuttable);
    run.evolveTo(0.75);
    run.simulation.advance(atCall(5));
    const { time } = run.simulation.position;
    expect((time - 0.75) / (0.25 * (6 / points))).toBeCloseTo(5 / 8, 10);
    return ['b0l0', 'b0l1', 'b0l2'].map((grid) =>
      largest(
        run
          .read('alpha', grid)
          .filter(between(0, 4.5))
          .map(({ r, z, value }) => ({ r, z, value: (value - 1) / amplitude - exact(Math.hypot(r, z), time) })),
      ),
    );
  }
  const [coarse, fine] = [await errorsOn(16), await errorsOn(32)];
  // Level 2 was ahead by 0.006 in time, over which the solution changes by about as much.
  fine.forEach((error, level) => {
    expect(error).toBeLessThan(1e-5);
    expect(Math.log2(coarse[level] / error)).toBeGreaterThan(3.5);
  });
});
