/** Shifts that do not evolve: ∂t β^i = 0. */
import { shiftModule } from '../../model/gauge.js';
import type { Params } from '../../params/core.js';
import { differencing } from '../../params/core/evolution.js';
import type { ShiftCondition } from '../../spacetime/gauge.js';
import { derivedVariable, vectorVariable } from '../../spacetime/variable.js';
import { one, zero } from '../../symbolic/expr.js';
import { zeroTensor } from '../../symbolic/tensor.js';

export const fixedShift = ({ angmom }: Params, hasShift: boolean): ShiftCondition => ({
  hasShift,
  coupling: { value: 0, expr: zero },
  dtShift: derivedVariable(zeroTensor('^i')),
  initialDtShift: () => zeroTensor('^i'),
  factor: derivedVariable(one),
  initialDelta: vectorVariable('Delta0', angmom),
  equations: () => [],
});

export const fixedShifts = [
  shiftModule({
    name: 'none',
    summary: 'There is no shift.',
    parameters: {},
    build: (params) => fixedShift(params, false),
  }),
  shiftModule({
    name: 'zero',
    summary: 'As none, but the arrays of the shift can be written. They are 0.',
    parameters: {},
    build: (params) => fixedShift(params, false),
  }),
  shiftModule({
    name: 'static',
    summary: 'The shift keeps its initial value.',
    parameters: { shiftadvect: differencing.shiftadvect },
    build: (params) => fixedShift(params, true),
  }),
] as const;
