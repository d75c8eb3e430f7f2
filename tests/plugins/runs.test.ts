/** Plug-ins in whole runs: diagnostics, restarts, the kernel cache, studies, ranks and the API. */
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { soloTeam } from '../../src/parallel/team.js';
import { compilePlan } from '../../src/run/plan.js';
import { Reporter } from '../../src/run/reporter.js';
import { Simulation } from '../../src/run/simulation.js';
import { mpirun, needMpi, onWasm } from '../mpi/support.js';
import { Folder, needCompiler, tiny } from '../support/command.js';
import { bump, square } from '../support/scenarios.js';
import type { Settings } from '../support/settings.js';
import { pluginText, setUpWithPlugin } from './support.js';

/** A field on a fixed background that decays as exp(-rate t). */
const decaying = (rate = 1, name = 'mine_f') =>
  pluginText(`
    const f = scalarVariable('${name}');
    export default [
      matterModel({
        name: 'mine',
        parameters: { mine_k: real({ default: 1, help: 'Rate of decay.' }) },
        fields: (params) => ({
          equations: equationsFor(f, mul(-${rate}, coefficient(params, 'mine_k'), f.tensor.at())),
          density: 0, momentum: zeroTensor(1), stress: zeroTensor(2),
        }),
      }),
      exactData({ name: 'lump', requires: ['mine'], data: () => ({ matter: [[f, exp(mul(-1, radius, radius))]] }) }),
      diagnostic({ name: 'mine', measure: () => ({ mine_total: integral(f.tensor), mine_at: valueAt(f.tensor, 0.3, -0.4) }) }),
    ];`);
const decay = { ...tiny, Nrtotal: 18, mattertype: 'mine', idata: 'lump', spacetime: 'background', checkpoint: true };
const plugin = ['--plugin', 'mine.ts'];

/** The share of the field that is left, from the integral of the Gaussian. */
const shareLeft = (folder: Folder, directory = 'out') => folder.record(directory).results.mine_total / Math.PI ** 1.5;

async function start(code: string, settings: Settings) {
  const warnings: string[] = [];
  const reporter = new Reporter();
  reporter.warn = (line) => void warnings.push(line);
  const simulation = new Simulation(
    await compilePlan(await setUpWithPlugin(code, settings), 'wasm'),
    soloTeam,
    reporter,
  );
  simulation.record();
  function finish() {
    while (!simulation.outcome) {
      simulation.advance();
      simulation.record();
    }
  }
  return { simulation, results: reporter.results, warnings, finish };
}

test('measurements over nested grids have the values of Schwarzschild', async () => {
  const code = `export default diagnostic({ name: 'mine', measure: (_, here) => ({
    mine_flat: integral(div(exp(mul(-1, radius, radius)), here.volume)),
    mine_most: maximum(here.array('psi')),
    mine_least: minimum(here.array('psi')),
    mine_odd: valueAt(mul(z, here.array('psi')), 0.6, -0.8),
    mine_lopsided: integral(div(mul(add(1, z), exp(mul(-1, radius, radius))), here.volume)),
    mine_lowest: minimum(z),
    mine_uneven: valueAt(exp(add(r, z)), 0.02, -0.03),
  }) });`;
  const { results } = await start(code, { idata: 'schwarzschild', Nl0: 2, Nt: 0 });
  expect(results.mine_flat / Math.PI ** 1.5).toBeCloseTo(1, 3);
  // The points of the finest grid that is nearest the puncture, and the far corner of the coarsest.
  expect(results.mine_most).toBeCloseTo(1 + 0.5 / Math.hypot(1 / 32, 1 / 32), 10);
  expect(results.mine_least).toBeCloseTo(1 + 0.5 / Math.hypot(5.875, 5.875), 10);
  expect(results.mine_odd).toBeCloseTo(-0.8 * 1.5, 5);
  // The half below the equator counts too, although it is not stored.
  expect(results.mine_lopsided).toBeCloseTo(results.mine_flat, 10);
  expect(results.mine_lowest).toBe(-5.875);
  expect(results.mine_uneven).toBeCloseTo(Math.exp(-0.01), 6);
});

