import type { Params } from './core.js';

const orders = { two: 2, four: 4, six: 6, eight: 8 } as const;

export const differencingOrder = (params: Params): 2 | 4 | 6 | 8 => orders[params.order];

/** Upwinding and dissipation reach one point further than the centred stencil. */
export const ghostPointsOf = (params: Params): number => Math.max(params.ghost, differencingOrder(params) / 2 + 1);

/** The finest level that a run may have. */
export const deepestLevel = ({ Nl0, Nl0max, Nb, Nl1, Nl2, Nl3 }: Params): number =>
  Math.max(Nl0, Nl0max, ...[Nl1, Nl2, Nl3].slice(0, Nb));
