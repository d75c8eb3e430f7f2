/** A family of initial data: a value of `idata`. */
import type { EllipticProblem } from '../elliptic/problem.js';
import type { EllipticSolver, Outcome } from '../elliptic/solver.js';
import { is } from '../params/condition.js';
import type { Entries } from '../params/entry.js';
import type { System } from '../spacetime/system.js';
import type { Variable } from '../spacetime/variable.js';
import { one, zero } from '../symbolic/expr.js';
import type { Expr } from '../symbolic/node.js';
import { flatMetric, zeroTensor } from '../symbolic/tensor.js';
import type { Tensor } from '../symbolic/tensor.js';
import type { Module, ParamsWith } from './module.js';
import type { Registry } from './registry.js';
import type { Advice } from './advice.js';

/** A slice at a point: γ_ij = ψ⁴ `metric`, and K_ij = ψ⁴ (`traceFreeCurvature` + `metric` `trace` / 3). */
export interface SliceData {
  readonly psi: Expr;
  readonly metric: Tensor;
  readonly trace: Expr;
  readonly traceFreeCurvature: Tensor;
  /** The gauge that belongs to the data. */
  readonly lapse: Expr;
  readonly shift: Tensor;
  /** Variables of the matter, each with its value. Those left out are zero. */
  readonly matter: readonly (readonly [Variable, Tensor | Expr])[];
}

/** An elliptic problem that the data hold the solution of. It may read the unknowns of the solves before it. */
export interface Solve {
  /** For messages: what is solved for, and what to check if no solution is found. */
  readonly subject: string;
  readonly advice: string;
  readonly problem: EllipticProblem;
  readonly guess: readonly Expr[];
  /** ψ less the first unknown, if that is not 1. */
  readonly background?: Expr;
}

export interface InitialData extends SliceData {
  /** In order. The expressions of the slice may hold their unknowns. */
  readonly solves: readonly Solve[];
}

export const flatSpace: InitialData = {
  psi: one,
  metric: flatMetric,
  trace: zero,
  traceFreeCurvature: zeroTensor('_ij'),
  lapse: one,
  shift: zeroTensor('^i'),
  matter: [],
  solves: [],
};

/** A black hole in the data. The warnings about gauges, the horizon finder and the masses use this. */
export interface Hole {
  /** Or the bare mass. */
  readonly mass: number;
  /** The size of J / M². */
  readonly spin?: number;
  /** Of a hole that its own shift carries along z. */
  readonly velocity?: number;
  /** The height of its puncture, where a coarse grid may not show it. */
  readonly punctureAt?: number;
  /** Of a hole whose interior is filled with smooth data: the centre of the fill, and half its extent along z. */
  readonly fill?: { readonly z: number; readonly halfHeight: number };
}

/** What a family has to work with while it searches for an eigenvalue. */
export interface Search {
  readonly solver: EllipticSolver;
  /** Sets the unknowns to the solve's guess, for these values of its run-time constants. */
  readonly guess: (constants: Record<string, number>) => void;
  readonly solve: (leastTolerance?: number) => Outcome;
}

/** What has been measured of the data once they are on the grid. */
export interface InitialMeasurements {
  /** The masses, the charges, and the family's own `integrals`. */
  readonly integrals: Readonly<Record<string, number>>;
  /** The run-time constants that the solves ended with, such as an eigenvalue. */
  readonly solved: Readonly<Record<string, number>>;
  /** The distance from the origin to the nearest outer boundary. */
  readonly reach: number;
}

export interface InitialDataFamily<
  Name extends string = string,
  Own extends Entries = Entries,
  Lapse extends string = string,
  Shift extends string = string,
> extends Module<Own> {
  readonly kind: 'initial data';
  /** Its value of `idata`. */
  readonly name: Name;
  /** What it is, in a few words. */
  readonly summary: string;
  /** The kinds of matter that `mattertype` must list. */
  readonly requires?: readonly string[];
  /** The values of `ilapse` and `ishift` that ask for the data's own gauge. Without them it is the default. */
  readonly ownLapse?: Lapse;
  readonly ownShift?: Shift;
  /** About the most arrays that its solves hold at once, for the estimate of the memory. */
  readonly solverArrays?: number;
  /** The data solve the constraints only to first order, so they leave out their own mass. */
  readonly isLinear?: boolean;
  /** The ADM mass is measured even if `mass_ADM_Vol` does not ask for it. */
  readonly reportsAdmMass?: boolean;
  holes?(params: ParamsWith<Own>): Hole[];
  /** For `autosetup`. The parameters are within their ranges, but have had no other check. */
  advice?(params: ParamsWith<Own>): Advice;
  build(system: System<ParamsWith<Own>>, registry: Registry): InitialData;
  /** Takes over any of its solves that has an eigenvalue. */
  search?(params: ParamsWith<Own>, search: Search): Outcome;
  /** Densities whose integrals over the coordinate volume are measured at the start. */
  integrals?(system: System<ParamsWith<Own>>): Record<string, Expr>;
  /** Further results that follow from the measurements, and warnings by their subjects. */
  report?(
    params: ParamsWith<Own>,
    measured: InitialMeasurements,
  ): { results: Record<string, number>; warnings: Record<string, string> };
}

export type FamilyDefinition<
  Name extends string,
  Own extends Entries,
  Lapse extends string,
  Shift extends string,
> = Omit<InitialDataFamily<Name, Own, Lapse, Shift>, 'kind'>;

/** A resumed run keeps its initial data, so it ignores changes to the family's parameters. */
export function initialDataFamily<
  const Name extends string,
  Own extends Entries,
  const Lapse extends string = never,
  const Shift extends string = never,
>(family: FamilyDefinition<Name, Own, Lapse, Shift>): InitialDataFamily<Name, Own, NoInfer<Lapse>, NoInfer<Shift>> {
  const { name, summary, ownLapse, ownShift } = family;
  return {
    ...family,
    kind: 'initial data',
    restart: 'ignored',
    selectedBy: is('idata', name),
    choices: {
      idata: { [name]: summary },
      ...(ownLapse && { ilapse: { [ownLapse]: `The stationary lapse of idata = ${name}.` } }),
      ...(ownShift && { ishift: { [ownShift]: `The stationary shift of idata = ${name}.` } }),
    },
  };
}
