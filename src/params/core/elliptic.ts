/** The settings of the elliptic solver. Each module that solves an equation lists them among its own parameters. */
import { is } from '../condition.js';
import type { Condition } from '../condition.js';
import { choice, integer, logical, real } from '../entry.js';

const neededFor = 'initial data or a slicing with an elliptic equation to solve';
const named = (solver: string): Condition[] => [is('ELL_solver', solver)];
const unused = 'the solver is multigrid, which needs no tuning';

export const ellipticSolver = {
  ELL_solver: choice(['none', 'wave', 'sor'], {
    default: 'wave',
    neededFor,
    help: 'Both names select the multigrid solver: wave with the WE_ settings, and sor with the ELL_ ones.',
  }),
  ELL_epsilon: real({
    default: 1e-8,
    above: 0,
    neededFor,
    needs: named('sor'),
    help: 'RMS residual at which a solve has converged.',
  }),
  ELL_maxiter: integer({
    default: 100_000,
    min: 1,
    neededFor,
    needs: named('sor'),
    help: 'Cycles after which a solve gives up.',
  }),
  ELL_verbose: logical({
    default: false,
    neededFor,
    help: 'Report on the cycles, and on every solve for the lapse.',
  }),
  ELL_Noutput: integer({ default: 10, min: 0, neededFor, needs: named('sor'), help: 'Cycles between those reports.' }),
  WE_epsilon: real({ default: 1e-8, above: 0, neededFor, needs: named('wave'), help: 'As ELL_epsilon.' }),
  WE_maxiter: integer({ default: 100_000, min: 1, neededFor, needs: named('wave'), help: 'As ELL_maxiter.' }),
  WE_verbose: logical({ default: false, neededFor, help: 'As ELL_verbose.' }),
  WE_Noutput: integer({ default: 500, min: 0, neededFor, needs: named('wave'), help: 'As ELL_Noutput.' }),
  WE_method: choice(['icn', 'rk4'], { default: 'icn', unused, help: 'Integrator of wave relaxation.' }),
  WE_dtfac: real({ default: 0.6, unused, help: 'Courant factor of wave relaxation.' }),
  WE_eta: real({ default: 0, unused, help: 'Friction of wave relaxation.' }),
  WE_diss: real({ default: 0.1, unused, help: 'Dissipation of wave relaxation.' }),
};
