/** From spheres of finite radius to infinity. */
import { sum } from '../../arithmetic.js';
import { weights } from '../../kernel/stencil.js';

interface OnSphere {
  readonly radius: number;
  readonly value: number;
}

function polynomialAtInfinity(spheres: readonly OnSphere[]): number {
  const points = spheres.map(({ radius }) => spheres[0].radius / radius);
  return sum(weights(points, 0, 0).map((weight, n) => weight * spheres[n].value));
}

/** A polynomial in 1 / R through two or more spheres, the smallest first. The error is what the smallest adds. */
export function atInfinity(spheres: readonly OnSphere[]): { value: number; error: number } {
  const value = polynomialAtInfinity(spheres);
  return { value, error: Math.abs(value - polynomialAtInfinity(spheres.slice(1))) };
}

/** Pairs of a time and a value, the newest last. */
export type History = readonly (readonly [time: number, value: number])[];

/** Adds a value, and forgets those that a look back by `delay` no longer needs. */
export function historyAfter(before: History, time: number, value: number, delay: number): History {
  const all = [...before.filter(([earlier]) => earlier < time), [time, value] as const];
  return all.slice(
    Math.max(
      0,
      all.findLastIndex(([earlier]) => earlier <= time - delay),
    ),
  );
}

/** The value `delay` before the newest, in a history kept for that delay. The oldest stands for any before it. */
export function delayedValue(history: History, delay: number): number {
  const [[first, value], [second, next] = history[0]] = history;
  const time = history[history.length - 1][0] - delay;
  return time <= first ? value : value + ((next - value) * (time - first)) / (second - first);
}
