/** A linear quadrupole wave at its moment of time symmetry. Teukolsky, Phys. Rev. D 26, 745 (1982). */
import type { SliceData } from '../../model/initial-data.js';
import { real } from '../../params/entry.js';
import { exactData } from '../family.js';
import { symmetricFrom } from '../../symbolic/axisymmetry.js';
import { exp, r, square, runtimeConstant, z, zero } from '../../symbolic/expr.js';
import { scalar } from '../../symbolic/notation.js';

/**
 * With the amplitude a and E = 24 a exp(-R²), the parts of the metric are
 *
 *   A = 1 + E (1 - r² z²),   B = 1 - E (2 - 4r² + r⁴),   H = 1 + E (1 + r² (z² - 4) + r⁴),   C = E z (r² - 2).
 */
function data(): Partial<SliceData> {
  const [r2, z2] = [square(r), square(z)];
  const E = scalar`24 ${runtimeConstant('teukolsky_a0')} ${exp(scalar`-${r2} - ${z2}`)}`;
  const metric = symmetricFrom({
    A: scalar`1 + ${E} (1 - ${r2} ${z2})`,
    B: scalar`1 - ${E} (2 - 4 ${r2} + ${r2} ${r2})`,
    H: scalar`1 + ${E} (1 + (${z2} - 4) ${r2} + ${r2} ${r2})`,
    C: scalar`${E} ${z} (${r2} - 2)`,
    C1: zero,
    C2: zero,
  });
  return { metric };
}

export const teukolsky = exactData({
  name: 'testgw',
  title: 'Initial data',
  summary: 'A linear Teukolsky wave.',
  parameters: {
    teukolsky_a0: real({
      default: 0.001,
      help: 'Amplitude of the Teukolsky wave. The constraints hold only to first order in it.',
    }),
  },
  isLinear: true,
  data,
});
