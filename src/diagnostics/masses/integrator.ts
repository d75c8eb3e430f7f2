/** Takes the integrals over the grids, and completes the ADM mass with the tail beyond them. */
import { fillRadius } from './filled-hole.js';
import { fillConstants } from './integrals.js';
import type { IntegralKernels } from './integrals.js';
import { fadeStartName } from './integrands.js';
import { psiPowerName, psiPowerOfTail, powerLawTail, seriesTail, shellNames, shellRatio } from './tail.js';
import type { Tail } from './tail.js';
import type { Hierarchy } from '../../evolve/hierarchy.js';
import type { Compiled } from '../../kernel/compile.js';
import { distanceToBoundary, positionOf } from '../../mesh/grid.js';
import type { ArrayOf } from '../../mesh/inter-grid.js';
import { quadratureWeights } from '../../mesh/quadrature.js';
import { Sweep } from '../../mesh/sweep.js';
import type { Axis } from '../../symbolic/node.js';

type Totals = Record<string, number>;

/** What `mass_ADM_Vol` can be checked with. */
export interface AdmEvidence {
  readonly tail: Tail;
  /** The same mass from the flux near the outer boundary, which does not rely on the constraint holding inside. */
  readonly byFlux: number;
  /** The integral of the absolute value of its density. */
  readonly size: number;
  /**
   * That integral over the outer shell alone, divided by the time that light takes to cross the shell. It bounds how
   * fast mass can be flowing out.
   */
  readonly outflowRate: number;
  readonly crossingTime: number;
  /** A mass below this is rounding. */
  readonly negligible: number;
}

export interface Integrals {
  readonly values: Totals;
  readonly adm?: AdmEvidence;
}

/** ψ = 1 + M / 2R of a puncture, at R = 2M. */
const usualFadeStart = 1.25;

const shellsOf = (totals: Totals): number[] => shellNames.map((name) => totals[name]);

/** Every worker must make the same calls in the same order. */
export class MassIntegrator {
  readonly #sweep: Sweep;
  readonly #weights: ArrayOf;
  /** The outer faces of the last cells of the base grid. */
  readonly #boundary: Readonly<Record<Axis, number>>;

  constructor(
    private readonly hierarchy: Hierarchy,
    private readonly names: readonly string[],
    kernels: Compiled<IntegralKernels>,
  ) {
    const { strips } = hierarchy;
    const { grid } = strips[0];
    this.#boundary = { r: positionOf(grid.r, grid.r.count - 0.5), z: positionOf(grid.z, grid.z.count - 0.5) };
    this.#weights = quadratureWeights(strips, kernels.quadrature);
    this.#sweep = new Sweep(strips, kernels.integrals).set('shell.isBase', 0);
    this.#sweep.launches[0].set('shell.isBase', 1);
    this.#sweep.set('shell.nearestEdge', distanceToBoundary(grid));
    this.#sweep.set('edge.r', this.#boundary.r).set('edge.z', this.#boundary.z).set('shell.reach.r', this.#boundary.r);
  }

  /**
   * `filledMass` is the mass of a hole with a filled interior. `knownTail`, if given, is used in place of a fitted
   * tail.
   */
  integrate(filledMass: number | undefined, knownTail: number | undefined): Integrals {
    this.#centreOn(0, undefined);
    this.#sweep.set(fadeStartName, usualFadeStart).set(psiPowerName, 0);
    let totals = this.#totals();
    if (!('mass_ADM_Vol' in totals)) return { values: totals };

    const fadeStart = Math.max(usualFadeStart, totals['aid.outerPsi']);
    const isOffCentre = filledMass !== undefined && !this.hierarchy.layout.params.eqsym;
    const height = isOffCentre ? totals['aid.peakMoment'] / totals['aid.peak'] : 0;
    this.#centreOn(height, filledMass);
    this.#sweep.set(fadeStartName, fadeStart);
    if (fadeStart > usualFadeStart || filledMass !== undefined) totals = this.#totals();

    const measureTail = (): Tail =>
      filledMass === undefined ? this.#powerLawTail(totals) : this.#filledTail(totals, height, filledMass);
    const tail = knownTail === undefined ? measureTail() : { mass: knownTail, error: 0 };
    const values = Object.fromEntries(Object.entries(totals).filter(([name]) => !name.startsWith('aid.')));
    const crossingTime = (1 - shellRatio) * Math.min(this.#boundary.r, this.#boundary.z);
    return {
      values: { ...values, mass_ADM_Vol: totals.mass_ADM_Vol + tail.mass },
      adm: {
        tail,
        byFlux: totals['aid.byFlux'] + tail.mass,
        size: totals['aid.size'],
        outflowRate: totals['aid.inTransit'] / crossingTime,
        crossingTime,
        negligible: 1e-12 * this.#boundary.r,
      },
    };
  }

  /** Places the shells, and the sphere around a filled hole. That is counted by its flux, out to twice the radius. */
  #centreOn(height: number, filledMass: number | undefined): void {
    const radius = fillRadius * (filledMass ?? -1);
    this.#sweep.set('shell.height', height).set('shell.reach.z', this.#boundary.z - Math.abs(height));
    this.#sweep.set(fillConstants.height, height);
    this.#sweep.set(fillConstants.radius, radius).set(fillConstants.width, Math.abs(radius));
  }

  #powerLawTail(plain: Totals): Tail {
    const outer = plain[shellNames[0]];
    const power = psiPowerOfTail(outer, plain['aid.curvatureShell'], plain['aid.chargeShell']);
    this.#sweep.set(psiPowerName, power);
    return powerLawTail(shellsOf(power > 0 ? this.#totals() : plain), outer, power);
  }

  /**
   * The shells are centred on the hole, so their tail includes part of the grid. That has been counted, and is taken
   * off.
   */
  #filledTail(totals: Totals, height: number, filledMass: number): Tail {
    const { mass, error } = seriesTail(shellsOf(totals));
    // The shells begin about half way to the outer boundary, and must lie outside the sphere around the hole.
    const hasRoom = Math.min(this.#boundary.r, this.#boundary.z - Math.abs(height)) / 2 >= 2 * fillRadius * filledMass;
    return { mass: mass - totals['aid.beyondShells'], error: hasRoom ? error : Infinity };
  }

  #totals(): Totals {
    const totals = this.#sweep.run((strip) => [...this.hierarchy.inputs(strip), this.#weights(strip)]).totals();
    return Object.fromEntries(this.names.map((name, n) => [name, totals[n]]));
  }
}
