import { describe, expect, it } from 'vitest';
import { Folder, needCompiler, tiny } from '../support/command.js';
import type { Settings } from '../support/command.js';

const arrays = { outvars0D: 'alpha,ham', outvars1D: 'alpha,trK', outvars2D: 'trK,ham' };
const cases: Record<string, Settings> = {
  'eqsym, order eight and a flat boundary': { ...tiny, ...arrays, Nztotal: 31, order: 'eight', boundtype: 'flat' },
  'rotation, a shift and adjuststep, without eqsym': {
    ...{ ...tiny, ...arrays, eqsym: false, Nztotal: 30, angmom: true, idata: 'kerr', BH1spin: 0.6, lapse_z0: 0.4 },
    ...{ shift: 'Gammadriver2', adjuststep: true, savetimestep: true, outvars1D: 'KTC1,beta_z' },
  },
};

async function runIn(folder: Folder, settings: Settings, backend: string, workers: number) {
  const directory = `${backend}-${workers}`;
  const flags = ['--backend', backend, '--workers', `${workers}`];
  folder.write(`${directory}.par`, { ...settings, directory });
  const args = [`${directory}.par`, ...flags];
  // Two workers get a process of their own, with new threads, as they do for a user.
  const { code, stderr } = await (workers === 2 ? folder.start(args).ended : folder.command(args));
  expect(code, stderr).toBe(0);
  expect(folder.record(directory)).toMatchObject({ status: 'finished', backend, workers });
  return directory;
}

describe.each(Object.entries(cases))('with %s', (_, settings) => {
  it.for(['wasm', 'native'])('%s writes the same bytes on 1, 2, 3 and 5 workers', async (backend, context) => {
    if (backend === 'native') needCompiler(context);
    const folder = new Folder();
    const alone = folder.data(await runIn(folder, settings, backend, 1));
    expect(Object.keys(alone)).toHaveLength(settings.eqsym ? 21 : 24);
    for (const directory of await Promise.all([2, 3, 5].map((count) => runIn(folder, settings, backend, count))))
      expect(folder.data(directory), directory).toEqual(alone);
  });

  it('the back ends agree to rounding', async (context) => {
    needCompiler(context);
    const folder = new Folder();
    const directories = await Promise.all(['wasm', 'native'].map((backend) => runIn(folder, settings, backend, 1)));
    for (const name of ['trK', 'ham']) {
      const [wasm, native] = directories.map((directory) =>
        folder
          .frames(`${directory}/${name}_b0l0.2D`)
          .at(-1)!
          .rows.map((row) => row[2]),
      );
      const size = Math.max(...wasm.map(Math.abs));
      // The files hold nine digits.
      expect(Math.max(...wasm.map((value, n) => Math.abs(value - native[n]))) / size, name).toBeLessThan(2e-8);
    }
  });
});
