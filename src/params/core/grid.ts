import { atLeast } from '../condition.js';
import { choice, integer, logical, real, type LogicalEntry, type NumberEntry } from '../entry.js';

export const grid = {
  dr0: real({ default: 1, above: 0, help: 'Spacing of the coarsest grid in the cylindrical radius r.' }),
  dz0: real({ default: 1, above: 0, help: 'Spacing of the coarsest grid along the symmetry axis z.' }),
  Nrtotal: integer({
    default: 10,
    help: 'Number of points along r. Point i is at r = (i - 1/2) dr0, so none lies on the axis.',
  }),
  Nztotal: integer({
    default: 10,
    help: 'Number of points along z. With eqsym, they are all above the equator. Without it, they are centred on z = 0.',
  }),
  eqsym: logical({ default: false, help: 'Assume mirror symmetry about z = 0 and evolve only the upper half.' }),
  ghost: integer({
    default: 0,
    help:
      'Rows of ghost points, the mirror images beyond the axis and the equator. ' +
      'With 0, the run uses the fewest that it needs: half the order, plus one.',
  }),
};

export const mostLevels = 40;

const levelCount = {
  min: 0,
  max: mostLevels,
  because: 'with more levels, double precision cannot tell the times of the steps apart',
};

type Box<N extends number> = Record<`${'Nl' | 'Nrbox' | 'Nzbox' | 'rbox' | 'zbox'}${N}`, NumberEntry> &
  Record<`movebox${N}`, LogicalEntry>;

function box<N extends number>(n: N): Box<N> {
  const needs = [atLeast('Nb', n)];
  return {
    [`Nl${n}`]: integer({ default: 0, ...levelCount, needs, help: `Refinement levels in box ${n}.` }),
    [`Nrbox${n}`]: integer({ default: 1, min: 1, needs, help: `Points along r on each level of box ${n}.` }),
    [`Nzbox${n}`]: integer({ default: 1, min: 1, needs, help: `Points along z on each level of box ${n}.` }),
    [`rbox${n}`]: real({ default: 0, needs, help: `Centre of box ${n} in r. With 0, the box starts at the axis.` }),
    [`zbox${n}`]: real({ default: 0, needs, help: `Centre of box ${n} in z.` }),
    [`movebox${n}`]: logical({
      default: false,
      needs,
      isNew: true,
      help: `Let box ${n} follow the puncture that starts at zbox${n}, and write its track.`,
    }),
  } as Box<N>;
}

export const refinement = {
  Nl0: integer({
    default: 0,
    ...levelCount,
    help:
      'Number of refinement levels around the origin, not counting the coarsest grid. ' +
      'Each halves the spacing and the time step, and has the same number of points.',
  }),
  Nl0max: integer({
    default: 0,
    ...levelCount,
    isNew: true,
    help:
      'The most levels around the origin. If this is above Nl0, the run has levels on demand: it adds and drops ' +
      'the further levels as they are needed.',
  }),
  Nl0min: integer({
    default: 40,
    ...levelCount,
    isNew: true,
    needs: [atLeast('Nl0max', 1)],
    help: 'With levels on demand: if this is below Nl0, the run starts with Nl0 levels and may drop all but this many.',
  }),
  Nb: integer({ default: 0, min: 0, max: 3, help: 'Refinement boxes besides the one around the origin.' }),
  ...box(1),
  ...box(2),
  ...box(3),
  interporder: choice(['bilinear', 'bicubic'], {
    default: 'bicubic',
    help:
      'How values are interpolated between levels and for output. ' +
      'bicubic is cubic, or of higher order if the parameter order needs that.',
  }),
};
