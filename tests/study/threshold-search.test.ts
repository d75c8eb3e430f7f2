import { setImmediate } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { bracketOf, middleOf, widthOf } from '../../src/study/threshold/bracket.js';
import type { Goal, Verdict } from '../../src/study/threshold/bracket.js';
import { ladderOf } from '../../src/study/threshold/ladder.js';
import { runSearch } from '../../src/study/threshold/search.js';
import { intervalOf } from '../../src/study/variation.js';

const critical = 0.303323941234;
const usual: Goal = { ends: [0.29, 0.32], digits: 8 };
const sharp = (value: number): Verdict => (value < critical ? 'dispersed' : 'collapsed');

/** Runs take 10 to 16 turns of the event loop. After `budget` have begun, all are stopped. */
async function search(
  nature: (value: number) => Verdict,
  { goal = usual, jobs = 2, verdicts = new Map<number, Verdict>(), begun = [] as number[], budget = Infinity } = {},
) {
  const [tried, stopped]: number[][] = [[], []];
  let [running, busiest] = [0, 0];
  async function attempt(value: number, unwanted: AbortSignal) {
    busiest = Math.max(busiest, ++running);
    let turns = 10 + ((5 * tried.push(value)) % 7);
    for (; turns > 0 && !unwanted.aborted && tried.length <= budget; turns--) await setImmediate();
    running--;
    return turns > 0 ? void stopped.push(value) : nature(value);
  }
  await runSearch({ goal, jobs, verdicts, begun, attempt });
  return { tried, stopped, busiest, running, verdicts, bracket: bracketOf(goal, verdicts) };
}

test.each([1, 2, 3, 16])('%i jobs end in the same bracket, having tried the ends first', async (jobs) => {
  const { tried, busiest, bracket, verdicts } = await search(sharp, { jobs });
  expect(bracket).toEqual({ dispersed: 0.30332394, collapsed: 0.303323942, inside: [], isMixed: false });
  expect([tried.slice(0, 2), busiest]).toEqual([usual.ends, jobs]);
  expect(tried.filter((value) => !/^0\.\d{1,9}$/.test(String(value)))).toEqual([]);
  expect(ladderOf(bracket!).map((rung) => verdicts.get(rung))).toEqual(Array(18).fill('dispersed'));
});

test('one job bisects, and two stop the runs whose verdicts are implied', async () => {
  // Two ends, log2(0.03 / 2e-9) halvings and the ladder.
  expect((await search(sharp, { jobs: 1 })).tried.length).toBeLessThanOrEqual(2 + 24 + 18);
  const { stopped, verdicts } = await search(sharp);
  expect(stopped.length).toBeGreaterThan(3);
  expect(stopped.filter((value) => verdicts.has(value))).toEqual([]);
});

test.each([
  [[0, 100], 4.69612345, 5, 1],
  [[0.5, 2], 1.00000001, 14, -1],
  [[-3, 1], -0.0771234, 3, -1],
] as const)('in %j, %d is found to %i digits', async (ends, threshold, digits, side) => {
  const nature = (value: number) => ((value - threshold) * side < 0 ? 'dispersed' : 'collapsed');
  const { bracket, verdicts } = await search(nature, { goal: { ends, digits } });
  expect([nature(bracket!.dispersed), nature(bracket!.collapsed)]).toEqual(['dispersed', 'collapsed']);
  const share = widthOf(bracket!) / Math.abs(threshold) / 10 ** -digits;
  expect(share).toBeLessThanOrEqual(1);
  expect(share).toBeGreaterThan(0.39);
  for (const rung of ladderOf(bracket!)) expect(verdicts.get(rung)).toBe('dispersed');
});

test('a threshold at zero ends the search too', async () => {
  const { bracket } = await search((value) => (value > 0 ? 'collapsed' : 'dispersed'), {
    goal: { ends: [-1, 2], digits: 2 },
  });
  expect([bracket!.dispersed, bracket!.collapsed]).toEqual([0, 2e-8]);
});

test('the ladder has four rungs to a decade', async () => {
  const { bracket } = await search(sharp);
  const distances = ladderOf(bracket!).map((rung) => middleOf(bracket!) - rung);
  expect(distances[0] / widthOf(bracket!)).toBeGreaterThan(19);
  expect(distances.at(-1)).toBeCloseTo(1e-3, 4);
  distances.slice(1).forEach((distance, n) => expect(Math.log10(distance / distances[n])).toBeCloseTo(0.25, 1));
});

test('a repeat with other jobs goes on with a stopped run, and repeats no finished one', async () => {
  const first = await search(sharp, { jobs: 3, budget: 14 });
  const finished = [...first.verdicts.keys()];
  const { dispersed, collapsed } = first.bracket!;
  const begun = first.stopped.filter((value) => value > dispersed && value < collapsed);
  expect(first.running).toBe(0);
  const second = await search(sharp, { jobs: 2, verdicts: first.verdicts, begun: first.stopped });
  expect(begun).toContain(second.tried[0]);
  expect(second.tried.filter((value) => finished.includes(value))).toEqual([]);
  expect(second.bracket!.dispersed).toBe(0.30332394);
  expect((await search(sharp, { jobs: 5, verdicts: second.verdicts })).tried).toEqual([]);
});

test.each(['dispersed', 'collapsed', 'undecided'] as const)('nothing follows two ends that are %s', async (verdict) => {
  expect(await search(() => verdict, { jobs: 4 })).toMatchObject({ tried: usual.ends, bracket: undefined });
});

test('a range of undecided runs is hemmed in with few of them', async () => {
  const nature = (value: number) => (Math.abs(value - critical) < 1e-6 ? 'undecided' : sharp(value));
  const { bracket } = await search(nature);
  expect([nature(bracket!.dispersed), nature(bracket!.collapsed)]).toEqual(['dispersed', 'collapsed']);
  expect(widthOf(bracket!)).toBeLessThan(2e-6 / 0.75);
  expect(bracket!.inside.length).toBeLessThan(9);
});

test('stray undecided runs do not stop the search', async () => {
  const { bracket, tried } = await search((value) => ([0.3, 0.31].includes(value) ? 'undecided' : sharp(value)));
  expect(tried.slice(2, 4)).toEqual([0.3, 0.31]);
  expect(bracket).toMatchObject({ dispersed: 0.30332394, collapsed: 0.303323942 });
});

test('a rung that collapses widens the bracket to hold it', async () => {
  const island = (value: number) => (Math.abs(critical - 1e-7 - value) < 1e-8 ? 'collapsed' : sharp(value));
  const { bracket } = await search(island, { jobs: 1 });
  expect(bracket).toMatchObject({ isMixed: true, collapsed: 0.303323942 });
  expect(bracket!.dispersed).toBeLessThan(critical - 1.1e-7);
});

test('a failure stops the other runs, and is passed on', async () => {
  const failing = (value: number) => (value === 0.3 || value === 0.31 ? expect.unreachable('full disk') : sharp(value));
  await expect(search(failing)).rejects.toThrow('full disk');
});

test('a range may come in either order', () =>
  expect(intervalOf('SCALAR_A0=3.2d-1:0.29')).toEqual({ name: 'scalar_a0', ends: [0.29, 0.32] }));

test.each([
  ['scalar_a0', 'write name=low:high'],
  ['scalar_a0=1:2:0.5', 'two numbers'],
  ['scalar_a0=1:x', 'two numbers'],
  ['scalar_a0=1:1.0', 'ends are equal'],
  ['Nt=1:9', 'not a real number'],
])('refuses %s', (flag, message) => expect(() => intervalOf(flag)).toThrow(message));
