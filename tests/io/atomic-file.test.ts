import * as fs from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, vi } from 'vitest';
import { writeFileAtomically } from '../../src/io/atomic-file.js';
import { failureOf, systemError, temporaryFolder } from './support.js';

vi.mock('node:fs', { spy: true });

describe('writeFileAtomically', () => {
  it('creates and replaces a file, leaving nothing else', () => {
    const folder = temporaryFolder();
    const path = join(folder, 'run.json');
    writeFileAtomically(path, 'a longer first version');
    writeFileAtomically(path, Buffer.from('second'));
    expect(fs.readFileSync(path, 'utf8')).toBe('second');
    expect(fs.readdirSync(folder)).toEqual(['run.json']);
  });

  it.each(['writeFileSync', 'fsyncSync', 'renameSync'] as const)('keeps the old file when %s fails', (step) => {
    const folder = temporaryFolder();
    const path = join(folder, 'run.json');
    writeFileAtomically(path, 'old');
    vi.mocked(fs[step]).mockImplementationOnce(() => {
      throw systemError('ENOSPC');
    });
    const failure = failureOf(() => writeFileAtomically(path, 'new'));
    expect(failure.kind).toBe('output');
    expect(failure.message).toContain(`"${path}": the disk is full`);
    expect(fs.readFileSync(path, 'utf8')).toBe('old');
    expect(fs.readdirSync(folder)).toEqual(['run.json']);
  });
});
