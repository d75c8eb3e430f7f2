/** Newton's method for a spectral surface, after Thornburg, Class. Quantum Grav. 21, 743 (2004). */
import { createRequire } from 'node:module';
import type * as Matrices from 'ml-matrix';
import type { Expansion } from './expansion.js';
import { nodesOf, residualAt, series, shapeAt, withDegree } from './spectral-surface.js';
import type { Modes, Surface } from './spectral-surface.js';
import type { Zone } from './zone.js';

let loaded: typeof Matrices | undefined;
const matrices = (): typeof Matrices => (loaded ??= createRequire(import.meta.url)('ml-matrix') as typeof Matrices);

/** The step of the finite differences that give the Jacobian. */
const nudge = 1e-7;
const mostSteps = 20;
const longestStep = 0.1;
export const highestDegree = 95;
/** If the last modes are larger than this even at the highest degree, the surface is not star-shaped or not smooth. */
const largestTail = 1e-3;

/**
 * The residual at each node, and its derivatives with respect to the modes. A mirrored surface uses only even modes.
 */
export interface Linearised {
  readonly surface: Surface;
  readonly residuals: readonly number[];
  readonly jacobian: readonly (readonly number[])[];
}

export interface Step {
  readonly modes: Modes;
  /** The change of ln R at each node. */
  readonly moves: readonly number[];
  /**
   * Whether the solution of (Jacobian + drag) δ = 1 is positive everywhere. With no drag that means that the surface is
   * stable: it can be pushed outwards so that Θ rises everywhere. The outer of a pair of horizons is, and the inner is
   * not.
   */
  readonly isStable: boolean;
}

const strideOf = ({ isMirrored }: Surface): number => (isMirrored ? 2 : 1);

/** Linearises the residual about a surface. Undefined if the surface leaves the zone. */
export function linearise(expansion: Expansion, zone: Zone, surface: Surface): Linearised | undefined {
  const stride = strideOf(surface);
  const nodes = nodesOf(surface);
  const residuals: number[] = [];
  const jacobian = nodes.map((node) => {
    const shape = shapeAt(surface.modes, node);
    const residual = residualAt(expansion, zone, node.theta, shape);
    const [byValue, byFirst] = (['value', 'first'] as const).map(
      (part) => (residualAt(expansion, zone, node.theta, { ...shape, [part]: shape[part] + nudge }) - residual) / nudge,
    );
    residuals.push(residual);
    return nodes.map(
      (_, n) => byValue * node.value[n * stride] + byFirst * node.first[n * stride] - node.second[n * stride],
    );
  });
  return jacobian.every((row) => Number.isFinite(row[0])) ? { surface, residuals, jacobian } : undefined;
}

/** Solves (Jacobian + drag) step = -residual, with a drag for each node. With none it is Newton's step. */
export function stepOf({ surface, residuals, jacobian }: Linearised, drags: readonly number[] = []): Step | undefined {
  const stride = strideOf(surface);
  const nodes = nodesOf(surface);
  const rows = jacobian.map((row, i) => row.map((entry, n) => entry + (drags[i] ?? 0) * nodes[i].value[n * stride]));
  const factors = new (matrices().LuDecomposition)(rows);
  if (factors.isSingular()) return undefined;
  const solution = factors.solve(new (matrices().Matrix)(residuals.map((residual) => [-residual, 1])));
  const [modes, swelling] = [0, 1].map((side) =>
    surface.modes.map((_, l) => (l % stride === 0 ? solution.get(l / stride, side) : 0)),
  );
  return {
    modes,
    moves: nodes.map(({ value }) => series(modes, value)),
    isStable: nodes.every(({ value }) => series(swelling, value) > 0),
  };
}

function solveAtDegree(expansion: Expansion, zone: Zone, guess: Surface, tolerance: number): Surface | undefined {
  let surface = guess;
  for (let steps = 0, setbacks = 0, last = Infinity; steps < mostSteps && setbacks < 3; steps++) {
    const system = linearise(expansion, zone, surface);
    const step = system && stepOf(system);
    if (!step) return undefined;
    const size = Math.max(...step.moves.map(Math.abs));
    const share = Math.min(1, longestStep / size);
    surface = { ...surface, modes: surface.modes.map((mode, l) => mode + share * step.modes[l]) };
    if (size < tolerance) return step.isStable ? surface : undefined;
    if (size > last) setbacks++;
    last = size;
  }
  return undefined;
}

const tailOf = ({ modes }: Surface): number => Math.max(...modes.slice(-4).map(Math.abs));

/**
 * Newton's method from the guess to a stable surface with Θ = 0. The number of modes is doubled until the last ones are
 * below the tolerance.
 */
export function settle(expansion: Expansion, zone: Zone, guess: Surface, tolerance: number): Surface | undefined {
  const reachable = Math.max(tolerance, 1e-12);
  for (let trial = guess; ;) {
    const solved = solveAtDegree(expansion, zone, trial, reachable);
    if (solved && tailOf(solved) < reachable) return solved;
    if (!solved && tailOf(trial) < reachable) return undefined;
    if (trial.modes.length > highestDegree) return solved && tailOf(solved) < largestTail ? solved : undefined;
    trial = withDegree(solved ?? trial, Math.min(highestDegree, 2 * trial.modes.length - 1));
  }
}
