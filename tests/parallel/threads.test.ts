import { setTimeout } from 'node:timers/promises';
import { expect, it, onTestFinished } from 'vitest';
import { ThreadPool } from '../../src/parallel/thread-pool.js';
import { shareTeamMemory } from '../../src/parallel/thread-team.js';

function poolOf(size: number, entry = 'member') {
  const pool = new ThreadPool(new URL(`children/${entry}.js`, import.meta.url), size);
  onTestFinished(() => pool.close());
  return pool;
}

it('tells the first worker the largest value', async () => {
  expect(await poolOf(3).run((rank) => ({ act: 'maximum', value: [-5, -2, -9][rank] }))).toBe(-2);
});

it('delivers messages of any length, in order, through small channels', async () => {
  const [ranks, capacity] = [[0, 1, 2], 8];
  const shared = shareTeamMemory(ranks.length, capacity);
  const lengths = [0, 1, 2, 7, 8, 9, 16, 50];
  /** Two for each pair of workers, each with values of its own. */
  const letters = (round: number, from: number, to: number) =>
    [0, 1].map((nth) =>
      Float64Array.from(
        { length: lengths[(round + 3 * from + to + 5 * nth) % lengths.length] },
        (_, n) => Number(`1${round}${from}${to}${nth}`) + n / 64,
      ),
    );
  const blank = ({ byteLength }: Float64Array) => new Float64Array(new SharedArrayBuffer(byteLength));
  const mail = ranks.map((rank) =>
    lengths.map((_, round) => ({
      outgoing: ranks.flatMap((peer) => letters(round, rank, peer).map((data) => ({ peer, data }))),
      incoming: ranks
        .toReversed()
        .flatMap((peer) => letters(round, peer, rank).map((data) => ({ peer, data: blank(data) }))),
    })),
  );
  await poolOf(ranks.length).run((rank) => ({ act: 'mail', shared, rounds: mail[rank] }));
  for (const rank of ranks) {
    mail[rank].forEach(({ incoming }, round) => {
      const sent = ranks.toReversed().flatMap((peer) => letters(round, peer, rank));
      expect(incoming.map(({ data }) => [...data])).toEqual(sent.map((data) => [...data]));
    });
  }
});

it('lets two workers exchange while a third is busy', async () => {
  const done = new Int32Array(new SharedArrayBuffer(4));
  expect(await poolOf(3).run((rank) => ({ act: rank === 2 ? 'busyUntilDone' : 'chat', done }))).toBe(100);
});

it('tells the failure that came first in the run, whichever worker met it first', async () => {
  const done = new Int32Array(new SharedArrayBuffer(4));
  const running = poolOf(2).run((rank) => ({ act: rank === 0 ? 'failLate' : 'failEarlyButSlowly', done }));
  await expect(running).rejects.toThrow(/^early$/);
});

it.each([
  ['exit', 0, 'internal', /^Worker 0 died: .*exited/],
  ['exit', 2, 'internal', /^Worker 2 died: .*exited/],
  ['crash', 1, 'internal', /^Worker 1 died: a bug$/],
  ['fail', 2, 'output', /^no room$/],
])('frees the waiting workers after an act of %s in worker %i', async (act, culprit, kind, message) => {
  const running = poolOf(3).run((rank) => ({ act: rank === culprit ? act : 'wait' }));
  await expect(running).rejects.toMatchObject({ name: 'Failure', kind, message: expect.stringMatching(message) });
});

it.each([0, 1000])('reports threads that cannot start, when the job comes after %i ms', async (delay) => {
  const pool = poolOf(2, 'unloadable');
  await setTimeout(delay);
  await expect(pool.run(() => ({}))).rejects.toThrow(/^Worker \d died: cannot load$/);
});

// Ending a thread inside require() of an ES module aborts the process, but only within a window too short to aim at.
it('never loads its entry through require()', async () => {
  const stack = await poolOf(1, 'loading-stack').run(() => ({}));
  expect(stack).toContain('loading-stack.js');
  expect(stack).not.toMatch(/require/i);
});

it('lets the first worker pass a report only if every other has got that far', async () => {
  const passed = new Int32Array(new SharedArrayBuffer(4));
  const running = poolOf(3).run((rank) => ({ act: rank === 2 ? 'failSlowly' : 'report', passed }));
  await expect(running).rejects.toThrow(/^slow$/);
  expect(passed[0]).toBe(0);
});
