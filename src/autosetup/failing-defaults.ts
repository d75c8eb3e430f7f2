/** Tells a file without `autosetup` when it relies on defaults that are known to fail. */
import { amplificationOf } from '../evolve/amplification.js';
import type { Risk } from '../evolve/risk.js';
import type { Registry } from '../model/registry.js';
import type { AllParams } from '../modules.js';
import type { InputProblems } from '../params/input-problems.js';
import { lastStepOf, nominalStep } from '../params/run-length.js';
import { deepestLevel } from '../params/scheme.js';
import { brief, series } from '../params/wording.js';
import { problemOf } from './problem.js';

type Fault = Pick<Risk, 'parameter' | 'message'>;

/** The integrator damps whatever swings, so a star loses its particles. */
function leakingStar(params: AllParams, registry: Registry): Fault[] {
  const star = registry.family(params)?.advice?.(params).star;
  if (!star) return [];
  const refinement = 2 ** deepestLevel(params);
  const phase = ((2 * Math.PI) / star.period) * (nominalStep(params) / refinement);
  const loss = 1 - amplificationOf(params)(0, phase) ** (2 * lastStepOf(params) * refinement);
  if (!(loss > 0.01)) return [];
  const problem = `integrator = ${params.integrator} damps the field, so the star will lose about ${brief(100 * loss, 1)}% of its particles`;
  return [{ parameter: 'integrator', message: `${problem}. Use rk4.` }];
}

/** The default grid has 10 points, 1 apart. */
function unfitGrid(params: AllParams, registry: Registry): Fault[] {
  const advice = registry.family(params)?.advice?.(params) ?? {};
  const { holes, star, pulse, radius, mass } = problemOf(params, registry, advice, true);
  if (mass === 0) return [];
  const smallest = Math.min(
    pulse?.length ?? Infinity,
    (star?.width ?? Infinity) / 2,
    ...holes.map((hole) => hole.radius / 2),
  );
  const spacing = Math.max(params.dr0, params.dz0) / 2 ** deepestLevel(params);
  const edge = params.Nrtotal * params.dr0;
  const coarse = `a spacing of ${brief(spacing, 3)} cannot resolve these data, which need ${brief(smallest / 2, 1)} or less. Lower dr0 and dz0.`;
  const cramped = `the grid ends at ${brief(edge, 3)}, and these data reach ${brief(radius, 2)}. Raise Nrtotal and Nztotal.`;
  return [
    ...(spacing > smallest ? [{ parameter: 'dr0', message: coarse }] : []),
    ...(edge < radius ? [{ parameter: 'Nrtotal', message: cramped }] : []),
  ];
}

/** `risks` have been warned of already. The parameters must be free of errors. */
export function warnOfDefaults(
  params: AllParams,
  problems: InputProblems,
  risks: readonly Risk[],
  registry: Registry,
): void {
  const isDefault = ({ parameter }: Pick<Fault, 'parameter'>): boolean => !problems.isGiven(parameter);
  const hasDefaultGrid = !problems.isGiven('dr0') || !problems.isGiven('Nrtotal');
  const faults = [
    ...(problems.isGiven('integrator') ? [] : leakingStar(params, registry)),
    ...(hasDefaultGrid && params.idata !== 'checkpoint' ? unfitGrid(params, registry) : []),
  ].filter(isDefault);
  for (const { parameter, message } of faults) problems.warning(parameter, message);

  const names = [...new Set([...risks.filter(isDefault), ...faults].map(({ parameter }) => parameter))];
  if (names.length === 0 || params.idata === 'checkpoint') return;
  const culprits = names.length > 1 ? `the defaults of ${series(names, 'and')} do` : `the default of ${names[0]} does`;
  problems.note(
    names[0],
    `${culprits} not suit this run. Add autosetup = standard, which chooses what the file leaves out.`,
  );
}
