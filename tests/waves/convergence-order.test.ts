import { expect, test } from 'vitest';
import { orderOfConvergence } from '../../scripts/validate/convergence-order.js';

const resolutions = [5 / 6, 1, 4 / 3] as const;

test.each([2, 4])('the validation finds order %i at uneven resolutions', (order) => {
  const [coarse, medium, fine] = resolutions.map((resolution) => 8 - 3 * resolution ** -order);
  expect(orderOfConvergence(resolutions, [coarse, medium, fine])).toBeCloseTo(order, 5);
});

test('values that turn back or move apart have no order', () => {
  expect(orderOfConvergence(resolutions, [1, 2, 1.95])).toBeNaN();
  expect(orderOfConvergence(resolutions, [1, 2, 5])).toBeNaN();
});
