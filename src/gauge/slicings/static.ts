/** A lapse that keeps its initial value: ∂t α = 0. */
import { slicingModule } from '../../model/gauge.js';
import { zero } from '../../symbolic/expr.js';
import { bonaMassoParameters, farSpeed } from './bona-masso.js';

export const staticSlicing = slicingModule({
  name: 'static',
  summary: 'The lapse keeps its initial value.',
  parameters: { gauge_f: bonaMassoParameters.gauge_f },
  build: () => ({ alpha2f: () => zero, farSpeed, squaredWaveSpeed: 0, alternative: 'shockavoid', equations: () => [] }),
});
