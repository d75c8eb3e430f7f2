import { spawnSync } from 'node:child_process';
import * as fs from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { beforeEach, describe, expect, it, onTestFinished, vi } from 'vitest';
import { MOST_OPEN_FILES, OutputFiles } from '../../src/io/output-files.js';
import { failureOf, systemError, temporaryFolder } from './support.js';

vi.mock('node:fs', { spy: true });
const realFs = await vi.importActual<typeof fs>('node:fs');

let folder: string;
let files: OutputFiles;
const read = (name: string): string => fs.readFileSync(join(folder, name), 'utf8');
const bytes = (text: string): Buffer => Buffer.from(text);

/** Lets each write take at most three bytes, and fails with `code` once `room` bytes are used. */
function limitWrites(room: number, code = 'ENOSPC'): void {
  const write = (descriptor: number, data: Uint8Array, offset: number, length: number, position: number): number => {
    if (room === 0) throw systemError(code);
    const written = realFs.writeSync(descriptor, data, offset, Math.min(length, 3, room), position);
    room -= written;
    return written;
  };
  vi.mocked(fs.writeSync).mockImplementation(write as typeof fs.writeSync);
}

beforeEach(() => {
  vi.resetAllMocks();
  folder = temporaryFolder();
  files = new OutputFiles(folder);
  onTestFinished(() => files.close());
});

describe('OutputFiles', () => {
  it('has each record in its file as soon as the call returns', () => {
    expect(files.has('a')).toBe(false);
    files.append('a', bytes('one\n'));
    expect(read('a')).toBe('one\n');
    files.appendChunks('a', [bytes('tw'), bytes('o\n')]);
    expect(read('a')).toBe('one\ntwo\n');
    expect(files.has('a')).toBe(true);
    expect(files.lengths()).toEqual({ a: 8 });
  });

  it('keeps few descriptors open, and still syncs every file once', () => {
    const names = Array.from({ length: 2 * MOST_OPEN_FILES }, (_, i) => `file${i}`);
    const openCount = (): number =>
      vi.mocked(fs.openSync).mock.calls.length - vi.mocked(fs.closeSync).mock.calls.length;
    for (const text of ['1', '2']) for (const name of names) files.append(name, bytes(name + text));
    expect(openCount()).toBe(MOST_OPEN_FILES);

    vi.mocked(fs.fsyncSync).mockImplementation(() => undefined);
    files.sync();
    files.sync();
    const filesAndDirectory = names.length + 1;
    expect(fs.fsyncSync).toHaveBeenCalledTimes(filesAndDirectory);
    files.close();
    expect(openCount()).toBe(0);
    expect(names.map(read)).toEqual(names.map((name) => `${name}1${name}2`));
  });

  it('completes short writes', () => {
    limitWrites(Infinity);
    files.appendChunks('a', [bytes('abcdefgh'), bytes('ijkl')]);
    expect(read('a')).toBe('abcdefghijkl');
  });

  it.each([
    ['ENOSPC', /disk is full\. Free/],
    ['EDQUOT', /quota is used up\. Free/],
    ['EIO', /EIO.*Check the file system/],
  ])('goes back to the last whole record on %s', (code, explanation) => {
    files.append('a', bytes('whole\n'));
    limitWrites(7, code);
    const failure = failureOf(() => files.appendChunks('a', [bytes('first'), bytes('second')]));
    expect(failure.kind).toBe('output');
    expect(failure.message).toContain(join(folder, 'a'));
    expect(failure.message).toMatch(explanation);
    expect(read('a')).toBe('whole\n');
    expect(files.lengths()).toEqual({ a: 6 });
  });

  it('does not count a file whose first record failed', () => {
    limitWrites(2);
    failureOf(() => files.append('a', bytes('title')));
    expect(files.has('a')).toBe(false);
    expect(read('a')).toBe('');
  });

  it('fails rather than spins when a write makes no progress', () => {
    vi.mocked(fs.writeSync).mockReturnValue(0);
    expect(failureOf(() => files.append('a', bytes('x'))).message).toContain('accepts no more data');
  });

  it('reports an error that appears only on sync or close', () => {
    files.append('a', bytes('x'));
    vi.mocked(fs.fsyncSync).mockImplementationOnce(() => {
      throw systemError('ENOSPC');
    });
    expect(failureOf(() => files.sync()).message).toContain('disk is full');
    vi.mocked(fs.closeSync).mockImplementationOnce((descriptor) => {
      realFs.closeSync(descriptor);
      throw systemError('EDQUOT');
    });
    expect(failureOf(() => files.close()).message).toContain('quota');
  });

  it('keeps whole records under a real file-size limit', () => {
    const script = fileURLToPath(new URL('children/fill-file.ts', import.meta.url));
    const command = [process.execPath, '--import', 'tsx', script, folder];
    const { stdout } = spawnSync('sh', ['-c', 'ulimit -f 64 && exec "$@"', 'sh', ...command], {
      encoding: 'utf8',
      env: { ...process.env, TSX_DISABLE_CACHE: '1' },
    });
    expect(stdout).toMatch(/frames.*file-size limit.*ulimit -f/);
    expect(read('frames')).toMatch(/^(a{3000}b{3000})+$/);
  });

  it('writes nothing outside its directory', () => {
    expect(() => files.append('../a', bytes('x'))).toThrow('not a plain file name');
  });
});

describe('OutputFiles.resume', () => {
  beforeEach(() => {
    for (const name of ['a', 'b']) fs.writeFileSync(join(folder, name), '12345');
  });

  it('cuts each file to its length and carries on from there', () => {
    files = OutputFiles.resume(folder, { a: 2, b: 5 });
    expect([read('a'), read('b'), files.has('a')]).toEqual(['12', '12345', true]);
    files.append('a', bytes('x'));
    files.sync();
    expect(read('a')).toBe('12x');
    expect(files.lengths()).toEqual({ a: 3, b: 5 });
  });

  it.each<[string, number, string]>([
    ['b', 6, '"b" has 5 bytes, but 6 were written'],
    ['c', 1, '"c" is missing'],
    ['b', -1, 'not a number of bytes'],
    ['b', 1.5, 'not a number of bytes'],
    ['./b', 1, 'not a plain file name'],
    ['..', 1, 'not a plain file name'],
    ['', 1, 'not a plain file name'],
  ])('refuses "%s" at length %d before it cuts anything', (name, length, reason) => {
    expect(failureOf(() => OutputFiles.resume(folder, { a: 1, [name]: length })).message).toContain(reason);
    expect([read('a'), read('b')]).toEqual(['12345', '12345']);
  });
});
