/** Plug-ins for tests, written as text. */
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { sourceFromText } from '../../src/params/source.js';
import * as api from '../../src/plugins/api.js';
import { bundlePlugins } from '../../src/plugins/bundle.js';
import { setUp } from '../../src/run/setup.js';
import { square } from '../support/scenarios.js';
import { parameterText } from '../support/settings.js';
import type { Settings } from '../support/settings.js';

/** The text of a file that has imported all of `ollinaxis/model` on its first line. The code begins on the second. */
export const pluginText = (code: string) =>
  `import { ${Object.keys(api).join(', ')} } from 'ollinaxis/model';\n${code}\n`;

/** Messages call it mine.ts. */
export async function pluginOf(code: string) {
  const folder = mkdtempSync(join(tmpdir(), 'ollinaxis-plugin-'));
  try {
    writeFileSync(join(folder, 'mine.ts'), pluginText(code));
    const [source] = await bundlePlugins([join(folder, 'mine.ts')]);
    return { ...source, file: 'mine.ts' };
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** Sets up a run on a small grid, as `--check` does. It rejects with the errors; the warnings are in the result. */
export const setUpWithPlugin = async (code: string, settings: Settings = {}) =>
  setUp({
    source: sourceFromText('test.par', parameterText({ ...square(6, 24), ...settings })),
    overrides: [],
    plugins: [await pluginOf(code)],
    workers: 1,
  });
