/** The Gamma driver of first order in time: ∂0 β^i = ξ F Δ^i - η β^i. */
import { equationsFor } from '../../spacetime/equation.js';
import type { Equation } from '../../spacetime/equation.js';
import { tensor } from '../../symbolic/notation.js';
import { hyperbolicDriver } from './hyperbolic-driver.js';
import type { DriverTerms } from './hyperbolic-driver.js';

function equations({ slice, xi, eta, Delta, F, advection }: DriverTerms): Equation[] {
  const beta = slice.shift.tensor;
  return equationsFor(slice.shift, tensor('i')`${advection(beta)}^i + ${xi} ${F} ${Delta}^i - ${eta} ${beta}^i`);
}

export const firstOrderDrivers = [
  hyperbolicDriver({
    name: 'Gammadriver1',
    summary: 'The hyperbolic Gamma driver of first order in time.',
    order: 1,
    avoidsShocks: false,
    equations,
  }),
  hyperbolicDriver({
    name: 'Gammadrivershock1',
    summary: 'As Gammadriver1, with Delta scaled by a factor that follows the divergence of the shift.',
    order: 1,
    avoidsShocks: true,
    equations,
  }),
] as const;
