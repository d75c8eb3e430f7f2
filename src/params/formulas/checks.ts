/** Tries each formula with the run's values, for what would spoil the run without being a mistake of syntax. */
import { brief } from '../wording.js';
import { parametersIn } from './parse.js';
import { derivativeBy, dr, dz, evaluation } from '../../symbolic/calculus.js';
import type { Axis, Expr } from '../../symbolic/node.js';
import type { InputProblems } from '../input-problems.js';
import { sampledParameters, samplesOf, type Point, type Samples } from './samples.js';
import { expressionOf, phi } from './syntax.js';
import { activeFormulas } from '../relevance.js';
import type { Values } from '../condition.js';
import type { Params } from '../core.js';
import type { Table } from '../table.js';

/** Completes a sentence that starts with the name of the parameter. */
type Problem = string | undefined;

interface Trial extends Samples {
  readonly valueAt: (expr: Expr, point: Point) => number;
}

const spellPoint = ({ r, z }: Point): string => `r = ${brief(r, 3)}, z = ${brief(z, 3)}`;

const largest = (values: readonly number[]): number =>
  Math.max(0, ...values.filter((value) => !Number.isNaN(value)).map(Math.abs));

const sizeOf = (expr: Expr, { points, valueAt }: Trial): number => largest(points.map((point) => valueAt(expr, point)));

const finiteRemedy = 'Look for a division by zero, an overflow, or a root, power or log of a negative number.';

function notFinite(f: Expr, derivatives: readonly Expr[], { points, valueAt }: Trial): Problem {
  for (const expr of [f, ...derivatives]) {
    const point = points.find((point) => !Number.isFinite(valueAt(expr, point)));
    if (!point) continue;
    if (expr === f) return `is not finite at ${spellPoint(point)}. ${finiteRemedy}`;
    const remedy = 'Smooth it there or, if exp or cosh overflows in a denominator, use tanh or sech.';
    return `has a derivative that is not finite at ${spellPoint(point)}. ${remedy}`;
  }
  return undefined;
}

/** A point where the function differs from its mirror image by more than rounding. */
function unevenPoint(f: Expr, axis: Axis, trial: Trial): Point | undefined {
  const floor = 1e-12 * sizeOf(f, trial);
  return trial.points.find((point) => {
    const [here, mirrored] = [point, { ...point, [axis]: -point[axis] }].map((at) => trial.valueAt(f, at));
    return !(Math.abs(here - mirrored) <= 1e-9 * Math.abs(here) + floor);
  });
}

/**
 * The first path to the axis along which an odd derivative in r fails to vanish like r. Rounding errors follow no
 * steady power of the distance, and the far tail of a pulse is too small to count.
 */
function roughPath(derivative: Expr, paths: readonly ((r: number) => Point)[], trial: Trial): Point | undefined {
  const floor = 1e-3 * sizeOf(derivative, trial);
  const isRough = (path: (r: number) => Point): boolean => {
    const [a, b, c] = [1, 3, 9].map((n) => trial.valueAt(derivative, path(n * trial.near)));
    return Math.abs(a) > floor && b / a > 0 && b / a < 2.7 && Math.abs(Math.log((a * c) / (b * b))) < 0.1;
  };
  return paths.find(isRough)?.(0);
}

function irregular(f: Expr, trial: Trial): Problem {
  const uneven = unevenPoint(f, 'r', trial);
  if (uneven) {
    const remedy = 'Write it in r^2, or add its mirror image, as in exp(-(r-3)^2) + exp(-(r+3)^2).';
    return `is not regular on the axis: it is not even in r, as at ${spellPoint(uneven)}. ${remedy}`;
  }
  const inwards = trial.heights.map((z) => (r: number) => ({ r, z }));
  const kink = roughPath(dr(f), inwards, trial) ?? roughPath(dr(dr(dr(f))), inwards, trial);
  if (kink) {
    return `is not regular on the axis: it has a kink or a pole at ${spellPoint(kink)}. Use only even powers of r there.`;
  }
  const rays = [0.3, -0.3, 1.7, -1.7].map((slope) => (r: number) => ({ r, z: slope * r }));
  if (!roughPath(dr(f), rays, trial)) return undefined;
  const remedy = 'Write it in rr^2, or add its mirror image, as in exp(-(rr-1)^2) + exp(-(rr+1)^2).';
  return `is not regular at the origin: it has a cusp or a pole there. ${remedy}`;
}

