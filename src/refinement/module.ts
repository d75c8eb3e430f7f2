/** Regridding: boxes follow their punctures, and levels about the origin come and go as the indicator asks. */
import { RebuiltOnRegrid } from '../evolve/rebuilt-on-regrid.js';
import type { Checkpoint } from '../io/checkpoint/checkpoint.js';
import { gridsOf } from '../mesh/layout.js';
import type { Arrangement } from '../mesh/layout.js';
import { movingBoxes } from '../mesh/moving-boxes.js';
import { callbackModule } from '../model/callback.js';
import type { CallbackEvent, Response } from '../model/callback.js';
import type { RunOutline } from '../model/module.js';
import { isLevelStepDue } from '../model/schedule.js';
import type { Params } from '../params/core.js';
import type { InputProblems } from '../params/input-problems.js';
import { hasLevelsOnDemand } from '../params/run-length.js';
import { indicatorKernel, indicatorOn } from './indicator.js';
import type { Indication } from './indicator.js';
import { LevelsOnDemand, startingDepth } from './levels-on-demand.js';
import type { SavedDepth } from './levels-on-demand.js';
import { refinementParameters } from './parameters.js';
import { PunctureTracks } from './puncture-tracks.js';
import type { SavedTracks } from './puncture-tracks.js';

type Saved = Partial<SavedDepth & SavedTracks>;

/** Where a run has its grids at the start. */
export function startingArrangement(params: Params, checkpoint?: Checkpoint): Arrangement {
  const saved: Saved = checkpoint?.analysis.grids ?? {};
  return { depth: startingDepth(params, saved), heights: saved.heights ?? {} };
}

function check(params: Params, problems: InputProblems): void {
  const { stopwhen } = params;
  if (!problems.isValid('Nl0', 'Nl0max')) return;
  if (stopwhen.includes('unresolved') && !hasLevelsOnDemand(params))
    problems.error('stopwhen', 'stopwhen = unresolved needs levels on demand. Set Nl0max above Nl0.');
  if (params.Nl0max > 0 && !hasLevelsOnDemand(params))
    problems.note('Nl0max', `Nl0max = ${params.Nl0max} has no effect, since Nl0 = ${params.Nl0} levels always exist.`);
}

function checkSetup(params: Params, problems: InputProblems, { system }: RunOutline): void {
  const hasDriver = system.gauge.shift.order !== undefined && params.spacetime === 'dynamic';
  if (hasDriver || !problems.isValid('shift', 'spacetime')) return;
  for (const box of movingBoxes(params)) {
    problems.error(
      `movebox${box}`,
      `movebox${box}: a puncture moves only with the shift of a Gamma driver. Set shift = Gammadriver2, with a dynamic spacetime.`,
    );
  }
}

export const regridding = callbackModule({
  name: 'regridding',
  savedAs: 'grids',
  title: 'Mesh refinement',
  parameters: refinementParameters,
  resultNames: /^(puncture\d(_z)?|(most_)?levels)$/,
  stopsWhen: { unresolved: { event: 'Nl0max levels were not enough', parameters: ['Nl0max', 'refinecells'] } },
  check,
  checkSetup,
  plan: (system) => ({ indicator: hasLevelsOnDemand(system.params) ? indicatorKernel(system) : undefined }),

  start(context, { indicator }, saved) {
    const { params, hierarchy, reporter } = context;
    const tracks = new PunctureTracks(context, saved ?? {});
    const levels = new LevelsOnDemand(context, saved ?? {});
    const save = (): Saved => ({ ...levels.save(), ...tracks.save() });
    if (!indicator && movingBoxes(params).length === 0) return { callbacks: [], save };

    const indicators = new RebuiltOnRegrid(hierarchy, (): (() => Indication)[] => []);
    /** Only the two finest levels about the origin decide whether one is added or dropped. */
    const cellsOn = (level: number): number | undefined =>
      indicator && (level === levels.depth || level === levels.depth - 1)
        ? levels.cellsOf(indicators.use((all) => (all[level] ??= indicatorOn(hierarchy, indicator, level))()))
        : undefined;
    function report(): void {
      reporter.record(tracks.results);
      reporter.record(levels.results);
    }
    if (!context.checkpoint) {
      tracks.checkStart();
      levels.checkStart(levels.depth, cellsOn(levels.depth) ?? Infinity);
    }

    function afterLevelStep(event: CallbackEvent): Response {
      const { level, step } = event;
      const earlierDepth = levels.depth;
      tracks.advance(level, step.time, step.dt);
      const cells = isLevelStepDue(params.watchevery, event) ? cellsOn(level) : undefined;
      if (cells !== undefined) levels.adapt(level, cells, step.time);
      report();
      const stop = levels.isExhausted ? (['unresolved'] as const) : [];
      const hasMoved = tracks.recentreAbove(level);
      if (levels.depth === earlierDepth && !hasMoved) return { stop };
      return { stop, regrid: gridsOf(params, { depth: levels.depth, heights: tracks.save().heights }, level + 1) };
    }

    function afterStep({ step }: CallbackEvent): void {
      tracks.write(step.time);
      levels.write(step.time);
      report();
    }

    return {
      callbacks: [
        { schedule: { levelSteps: 1 }, run: afterLevelStep },
        { schedule: { steps: 1 }, run: afterStep },
      ],
      save,
      finish: ({ time }) => levels.conclude(time),
    };
  },
});
