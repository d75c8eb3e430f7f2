import { describe, expect, test } from 'vitest';
import { fitRingdown } from '../../src/diagnostics/ringdown/ringdown.js';
import type { Mode, RingdownRequest } from '../../src/diagnostics/ringdown/ringdown.js';
import type { Signal, Tone } from '../../src/diagnostics/ringdown/signal.js';
import { readColumns } from '../../src/cli/wave-file.js';
import { Folder } from '../support/command.js';
import { seededRandom } from '../support/simulate.js';
import { exactWave } from './support.js';

type Wave = (time: number) => number;

const fundamental = { frequency: 0.373672, damping: 0.088962 };
const overtone = { frequency: 0.346711, damping: 0.273915 };

/** It rises smoothly to a peak near t = 40. */
const ringing =
  ({ frequency, damping }: Tone, amplitude = 1, phase = 0.7): Wave =>
  (time) =>
    (amplitude * Math.exp(-damping * (time - 40)) * Math.cos(frequency * (time - 40) + phase)) /
    (1 + Math.exp(-2 * (time - 38)));
const noise = (size: number, seed = 1): Wave => {
  const random = seededRandom(seed);
  return () => size * Math.sqrt(12) * (random() - 0.5);
};
const junk: Wave = (time) => (time < 12 ? 0 : 20 * Math.exp(-0.6 * (time - 12)) * Math.sin(3 * (time - 12)));
const drift: Wave = (time) => 5 + 0.02 * time + 0.3 * Math.sin(time / 150);
const tail: Wave = (time) => 0.02 / (1 + (time / 50) ** 7);

const evenTimes = (end = 160, step = 0.4) => Array.from({ length: end / step }, (_, n) => n * step);
const unevenTimes = (random = seededRandom(5)) => evenTimes(1, 1 / 400).map((x) => 160 * (x + random() / 450) ** 1.4);

const signalOf = (waves: Wave[], times = evenTimes()): Signal => ({
  times,
  values: times.map((time) => waves.reduce((sum, wave) => sum + wave(time), 0)),
});

function fitted(signal: Signal, request: Partial<RingdownRequest> = {}) {
  const result = fitRingdown(signal, { modes: 1, ...request });
  if (typeof result === 'string') throw new Error(`refused as ${result}`);
  return result;
}

/** The errors must cover the truth, and be no larger than `most`. */
function expectMode(mode: Mode, truth: Tone, most: number) {
  expect(Math.abs(mode.frequency - truth.frequency)).toBeLessThan(mode.frequencyError);
  expect(Math.abs(mode.damping - truth.damping)).toBeLessThan(mode.dampingError);
  expect(Math.max(mode.frequencyError, mode.dampingError)).toBeLessThan(most);
}

const both = [ringing(fundamental), ringing(overtone, 3, 2)];

describe('the fit', () => {
  test.each<[string, Signal, number]>([
    ['an overtone', signalOf(both), 1e-5],
    ['loud noise', signalOf([ringing(fundamental), noise(0.02)]), 2e-2],
    ['junk 20 times as strong, drift and a tail', signalOf([...both, junk, drift, tail, noise(1e-5)]), 3e-3],
    ['uneven times', signalOf([...both, noise(1e-5)], unevenTimes()), 1e-3],
    ['a long quiet end', signalOf([...both, noise(1e-5)], evenTimes(2000, 1)), 1e-3],
  ])('finds the fundamental beside %s', (_, signal, most) => expectMode(fitted(signal).modes[0], fundamental, most));

  test('does not depend on the units', () => {
    const { times, values } = signalOf([...both, noise(1e-5)]);
    const scaled = { times: times.map((time) => 1e4 + time / 1000), values: values.map((value) => 1e-30 * value) };
    expectMode(fitted(scaled).modes[0], { frequency: 373.672, damping: 88.962 }, 1);
  });

  test('follows a weakly damped tone through many periods', () => {
    const tone = { frequency: 2, damping: 0.01 };
    expectMode(fitted(signalOf([ringing(tone), noise(1e-3)], evenTimes(400, 0.25))).modes[0], tone, 1e-4);
  });

  test('finds the overtone too', () => {
    const { modes } = fitted(signalOf([...both, noise(1e-5)], evenTimes(120)), { modes: 2 });
    expectMode(modes[0], fundamental, 1e-4);
    expectMode(modes[1], overtone, 5e-3);
  });

  test('in a window that starts too early is wrong, and its errors say so', () => {
    const [mode] = fitted(signalOf(both), { from: 52, to: 110 }).modes;
    expect(Math.hypot(mode.frequency - fundamental.frequency, mode.damping - fundamental.damping)).toBeGreaterThan(
      2e-3,
    );
    expectMode(mode, fundamental, 0.04);
  });

  test.each<[string, Wave[]]>([
    ['zeros', []],
    ['a constant', [() => 3]],
    ['noise', [noise(1)]],
    ['a plain decay', [(time) => Math.exp(-time / 20), noise(1e-6)]],
    ['a steady tone', [Math.sin, noise(1e-3)]],
    ['a growing tone', [(time) => Math.exp(time / 50) * Math.sin(time)]],
    ['a wave that passes through flat space', [(time) => exactWave.psi4(time / 8, 10)]],
  ])('refuses %s', (_, waves) => expect(fitRingdown(signalOf(waves), { modes: 1 })).toBeTypeOf('string'));

  test('refuses an overtone that is not there', () => {
    const signal = signalOf([ringing(fundamental), noise(1e-4)]);
    expect(fitRingdown(signal, { modes: 2, from: 50, to: 120 })).toBe('unsteady');
  });
});

