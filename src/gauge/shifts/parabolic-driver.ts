/** The parabolic Gamma driver: ∂t β^i = ξ ∂t Δ^i. */
import { shiftModule } from '../../model/gauge.js';
import { equationsFor } from '../../spacetime/equation.js';
import { coefficient } from '../../spacetime/variable.js';
import { tensor } from '../../symbolic/notation.js';
import { zeroTensor } from '../../symbolic/tensor.js';
import { driverParameters, gammaDriver } from './gamma-driver.js';

export const parabolicDriver = shiftModule({
  name: 'Gammadriver0',
  summary: 'The parabolic Gamma driver. Its time step must fall as the square of the spacing.',
  parameters: driverParameters,
  build: (params) =>
    gammaDriver(params, 0, (slice, _, dtDelta) =>
      // This is a diffusion equation for the shift, so it needs a value on the outer boundary.
      equationsFor(slice.shift, tensor('i')`${coefficient(params, 'drivercsi')} ${dtDelta}^i`, {
        outgoingRhs: zeroTensor('^i'),
        needsBoundary: true,
      }),
    ),
});
