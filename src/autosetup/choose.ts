/** `autosetup`: chooses whatever a parameter file leaves out. Each step may read what the steps before it chose. */
import { Failure } from '../failure.js';
import type { Advice } from '../model/advice.js';
import type { Registry } from '../model/registry.js';
import type { AllParams } from '../modules.js';
import type { Values } from '../params/condition.js';
import { InputProblems } from '../params/input-problems.js';
import { activeFormulas } from '../params/relevance.js';
import type { Table } from '../params/table.js';
import { readValue } from '../params/values.js';
import { printable, series, spellValue } from '../params/wording.js';
import { Choices } from './choices.js';
import { durationOf } from './duration.js';
import { chooseGauge } from './gauge.js';
import type { Grade } from './grades.js';
import { chooseGrids } from './levels.js';
import { chooseOutput } from './output.js';
import { problemOf } from './problem.js';
import { chooseExtraction, chooseSpheres } from './spheres.js';
import { chooseSymmetries } from './symmetry.js';
import { chooseDampingRadius, chooseEnd, chooseTimeStep } from './time-step.js';

/** A plug-in's advice may hold anything, so it is read as a file's settings would be. */
function readable(values: Values, table: Table, idata: string): Values {
  const read = Object.entries(values).map(([name, value]) => {
    const reading = readValue(table.entries[name], spellValue(value));
    if ('problem' in reading)
      throw new Failure('input', printable(`In the advice of idata = ${idata}, ${name} ${reading.problem}`));
    return [name, reading.value] as const;
  });
  return Object.fromEntries(read);
}

/** `given` has the file's values, and the defaults of the rest. Its numbers are within their ranges. */
export function chooseSetup(
  given: AllParams,
  isGiven: (name: string) => boolean,
  grade: Grade,
  registry: Registry,
): Pick<Choices, 'made' | 'warnings'> {
  const { table } = registry;
  const choices = new Choices(table, given, isGiven);
  const { params } = choices;
  const family = registry.family(params);
  const needed = family?.requires ?? [];
  if (needed.length > 0)
    choices.choose(`The data are made of the ${series(needed, 'and')} field.`, { mattertype: needed });
  const adviceNow = (): Advice => family?.advice?.(params) ?? {};
  for (const { reason, values } of adviceNow().choices ?? [])
    choices.choose(reason, readable(values, table, params.idata));

  // Some parameters are shorthand for others. Any complaint is made when the file is read again.
  for (const module of registry.selected(params)) module.reconcile?.(params, new InputProblems(''), registry);

  // Data cannot be looked at without their matter. The checks will refuse the file.
  const canBuild = needed.every((name) => params.mattertype.includes(name));
  if (canBuild) chooseSymmetries(choices, registry);
  const advice = adviceNow();
  if (advice.warning) choices.warnings.push(advice.warning);
  const problem = problemOf(params, registry, advice, canBuild);
  const shapes = activeFormulas(table, params).filter(({ entry }) => entry.form !== 'potential');
  if (canBuild && shapes.length > 0 && !problem.hasPulse) {
    const causes = 'It is flat, or some hundreds of widths from the origin, or within a mass of a hole';
    choices.warnings.push(
      `autosetup finds no pulse in ${shapes[0].name}, and sets no grid for one. ${causes}. Set the grid yourself if that matters.`,
    );
  }
  chooseGauge(choices, problem, table);
  const gauge = registry.gauge(params);

  const spheres = chooseExtraction(choices, problem);
  const duration = durationOf(params, problem, spheres);
  const endTime = params.tfinal || duration.time;
  chooseGrids(choices, { problem, gauge, grade, spheres, endTime, usualTime: duration.time });
  chooseSpheres(choices, problem, spheres);
  chooseTimeStep(choices, problem, gauge, grade, endTime);
  chooseDampingRadius(choices, table, grade);
  chooseEnd(choices, duration, grade);
  chooseOutput(choices, problem, registry, endTime);
  return choices;
}
