export const puncture = { ilapse: 'psiminus2', slicing: '1+log', gauge_f: 2, shift: 'Gammadriver2', drivereta: 1 };

/** The same, with the advected shift of first order that the examples of colliding holes use. */
export const advectedPuncture = { ...puncture, shift: 'Gammadriver1', drivereta: 0.8, driveradv: true };

/** An oblate bump in the lapse of flat space. */
export const bump = { ilapse: 'torus', lapsepert: 'gauss', lapse_a0: 0.25, lapse_sr0: 1.3, lapse_sz0: 0.9 };

/** The quarter plane out to `size`. */
export const square = (size: number, points: number) => ({
  eqsym: true,
  dr0: size / points,
  dz0: size / points,
  Nrtotal: points,
  Nztotal: points,
  integrator: 'rk4',
  order: 'four',
});

/** Two holes that are close enough to move within a few steps, each in a box of its own. */
export const fallingHoles = {
  ...{ ...square(12, 20), ...puncture, shift: 'Gammadriver1', driveradv: true, eqsym: false, Nztotal: 38, Nl0: 1 },
  ...{ idata: 'BrillLindquist', N_BH: 2, BH1mass: 1.4, BH1Z: 1.5, BH2mass: 1, BH2Z: -1.6, Nb: 2 },
  ...{ Nl1: 3, Nrbox1: 12, Nzbox1: 32, zbox1: 1.5, movebox1: true },
  ...{ Nl2: 3, Nrbox2: 14, Nzbox2: 32, zbox2: -1.6, movebox2: true },
};

/** A scalar pulse that falls through the origin. It disperses at this amplitude, and collapses at 0.4. */
export const implosion = {
  ...{ ...square(10, 16), ...puncture, shift: 'Gammadriver1', drivereta: 0, Nl0: 1, Nl0max: 8, refinecells: 4 },
  ...{ idata: 'scalarpulse', mattertype: 'scalar', scalar_a0: 0.28, scalar_sr0: 2, scalar_sz0: 2 },
};
