/** Gravitational and electromagnetic waves, and the outflow of matter, on coordinate spheres. */
import { callbackModule } from '../../model/callback.js';
import { checkWaves } from './checks.js';
import { waveParameters } from './parameters.js';
import { WaveRecorder } from './recorder.js';
import type { WavePlan } from './recorder.js';
import { waveFields } from './wave-fields.js';

export const waves = callbackModule({
  name: 'waves',
  title: 'Waves',
  parameters: waveParameters,
  resultNames: /^((energy|momentum|strain|recoil)_)?(psi4|moncrief|phi2)(_|$)|^energy_matter$/,
  checkSetup: checkWaves,

  plan(system): WavePlan | undefined {
    const fields = waveFields(system);
    const { electromagnetic, kindCount } = system.matter;
    const light = electromagnetic && { dissipation: electromagnetic.dissipation ?? 0, isOnlyMatter: kindCount === 1 };
    return fields && { fields, light };
  },

  start(context, plan, saved) {
    const recorder = new WaveRecorder(context, plan, saved);
    return {
      callbacks: [
        { schedule: { steps: 1 }, run: ({ steps, step }) => recorder.afterStep(steps, step.time) },
        {
          schedule: { levelSteps: 1 },
          // A level's last step ends with that of the base grid, after which all the spheres are read together.
          run: ({ level, count, step }) => (count < 2 ** level ? recorder.afterLevelStep(level, step.time) : undefined),
        },
      ],
      save: () => recorder.save(),
      finish: ({ time }) => recorder.conclude(time),
    };
  },
});
