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
    help:
      'Which settings the elliptic solver reads: wave selects those that begin with WE_, and sor those that ' +
      'begin with ELL_. The solver is multigrid in both cases. none is refused if there is an equation to solve.',
  }),
  ELL_epsilon: real({
    default: 1e-8,
    above: 0,
    neededFor,
    needs: named('sor'),
    help: 'A solve has converged once the root mean square of its residual is below this.',
  }),
  ELL_maxiter: integer({
    default: 100_000,
    min: 1,
    neededFor,
    needs: named('sor'),
    help: 'A solve gives up after this many multigrid cycles.',
  }),
  ELL_verbose: logical({
    default: false,
    neededFor,
    help: 'Print the progress of each solve, including every solve for the lapse.',
  }),
  ELL_Noutput: integer({
    default: 10,
    min: 0,
    neededFor,
    needs: named('sor'),
    help: 'Multigrid cycles between the lines that ELL_verbose prints.',
  }),
  WE_epsilon: real({
    default: 1e-8,
    above: 0,
    neededFor,
    needs: named('wave'),
    help: 'The same as ELL_epsilon: the residual at which a solve has converged.',
  }),
  WE_maxiter: integer({
    default: 100_000,
    min: 1,
    neededFor,
    needs: named('wave'),
    help: 'The same as ELL_maxiter: the cycles after which a solve gives up.',
  }),
  WE_verbose: logical({
    default: false,
    neededFor,
    help: 'The same as ELL_verbose: print the progress of each solve.',
  }),
  WE_Noutput: integer({
    default: 500,
    min: 0,
    neededFor,
    needs: named('wave'),
    help: 'The same as ELL_Noutput: the cycles between lines of progress.',
  }),
  WE_method: choice(['icn', 'rk4'], {
    default: 'icn',
    unused,
    help: 'In OllinAxis-BiB, the integrator of the wave relaxation solver.',
  }),
  WE_dtfac: real({ default: 0.6, unused, help: 'In OllinAxis-BiB, the Courant factor of the wave relaxation solver.' }),
  WE_eta: real({ default: 0, unused, help: 'In OllinAxis-BiB, the friction of the wave relaxation solver.' }),
  WE_diss: real({ default: 0.1, unused, help: 'In OllinAxis-BiB, the dissipation of the wave relaxation solver.' }),
};