describe('the command', () => {
  const { times, values } = signalOf([ringing(fundamental), noise(1e-6)]);
  const rows = times.map((time, n) => `${2 * time} ${values[n]} 0 ${Math.exp(-time)}\n`);
  const folderWithWaves = () =>
    new Folder().write('w.tl', `extraction radii= 2.0E+01 0.0E+00 4.0E+01\n${rows.join('')}`);

  test('fits each sphere, in units of the mass', async () => {
    const folder = folderWithWaves();
    const { stdout, stderr } = await folder.command('ringdown w.tl --mass 2 --json --plot w.svg'.split(' '));
    const { fits } = JSON.parse(stdout);
    expect(fits).toMatchObject([{ column: 1, radius: 20 }]);
    expectMode(fits[0].modes[0], fundamental, 1e-4);
    expect(stderr).toMatch(/^warning: w.tl, column 3 \(R = 40\): no ringing was found.*\n$/);
    expect(folder.read('w.svg')).toContain('column 1 (R = 20)');
  });

  test('keeps to the window that it is given', async () => {
    const { stdout } = await folderWithWaves().command('ringdown w.tl --column 1 --from 100 --to 200'.split(' '));
    expect(stdout).toMatch(/t = 100 to 200, .*\n {2}omega = \(0\.18683\d* ± .*\) - \(0\.04448\d* ± .*\) i/);
  });

  test('reads the CSV of a spreadsheet, and warns of a last row that may be cut short', async () => {
    const table = `\ufeff"t","near","none","far"\r\n${rows.join('').replaceAll(' ', ',').trimEnd()}`;
    const { stdout, stderr } = await new Folder().write('w.csv', table).command('ringdown w.csv --column 1'.split(' '));
    expect(stdout).toMatch(/omega = \(0\.18683/);
    expect(stderr).toMatch(/^warning: w.csv ends in an unfinished line, which is left out\./);
  });

  test('gives no radius to the columns of a file that has lost some', () => {
    const path = new Folder().write('w.tl', 'extraction radii= 20 30 40\n0 1\n1 2\n').path('w.tl');
    expect(readColumns(path, expect.unreachable).map(({ radius }) => radius)).toEqual([undefined]);
  });

  test.each([
    ['w.tl --column 3', /no ringing was found/],
    ['w.tl --column 4', /w.tl has 3 after the time/],
    ['w.tl --from 900', /the window has 0\. Widen it/],
    ['back.tl', /back.tl:3: the time 1 does not come after 2/],
  ])('refuses %s', async (args, message) => {
    const folder = folderWithWaves().write('back.tl', '0 1\n2 1\n1 1\n');
    const { code, stderr } = await folder.command(['ringdown', ...args.split(' ')]);
    expect([code, stderr]).toEqual([2, expect.stringMatching(message)]);
  });
});
