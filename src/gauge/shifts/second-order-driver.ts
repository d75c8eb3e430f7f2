/** The Gamma driver of second order in time: ∂0 β^i = B^i, and ∂0 B^i = ξ ∂0 (F Δ^i) - η B^i. */
import { equationsFor, outgoingWave } from '../../spacetime/equation.js';
import type { Equation } from '../../spacetime/equation.js';
import { tensor } from '../../symbolic/notation.js';
import { hyperbolicDriver } from './hyperbolic-driver.js';
import type { DriverTerms } from './hyperbolic-driver.js';

function equations({ slice, xi, eta, Delta, dtDelta, B, F, d0F, farSpeed, advection }: DriverTerms): Equation[] {
  // ∂0 Δ^i. The initial Δ^i is left out of it: its advection would go on forcing the shift where a hole has been.
  const d0Delta = tensor('i')`${dtDelta}^i - ${advection(slice.Delta.tensor)}^i`;
  // ∂0 B^i = ξ (F ∂0 Δ^i + Δ^i ∂0 F) - η B^i.
  const dtB = tensor('i')`
    ${advection(B.tensor)}^i + ${xi} (${F} ${d0Delta}^i + ${d0F} ${Delta}^i) - ${eta} ${B.tensor}^i`;
  return [
    ...equationsFor(slice.shift, tensor('i')`${advection(slice.shift.tensor)}^i + ${B.tensor}^i`),
    ...equationsFor(B, dtB, { outgoingRhs: farSpeed && outgoingWave(B, farSpeed), needsBoundary: true }),
  ];
}

export const secondOrderDrivers = [
  hyperbolicDriver({
    name: 'Gammadriver2',
    summary: 'The hyperbolic Gamma driver of second order in time.',
    order: 2,
    avoidsShocks: false,
    equations,
  }),
  hyperbolicDriver({
    name: 'Gammadrivershock2',
    summary: 'As Gammadriver2, with Delta scaled by a factor that follows the divergence of the shift.',
    order: 2,
    avoidsShocks: true,
    equations,
  }),
] as const;