test('a diagnostic at intervals of time runs with the first step that reaches each and at the end, and warns once', async () => {
  const code = `export default diagnostic({
    name: 'mine', measure: () => ({ one: maximum(r) }), every: () => ({ time: 0.25 }),
    report(_, { time, previous, warn }) {
      if (time > 0) warn('late', 'it is late.');
      return { mine_count: (previous?.mine_count ?? 0) + 1, mine_sum: (previous?.mine_sum ?? 0) + time };
    } });`;
  const run = await start(code, { spacetime: 'background', dtfac: 0.4, Nt: 11 });
  run.finish();
  expect(run.results.mine_count).toBe(5);
  expect(run.results.mine_sum).toBeCloseTo(0.3 + 0.5 + 0.8 + 1, 12);
  expect(run.warnings).toEqual(['warning: mine, at t = 0.3: it is late.']);
  run.simulation.conclude();
  expect(run.results.mine_sum).toBeCloseTo(0.3 + 0.5 + 0.8 + 1 + 1.1, 12);
});

test('an extreme is NaN, with a warning, if the function is so anywhere', async () => {
  const code = `export default diagnostic({ name: 'mine', measure: () => ({ mine_a: minimum(log(sub(r, 1))), mine_b: maximum(r) }) });`;
  const { results, warnings } = await start(code, { spacetime: 'background' });
  expect(results).toMatchObject({ mine_a: NaN, mine_b: 5.875 });
  expect(warnings).toEqual([expect.stringMatching(/mine_a is NaN/)]);
});

test('a misspelt measurement is named', async () => {
  const code = `export default diagnostic({ name: 'a', measure: () => ({ most: maximum(r) }), report: (now) => ({ a_b: now.mots }) });`;
  await expect(start(code, { spacetime: 'background' })).rejects.toThrow(/no measurement "mots"\. Did you mean "most"/);
});

