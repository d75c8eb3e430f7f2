import { expect, test } from 'vitest';
import { fitEchoes } from '../../src/study/threshold/echoes.js';
import { ladderOf } from '../../src/study/threshold/ladder.js';
import { fitScaling } from '../../src/study/threshold/scaling.js';
import type { Unavailable } from '../../src/study/threshold/scaling.js';

const [gamma, delta, accumulation] = [0.374, 3.445, 1.57];
const exactDelta = { value: delta, error: 0 };

function fitted<Fit extends object>(fit: Fit | Unavailable): Fit {
  if ('reason' in fit) throw new Error(fit.reason);
  return fit;
}

/** `share` places the threshold in the bracket, and `extra` is added to ln(peak). */
function scaling({ width = 2e-9, share = 0.5, power = 2, extra = (x: number) => 0 * x }, known?: typeof exactDelta) {
  const bracket = { dispersed: 0.3, collapsed: 0.3 + width, inside: [], isMixed: false };
  const rungs = ladderOf(bracket).map((value) => {
    const x = Math.log(0.3 + share * width - value);
    return {
      value,
      peak: Math.exp(-power * gamma * x + 0.3 * Math.sin((4 * Math.PI * gamma * x) / delta + 1) + extra(x)),
    };
  });
  return fitScaling(rungs, bracket, power, known);
}

test.each([2, 4])('gamma comes out of an exact law of power %i, with or without Delta', (power) => {
  expect(fitted(scaling({ power }, exactDelta)).value).toBeCloseTo(gamma, 7);
  const free = fitted(scaling({ power }));
  expect(free.value).toBeCloseTo(gamma, 3);
  expect(free.law.period).toBeCloseTo(delta / (2 * gamma), 1);
});

test('the error covers a threshold at the edge of the bracket, and a wrong Delta', () => {
  const atEdge = fitted(scaling({ share: 0 }, exactDelta));
  expect(Math.abs(atEdge.value - gamma)).toBeLessThan(atEdge.errorParts.threshold);
  expect(Math.abs(atEdge.value - gamma)).toBeGreaterThan(atEdge.errorParts.threshold / 2);
  const misled = fitted(scaling({}, { value: delta + 0.2, error: 0.2 }));
  expect(Math.abs(misled.value - gamma)).toBeLessThan(1.01 * misled.errorParts.period);
});

test('a law that bends far from the threshold shows in the error of the range', () => {
  const { value, error, errorParts } = fitted(scaling({ extra: (x) => 100 * Math.exp(x) }, exactDelta));
  expect(errorParts.range).toBeGreaterThan(errorParts.scatter);
  expect(Math.abs(value - gamma)).toBeLessThan(1.5 * error);
});

test('the error from scatter is the spread of gamma under noise', () => {
  let seed = 1;
  const extra = () => 0.1 * ((seed = (seed * 48271) % 2147483647) / 2147483647 - 0.5);
  const fits = Array.from({ length: 60 }, () => fitted(scaling({ extra }, exactDelta)));
  const ratio =
    Math.hypot(...fits.map(({ value }) => value - gamma)) / Math.hypot(...fits.map((fit) => fit.errorParts.scatter));
  expect(Math.abs(ratio - 1)).toBeLessThan(0.25);
});

test('too few runs, too short a span, or peaks that fall give no gamma', () => {
  expect(scaling({ width: 2e-6 }, exactDelta)).toEqual({ reason: expect.stringContaining('has 6') });
  expect(scaling({ width: 2e-7 }, { value: 6, error: 0 })).toEqual({ reason: expect.stringContaining('span only') });
  expect(scaling({ extra: (x) => x })).toEqual({ reason: expect.stringContaining('do not grow') });
});

/** Echoes in T = -ln(tau* - tau), with a ripple before them, a start that is not universal, and a growing mode. */
function history(distance: number, transient = 0) {
  const logTimes = Array.from({ length: 3000 }, (_, n) => -0.45 + n / 200 + 0.002 * Math.sin(n));
  const values = logTimes.map((T) => {
    const echo = 0.61 * Math.sin((2 * Math.PI * T) / delta + transient * Math.exp(-2 * T));
    return T < 0 ? 1e-3 * Math.sin(50 * T) : echo + Math.tanh(distance * Math.exp(T / gamma));
  });
  return { times: logTimes.map((T) => accumulation - Math.exp(-T)), values };
}

test('Delta comes from the crossings that the two runs share, less the first', () => {
  const echoes = fitted(fitEchoes(history(-1e-14, 2), history(3e-14, 2)));
  expect(echoes.crossings).toHaveLength(5);
  expect(-Math.log(accumulation - echoes.crossings[0])).toBeCloseTo(delta, 2);
  expect(Math.abs(echoes.value - delta)).toBeLessThan(echoes.error);
  expect(echoes.error).toBeLessThan(0.03);
  expect(echoes.accumulationTime).toBeCloseTo(accumulation, 5);
  expect(echoes.amplitude.value).toBeCloseTo(0.61, 2);
});

test('of only four crossings the first is kept, and its bias shows in the error', () => {
  const { value, error, crossings } = fitted(fitEchoes(history(-2e-10, 2), history(2e-10, 2)));
  expect(crossings).toHaveLength(4);
  expect(Math.abs(value - delta)).toBeLessThan(1.5 * error);
  expect(error).toBeLessThan(0.1);
});

test('too few echoes, or a plain oscillation, give no Delta', () => {
  expect(fitEchoes(history(-1e-6), history(1e-6))).toEqual({ reason: expect.stringContaining('agree on 2') });
  const times = Array.from({ length: 500 }, (_, n) => n / 10);
  const ringing = { times, values: times.map(Math.cos) };
  expect(fitEchoes(ringing, ringing)).toEqual({ reason: expect.stringContaining('steady factor') });
});
