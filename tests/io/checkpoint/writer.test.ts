import { spawnSync } from 'node:child_process';
import * as fs from 'node:fs';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { beforeEach, describe, expect, it, vi } from 'vitest';
import { newestCheckpoint, openCheckpoint, readRows } from '../../../src/io/checkpoint/open.js';
import { CheckpointWriter } from '../../../src/io/checkpoint/writer.js';
import { failureOf, systemError, temporaryFolder } from '../support.js';
import { countingValues, headerAt, save } from './support.js';

vi.mock('node:fs', { spy: true });
const realFs = await vi.importActual<typeof fs>('node:fs');

let folder: string;
beforeEach(() => {
  vi.resetAllMocks();
  folder = temporaryFolder();
});
const listing = (): string[] => fs.readdirSync(folder).sort();
const named = (...times: string[]): string[] => times.map((time) => `checkpoint_t=${time}`);

describe('a round trip', () => {
  it.each([1, 7, 44])('keeps every bit of values written %i at a time', (size) => {
    const header = headerAt(10);
    const values = new Float64Array(new SharedArrayBuffer(44 * 8));
    values.set(countingValues(header).map(Math.sin));
    values.set([-0, 5e-324, Number.MAX_VALUE, -Infinity]);
    new BigUint64Array(values.buffer)[30] = 0x7ff8000000001234n;
    const writer = new CheckpointWriter(folder, header);
    for (let at = 0; at < values.length; at += size) writer.write(values.subarray(at, at + size));
    const checkpoint = openCheckpoint(writer.commit(0));
    const read = header.grids.flatMap(({ name, z }) =>
      header.fields.map((field) => new Uint8Array(readRows(checkpoint, name, field, 0, z.count).buffer)),
    );
    expect([...Buffer.concat(read)]).toEqual([...new Uint8Array(values.buffer)]);
  });

  it('keeps the header, with the numbers that JSON lacks', () => {
    const analysis = { guess: [0.1 + 0.2, -0, NaN, Infinity, -Infinity, 5e-324], note: 'NaN', found: null };
    const header = { ...headerAt(3, 0.1 * 3), analysis };
    const path = save(folder, header);
    expect(openCheckpoint(path)).toStrictEqual({ ...header, path, writtenBy: 'ollinaxis' });
  });

  it('stores bare little-endian values', () => {
    const bytes = fs.readFileSync(join(save(folder, headerAt(1)), 'b1l1.f64'));
    expect([bytes.length, bytes.readDoubleLE(0), bytes.readDoubleLE(152)]).toEqual([160, 24, 43]);
  });
});

describe('names', () => {
  it.each([
    [0, '0.0000'],
    [1.25, '1.2500'],
    [0.03125, '0.0312'],
    [0.09375, '0.0938'],
    [9.99999, '10.0000'],
    [12345.678, '12345.6780'],
    [1e21, '1000000000000000000000.0000'],
  ])('writes t = %d as %s', (time, text) => {
    expect(save(folder, headerAt(1, time))).toBe(join(folder, `checkpoint_t=${text}`));
  });

  it('adds digits only to avoid a collision', () => {
    const names = [1, 1.00001, 1.000012, 1.0001].map((time, steps) => basename(save(folder, headerAt(steps, time))));
    expect(names).toEqual(named('1.0000', '1.00001', '1.000012', '1.0001'));
  });

  it('replaces a checkpoint of the same moment, with one in place throughout', () => {
    const path = save(folder, headerAt(8));
    const found: unknown[] = [];
    vi.mocked(fs.renameSync).mockImplementation((from, to) => {
      realFs.renameSync(from, to);
      found.push(newestCheckpoint(folder).checkpoint?.clock.steps);
    });
    expect(save(folder, { ...headerAt(8), version: 'later' }, 1)).toBe(path);
    expect(found).toEqual([8, 8, 8]);
    expect([listing(), openCheckpoint(path).version]).toEqual([named('1.0000'), 'later']);
  });
});

