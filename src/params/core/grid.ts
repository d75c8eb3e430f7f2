import { atLeast } from '../condition.js';
import { choice, integer, logical, real, type LogicalEntry, type NumberEntry } from '../entry.js';

export const grid = {
  dr0: real({ default: 1, above: 0, help: 'Spacing of the coarsest grid in the cylindrical radius r.' }),
  dz0: real({ default: 1, above: 0, help: 'Spacing of the coarsest grid along the symmetry axis z.' }),
  Nrtotal: integer({ default: 10, help: 'Points along r. They sit at (i - 1/2) dr0, so none lies on the axis.' }),
  Nztotal: integer({
    default: 10,
    help: 'Points along z: above the equator with eqsym, otherwise across both sides, centred on z = 0.',
  }),
  eqsym: logical({ default: false, help: 'Assume mirror symmetry about z = 0 and evolve only the upper half.' }),
  ghost: integer({
    default: 0,
    help: 'Rows of ghost points. 0 takes the fewest that the stencils allow: half the order, plus one.',
  }),
};

const levelCount = { min: 0, max: 40, because: 'beyond that, double precision cannot tell the steps apart' };

type Box<N extends number> = Record<`${'Nl' | 'Nrbox' | 'Nzbox' | 'rbox' | 'zbox'}${N}`, NumberEntry> &
  Record<`movebox${N}`, LogicalEntry>;

function box<N extends number>(n: N): Box<N> {
  const needs = [atLeast('Nb', n)];
  return {
    [`Nl${n}`]: integer({ default: 0, ...levelCount, needs, help: `Refinement levels in box ${n}.` }),
    [`Nrbox${n}`]: integer({ default: 1, min: 1, needs, help: `Points along r on each level of box ${n}.` }),
    [`Nzbox${n}`]: integer({ default: 1, min: 1, needs, help: `Points along z on each level of box ${n}.` }),
    [`rbox${n}`]: real({ default: 0, needs, help: `Centre of box ${n} in r; 0 puts the box on the axis.` }),
    [`zbox${n}`]: real({ default: 0, needs, help: `Centre of box ${n} in z.` }),
    [`movebox${n}`]: logical({
      default: false,
      needs,
      help: `Let box ${n} follow the puncture that starts at zbox${n}, and write its track.`,
    }),
  } as Box<N>;
}

export const refinement = {
  Nl0: integer({
    default: 0,
    ...levelCount,
    help: 'Refinement levels around the origin. Each halves the spacing and the time step, with the same point count.',
  }),
  Nl0max: integer({
    default: 0,
    ...levelCount,
    help: 'Add levels around the origin beyond Nl0 as they are needed, up to this many in all, and drop them again.',
  }),
  Nb: integer({ default: 0, min: 0, max: 3, help: 'Refinement boxes besides the one around the origin.' }),
  ...box(1),
  ...box(2),
  ...box(3),
  interporder: choice(['bilinear', 'bicubic'], {
    default: 'bicubic',
    help: 'Interpolation between levels and in output. bicubic is at least cubic, and as high as the scheme needs.',
  }),
};
