import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { OutputFiles } from '../../src/io/output-files.js';
import { ES16_8, ES20_8E3, ES23_15, scientific } from '../../src/io/scientific.js';
import { TextOutput, type CommentType } from '../../src/io/text-output.js';
import { temporaryFolder } from './support.js';

function setUp(commenttype: CommentType): { files: OutputFiles; text: TextOutput; read: (name: string) => string } {
  const files = new OutputFiles(temporaryFolder());
  onTestFinished(() => files.close());
  const read = (name: string): string => readFileSync(join(files.directory, name), 'utf8');
  return { files, text: new TextOutput(files, commenttype), read };
}

const lines = (...rows: string[]): string => rows.map((row) => `${row}\n`).join('');
const axis = (count: number): Float64Array => Float64Array.from({ length: count }, (_, i) => (i - 2.5) / 64);

// The expected lines in this group are quoted from files that OllinAxis-BiB wrote.
describe.each([
  ['gnuplot', '#'],
  ['xgraph', '"'],
] as const)('layouts under %s', (commenttype, mark) => {
  it('writes a series under one title', () => {
    const { text, read } = setUp(commenttype);
    text.series('a.tl', 'alpha_nm2.tl', 0, 0.500217574);
    text.series('a.tl', 'alpha_nm2.tl', 0.125, 0.500241066);
    expect(read('a.tl')).toBe(
      lines(
        ` ${mark}alpha_nm2.tl`,
        '     0.00000000E+000     5.00217574E-001',
        '     1.25000000E-001     5.00241066E-001',
      ),
    );
  });

  it('writes the time step', () => {
    const { text, read } = setUp(commenttype);
    text.timeStep(0, 0.0625);
    text.timeStep(0.0625, 0.0625);
    expect(read('dt0.tl')).toBe(lines(' "dt0.tl', '  0.000000E+00  6.250000E-02', '  6.250000E-02  6.250000E-02'));
  });

  it('writes a 1D frame', () => {
    const { text, read } = setUp(commenttype);
    text.line('a.rl', 0.25, [-0.625, 3.875], [0.151588999, 0.631986801]);
    expect(read('a.rl')).toBe(
      lines(
        '"Time =   2.500000E-01',
        '    -6.25000000E-001     1.51588999E-001',
        '     3.87500000E+000     6.31986801E-001',
        '',
      ),
    );
  });

  it('writes the first 2D frame with 16 digits and the next with 9', () => {
    const { text, read } = setUp(commenttype);
    const [r, z] = [Float64Array.of(-0.625, 3.875), Float64Array.of(-0.625)];
    text.plane('a.2D', 0, r, z, Float64Array.of(0.2201313801409173, 0.6351414115478818));
    text.plane('a.2D', 0.25, r, z, Float64Array.of(0.22023781, 0.635171366));
    expect(read('a.2D')).toBe(
      lines(
        '#Time =   0.000000000000000E+00',
        ' -6.250000000000000E-01 -6.250000000000000E-01  2.201313801409173E-01',
        '  3.875000000000000E+00 -6.250000000000000E-01  6.351414115478818E-01',
        '',
        '',
        '#Time =   2.500000000000000E-01',
        ' -6.25000000E-01 -6.25000000E-01  2.20237810E-01',
        '  3.87500000E+00 -6.25000000E-01  6.35171366E-01',
        '',
        '',
      ),
    );
  });
});

describe('TextOutput', () => {
  it.each([
    [150, 100],
    [6000, 4],
  ])('writes a %d x %d frame in chunks that join up', (columns, rows) => {
    const { files, text, read } = setUp('gnuplot');
    const sizes: number[] = [];
    const appendChunks = files.appendChunks.bind(files);
    function* measured(chunks: Iterable<Uint8Array>): Generator<Uint8Array> {
      for (const chunk of chunks) {
        sizes.push(chunk.length);
        yield chunk;
      }
    }
    vi.spyOn(files, 'appendChunks').mockImplementation((name, chunks) => appendChunks(name, measured(chunks)));

    const [r, z] = [axis(columns), axis(rows)];
    const values = Float64Array.from({ length: columns * rows }, (_, i) => Math.tan(i));
    let expected = '';
    for (const format of [ES23_15, ES16_8]) {
      text.plane('a.2D', 1, r, z, values);
      expected += '#Time =   1.000000000000000E+00\n';
      values.forEach((value, n) => {
        expected += [r[n % columns], z[Math.floor(n / columns)], value].map((x) => scientific(x, format)).join('');
        expected += (n + 1) % columns === 0 ? '\n\n' : '\n';
      });
      expected += '\n';
    }
    expect(read('a.2D').split('\n')).toEqual(expected.split('\n'));
    expect(Math.max(...sizes)).toBeLessThan(500_000);
  });

  it('writes a line longer than one chunk', () => {
    const { text, read } = setUp('gnuplot');
    const r = axis(15_000);
    text.line('a.rl', 0, r, r);
    const rows = Array.from(r, (x) => scientific(x, ES20_8E3).repeat(2));
    expect(read('a.rl').split('\n')).toEqual(['"Time =   0.000000E+00', ...rows, '', '']);
  });

  it('rejects values that do not match the coordinates', () => {
    const { files, text } = setUp('gnuplot');
    expect(() => text.line('a.rl', 0, [1, 2], [1])).toThrow('a.rl: got 1 values for 2 points');
    expect(() => text.plane('a.2D', 0, axis(2), axis(3), axis(5))).toThrow('a.2D: got 5 values for 6 points');
    expect(files.lengths()).toEqual({});
  });

  it("gives an unbroken run's bytes after a resume", () => {
    const { files, text, read } = setUp('gnuplot');
    const writeStep = (output: TextOutput, time: number): void => {
      output.series('a.tl', 'a', time, 1);
      output.plane('a.2D', time, axis(2), axis(2), axis(4));
      if (time > 0) output.series('late.tl', 'late', time, 1);
    };
    writeStep(text, 0);
    const checkpoint = files.lengths();
    writeStep(text, 1);
    const unbroken = ['a.tl', 'a.2D', 'late.tl'].map(read);
    writeStep(text, 2);

    const resumed = OutputFiles.resume(files.directory, checkpoint);
    writeStep(new TextOutput(resumed, 'gnuplot'), 1);
    resumed.close();
    expect(['a.tl', 'a.2D', 'late.tl'].map(read)).toEqual(unbroken);
  });
});
