/** Newton's method for a spectral surface, after Thornburg, Class. Quantum Grav. 21, 743 (2004). */
import { createRequire } from 'node:module';
import type * as Matrices from 'ml-matrix';
import type { Expansion } from './expansion.js';
import { nodesFor, residualAt, series, shapeAt, withDegree } from './spectral-surface.js';
import type { Modes } from './spectral-surface.js';
import type { Zone } from './zone.js';

let loaded: typeof Matrices | undefined;
const matrices = (): typeof Matrices => (loaded ??= createRequire(import.meta.url)('ml-matrix') as typeof Matrices);

const nudge = 1e-7;
const mostSteps = 20;
const longestStep = 0.1;
export const highestDegree = 95;
/** A surface whose last modes are larger, at the highest degree, is not star-shaped or not smooth. */
const largestTail = 1e-3;

/**
 * The Newton step, and whether the surface is stable: whether the deformation that raises the expansion by the same
 * amount everywhere points outwards. An outermost surface is stable, and an inner one is not.
 */
function linearised(
  expansion: Expansion,
  zone: Zone,
  modes: Modes,
): { step: Modes; size: number; isStable: boolean } | undefined {
  const stride = zone.isMirrored ? 2 : 1;
  const nodes = nodesFor(modes.length - 1, zone.isMirrored);
  const sides: number[][] = [];
  const jacobian = nodes.map((node) => {
    const shape = shapeAt(modes, node);
    const residual = residualAt(expansion, zone, node.theta, shape);
    const [byValue, byFirst] = (['value', 'first'] as const).map(
      (part) => (residualAt(expansion, zone, node.theta, { ...shape, [part]: shape[part] + nudge }) - residual) / nudge,
    );
    sides.push([-residual, 1]);
    return nodes.map(
      (_, n) => byValue * node.value[n * stride] + byFirst * node.first[n * stride] - node.second[n * stride],
    );
  });
  if (!jacobian.every((row) => Number.isFinite(row[0]))) return undefined;
  const factors = new (matrices().LuDecomposition)(jacobian);
  if (factors.isSingular()) return undefined;
  const solution = factors.solve(new (matrices().Matrix)(sides));
  const [step, swelling] = [0, 1].map((side) =>
    modes.map((_, l) => (l % stride === 0 ? solution.get(l / stride, side) : 0)),
  );
  return {
    step,
    size: Math.max(...nodes.map(({ value }) => Math.abs(series(step, value)))),
    isStable: nodes.every(({ value }) => series(swelling, value) > 0),
  };
}

function solveAtDegree(expansion: Expansion, zone: Zone, guess: Modes, tolerance: number): Modes | undefined {
  let modes = guess;
  for (let steps = 0, setbacks = 0, last = Infinity; steps < mostSteps && setbacks < 3; steps++) {
    const linear = linearised(expansion, zone, modes);
    if (!linear) return undefined;
    const { step, size, isStable } = linear;
    modes = modes.map((mode, l) => mode + Math.min(1, longestStep / size) * step[l]);
    if (size < tolerance) return isStable ? modes : undefined;
    if (size > last) setbacks++;
    last = size;
  }
  return undefined;
}

const tailOf = (modes: Modes): number => Math.max(...modes.slice(-4).map(Math.abs));

/** A stable marginal surface near the guess, with as many modes as the tolerance asks for. */
export function settle(expansion: Expansion, zone: Zone, guess: Modes, tolerance: number): Modes | undefined {
  const reachable = Math.max(tolerance, 1e-12);
  for (let trial = guess; ;) {
    const modes = solveAtDegree(expansion, zone, trial, reachable);
    if (modes && tailOf(modes) < reachable) return modes;
    if (!modes && tailOf(trial) < reachable) return undefined;
    if (trial.length > highestDegree) return modes && tailOf(modes) < largestTail ? modes : undefined;
    trial = withDegree(modes ?? trial, Math.min(highestDegree, 2 * trial.length - 1));
  }
}