function notVanishing(q: Expr, trial: Trial): Problem {
  const floor = 1e-10 * sizeOf(q, trial);
  const height = trial.heights.find((z) => {
    const [inner, outer] = [1, 3].map((n) => Math.abs(trial.valueAt(q, { r: n * trial.near, z })));
    return inner > floor && outer < 8 * inner;
  });
  if (height === undefined) return undefined;
  return `does not vanish on the axis like r^2, as at z = ${brief(height, 3)}. Give it a factor r^2.`;
}

function notFalling(q: Expr, { radii, heights, far, valueAt }: Trial): Problem {
  const pointsAt = (distance: number): Point[] => [
    ...radii.flatMap((r) => [distance, -distance].map((z) => ({ r, z }))),
    ...heights.map((z) => ({ r: distance, z })),
    ...radii.map((_, n) => ({ r: distance * Math.sin((n + 1) / 13), z: distance * Math.cos((n + 1) / 13) })),
  ];
  const [inner, outer] = [far, 100 * far].map((rr) => rr * largest(pointsAt(rr).map((point) => valueAt(q, point))));
  if (Number.isFinite(outer) && outer <= 0.8 * inner) return undefined;
  return 'does not fall off faster than 1/rr in every direction, as a finite mass needs. Give it a factor such as exp(-rr^2).';
}

function breaksEqsym(f: Expr, trial: Trial): Problem {
  const point = unevenPoint(f, 'z', trial);
  return point && `breaks eqsym: it is not even in z, as at ${spellPoint(point)}. Make it even, or set eqsym = .false.`;
}

function trialOf(params: Params): Trial {
  const valueAt = (expr: Expr, point: Point): number =>
    evaluation((leaf) => (leaf.kind === 'coordinate' ? point[leaf.axis] : parameterValue(leaf, params)))(expr);
  return { ...samplesOf(params), valueAt };
}

/** For the formula of a profile, or the amplitude of a pulse: its value at the outer boundary, and how far it strays from that. */
export function profileValues(table: Table, name: string, params: Params & Values): { far: number; swing: number } {
  const entry = table.entries[name];
  const given = params[name];
  if (entry.kind !== 'formula' || given === '') return { far: 0, swing: Math.abs(Number(given)) };
  const profile = expressionOf(entry, String(given), params);
  const { points, radii, heights, valueAt } = trialOf(params);
  const far = valueAt(profile, { r: Math.max(...radii), z: Math.max(...heights) });
  return { far, swing: largest(points.map((point) => valueAt(profile, point) - far)) };
}

function spatialProblem(f: Expr, isSeed: boolean, params: Params): Problem {
  const trial = trialOf(params);
  return (
    notFinite(f, [dr(f), dz(f), ...(isSeed ? [dr(dr(f)), dz(dz(f))] : [])], trial) ??
    irregular(f, trial) ??
    (isSeed ? (notVanishing(f, trial) ?? notFalling(f, trial)) : undefined) ??
    (params.eqsym ? breaksEqsym(f, trial) : undefined)
  );
}

const parameterValue = (leaf: Expr, params: Values): number =>
  leaf.kind === 'runtimeConstant' ? Number(params[leaf.name]) : NaN;

/** How far the field will swing is not known, but away from a pulse it takes small values of both signs. */
function potentialProblem(V: Expr, params: Params): Problem {
  for (const value of [0, 1e-6, -1e-6]) {
    const valueOf = evaluation((leaf) => (leaf === phi ? value : parameterValue(leaf, params)));
    if (!Number.isFinite(valueOf(V))) return `is not finite at phi = ${value}. ${finiteRemedy}`;
    if (!Number.isFinite(valueOf(derivativeBy(phi)(V)))) {
      return `has a derivative that is not finite at phi = ${value}. Smooth it there.`;
    }
  }
  return undefined;
}

/** A formula that fails is left empty. */
export function checkFormulas(table: Table, params: Params, problems: InputProblems): void {
  for (const { name, entry, text } of activeFormulas(table, params)) {
    if (!problems.isValid(...sampledParameters, ...parametersIn(text, params))) continue;
    const expr = expressionOf(entry, text, params);
    const problem =
      entry.form === 'potential' ? potentialProblem(expr, params) : spatialProblem(expr, entry.form === 'seed', params);
    if (problem === undefined) continue;
    problems.error(name, `${name} ${problem}`);
    Object.assign(params, { [name]: '' });
  }
}
