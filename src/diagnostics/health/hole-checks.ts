/** What the laws of black holes, and the reach of the outer boundary, say of a run. */
import type { FoundHorizon } from '../../model/callback.js';
import { percent } from '../../model/health.js';
import type { Finding } from '../../model/health.js';
import { brief } from '../../params/wording.js';
import { cellsRemedy, leastCells } from '../horizons/resolution.js';

/** Both stand for an error of 1% in a hole's mass, which goes as the root of its area. */
const mostAreaLoss = 0.02;
const mostMassExcess = 0.01;

/** Hawking's area theorem: unless some energy is negative, a horizon never shrinks. */
export function areaLoss({ name, area }: FoundHorizon, largest: number): Finding {
  const figure = 1 - area / largest;
  return {
    check: 'horizon_area',
    figure,
    limit: mostAreaLoss,
    explain: () => ({
      message: `the area of ${name} has shrunk by ${percent(figure)}, although it can only grow.`,
      remedy: 'Keep the whole horizon on the fine levels, with a moving box if the hole moves, or add a level.',
    }),
  };
}

/** Penrose's inequality: a hole has no more mass than the whole spacetime. */
export function massExcess({ name, mass }: FoundHorizon, admMass: number): Finding {
  const figure = Math.max(0, mass / admMass - 1);
  return {
    check: 'horizon_mass',
    figure,
    limit: mostMassExcess,
    explain: () => ({
      message: `the mass of ${name}, ${brief(mass, 4)}, is ${percent(figure)} more than the ADM mass, which is at most ${brief(admMass, 4)}.`,
      remedy: 'Keep fine levels about the hole, with a moving box if it moves, and keep the edge far from it.',
    }),
  };
}

/** For a hole that no search has found. `cells` comes from the slope of ψ next to it. */
export const holeCells = (cells: number, mostCells: number): Finding => ({
  check: 'hole_cells',
  figure: cells,
  limit: leastCells,
  isLowerLimit: true,
  explain: () => ({
    message: `a black hole is only about ${brief(cells, 2)} cells in radius.`,
    remedy: cellsRemedy(cells, mostCells),
  }),
});

const mostEdgeError = 0.01;

/**
 * The outer boundary lets waves out, but it is wrong about a mass's own field by terms in (M / R)², where R is its
 * distance. That error arrives at t = R, and then changes the mass by 0.06 (M / R)² (t / R)². So contact alone does no
 * harm. The law is fitted to a Schwarzschild hole with R = 8, 16 and 32 M, and holds to 20% while the change is small.
 */
export function edgeError(admMass: number, distance: number, time: number): Finding {
  const figure = time < distance ? 0 : 0.06 * ((admMass * time) / distance ** 2) ** 2;
  return {
    check: 'edge',
    figure,
    limit: mostEdgeError,
    explain: () => ({
      message:
        `the edge is only ${brief(distance / admMass, 2)} masses away and has been in contact since ` +
        `t = ${brief(distance, 3)}, which may have changed the mass by ${percent(figure)}.`,
      remedy: 'Move the edge further out: double dr0 and dz0, and add a level of refinement.',
    }),
  };
}
