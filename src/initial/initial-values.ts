/** What every stored field holds at t = 0. */
import { formulaOf } from '../params/formulas/parse.js';
import type { Params } from '../params/table.js';
import type { System } from '../spacetime/system.js';
import { add, pow } from '../symbolic/expr.js';
import type { Expr } from '../symbolic/node.js';
import { tensor } from '../symbolic/notation.js';
import type { Tensor } from '../symbolic/tensor.js';
import { bosonStar } from '../matter/complex/boson-star.js';
import { bowenYork } from './families/bowen-york.js';
import { electricPulse, holeWithElectricPulse, reissnerNordstrom } from '../matter/maxwell/initial-data.js';
import { holeWithPulse } from '../matter/hole-with-pulse.js';
import { flatSpace } from './initial-data.js';
import type { InitialData } from './initial-data.js';
import { kerr } from './families/kerr.js';
import { kerrSchild } from './families/kerr-schild.js';
import { misner } from './families/misner.js';
import { pulseOf, shell, shellVector, torus, torusVector } from './pulse.js';
import { brillLindquist, schwarzschild } from './families/brill-lindquist.js';
import { rotatingStar } from '../matter/complex/rotating-star.js';
import { brillWave, complexFields, matterPulse, scalarFields } from './solved-families.js';
import { valuesFor, withUnitDeterminant } from './stored-values.js';
import type { InitialValues } from './stored-values.js';
import { teukolsky } from './families/teukolsky.js';

const families: Partial<Record<Params['idata'], (system: System) => InitialData>> = {
  minkowski: () => flatSpace,
  schwarzschild: ({ params }) => schwarzschild(params),
  BrillLindquist: ({ params }) => brillLindquist(params),
  BowenYork: bowenYork,
  kerr: ({ params }) => kerr(params),
  Misner: ({ params }) => misner(params),
  KerrSchild: ({ params }) => kerrSchild(params),
  testgw: teukolsky,
  BrillWave: brillWave,
  BHBrillWave: (system) => brillWave(system, schwarzschild(system.params).psi),
  scalarpulse: (system) => matterPulse(system, scalarFields(system.params)),
  complexpulse: (system) => matterPulse(system, complexFields(system.params)),
  BHscalarpulse: (system) => holeWithPulse(system, scalarFields(system.params)),
  BHcomplexpulse: (system) => holeWithPulse(system, complexFields(system.params)),
  ReissnerNordstrom: reissnerNordstrom,
  electricpulse: electricPulse,
  BHelectricpulse: holeWithElectricPulse,
  bosonstar: bosonStar,
  rotboson: rotatingStar,
};

function initialLapse(params: Params, data: InitialData): Expr {
  const { ilapse, lapsepert, lapsegauss, eqsym } = params;
  const named = ilapse === 'psiminus2' ? pow(data.psi, -2) : ilapse === 'psiminus4' ? pow(data.psi, -4) : data.lapse;
  const lapse = formulaOf(params, 'lapse_profile') ?? named;
  const pulse = pulseOf(params, 'lapse');
  if (lapsepert === 'none') return lapse;
  if (ilapse === 'shell') return add(lapse, shell(pulse));
  return ilapse === 'torus' || lapsegauss ? add(lapse, torus(pulse, eqsym)) : lapse;
}

function initialShift(params: Params, data: InitialData): Tensor {
  const pulse = pulseOf(params, 'shift');
  if (params.shiftpert === 'none' || (params.ishift !== 'shell' && params.ishift !== 'torus')) return data.shift;
  const bump = params.ishift === 'shell' ? shellVector(pulse) : torusVector(pulse, params.eqsym);
  return tensor('i')`${data.shift}^i + ${bump}^i`;
}

export function initialValues(system: System): InitialValues {
  const { params } = system;
  const family = families[params.idata];
  if (!family) throw new Error(`idata = ${params.idata} has no formula.`);
  const data = params.factorhdet ? withUnitDeterminant(family(system)) : family(system);
  return valuesFor(system, { ...data, lapse: initialLapse(params, data), shift: initialShift(params, data) });
}