test('the families and the slicing that the guide lists pass their checks, and have their known values', async () => {
  const guide = readFileSync(new URL('../../docs/plugins.md', import.meta.url), 'utf8');
  const examples = [...guide.matchAll(/^(?:\/\/.*\n)?export default (\w+\(\{[^]*?\}\));\n```/gm)].map(
    ([, module]) => module,
  );
  expect(examples).toHaveLength(3);
  const code = `export default [${examples.join(',')}];`;
  const common = { Nt: 0, Nl0: 2, slicing: 'mixed' };
  const spinning = await start(code, { ...common, idata: 'spinning', angmom: true, ahfind: true });
  expect(spinning.results.ah_J_SH).toBeCloseTo(0.3, 3);
  const { warnings } = await setUpWithPlugin(code, { ...common, idata: 'extremal', mattertype: 'electric' });
  expect(warnings).toEqual([]);
});

test('two diagnostics cannot write to one file', async () => {
  const code = `export default ['a', 'a_b'].map((name) => diagnostic({ name, measure: () => ({ a_b_c: maximum(r) }) }));`;
  await expect(start(code, { spacetime: 'background' })).rejects.toThrow(/both give a result a_b_c/);
});

test('a slicing with f = 2 / α is 1+log', async () => {
  const code = `export default [
    bonaMassoSlicing({ name: 'own', f: (_, alpha) => div(2, alpha) }),
    diagnostic({ name: 'mine', measure: (_, { alpha }) => ({ mine_centre: valueAt(alpha, 0, 0) }) })];`;
  const centres = [];
  for (const gauge of [{ slicing: 'own' }, { slicing: '1+log', gauge_f: 2 }]) {
    const run = await start(code, { ...square(3, 12), ...bump, ...gauge, dtfac: 0.25, Nt: 10 } as Settings);
    run.finish();
    centres.push(run.results.mine_centre);
  }
  expect(centres[0]).toBeLessThan(1.1);
  expect(centres[0]).toBeCloseTo(centres[1], 12);
});

test('any matter that declares an electromagnetic field gets charges of horizons, and waves', async () => {
  // The field of Reissner-Nordström, with M = 1 and Q = 0.6.
  const code = `
    const E = fluxVariable('light_E');
    const psi = sqrt(mul(add(1, div(0.8, radius)), add(1, div(0.2, radius))));
    const size = div(0.6, mul(pow(psi, 6), pow(radius, 3)));
    export default [
      matterModel({ name: 'light', fields: () => ({
        equations: equationsFor(E, zeroTensor(1)), density: 0, momentum: zeroTensor(1), stress: zeroTensor(2),
        electromagnetic: { E: E.tensor, B: zeroTensor(1) } }) }),
      exactData({ name: 'charged', data: () => ({ psi, matter: [[E, vectorFrom({ r: mul(r, size), z: mul(z, size), p: 0 })]] }) }),
    ];`;
  const physics = { mattertype: 'light', idata: 'charged', spacetime: 'background', Nl0: 2, Nt: 0 };
  const { results } = await start(code, { ...physics, ahfind: true, wave_extract: true, rad1: 4 });
  expect(results.ah_charge_SH).toBeCloseTo(0.6, 3);
  expect(results.energy_phi2).toBe(0);
});

test('a checkpoint says which plug-in it needs, loads none, and holds the matter to what it was', async () => {
  const folder = new Folder().write('mine.ts', decaying());
  expect((await folder.run(decay, plugin)).code).toBe(0);
  const check = (settings: Settings, flags: string[]) => folder.run({ ...settings, Nt: 8 }, ['--check', ...flags]);
  const fromIt = {
    ...tiny,
    Nrtotal: 18,
    directory: 'new',
    idata: 'checkpoint',
    checkpointfile: 'out/checkpoint_t=0.2500',
  };

  folder.write('mine.ts', "import { writeFileSync } from 'node:fs'; writeFileSync('loaded', '');");
  const without = await check(fromIt, []);
  expect(without.code).toBe(2);
  expect(without.stderr).toMatch(
    /written with the plug-in "mine\.ts", for its matter mine\. Give that file with --plugin\.\n$/,
  );
  expect(folder.has('loaded')).toBe(false);

  folder.write('mine.ts', decaying().replace("diagnostic({ name: 'mine'", "diagnostic({ name: 'mine_2'"));
  expect(await check(decay, ['--resume', ...plugin])).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/for its diagnostic mine\./),
  });
  folder.write('mine.ts', decaying(2));
  expect((await check(decay, ['--resume', ...plugin])).stderr).toMatch(/warning: .*"mine\.ts", whose code has changed/);
  expect((await check({ ...decay, mine_k: 2 }, ['--resume', ...plugin])).stderr).toMatch(
    /mine_k is 2, and 1 in .* cannot change the matter/,
  );
  folder.write('mine.ts', decaying(1, 'mine_g'));
  expect((await check(decay, ['--resume', ...plugin])).stderr).toMatch(
    /does not hold mine_g, which this matter evolves/,
  );
});

test('native kernels follow a change in a file that the plug-in imports', async (context) => {
  needCompiler(context);
  const folder = new Folder().write('mine.ts', "export { default } from './field.js';");
  for (const rate of [1, 2]) {
    const { code, stderr } = await folder
      .write('field.ts', decaying(rate))
      .run(decay, [...plugin, '--backend', 'native']);
    expect(code, stderr).toBe(0);
    expect(shareLeft(folder)).toBeCloseTo(Math.exp(-rate * 0.25), 3);
  }
});

test('a sweep varies the parameter of a plug-in, and runs a case again only if the code has changed', async () => {
  const folder = new Folder().write('run.par', decay);
  const sweep = async (code: string) => {
    const ending = await folder
      .write('mine.ts', code)
      .command(['sweep', ...onWasm, ...plugin, '--vary', 'mine_k=3', '--workers', '1']);
    expect(ending.code, ending.stderr).toBe(0);
    return folder.record('out-sweep/mine_k=3').startedAt;
  };
  const first = await sweep(decaying());
  expect(shareLeft(folder, 'out-sweep/mine_k=3')).toBeCloseTo(Math.exp(-0.75), 3);
  expect(await sweep(`${decaying()}// A comment.\n`)).toBe(first);
  await sweep(decaying(2));
  expect(shareLeft(folder, 'out-sweep/mine_k=3')).toBeCloseTo(Math.exp(-1.5), 3);
  expect(folder.read('out-sweep/sweep.csv')).toMatch(/mine_total/);
});

test('two ranks write the bytes that run() does, and params lists the plug-in', async (context) => {
  needMpi(context, 'mpich');
  const folder = new Folder()
    .write('mine.ts', decaying())
    .write('run.par', { ...decay, mine_k: 2, outparallel: 'singlefile' });
  const script = `
    import { run } from ${JSON.stringify(new URL('../../dist/index.js', import.meta.url).href)};
    await run({ file: 'run.par', backend: 'wasm', plugins: ['mine.ts'], parameters: { directory: 'alone', mine_k: 2 } });`;
  const endings = await Promise.all([
    folder.command(['params', 'mine_k', ...plugin]),
    folder.spawn(process.execPath, ['--input-type=module', '-e', script]).ended,
    mpirun(folder, { library: 'mpich', ranks: 2 }, [...onWasm, ...plugin]).ended,
  ]);
  for (const { code, stderr } of endings) expect(code, stderr).toBe(0);
  expect(endings[0].stdout).toMatch(/mine_k = 1\n.*Rate of decay\. Needs mattertype = mine\./);
  expect(folder.data()).toEqual(folder.data('alone'));
  expect(folder.record().results.mine_at).toBeCloseTo(Math.exp(-0.25 - 0.5), 3);
});
