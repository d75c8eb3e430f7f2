/**
 * Holds the code to OllinAxis-BiB's converged answers. Each file in reference/ has its fields at some points, from a
 * run at a third of the spacing, and the RMS error that it makes itself at the spacing given.
 */
import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { Folder } from '../support/command.js';

const references = new URL('reference/', import.meta.url);
const key = (r: number, z: number) => `${Math.round(r * 1e6)},${Math.round(z * 1e6)}`;

test.for(readdirSync(references))('%s: every field has at most twice the error of the original', async (name) => {
  const { settings, grids } = JSON.parse(readFileSync(new URL(name, references), 'utf8'));
  const folder = new Folder();
  expect((await folder.run({ ...settings, directory: 'out' })).code).toBe(0);
  for (const { grid, time, points, fields } of grids) {
    for (const [field, { converged, originalError }] of Object.entries<{ converged: number[]; originalError: number }>(
      fields,
    )) {
      const file = `${field}_${grid}.2D`;
      const frame = folder.frames(`out/${file}`).at(-1)!;
      expect(frame.time).toBeCloseTo(time, 9);
      const at = new Map(frame.rows.map(([r, z, value]) => [key(r, z), value]));
      const errors = points.map(([r, z]: number[], n: number) => at.get(key(r, z))! - converged[n]);
      const rms = Math.hypot(...errors) / Math.sqrt(errors.length);
      // The files have nine digits.
      expect.soft(rms, `${file}, column 3, t = ${time}: the RMS error`).toBeLessThan(2 * originalError + 2e-8);
    }
  }
});