describe('keep', () => {
  it('keeps all for 0, and otherwise those with the most steps', () => {
    for (const steps of [8, 72, 80]) save(folder, headerAt(steps));
    expect(listing()).toHaveLength(3);
    save(folder, headerAt(88), 2);
    expect(listing()).toEqual(named('10.0000', '11.0000'));
  });

  it("spares the new checkpoint, other programs' and the user's copies", () => {
    fs.renameSync(save(folder, headerAt(1)), join(folder, 'checkpoint_t=0.1250.saved'));
    fs.mkdirSync(join(folder, 'checkpoint_t=1.0000'));
    save(folder, headerAt(16));
    save(folder, headerAt(8), 1);
    expect(listing()).toEqual(named('0.1250.saved', '1.0000', '1.00000', '2.0000'));
  });

  it('hides a checkpoint before deleting it', () => {
    save(folder, headerAt(8));
    vi.mocked(fs.rmSync).mockImplementationOnce(() => {
      throw systemError('EIO');
    });
    save(folder, headerAt(16), 1);
    expect(listing()).toEqual([expect.stringMatching(/^\.checkpoint-partial-/), ...named('2.0000')]);
  });

  it('flushes the files, the draft and the new name before it removes anything', () => {
    save(folder, headerAt(8));
    const calls: string[] = [];
    vi.mocked(fs.fsyncSync).mockImplementation((descriptor) => {
      calls.push(realFs.fstatSync(descriptor).isDirectory() ? 'folder' : 'file');
    });
    vi.mocked(fs.renameSync).mockImplementation((from, to) => {
      calls.push(basename(String(to)).startsWith('.') ? 'hide' : 'publish');
      realFs.renameSync(from, to);
    });
    save(folder, headerAt(16), 1);
    expect(calls.join(' ')).toBe('file file file folder publish folder hide folder');
  });
});

describe('when writing goes wrong', () => {
  let earlier: string;
  beforeEach(() => {
    earlier = save(folder, headerAt(1));
  });
  function expectOnlyEarlier(): void {
    expect(listing()).toEqual([basename(earlier)]);
    expect(openCheckpoint(earlier).clock.steps).toBe(1);
  }

  it.each([
    ['mkdirSync', 1],
    ['openSync', 2],
    ['writeFileSync', 1],
    ['writeFileSync', 3],
    ['fsyncSync', 1],
    ['fsyncSync', 4],
    ['renameSync', 1],
  ] as const)('loses nothing if the disk is full at %s number %i', (step, failingCall) => {
    let calls = 0;
    vi.mocked(fs[step]).mockImplementation(((...values: unknown[]): unknown => {
      if (++calls === failingCall) throw systemError('ENOSPC');
      return Reflect.apply(realFs[step], realFs, values);
    }) as never);
    const failure = failureOf(() => save(folder, headerAt(2), 1));
    expect(failure.kind).toBe('output');
    expect(failure.message).toContain('checkpoint_t=0.2500": the disk is full');
    expectOnlyEarlier();
  });

  it('loses nothing under a real file-size limit', () => {
    const script = fileURLToPath(new URL('write-large.ts', import.meta.url));
    const command = [process.execPath, '--import', 'tsx', script, folder];
    const { stdout } = spawnSync('sh', ['-c', 'ulimit -f 64 && exec "$@"', 'sh', ...command], {
      encoding: 'utf8',
      env: { ...process.env, TSX_DISABLE_CACHE: '1' },
    });
    expect(stdout).toMatch(/checkpoint_t=0.2500.*ulimit -f/);
    expectOnlyEarlier();
  });

  it.each([
    [43, 'lacks 1 values'],
    [45, '1 values too many'],
  ])('refuses %i values in place of 44', (count, problem) => {
    const writer = new CheckpointWriter(folder, headerAt(2));
    expect(() => {
      writer.write(new Float64Array(count));
      writer.commit(1);
    }).toThrow(problem);
    expectOnlyEarlier();
  });

  it('refuses a header that would not open', () => {
    expect(() => save(folder, headerAt(2, NaN), 1)).toThrow('"clock" is malformed');
    expectOnlyEarlier();
  });

  it("ignores and later removes a killed run's draft", () => {
    new CheckpointWriter(folder, headerAt(2)).write(new Float64Array(24));
    expect(listing()).toHaveLength(2);
    expect(newestCheckpoint(folder)).toMatchObject({ checkpoint: { path: earlier }, rejected: [] });
    save(folder, headerAt(3));
    expect(listing()).toEqual(named('0.1250', '0.3750'));
  });
});
