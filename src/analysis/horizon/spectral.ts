/** The spectral finder: the fast flow of Gundlach, Phys. Rev. D 57, 863 (1998), finished by Newton's method. */
import type { Params } from '../../params/table.js';
import { turningRadii } from './barrier.js';
import type { Expansion } from './expansion.js';
import { highestDegree, settle } from './newton.js';
import { measure, modesOf, nodesFor, profileOf, residualAt, shapeAt } from './spectral-surface.js';
import type { Modes } from './spectral-surface.js';
import { enclosesRightPoints } from './zone.js';
import type { Finding, Horizon, Zone } from './zone.js';

export type SpectralSettings = Pick<
  Params,
  'ahNmodes' | 'ahmaxiter' | 'ahAA' | 'ahBB' | 'aheccentric' | 'ahepsilon_spectral'
>;

export interface SpectralHorizon extends Horizon {
  readonly modes: Modes;
}

/** Hears each surface of a flow. */
export type FlowListener = (iteration: number, profile: { theta: number[]; radius: number[] }) => void;

const leastDegree = 23;
/** Changes of ln R in one step. */
const [longestStep, slowStep, stalledStep] = [0.05, 4e-3, 1e-7];
const stepsBetweenNewtons = 20;
const mostNewtons = 8;
const leafSpacing = 0.04;

export class SpectralFinder {
  readonly #degree: number;

  constructor(
    private readonly expansion: Expansion,
    private readonly zone: Zone,
    private readonly barrier: number,
    private readonly settings: SpectralSettings,
    private readonly listener?: FlowListener,
  ) {
    this.#degree = Math.min(highestDegree, Math.max(leastDegree, settings.ahNmodes) | 1);
  }

  /** `guess` is an earlier surface. It saves the flow only if nothing can lie outside what it leads to. */
  find(start: number, guess?: Modes): Finding<SpectralHorizon> {
    const tracked = guess && this.#settled(guess);
    if (tracked && this.#isOutermost(tracked.modes)) return tracked;
    const { centre, bounds, outside } = this.zone;
    const room = 0.99 * Math.min(bounds.r, ...[bounds.top, bounds.bottom, ...outside].map((z) => Math.abs(z - centre)));
    const widest = Math.min(room, this.barrier);
    // Next to another hole, no sphere encloses this one alone and expands everywhere.
    const radii = outside.length > 0 ? [...turningRadii(this.expansion, this.zone, widest), widest / 2] : [widest];
    let flowed: Finding<SpectralHorizon> = '';
    for (const radius of start < widest ? [start, ...radii] : radii) {
      flowed = this.#flowFrom(radius);
      if (typeof flowed !== 'string' && (radius !== start || this.#isOutermost(flowed.modes))) break;
    }
    if (typeof flowed === 'string') return tracked ?? flowed;
    return tracked && tracked.top - tracked.bottom > flowed.top - flowed.bottom ? tracked : flowed;
  }

  /** The modes of a profile that another method found. */
  fit({ theta, radius }: Horizon): Modes {
    return this.#modesFor((angle) => {
      const n = Math.max(
        1,
        theta.findIndex((each) => each >= angle),
      );
      return radius[n - 1] + ((angle - theta[n - 1]) / (theta[n] - theta[n - 1])) * (radius[n] - radius[n - 1]);
    });
  }

  #modesFor(radiusAt: (theta: number) => number): Modes {
    const { isMirrored } = this.zone;
    return modesOf(
      nodesFor(this.#degree, isMirrored).map(({ theta }) => Math.log(radiusAt(theta))),
      this.#degree,
      isMirrored,
    );
  }

  #settled(guess: Modes): SpectralHorizon | undefined {
    const modes = settle(this.expansion, this.zone, guess, this.settings.ahepsilon_spectral);
    const horizon = modes && { ...measure(this.expansion, this.zone, modes), modes };
    return horizon && enclosesRightPoints(this.zone, horizon.bottom, horizon.top) ? horizon : undefined;
  }

  /** True if enlarged copies of the surface expand everywhere, up to the barrier or to an excluded hole. */
  #isOutermost(modes: Modes): boolean {
    const { expansion, zone } = this;
    const nodes = nodesFor(modes.length - 1, zone.isMirrored);
    const limit = Math.log(Math.min(this.barrier, ...zone.outside.map((z) => Math.abs(z - zone.centre) / 2)));
    return nodes.every((node) => {
      const shape = shapeAt(modes, node);
      for (let value = shape.value + leafSpacing; value < limit; value += leafSpacing) {
        if (residualAt(expansion, zone, node.theta, { ...shape, value }) <= 0) return false;
      }
      return true;
    });
  }

  #flowFrom(radius: number): Finding<SpectralHorizon> {
    const { expansion, zone } = this;
    const { ahAA, ahBB, ahmaxiter, aheccentric } = this.settings;
    const nodes = nodesFor(this.#degree, zone.isMirrored);
    const flattening = 1 - aheccentric ** 2;
    let modes = this.#modesFor((theta) => radius * Math.sqrt(flattening / (1 - (aheccentric * Math.sin(theta)) ** 2)));
    for (let iteration = 0, nextNewton = 0, newtons = 0; iteration < ahmaxiter; iteration++) {
      this.listener?.(iteration, profileOf(modes, zone.isMirrored));
      const residuals = nodes.map((node) => residualAt(expansion, zone, node.theta, shapeAt(modes, node)));
      if (!residuals.every(Number.isFinite)) return 'the flow pinched off, shrank away or left the grid';
      const step = modesOf(residuals, this.#degree, zone.isMirrored).map(
        (mode, l) => (ahAA * mode) / (1 + ahBB * l * (l + 1)),
      );
      const size = step.reduce((sum, mode) => sum + Math.abs(mode), 0);
      const isLast = size < stalledStep || iteration === ahmaxiter - 1;
      if (isLast || (size < slowStep && iteration >= nextNewton && newtons < mostNewtons)) {
        const horizon = this.#settled(modes);
        if (horizon) return horizon;
        if (size < stalledStep) return 'the flow came to rest on a surface that is not the horizon sought';
        nextNewton = iteration + stepsBetweenNewtons * ++newtons;
      }
      modes = modes.map((mode, l) => mode - Math.min(1, longestStep / size) * step[l]);
    }
    return `the flow did not settle in ahmaxiter = ${ahmaxiter} steps`;
  }
}
