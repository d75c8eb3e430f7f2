/** Apparent horizons: the search for them, and `stopwhen = horizon`. */
import { callbackModule } from '../../model/callback.js';
import type { Callback } from '../../model/callback.js';
import { maximum } from '../../parallel/team.js';
import { checkHorizons } from './checks.js';
import { horizonFields } from './fields.js';
import { horizonParameters } from './parameters.js';
import { HorizonRecorder } from './recorder.js';
import type { HorizonPlan } from './recorder.js';

export const horizons = callbackModule({
  name: 'horizons',
  title: 'Apparent horizons',
  parameters: horizonParameters,
  resultNames: /^ah_/,
  stopsWhen: { horizon: { event: 'a horizon was found', parameters: [] } },

  check({ stopwhen, ahfind }, problems) {
    if (stopwhen.includes('horizon') && !ahfind && problems.isValid('ahfind'))
      problems.error('stopwhen', 'stopwhen = horizon needs a search for horizons. Set ahfind = .true.');
  },
  checkSetup: (params, problems, { grids }) => checkHorizons(params, grids[0], problems),

  plan(system): HorizonPlan | undefined {
    if (!system.params.ahfind) return undefined;
    return { fields: horizonFields(system), hasCharge: system.matter.electromagnetic !== undefined };
  },

  start(context, plan, saved) {
    const { params, hierarchy } = context;
    const recorder = new HorizonRecorder(context, plan, saved);
    const search: Callback = {
      schedule: { steps: params.ahfind_every },
      run: ({ steps, step }) => recorder.search(steps, step.time),
    };
    // Only the first worker searches, so it has to tell the others.
    const stopAtHorizon: Callback = {
      schedule: { steps: 1 },
      run: () => ({ stop: maximum(hierarchy.team, Number(recorder.hasFound())) > 0 ? ['horizon'] : [] }),
    };
    return {
      callbacks: params.stopwhen.includes('horizon') ? [search, stopAtHorizon] : [search],
      save: () => recorder.save(),
      finish: ({ time }) => recorder.conclude(time),
    };
  },
});
