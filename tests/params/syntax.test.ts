import { describe, expect, it } from 'vitest';
import { defaultParams, type Params } from '../support/table.js';
import { lines, resolve } from './helpers.js';

describe('spellings', () => {
  it.each<[string, Partial<Params>]>([
    ['dr0 = 1.d-8', { dr0: 1e-8 }],
    ['DR0=+.5D0', { dr0: 0.5 }],
    ['\tdr0\u00a0=\t2.\u200b # spacing', { dr0: 2 }],
    ['dr0 = 3 ! as in Fortran', { dr0: 3 }],
    ['eta = −1e−2', { eta: -0.01 }],
    ['Nt = 100.', { Nt: 100 }],
    ['Nt = 1e3', { Nt: 1000 }],
    ['eqsym = .TRUE.', { eqsym: true }],
    ['eqsym = T', { eqsym: true }],
    ['chimethod = false', { chimethod: false }],
    ['shift = "gammadriver2"', { shift: 'Gammadriver2' }],
    ["directory = 'run #1' # first", { directory: 'run #1' }],
    ['directory = “My Run”', { directory: 'My Run' }],
    ["directory = it's_t=1! # bare", { directory: "it's_t=1!" }],
    ['outvars1D = A, a ,A,ham,', { outvars1D: ['A', 'a', 'ham'] }],
    ['outvars1D = "A", "B" psi', { outvars1D: ['A', 'B', 'psi'] }],
    ['outvars2D = ""', { outvars2D: [] }],
    ['mattertype = VACUUM', {}],
    ['Boundary = flat', { boundtype: 'flat' }],
    ['ilapse = none', {}],
    ['spacetime = Static', { spacetime: 'background' }],
  ])('reads %s', (text, expected) => {
    expect(resolve(text)).toEqual({ params: { ...defaultParams, ...expected }, errors: [], warnings: [] });
  });
});

describe('mistakes', () => {
  it.each([
    ['WE_verbos = T', 'unknown parameter "WE_verbos". Did you mean "WE_verbose"?'],
    ['ordre = four', 'Did you mean "order"?'],
    ['qqqqqqq = 1', '"ollinaxis params" lists them all.'],
    ['__proto__ = 1', 'unknown parameter "__proto__"'],
    ['constructor = 1', 'unknown parameter "constructor"'],
    ['ilapse = constructor', 'ilapse cannot be "constructor"'],
    ['dr0 0.1', 'expected "name = value"'],
    ['= 0.1', 'expected "name = value"'],
    ['dr0 =', 'dr0 has no value'],
    ['dr0 = 0,5', 'Use a point for decimals, as in 0.5'],
    ['dr0 = 1/8', 'Arithmetic is not evaluated'],
    ['dr0 = NaN', 'must be a number'],
    ['dr0 = 0x10', 'must be a number'],
    ['dr0 = 1e999', 'too large'],
    ['dr0 = 0.1, dz0 = 0.1', 'a line of its own'],
    ['Nt = 1,000', 'Leave out the separators: 1000.'],
    ['Nt = 2.5', 'must be a whole number'],
    ['Nt = 1e30', 'too large'],
    ['eqsym = tru', 'must be .true. or .false.'],
    ['slicing = harmonik', 'Did you mean "harmonic"?'],
    ['mattertype = vacuum,scaler', 'Did you mean "scalar"?'],
    ['directory = " "', 'directory cannot be empty'],
    ['directory = "out', 'quotation marks'],
    ['directory = a\x1b[2Jb', 'control character in "a\\u{1b}[2Jb"'],
  ])('reports %j and keeps the default', (text, message) => {
    const { params, errors } = resolve(`\n${text}`);
    expect(errors).toEqual([expect.stringMatching(/^a\.par:2: /)]);
    expect(errors[0]).toContain(message);
    expect(params).toEqual(defaultParams);
  });

  it('lists them all, the file in line order and then the overrides', () => {
    const { errors } = resolve(lines('idata = kerr; dr0 = -1; foo = 1'), 'Nt=x', 'dz0');
    expect(errors.map((error) => error.split(': ')[0])).toEqual([
      'a.par:1',
      'a.par:2',
      'a.par:3',
      '--set Nt',
      '--set dz0',
    ]);
  });

  it('cuts short the list for a file that is something else', () => {
    const { errors } = resolve('x=1\n'.repeat(5000));
    expect(errors).toHaveLength(101);
    expect(errors.at(-1)).toBe('a.par: and 4900 more. Is this a parameter file?');
  });
});

describe('repeats and overrides', () => {
  it('takes the last value, and warns only if they differ', () => {
    const { params, warnings } = resolve(lines('Nt = 1; dr0 = 0.5; nt = 2; dr0 = 5.d-1'));
    expect(params.Nt).toBe(2);
    expect(warnings).toEqual(['a.par:3: warning: Nt was already set to "1" at a.par:1. The last value, "2", is used.']);
  });

  it('lets an override replace the file without a warning, and keeps its #', () => {
    expect(resolve('Nt = 1', 'nt=2', 'directory=run#2')).toMatchObject({
      params: { Nt: 2, directory: 'run#2' },
      warnings: [],
    });
  });

  it('ignores what the code sets, with a note', () => {
    expect(resolve('dr = 0.1')).toEqual({
      params: defaultParams,
      errors: [],
      warnings: ['a.par:1: note: dr is set by the code, so this value is ignored. Set dr0 instead.'],
    });
  });

  it('warns of a file that sets nothing', () => {
    expect(resolve('# empty').warnings).toEqual([expect.stringContaining('no parameter is set')]);
  });
});
