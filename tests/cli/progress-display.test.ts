import { expect, it } from 'vitest';
import { progressDisplay } from '../../src/cli/progress-display.js';

const quarter = { steps: 25, totalSteps: 100, time: 0.1 + 0.2, pointStepsPerSecond: 2.5e6, secondsLeft: 3725 };
const status = 'step  25/100  t = 0.3       2.50M point-steps/s  ETA 1:02:05';

function fakeScreen(isTTY: boolean, columns?: number) {
  const written: string[] = [];
  return { written, display: progressDisplay({ isTTY, columns, write: (text) => written.push(text) }, 25) };
}

it('redraws one line on a terminal, and ends it once', () => {
  const { written, display } = fakeScreen(true, 89);
  display.show({ ...quarter, steps: 0, time: 0, secondsLeft: undefined });
  display.show(quarter);
  display.finish();
  display.finish();
  expect(written).toEqual([
    '\r[--------------------] step   0/100  t = 0\x1b[K',
    `\r[#####---------------] ${status}\x1b[K`,
    '\n',
  ]);
});

it('never wraps on a narrow terminal', () => {
  const { written, display } = fakeScreen(true, 22);
  display.show(quarter);
  expect(written).toEqual(['\rstep  25/100  t = 0.3\x1b[K']);
});

it('shows a run of no steps as complete, on a terminal of unknown width', () => {
  const { written, display } = fakeScreen(true, 0);
  display.show({ steps: 0, totalSteps: 0, time: 0, pointStepsPerSecond: 0 });
  expect(written).toEqual(['\r[###########] step 0/0  t = 0\x1b[K']);
});

it('writes plain lines to a log, at the interval only', () => {
  const { written, display } = fakeScreen(false);
  for (const steps of [24, 25, 25, 26]) display.show({ ...quarter, steps });
  display.finish();
  expect(written).toEqual([`${status}\n`]);
});
