/**
 * The spectral horizon finder. A flow moves a trial surface near to the horizon, and Newton's method finishes the job.
 * About one hole it is the fast flow of Gundlach, Phys. Rev. D 57, 863 (1998). About several it is implicit-flow.ts.
 */
import type { HorizonParams } from './parameters.js';
import { turningRadii } from './barrier.js';
import type { Expansion } from './expansion.js';
import { anglesFor } from './focus.js';
import type { Angles } from './focus.js';
import { implicitFlow } from './implicit-flow.js';
import { highestDegree, settle } from './newton.js';
import {
  measure,
  modesOf,
  nodesOf,
  profileOf,
  radiusOf,
  residualAt,
  shapeAt,
  surfaceWith,
} from './spectral-surface.js';
import type { Surface } from './spectral-surface.js';
import { enclosedWells, enclosesRightPoints, widthOf } from './zone.js';
import type { Finding, Horizon, Zone } from './zone.js';

export type SpectralSettings = Pick<
  HorizonParams,
  'ahNmodes' | 'ahmaxiter' | 'ahAA' | 'ahBB' | 'aheccentric' | 'ahepsilon_spectral'
>;

export interface SpectralHorizon extends Horizon {
  readonly surface: Surface;
}

/** Called with each trial surface of a flow. */
export type FlowListener = (iteration: number, profile: { theta: number[]; radius: number[] }) => void;

const leastDegree = 23;
/** The degree to start with for a surface that a second hole distorts. */
const distortedDegree = 47;
/**
 * Changes of ln R in one step of the fast flow: the most that is allowed, the size below which Newton's method is
 * tried, and the size below which the flow has stopped.
 */
const longestStep = 0.05;
const slowStep = 4e-3;
const stalledStep = 1e-7;
const stepsBetweenNewtons = 20;
const mostNewtons = 8;
/** The implicit flow takes some 10 to 50 steps. Many more mean that it is stuck where the surface pinches in two. */
const mostImplicitSteps = 150;
/** The step in ln R between the enlarged copies that `#isOutermost` tests. */
const copySpacing = 0.04;

