/** The 0D, 1D and 2D output of arrays. */
import { shareBefore } from '../../evolve/hierarchy.js';
import { RebuiltOnRegrid } from '../../evolve/rebuilt-on-regrid.js';
import { deepestGrids } from '../../mesh/layout.js';
import { callbackModule } from '../../model/callback.js';
import type { Callback, CallbackEvent, Ending } from '../../model/callback.js';
import { brief } from '../../params/wording.js';
import { checkLists, largestGroup, planOutput } from './output-plan.js';
import { outputParameters } from './parameters.js';
import { Recorder } from './recorder.js';

/** Whether the arrays that are written at an interval are due on a level. */
type IsDue = (every: number, level: number) => boolean;

export const fieldOutput = callbackModule({
  name: 'fields',
  savedAs: 'iterationsPerStep',
  title: 'Output',
  parameters: outputParameters,
  resultNames: /_b\d+l\d+|^dt0$/,
  checkSetup: checkLists,
  arrayCount: largestGroup,
  plan: planOutput,

  start({ params, hierarchy, text, hdf5, reporter, isResumed, nextStep }, plan, saved) {
    const intervals = plan.groups.map(({ every }) => every);
    const warnedOf = new Set<string>();
    function warnNotFinite(name: string, time: number): void {
      if (warnedOf.has(name)) return;
      warnedOf.add(name);
      const remedy =
        'Look for a division by zero, or a root or log of a negative number, also where r or z is negative.';
      reporter.warn(`warning: array ${name} is not finite at some points at t = ${brief(time)}. ${remedy}`);
    }
    const recorders = new RebuiltOnRegrid(hierarchy, () =>
      hierarchy.states.map((state) => new Recorder(state, params, plan, warnNotFinite, text, hdf5)),
    );
    // HDF5 files count in iterations, which are the steps of the finest level that there may be.
    const perLevel = deepestGrids(params).map(({ level }) => 2 ** level);
    const iterationsPerStep = Math.max(isResumed ? Number(saved ?? 1) : 1, ...perLevel);

    /** At a moment when all levels are at one time. `steps` of the base grid may end in a fraction. */
    function writeAllLevels(time: number, steps: number, isDue: IsDue): void {
      const next = nextStep();
      recorders.use((all) => {
        for (const recorder of all) {
          const step = { ...next, time, dt: next.dt / 2 ** recorder.level };
          recorder.record((every) => isDue(every, recorder.level), step, steps * iterationsPerStep);
        }
      });
    }

    function afterStep({ steps, step }: CallbackEvent): void {
      if (!intervals.some((every) => every === 0 || steps % every === 0)) return;
      // Finer levels have written their every step as they took it.
      writeAllLevels(step.time, steps, (every, level) =>
        every === 0 ? level === 0 || steps === 0 : steps % every === 0,
      );
    }

    function afterLevelStep({ level, steps, count, step }: CallbackEvent): void {
      if (level === 0) return;
      const iteration = (steps + count / 2 ** level) * iterationsPerStep;
      recorders.use((all) => {
        for (const each of all) if (each.level === level) each.record((every) => every === 0, step, iteration);
      });
    }

    /** A run that `stopwhen` has ended shows its last state in every file. */
    function finish({ steps, time, isStopped, cut }: Ending): void {
      if (!isStopped || intervals.length === 0) return;
      const wasDue: IsDue = (every, level) =>
        cut ? every === 0 && level >= cut.level : every === 0 || steps % every === 0;
      writeAllLevels(time, steps + (cut ? shareBefore(cut) : 0), (every, level) => !wasDue(every, level));
    }

    const callbacks: Callback[] = [{ schedule: { steps: 1 }, run: afterStep }];
    if (intervals.includes(0)) callbacks.push({ schedule: { levelSteps: 1 }, run: afterLevelStep });
    return { callbacks, finish, save: () => iterationsPerStep };
  },
});
