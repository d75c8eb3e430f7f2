import { expect, it } from 'vitest';
import { Folder, tiny } from '../support/command.js';

const entry = new URL('../../dist/index.js', import.meta.url).href;

/** What the body returns, from a process of its own that has to exit by itself and print nothing else. */
async function evaluate(folder: Folder, body: string) {
  const script = `
    import { Failure, run } from ${JSON.stringify(entry)};
    const base = { file: 'run.par', backend: 'wasm' };
    const endless = { ...base, workers: 2, parameters: { Nt: 1e9 } };
    const told = (error) => [error instanceof Failure && error.kind, error.message];
    console.log(JSON.stringify(await (async () => { ${body} })()));`;
  const { ended } = folder.write('run.par', tiny).spawn(process.execPath, ['--input-type=module', '-e', script]);
  const { code, stdout, stderr } = await ended;
  expect([code, stderr]).toEqual([0, '']);
  return JSON.parse(stdout);
}

it('gives the result, the progress and the remarks, and the files of the command', async () => {
  const folder = new Folder();
  const { result, steps, remarks } = await evaluate(
    folder,
    `const [steps, remarks] = [[], []];
     const listeners = { onProgress: (now) => steps.push(now.steps), onRemark: (line) => remarks.push(line) };
     return { result: await run({ ...base, ...listeners, workers: 9, parameters: { Nt: 5 } }), steps, remarks };`,
  );
  expect(result).toEqual({ ...folder.record(), directory: folder.path('out') });
  expect(result).toMatchObject({ status: 'finished', steps: 5, time: 0.3125, workers: 3 });
  expect(steps.filter((step: number) => step !== 1 && step !== 3)).toEqual([0, 2, 4, 5]);
  expect(remarks).toEqual([expect.stringContaining('using 3 workers')]);
  await folder.run({ ...tiny, Nt: 5, directory: 'command' });
  expect(folder.data()).toEqual(folder.data('command'));
});

it('does two runs at once, with no file', async () => {
  const folder = new Folder();
  const directories = ['the "first" #1', "it's second"];
  const times = await evaluate(
    folder,
    `const runs = ${JSON.stringify(directories)}.map((directory, n) =>
       run({ backend: 'wasm', parameters: { directory, Nt: n + 1, outvars1D: ['psi', 'trK'], outvars2D: [] } }));
     return (await Promise.all(runs)).map(({ time }) => time);`,
  );
  expect(times).toEqual([0.5, 1]);
  for (const directory of directories)
    expect(folder.list(directory).filter((name) => /\.(rl|2D)$/.test(name))).toEqual(['psi_b0l0.rl', 'trK_b0l0.rl']);
});

it('rejects with a Failure of the right kind', async () => {
  const failures = await evaluate(
    new Folder(),
    `const wrong = [{ parameters: { dr0: -1, Nrtotl: 9 } }, { workers: 1.5 }, { backend: 'gpu' }, { parameters: { dtfac: 2, Nt: 999 } }];
     return Promise.all(wrong.map((options) => run({ ...base, ...options }).catch(told)));`,
  );
  expect(failures).toEqual([
    ['input', expect.stringMatching(/dr0 must be greater than 0.*\n.*Did you mean "Nrtotal"/)],
    ['input', expect.stringContaining('workers is 1.5')],
    ['input', expect.stringContaining('backend is gpu')],
    ['diverged', expect.stringContaining('broke down')],
  ]);
});

it('stops on an AbortSignal, and leaves earlier output alone if it had not begun', async () => {
  const folder = new Folder();
  const [stopped, neverBegun] = await evaluate(
    folder,
    `const controller = new AbortController();
     const options = { ...endless, signal: controller.signal, onProgress: ({ steps }) => steps >= 2 && controller.abort() };
     return [await run(options), await run(options).catch(told)];`,
  );
  expect(stopped.status).toBe('interrupted');
  expect(folder.series('out/alpha_b0l0_max.tl')).toHaveLength(stopped.steps + 1);
  expect([neverBegun[0], folder.list()]).toEqual(['interrupted', ['out', 'run.par']]);
});

it('ends the run and rejects when onProgress throws', async () => {
  const folder = new Folder();
  const body = `return run({ ...endless, onProgress() { throw new Error('mine'); } }).catch(told);`;
  expect(await evaluate(folder, body)).toEqual([false, 'mine']);
  expect(folder.record()).toMatchObject({ status: 'failed', error: 'mine' });
});

it('takes values as values, and never as further settings', async () => {
  const folder = new Folder();
  const directory = `it's "x" # y`;
  const refusal = await evaluate(
    folder,
    `await run({ backend: 'wasm', parameters: { directory: ${JSON.stringify(directory)}, Nt: 1 } });
     return run({ backend: 'wasm', parameters: { directory: "a'\\nNt = 2\\n#\\"" } }).catch(told);`,
  );
  expect(refusal).toEqual(['input', expect.stringContaining('directory has a line break')]);
  expect(folder.list()).toEqual([directory, 'run.par']);
  expect(folder.read(`${directory}/parameters.par`)).toBe(`directory = "it's ""x"" # y"\nNt = 1\n`);
});

it('warns of an option that it does not have', async () => {
  const body = `const remarks = [];
    await run({ ...base, worker: 2, onRemark: (line) => remarks.push(line) });
    return remarks;`;
  expect(await evaluate(new Folder(), body)).toEqual(['warning: run() has no option "worker", and ignores it.']);
});
