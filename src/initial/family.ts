/** The two usual kinds of family: data in closed form, and data whose conformal factor is solved for. */
import { flatSpace, initialDataFamily } from '../model/initial-data.js';
import type { FamilyDefinition, InitialDataFamily, SliceData } from '../model/initial-data.js';
import type { ParamsWith } from '../model/module.js';
import { ellipticSolver } from '../params/core/elliptic.js';
import type { Entries } from '../params/entry.js';
import { one } from '../symbolic/expr.js';
import type { Expr } from '../symbolic/node.js';
import { withConstraintSolved } from './constraint.js';

/** Measured: the arrays that the solver holds for one unknown. */
export const arraysOfOneUnknown = 30;

/** Whatever `data` leaves out is as in flat space. */
export const exactData = <
  const Name extends string,
  Own extends Entries,
  const Lapse extends string = never,
  const Shift extends string = never,
>(
  family: Omit<FamilyDefinition<Name, Own, Lapse, Shift>, 'build'> & {
    data(params: ParamsWith<Own>): Partial<SliceData>;
  },
): InitialDataFamily<Name, Own, NoInfer<Lapse>, NoInfer<Shift>> =>
  initialDataFamily<Name, Own, Lapse, Shift>({
    ...family,
    build: ({ params }) => ({ ...flatSpace, ...family.data(params) }),
  });

/** ψ is `background`, or 1, plus a smooth correction that the Hamiltonian constraint gives. `data` gives all the rest. */
export const solvedData = <const Name extends string, Own extends Entries>(
  family: Omit<FamilyDefinition<Name, Own, never, never>, 'build'> & {
    background?(params: ParamsWith<Own>): Expr;
    data(params: ParamsWith<Own>, psi: Expr): Partial<Omit<SliceData, 'psi'>>;
  },
): InitialDataFamily<Name, Own, never, never> =>
  initialDataFamily<Name, Own>({
    ...family,
    parameters: { ...family.parameters, ...ellipticSolver },
    solverArrays: arraysOfOneUnknown,
    build: (system) =>
      withConstraintSolved(system, family.background?.(system.params) ?? one, (psi) => ({
        ...flatSpace,
        ...family.data(system.params, psi),
      })),
  });
