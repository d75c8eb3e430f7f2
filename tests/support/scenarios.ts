export const puncture = { ilapse: 'psiminus2', slicing: '1+log', gauge_f: 2, shift: 'Gammadriver2', drivereta: 1 };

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
