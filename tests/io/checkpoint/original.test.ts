import { rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { beforeEach, describe, expect, it } from 'vitest';
import { newestCheckpoint, openCheckpoint, readRows } from '../../../src/io/checkpoint/open.js';
import { unpackOriginalCheckpoints, type OriginalSamples } from '../../fixtures/original-checkpoints/unpack.js';
import { failureOf } from '../support.js';
import { allValues, edit } from './support.js';

let samples: OriginalSamples;
beforeEach(() => {
  samples = unpackOriginalCheckpoints();
});

describe('the sample checkpoints', () => {
  it('give their grids, clock and parameters', () => {
    const checkpoint = openCheckpoint(samples.oneRank);
    const line = (spacing: number): object => ({ count: 20, spacing, first: 0.5 });
    expect(checkpoint).toMatchObject({
      writtenBy: 'OllinAxis-BiB',
      clock: { steps: 0, time: 1.25, epoch: { steps: 0, time: 1.25, dt: 0 } },
      parameters: { eqsym: true, angmom: false, dr0: 0.25, Nl0: 1, rbox3: 0, mattertype: ['vacuum'] },
      grids: [
        { name: 'b0l0', r: line(0.25), z: line(0.25) },
        { name: 'b0l1', r: line(0.125), z: line(0.125) },
      ],
    });
    expect([checkpoint.fields.length, checkpoint.fields[0]]).toEqual([26, 'alpha']);
    expect([...readRows(checkpoint, 'b0l1', 'alpha', 19, 20).subarray(18)]).toEqual([1.00731385, 1.00611622]);
    expect([...readRows(checkpoint, 'b0l0', 'z4theta', 0, 1)]).toEqual(Array(20).fill(0));
  });

  it('hold the same arrays from one rank and from two', () => {
    const values = allValues(openCheckpoint(samples.oneRank));
    expect(values).toHaveLength(2 * 26 * 400);
    expect(allValues(openCheckpoint(samples.twoRanks))).toEqual(values);
  });

  it('are not resumed in place', () => {
    expect(newestCheckpoint(dirname(samples.oneRank))).toEqual({
      rejected: [{ path: samples.oneRank, reason: expect.stringContaining('idata = checkpoint') }],
    });
  });

  const lastValue = /\S+(?=\s*$)/;
  it.each<[string, string, ((text: string) => string) | undefined]>([
    ['checkparam', 'missing', undefined],
    ['checklist', 'missing', undefined],
    ['trK_b0l1p1.2D', 'missing', undefined],
    ['checkparam', 'mattertype is missing', (text) => text.replace(/ mattertype.*\n/, '')],
    ['checkparam', 'not a valid dr0', (text) => text.replace('0.25', '-0.25')],
    ['checklist', 'truncated', (text) => text.slice(0, -3)],
    ['checklist', 'not the name of an array', (text) => `${text} ../alpha\n`],
    ['trK_b0l1p1.2D', 'truncated', () => ''],
    ['trK_b0l1p1.2D', 'truncated', (text) => text.slice(0, 5000)],
    ['trK_b0l1p1.2D', 'truncated', (text) => text.slice(0, -1)],
    ['trK_b0l1p1.2D', 'holds NaN', (text) => text.replace(lastValue, 'NaN')],
    ['trK_b0l1p1.2D', 'not three numbers', (text) => text.replace(lastValue, '*****')],
    ['trK_b0l1p1.2D', 'not three numbers', (text) => text.replace(lastValue, '0x1F')],
    ['trK_b0l1p1.2D', 'at t = 1.35', (text) => text.replace('1.25', '1.35')],
    ['trK_b0l1p1.2D', 'points are missing', (text) => text.replace(/\n\n.*\n/, '\n\n')],
    ['alpha_b0l0p1.2D', 'uncovered', (text) => text.replace(/(.+\n)+\n\n$/, '\n')],
  ])('are refused for %s: %s', (name, problem, change) => {
    const file = join(samples.twoRanks, name);
    if (change) edit(file, change);
    else rmSync(file);
    const failure = failureOf(() => openCheckpoint(samples.twoRanks));
    expect(failure.kind).toBe('input');
    expect(failure.message).toContain(`"${file}"`);
    expect(failure.message).toContain(problem);
  });
});

describe('twelve ranks without equatorial symmetry', () => {
  const valueAt = (i: number, j: number): string => `${i + 1}.${j + 10}`;

  /** Three by four ranks that own four by four points each. Ghost points hold a wrong value. */
  function writeRanks(ghostsOf: (rank: number) => number, valueText = valueAt): string {
    const path = samples.oneRank;
    edit(join(path, 'checkparam'), (text) =>
      text
        .replace(/nproctot.*/, 'nproctot = 12')
        .replace(/eqsym.*/, 'eqsym = F')
        .replace(/Nl0.*/, 'Nl0 = 0')
        .replace('vacuum', 'scalar,complex'),
    );
    writeFileSync(join(path, 'checklist'), ' my run.par\n r\n z\n rr\n alpha\n');
    for (let rank = 0; rank < 12; rank++) {
      const [i0, j0, ghosts] = [4 * (rank % 3), 4 * Math.floor(rank / 3), ghostsOf(rank)];
      let text = '#Time =   1.250000000000000E+00\n';
      for (let j = Math.max(j0 - ghosts, 0); j < Math.min(j0 + 4 + ghosts, 16); j++) {
        for (let i = i0 - ghosts; i < Math.min(i0 + 4 + ghosts, 12); i++) {
          const isOwn = i >= i0 && i < i0 + 4 && j >= j0 && j < j0 + 4;
          text += ` ${(i + 0.5) / 4} ${(j - 8) / 4} ${isOwn ? valueText(i, j) : 99}\n`;
        }
        text += '\n';
      }
      writeFileSync(join(path, `alpha_b0l0p${String(rank).padStart(2)}.2D`), `${text}\n`);
    }
    return path;
  }

  it('take each point from its owner', () => {
    const checkpoint = openCheckpoint(writeRanks(() => 2));
    expect(checkpoint).toMatchObject({
      fields: ['alpha'],
      parameters: { mattertype: ['scalar', 'complex'] },
      grids: [{ r: { count: 12, first: 0.5 }, z: { count: 16, first: -8 } }],
    });
    const expected = Array.from({ length: 192 }, (_, n) => Number(valueAt(n % 12, Math.floor(n / 12))));
    expect(allValues(checkpoint)).toEqual(expected);
  });

  it('may have exponents without an E', () => {
    const path = writeRanks(
      () => 2,
      () => '-1.25000000+105',
    );
    expect(new Set(allValues(openCheckpoint(path)))).toEqual(new Set([-1.25e105]));
  });

  it('are refused if they leave a gap', () => {
    const path = writeRanks((rank) => (rank === 4 ? -1 : 0));
    expect(() => openCheckpoint(path)).toThrow(/alpha_b0l0p \d\.2D.*r = 1.125, z = -1 uncovered/);
  });
});