const pinchedOff = 'the flow pinched off, shrank away or left the grid';
const wrongSurface = 'the flow came to rest on a surface that is not the horizon sought';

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

  /**
   * `start` is the radius at which a flow may begin. `guess` is an earlier surface: if Newton's method takes it to a
   * horizon that is shown to be the outermost, no flow is needed.
   */
  find(start: number, guess?: Surface): Finding<SpectralHorizon> {
    const tracked = guess && this.#settled(guess);
    if (tracked && this.#isOutermost(tracked.surface)) return tracked;
    const { centre, bounds, outside } = this.zone;
    const room = 0.99 * Math.min(bounds.r, ...[bounds.top, bounds.bottom, ...outside].map((z) => Math.abs(z - centre)));
    const widest = Math.min(room, this.barrier);
    const started = start < widest ? this.#fastFlowFrom(start) : '';
    const flowed =
      typeof started !== 'string' && this.#isOutermost(started.surface) ? started : this.#flowWithin(widest);
    if (typeof flowed === 'string') return tracked ?? flowed;
    return tracked && tracked.top - tracked.bottom > flowed.top - flowed.bottom ? tracked : flowed;
  }

  /** The spectral surface through a horizon that shooting has found. */
  fit({ theta, radius, bottom, top }: Horizon): Surface {
    const radiusAt = (angle: number): number => {
      const n = Math.max(
        1,
        theta.findIndex((each) => each >= angle),
      );
      return radius[n - 1] + ((angle - theta[n - 1]) / (theta[n] - theta[n - 1])) * (radius[n] - radius[n - 1]);
    };
    return surfaceWith(radiusAt, this.#degree, anglesFor(this.zone, bottom, top));
  }

  #flowWithin(widest: number): Finding<SpectralHorizon> {
    const { expansion, zone } = this;
    const wells = enclosedWells(zone);
    if (wells.length > 1) {
      const [lowest, highest] = [wells[0], wells[wells.length - 1]];
      // At the largest separation that has a common horizon, it passes about two widths beyond the outer holes.
      const angles = anglesFor(zone, lowest.z - 2 * widthOf(lowest), highest.z + 2 * widthOf(highest));
      return this.#implicitFlowFrom(widest, angles);
    }
    if (zone.outside.length === 0) return this.#fastFlowFrom(widest);

    // Next to another hole, no sphere encloses this one alone and expands everywhere.
    const radii = [...turningRadii(expansion, zone, widest), widest / 2];
    for (const radius of radii) {
      const flowed = this.#fastFlowFrom(radius);
      if (typeof flowed !== 'string') return flowed;
    }
    const radius = radii.length > 1 ? radii[0] : 0.9 * widest;
    return this.#implicitFlowFrom(radius, anglesFor(zone, zone.centre - widest, zone.centre + widest));
  }

  /** Newton's method from the guess, with the focus that suits its shape. */
  #settled(guess: Surface): SpectralHorizon | undefined {
    const { expansion, zone } = this;
    const top = zone.centre + radiusOf(guess, 0);
    const bottom = zone.centre - radiusOf(guess, zone.isMirrored ? 0 : Math.PI);
    if (!enclosesRightPoints(zone, bottom, top)) return undefined;
    const angles = anglesFor(zone, bottom, top);
    const start =
      angles.focus === guess.focus
        ? guess
        : surfaceWith((theta) => radiusOf(guess, theta), guess.modes.length - 1, angles);
    const surface = settle(expansion, zone, start, this.settings.ahepsilon_spectral);
    const horizon = surface && { ...measure(expansion, zone, surface), surface };
    return horizon && enclosesRightPoints(zone, horizon.bottom, horizon.top) ? horizon : undefined;
  }

  /** True if enlarged copies of the surface expand everywhere, up to the barrier or to an excluded hole. */
  #isOutermost(surface: Surface): boolean {
    const { expansion, zone } = this;
    const limit = Math.log(Math.min(this.barrier, ...zone.outside.map((z) => Math.abs(z - zone.centre) / 2)));
    return nodesOf(surface).every((node) => {
      const shape = shapeAt(surface.modes, node);
      for (let value = shape.value + copySpacing; value < limit; value += copySpacing) {
        if (residualAt(expansion, zone, node.theta, { ...shape, value }) <= 0) return false;
      }
      return true;
    });
  }

  #implicitFlowFrom(radius: number, angles: Angles): Finding<SpectralHorizon> {
    const sphere = surfaceWith(() => radius, Math.max(distortedDegree, this.#degree), angles);
    const flow = implicitFlow(this.expansion, this.zone, sphere);
    const mostSteps = Math.min(this.settings.ahmaxiter, mostImplicitSteps);
    for (let iteration = 0, surface = sphere; iteration < mostSteps; iteration++) {
      const { done, value } = flow.next();
      if (done) return value ? (this.#settled(surface) ?? wrongSurface) : pinchedOff;
      surface = value;
      this.listener?.(iteration, profileOf(surface));
    }
    return `the flow did not settle in ${mostSteps} steps`;
  }

  /** Each step lowers mode l of ln R by A Θ_l / (1 + B l (l + 1)), where Θ_l is that mode of the scaled expansion. */
  #fastFlowFrom(radius: number): Finding<SpectralHorizon> {
    const { expansion, zone } = this;
    const { ahAA, ahBB, ahmaxiter, aheccentric } = this.settings;
    const flattening = 1 - aheccentric ** 2;
    const spheroid = (theta: number): number =>
      radius * Math.sqrt(flattening / (1 - (aheccentric * Math.sin(theta)) ** 2));
    let surface = surfaceWith(spheroid, this.#degree, { isMirrored: zone.isMirrored, focus: 1 });
    const nodes = nodesOf(surface);
    for (let iteration = 0, nextNewton = 0, newtons = 0; iteration < ahmaxiter; iteration++) {
      this.listener?.(iteration, profileOf(surface));
      const { modes } = surface;
      const residuals = nodes.map((node) => residualAt(expansion, zone, node.theta, shapeAt(modes, node)));
      if (!residuals.every(Number.isFinite)) return pinchedOff;
      const step = modesOf(residuals, this.#degree, surface).map((mode, l) => (ahAA * mode) / (1 + ahBB * l * (l + 1)));
      const size = step.reduce((sum, mode) => sum + Math.abs(mode), 0);
      const isLast = size < stalledStep || iteration === ahmaxiter - 1;
      if (isLast || (size < slowStep && iteration >= nextNewton && newtons < mostNewtons)) {
        const horizon = this.#settled(surface);
        if (horizon) return horizon;
        if (size < stalledStep) return wrongSurface;
        nextNewton = iteration + stepsBetweenNewtons * ++newtons;
      }
      surface = { ...surface, modes: modes.map((mode, l) => mode - Math.min(1, longestStep / size) * step[l]) };
    }
    return `the flow did not settle in ahmaxiter = ${ahmaxiter} steps`;
  }
}
