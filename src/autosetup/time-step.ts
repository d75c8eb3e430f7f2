/** The time step, and the end time as a whole number of steps. */
import { isInForce } from '../params/relevance.js';
import { nominalStep } from '../params/run-length.js';
import { deepestLevel } from '../params/scheme.js';
import type { Table } from '../params/table.js';
import { brief } from '../params/wording.js';
import type { Gauge } from '../spacetime/gauge.js';
import { stableLimits } from '../stability/risks.js';
import type { Choices } from './choices.js';
import type { Duration } from './duration.js';
import { finenessOf } from './grades.js';
import type { Grade } from './grades.js';
import type { Problem } from './problem.js';
import { atLeast, round } from './rounding.js';

/** The share of its energy that a massive field may lose to the integrator in a run, at the grade `standard`. */
const fieldLoss = 5e-5;

/** Limits on `dtfac`, by their reasons. Each is the same for all three grades. */
function limitsOn(choices: Choices, problem: Problem, gauge: Gauge, grade: Grade, endTime: number): [string, number][] {
  const { params } = choices;
  const { fieldMass, mayCollapse, pulse, holes, star } = problem;
  const stable = stableLimits(params, gauge);
  const spacing = (Math.min(params.dr0, params.dz0) * finenessOf[grade]) / finenessOf.standard;
  const limits: [string, number][] = [
    [
      'The step is well within the stable limit.',
      0.8 * Math.min(stable.waves, stable.diffusion / 2 ** deepestLevel(params)),
    ],
  ];
  if (mayCollapse && !star && !params.adjuststep)
    limits.push(['Signals in a strong field may cross a cell faster than in flat space.', 0.4 * stable.waves]);
  if (holes.length > 0 && params.ishift !== 'zero')
    limits.push(['The initial shift adds to the speed of every signal.', 0.5 * stable.waves]);
  if (fieldMass > 0) {
    // Each step of RK4 takes the share (m dt)⁶ / 72 from a field at rest.
    const phase = ((72 * fieldLoss) / (fieldMass * endTime)) ** (1 / 5);
    const reason = 'The step follows the swing of the massive field.';
    const levelOfField = star
      ? params.Nl0
      : Math.max(0, Math.floor(Math.log2((params.Nrtotal * params.dr0) / problem.radius)));
    limits.push([reason, (phase * 2 ** Math.min(levelOfField, params.Nl0)) / fieldMass / spacing]);
    // The base grid of the grade `draft` must be stable too.
    limits.push([reason, 1.2 / fieldMass / spacing]);
  }
  if (gauge.slicing.isSolved) {
    const length = Math.min(pulse?.length ?? Infinity, star?.width ?? Infinity, ...holes.map(({ radius }) => radius));
    limits.push(['The lapse is solved for only once in each step of the base grid.', length / 6 / spacing]);
  }
  return limits;
}

export function chooseTimeStep(choices: Choices, problem: Problem, gauge: Gauge, grade: Grade, endTime: number): void {
  if (problem.mayCollapse && !problem.star)
    choices.choose('In a strong field, the step follows the fastest signal.', { adjuststep: true, adjustwithin: true });
  const [reason, dtfac] = limitsOn(choices, problem, gauge, grade, endTime).reduce((a, b) => (b[1] < a[1] ? b : a));
  choices.choose(reason, { dtfac: round(dtfac) });
}

/** A rate times the step stays below 0.3 wherever a level is the finest, even at the grade `draft`. */
export function chooseDampingRadius(choices: Choices, table: Table, grade: Grade): void {
  const { params } = choices;
  const rates = table.names.filter(
    (name) => table.entries[name].rate?.kind === 'damping' && isInForce(table, name, params),
  );
  const rate = Math.max(0, ...rates.map((name) => Number(params[name as keyof typeof params])));
  const draftStep = (nominalStep(params) * finenessOf[grade]) / finenessOf.draft;
  if (rate * draftStep <= 0.3) return;
  const halfEdge = (params.Nrtotal * params.dr0) / 2;
  choices.choose('Far out, the damping fades to what the long steps there can follow.', {
    dampingradius: round((0.3 * halfEdge) / (rate * draftStep)),
  });
}

export function chooseEnd(choices: Choices, { time, reason }: Duration, grade: Grade): void {
  if (choices.isGiven('Nt')) return;
  // All three grades take a whole number of steps in this time.
  const shared = nominalStep(choices.params) * finenessOf[grade];
  choices.choose(`The run lasts ${reason}.`, { tfinal: brief(shared * atLeast(time / shared), 12) });
}
