/** The checks of a run that belong to no other module: constraints, conserved charges, holes and the edge. */
import { callbackModule } from '../../model/callback.js';
import type { RunContext } from '../../model/callback.js';
import type { HorizonParams } from '../horizons/parameters.js';
import type { WaveParams } from '../waves/parameters.js';
import { planCharges } from './charges.js';
import { constraintKernel } from './constraints.js';
import { Examiner } from './examiner.js';
import type { HealthPlan, Memory } from './examiner.js';

export const health = callbackModule({
  name: 'health',
  title: 'Output',
  parameters: {},
  resultNames: /^constraints$/,

  plan: (system): HealthPlan => ({
    constraints: system.params.spacetime === 'dynamic' ? constraintKernel(system) : undefined,
    charges: planCharges(system),
  }),

  start(context: RunContext<HorizonParams & WaveParams>, plan, saved) {
    const examiner = new Examiner(context, plan, saved as Memory | undefined);
    return {
      callbacks: [{ schedule: { steps: 1 }, run: ({ steps, step }) => examiner.afterStep(steps, step.time) }],
      save: () => examiner.memory,
      finish: (ending) => examiner.conclude(ending),
    };
  },
});
