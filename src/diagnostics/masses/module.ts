/** The masses of the slice, and the charges of its matter. */
import { callbackModule } from '../../model/callback.js';
import type { RunContext } from '../../model/callback.js';
import type { System } from '../../spacetime/system.js';
import { boundaryMassKernel, planIntegrals } from './integrals.js';
import { massParameters } from './parameters.js';
import type { MassParams } from './parameters.js';
import { MassRecorder } from './recorder.js';
import type { MassPlan, SavedMasses } from './recorder.js';

export const masses = callbackModule({
  name: 'masses',
  title: 'Masses',
  parameters: massParameters,
  resultNames: /^mass_(ADM|sch)/,
  // These are the lines of OllinAxis-BiB, which people search their logs for.
  results: {
    mass_sch_r: { label: 'Schwarzschild mass along r direction' },
    mass_sch_z: { label: 'Schwarzschild mass along z direction' },
    mass_sch_diagonal: { label: 'Schwarzschild mass along diagonal   ' },
    mass_ADM_Vol: { label: 'Total integrated ADM mass' },
    mass_ADM_Vol2: { label: 'Total ADM mass (version 2, converges slowly from below)' },
    mass_ADM_Vol3: { label: 'Total ADM mass (version 3, converges slowly from above)' },
  },

  plan: (system: System<MassParams>, registry): MassPlan => ({
    ...planIntegrals(system, registry),
    boundaryMasses: boundaryMassKernel(system),
  }),

  start(context: RunContext<MassParams>, plan, saved) {
    const recorder = new MassRecorder(context, plan, saved as SavedMasses | undefined);
    if (!context.isResumed) recorder.announce(context.startClock.time);
    return {
      callbacks: [{ schedule: { steps: context.params.Noutput0D || 1 }, run: ({ step }) => recorder.write(step.time) }],
      save: () => recorder.save(),
    };
  },
});
