/** Data at a moment of time symmetry, whose conformal factor follows from the constraint. */
import { formulaOf } from '../params/formulas/parse.js';
import type { Params } from '../params/table.js';
import { brillSeed } from './families/brill-seed.js';
import type { System } from '../spacetime/system.js';
import { symmetricFrom } from '../symbolic/axisymmetry.js';
import { exp, mul, one, r, runtimeConstant, z, zero } from '../symbolic/expr.js';
import type { Expr } from '../symbolic/node.js';
import { scalar } from '../symbolic/notation.js';
import { withConstraintSolved } from './constraint.js';
import { flatSpace } from './initial-data.js';
import type { InitialData } from './initial-data.js';
import { isCentred, pulseOf, shell, torus } from './pulse.js';

/** Brill, Ann. Phys. 7, 466 (1959). `background` is the ψ that there would be without the wave. */
export function brillWave(system: System, background = one): InitialData {
  const A = exp(mul(2, brillSeed(system.params)));
  const metric = symmetricFrom({ A, B: A, H: one, C: zero, C1: zero, C2: zero });
  return withConstraintSolved(system, background, () => ({ ...flatSpace, metric }));
}

function scalarProfile(params: Params): Expr {
  const pulse = pulseOf(params, 'scalar');
  // In Baumgarte's family, scalar_sz0 is the square of the eccentricity.
  const oblate = scalar`${pulse.amplitude} ${exp(scalar`- ${r} ${r} - (1 - ${runtimeConstant('scalar_sz0')}) ${z} ${z}`)}`;
  const isShell = params.scalarpulse_type === 'shell' && !isCentred(pulse);
  return (
    formulaOf(params, 'scalar_profile') ??
    (params.scalarpulse_type === 'Baumgarte' ? oblate : isShell ? shell(pulse) : torus(pulse, params.eqsym))
  );
}

export function complexProfile(params: Params, part: 'R' | 'I'): Expr {
  const pulse = pulseOf(params, `complex${part}`);
  return (
    formulaOf(params, `complex${part}_profile`) ??
    (params.complexpulse_type === 'shell' ? shell(pulse) : torus(pulse, params.eqsym))
  );
}

export const scalarFields = (params: Params): InitialData['matter'] => ({ scalar_phi: scalarProfile(params) });

export const complexFields = (params: Params): InitialData['matter'] => ({
  complex_phiR: complexProfile(params, 'R'),
  complex_phiI: complexProfile(params, 'I'),
});

export const matterPulse = (system: System, matter: InitialData['matter']): InitialData =>
  withConstraintSolved(system, one, () => ({ ...flatSpace, matter }));
