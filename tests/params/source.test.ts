import { existsSync, mkdtempSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, it } from 'vitest';
import { readParameterFile } from '../../src/params/source.js';
import { encodings } from './helpers.js';

const folder = mkdtempSync(join(tmpdir(), 'ollinaxis-params-'));
afterAll(() => rmSync(folder, { recursive: true }));

function saved(content: string | Uint8Array): string {
  const path = join(folder, 'a.par');
  writeFileSync(path, content);
  return path;
}

const refusal = (message: RegExp): Error =>
  expect.objectContaining({ name: 'Failure', kind: 'input', message: expect.stringMatching(message) });

describe('readParameterFile', () => {
  it.each(Object.keys(encodings))('decodes %s and keeps the bytes', (encoding) => {
    const text = '# “simetría”\nBH1Z = –1\n';
    const bytes = encodings[encoding](text);
    const source = readParameterFile(saved(bytes));
    expect(source.text).toBe(text);
    expect(Buffer.from(source.bytes)).toEqual(bytes);
  });

  it('reads a file that mixes UTF-8 and Latin-1 lines', () => {
    const bytes = Buffer.concat([Buffer.from('# año\n', 'latin1'), Buffer.from('BH1Z = −1')]);
    expect(readParameterFile(saved(bytes)).text).toBe('# año\nBH1Z = −1');
  });

  it('counts CR and CRLF as one line ending each', () => {
    expect(readParameterFile(saved('a\r\nb\rc\r\rd')).text).toBe('a\nb\nc\n\nd');
  });

  it('refuses a missing file, a directory and binary data', () => {
    expect(() => readParameterFile(join(folder, 'no.par'))).toThrow(refusal(/no\.par: there is no such/));
    expect(() => readParameterFile(folder)).toThrow(refusal(/is a directory/));
    expect(() => readParameterFile(saved(new Uint8Array([0x7f, 69, 76, 70, 2, 1, 0, 0, 0, 0])))).toThrow(
      refusal(/binary/),
    );
  });

  it('reads 1 MB, and refuses more with the figure', () => {
    const path = saved('#'.repeat(1_000_000));
    expect(readParameterFile(path).bytes).toHaveLength(1_000_000);
    truncateSync(path, 12_300_000);
    expect(() => readParameterFile(path)).toThrow(refusal(/12\.3 MB/));
  });

  it.runIf(existsSync('/dev/zero'))('stops reading an endless device', () => {
    expect(() => readParameterFile('/dev/zero')).toThrow(refusal(/more than 1000000 bytes/));
  });
});
