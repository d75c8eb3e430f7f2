/** Maximal slicing, and the solves for the maximal lapse, which other slicings can use too. */
import { RebuiltOnRegrid } from '../../evolve/rebuilt-on-regrid.js';
import { runningOnce } from '../../kernel/compile.js';
import { deepestGrids } from '../../mesh/layout.js';
import { callbackModule } from '../../model/callback.js';
import type { Callback } from '../../model/callback.js';
import { slicingModule } from '../../model/gauge.js';
import { atLeast, either, is } from '../../params/condition.js';
import { ellipticSolver } from '../../params/core/elliptic.js';
import { integer } from '../../params/entry.js';
import { equationsFor } from '../../spacetime/equation.js';
import { dtLapse } from '../../spacetime/gauge.js';
import { zero } from '../../symbolic/expr.js';
import { bonaMassoParameters, farSpeed } from '../slicings/bona-masso.js';
import { maximalKernels } from './kernels.js';
import { LapseSolver } from './solver.js';

export const maximalSlicing = slicingModule({
  name: 'maximal',
  summary: 'The lapse is solved for after each step, so that trK keeps its initial value, which is 0 for most data.',
  parameters: { gauge_f: bonaMassoParameters.gauge_f },
  build: () => ({
    alpha2f: () => zero,
    farSpeed,
    squaredWaveSpeed: 0,
    isSolved: true,
    alternative: 'shockavoid',
    // Within a step the lapse goes on changing as it did between the last two solves: ∂t² α = 0.
    equations: (slice) => [...equationsFor(slice.lapse, dtLapse.tensor.at()), ...equationsFor(dtLapse, zero)],
  }),
});

export const maximalLapse = callbackModule({
  name: 'maximal',
  title: 'Lapse',
  selectedBy: either([is('slicing', 'maximal'), is('ilapse', 'maximal'), atLeast('maximalevery', 1)]),
  parameters: {
    maximalevery: integer({
      default: 0,
      min: 0,
      help:
        'Reset the lapse to the solution of the maximal slicing equation after every so many steps. ' +
        'With 0, it is never reset. slicing = maximal solves at every step, whatever this says.',
    }),
    ...ellipticSolver,
  },

  plan(system) {
    const steps = system.gauge.slicing.isSolved ? 1 : system.params.maximalevery;
    const kernels = maximalKernels(system, deepestGrids(system.params));
    return { steps, kernels: steps > 0 ? kernels : runningOnce(kernels) };
  },

  start({ hierarchy, reporter, startClock, isResumed, duringInitialSolve }, { steps, kernels }) {
    const solver = new RebuiltOnRegrid(hierarchy, () => new LapseSolver(hierarchy, kernels));
    const announce = (line: string): void => reporter.announce(line);
    const atStart = { announce, afterCycle: duringInitialSolve };
    if (!isResumed) solver.use((lapse) => lapse.solve(startClock.time, hierarchy.timeStep(), true, atStart));
    const solveAgain: Callback = {
      schedule: { steps },
      changesFields: true,
      run: ({ step }) => solver.use((lapse) => lapse.solve(step.time, step.dt, false, { announce })),
    };
    return { callbacks: steps > 0 ? [solveAgain] : [] };
  },
});
