import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { Folder, tiny } from '../support/command.js';

describe('a run', () => {
  it('logs a line every Ninfo steps', async () => {
    const { code, stdout, stderr } = await new Folder().runAlone({ ...tiny, Nt: 7, Ninfo: 3 });
    expect([code, stderr]).toEqual([0, '']);
    expect(stdout.match(/^step \S+ +t = \S+/gm)).toEqual([
      'step 0/7  t = 0',
      'step 3/7  t = 0.1875',
      'step 6/7  t = 0.375',
    ]);
    expect(stdout).toMatch(/^Finished 7 steps, at t = 0.4375 .*\/out\nHealth: the run is sound\. .*\n$/m);
  });

  it('shows only notes under --quiet', async () => {
    const ending = await new Folder().run(tiny, ['--quiet', '--workers', '9']);
    expect(ending).toMatchObject({ code: 0, stdout: '' });
    expect(ending.stderr).toMatch(/^note: using 3 workers and not 9, .*\n$/);
  });

  it('goes on when nobody reads its log', async () => {
    const folder = new Folder().write('run.par', tiny);
    const { child, ended } = folder.start(['run.par', '--backend', 'wasm']);
    child.stdout.destroy();
    expect((await ended).code).toBe(0);
    expect(folder.record().status).toBe('finished');
  });
});

describe('--check', () => {
  it('warns of an empty file', async () => {
    const { code, stderr } = await new Folder().run({}, ['--check']);
    expect([code, stderr.split('\n')[0]]).toEqual([0, 'run.par: warning: the file is empty, so the defaults apply.']);
  });

  it.each([
    ['2D', { eqsym: true, Nt: 20 }],
    ['0D and 1D', { eqsym: false, Nt: 20, outvars0D: 'alpha,trK', outvars2D: '""', Noutput1D: 0 }],
  ])('writes nothing, and foretells the size of %s output', async (_, settings) => {
    const folder = new Folder();
    const { code, stdout } = await folder.run({ ...tiny, ...settings }, ['--check']);
    expect([code, folder.list()]).toEqual([0, ['run.par']]);
    expect(stdout).toContain(`b0l0: 12 x ${settings.eqsym ? 18 : 21} points`);
    await folder.run({ ...tiny, ...settings });
    const written = Object.values(folder.data()).join('').length;
    expect((1000 * Number(/Output +about (\S+) kB/.exec(stdout)?.[1])) / written).toBeCloseTo(1, 1.5);
  });
});

describe('mistakes', () => {
  it('are reported together, each at its place, with nothing written', async () => {
    const folder = new Folder().write('bad.par', 'dtfca = 0.5\ndr0 = 0,5\noutvars1D = alhpa\ndirectory = .\n');
    const { code, stdout, stderr } = await folder.start(['bad.par', '--set', 'Nt=-1']).ended;
    expect([code, stdout, folder.list()]).toEqual([2, '', ['bad.par']]);
    expect(stderr.trimEnd().split('\n')).toEqual(
      [
        /^bad.par:1: .*Did you mean "dtfac"/,
        /^bad.par:2: .*0\.5/,
        /^bad.par:3: .*Did you mean "alpha"/,
        /^bad.par:4: .*working directory/,
        /^--set Nt: Nt must be at least 0/,
      ].map((pattern) => expect.stringMatching(pattern)),
    );
  });

  it.each([
    ['Nrtotal=1e9', /^--set Nrtotal: a grid of 1000000000 x 18 points needs [\d.]+ TB of memory, .*\n$/],
    ['Nztotal=1e15', /^--set Nztotal: a grid of 12 x 1000000000000000 points needs [\d.]+ PB of memory, .*\n$/],
    ['ghost=1e9', /^(.*1000000000.*\n)+$/],
  ])('include a grid too big for memory: %s', async (override, message) => {
    const folder = new Folder();
    const { code, stderr } = await folder.run(tiny, ['--set', override]);
    expect([code, folder.list()]).toEqual([2, ['run.par']]);
    expect(stderr).toMatch(message);
  });

  it.each([
    [[], /^Usage: ollinaxis/],
    [['wave.par', '--workers', '0'], /Give a whole number, 1 or more/],
    [['wave.par', '--backend', 'gpu'], /auto, wasm, native/],
    [['wave.par', '--chek'], /Did you mean --check\?/],
    [['wave'], /no such parameter file.* Did you mean "wave.par"\?/],
    [['wvae.par'], /Did you mean "wave.par"\?/],
    [['exmaples'], /Did you mean "examples"\?/],
    [['puncture.par'], /"ollinaxis examples puncture" copies/],
    [['examples', 'punctrue'], /Did you mean "puncture"\?/],
    [['params', 'dtfca'], /Did you mean "dtfac"\?/],
  ])('on the command line get a remedy: %j', async (args, message) => {
    const { code, stderr } = await new Folder().write('wave.par', tiny).command(args);
    expect(code).toBe(2);
    expect(stderr).toMatch(message);
    expect(stderr).not.toMatch(/^\s+at /m);
  });
});

it('answers "help" with the usage', async () => {
  expect(await new Folder().command(['help'])).toMatchObject({ code: 0, stdout: expect.stringMatching(/^Usage: /) });
});

it('lists the parameters, or those that match a word', async () => {
  const folder = new Folder();
  const names = async (...word: string[]) =>
    (await folder.command(['params', ...word])).stdout.match(/^ {2}\w+ = .*/gm);
  expect(await names('DTFAC')).toEqual(['  dtfac = 0.5', '  WE_dtfac = 0.6']);
  expect(await names()).toEqual(expect.arrayContaining(['  dr0 = 1', '  slicing = harmonic', '  ft8 = 0']));
});

describe('examples', () => {
  const examples = new URL('../../par/', import.meta.url);

  it('are listed, and can all be copied', async () => {
    const folder = new Folder();
    const names = (await folder.command(['examples'])).stdout.match(/^\S+(?= {2})/gm)!;
    expect(names[0]).toBe('auto-hole');
    await folder.command(['examples', '--all']);
    expect(folder.list()).toEqual(names.map((name) => `${name}.par`).sort());
    expect(folder.list()).toEqual(readdirSync(examples).sort());
  });

  it.each(readdirSync(examples))('%s passes --check without a remark, and runs', async (file) => {
    const folder = new Folder().write(file, readFileSync(new URL(file, examples), 'utf8'));
    const [check, run] = await Promise.all([
      folder.command([file, '--check']),
      folder.command([file, '--backend', 'wasm', '--workers', '1', '--set', 'Nt=2', '--set', 'directory=out']),
    ]);
    // Two steps are too few for a wave to cross its spheres, and the run says so.
    const otherWarnings = run.stderr.replace(/^(warning: waves are still crossing|note: no wave above).*\n/gm, '');
    expect([check.code, check.stderr, otherWarnings]).toEqual([0, '', '']);
    expect(folder.record()).toMatchObject({ status: 'finished', steps: 2 });
  });

  it('never replace a file that was edited', async () => {
    const folder = new Folder();
    await folder.command(['examples', 'puncture', '--to', 'my runs']);
    folder.write('my runs/puncture.par', 'Nt = 1\n');
    const { code, stderr } = await folder.command(['examples', '--all', '--to', 'my runs']);
    expect([code, folder.list('my runs'), folder.read('my runs/puncture.par')]).toEqual([
      2,
      ['puncture.par'],
      'Nt = 1\n',
    ]);
    expect(stderr).toContain('exists and differs');
  });
});
