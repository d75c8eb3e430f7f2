import { execFileSync } from 'node:child_process';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { parameterNames, parameterTable } from '../support/table.js';
import { lines, resolve } from './helpers.js';

describe('reading', () => {
  it.each(['max(1,\trr^2)', '"max(1,\trr^2)"', "' max(1,\trr^2) '", '“max(1,\trr^2)”'])('takes %s', (typed) => {
    const wanted = { params: { lapse_profile: 'max(1,\trr^2)' }, errors: [] };
    expect(resolve(`lapse_profile = ${typed} # a comment`)).toMatchObject(wanted);
    expect(resolve('', `lapse_profile=${typed}`)).toMatchObject(wanted);
  });

  it('lets an override clear a formula', () => {
    expect(resolve('lapse_profile = 1', 'lapse_profile=')).toMatchObject({ params: { lapse_profile: '' }, errors: [] });
  });

  // The mistake is just after the @.
  it.each([
    ['1 + @brill_ao', 'Did you mean "brill_a0"?'],
    ['r**2 − 1.d−3*@rho', 'unknown name "rho"'],
    ['\u200b1 + \u200b@phi', 'unknown name "phi"'],
    ['@constructor', 'unknown name'],
    ['@true', 'unknown name'],
    ['@eqsym', 'is not a number'],
    ['@ln(rr)', 'Did you mean "log"?'],
    ['@r(1+z)', 'Write * for a product'],
    ['2*@exp', 'is a function'],
    ['@log(r, 2)', 'takes one argument'],
    ['@sin()', 'takes one argument'],
    ['@max(r)', 'two or more'],
    ['1/2@r', 'ambiguous'],
    ['1/-2@(r+1)', 'ambiguous'],
    ['e**2@r', 'ambiguous'],
    ['2@e-r', 'has no digits'],
    ['r @z', 'operator is missing'],
    ['1.2@.3', 'operator is missing'],
    ['(r)@(z)', 'operator is missing'],
    ['1 + @* r', '"*" is out of place'],
    ['(1 + @)', '")" is out of place'],
    ['1@,5', 'Decimals take a point'],
    ['(1@,5)', 'Decimals take a point'],
    ['1 +@', 'ends too soon'],
    ['exp@(-(r)', 'never closed'],
    ['r@)', 'closes nothing'],
    ['r @> 1', 'not allowed'],
    ['r@[1]', 'not allowed'],
    ['r@.x', 'not allowed'],
    ['r@²', 'not allowed'],
    ['r@\x1b', '\\u{1b}'],
    ['-1*r@/(z-z)', 'divides by zero'],
    ['r*@log(-1)', 'no real value'],
    ['r^2*(-8)@^(1/3)', 'no real value'],
    ['r*@1e999', 'too large'],
    ['9@^9^9', 'too large'],
    ['r@^1e18', 'exponent'],
    [`${'('.repeat(32)}@${'('.repeat(500)}r${')'.repeat(532)}`, 'nested'],
    [`${'-'.repeat(32)}@${'-'.repeat(1960)}r`, 'nested'],
    [`${'r^'.repeat(32)}r@${'^r'.repeat(100)}`, 'nested'],
    [`${'r+'.repeat(200)}@r`, 'more than 200'],
    [`${'r+'.repeat(1000)}@${'r+'.repeat(100_000)}r`, 'longer than'],
  ])('refuses case %# at its column', (marked, message) => {
    const line = `  lapse_profile = " ${marked}"`;
    const { params, errors } = resolve(`\n${line.replace('@', '')}`);
    expect(errors).toEqual([expect.stringContaining(`a.par:2: lapse_profile, column ${line.indexOf('@') + 1}: `)]);
    expect(errors[0]).toContain(message);
    expect(params.lapse_profile).toBe('');
  });

  it('counts the columns of an override from its name, and does not fall back on the file', () => {
    const { params, errors } = resolve('scalar_V = phi^2', 'scalar_V=phi*r');
    expect(errors).toEqual([expect.stringContaining('--set scalar_V: scalar_V, column 14: unknown name "r"')]);
    expect(params.scalar_V).toBe('');
  });

  it('answers any string of words with a formula or with one message', () => {
    const word = fc.constantFrom(
      ...'r z rr 2 .5 1e308 0 dr0 exp( max( log( ( ) ) + - * / ^ ** , . e in %'.split(' '),
      ' ',
    );
    let accepted = 0;
    const property = fc.property(fc.string({ unit: word, minLength: 1, maxLength: 9 }), (text) => {
      const { params, errors } = resolve(`lapse_profile = "${text}"`);
      expect(params.lapse_profile).toBe(errors.length === 0 ? text.trim() : '');
      expect(errors.length).toBeLessThan(2);
      if (errors.length === 0) accepted++;
    });
    fc.assert(property, { seed: 11, numRuns: 1500 });
    expect(accepted).toBeGreaterThan(20);
  });

  it('loads mathjs only for a formula', () => {
    const script = `
      import { createRequire } from 'node:module';
      import { resolve } from '${new URL('helpers.ts', import.meta.url).href}';
      for (const text of ['idata = BrillWave', 'lapse_profile = 1']) {
        resolve(text);
        console.log(Object.keys(createRequire(import.meta.url).cache).some((path) => path.includes('mathjs')));
      }`;
    const output = execFileSync(process.execPath, ['--import', 'tsx', '--input-type=module', '-e', script]);
    expect(String(output)).toBe('false\ntrue\n');
  });
});

describe.each([
  'Nrtotal = 10',
  'dr0 = 0.02; dz0 = 0.02; Nrtotal = 400; Nztotal = 400',
  'dr0 = 4; dz0 = 4; Nrtotal = 256; Nztotal = 256; Nl0 = 10',
])('on the grid %s', (grid) => {
  const errorsOf = (settings: string): string[] =>
    resolve(lines(`${grid}; idata = BrillWave; mattertype = scalar; ${settings}`)).errors;

  it.each([
    'brill_q = 5*r^2/(1+rr^5); eqsym = T',
    'brill_q = brill_a0*r^2*exp(-rr^2)',
    'brill_q = r^2*(exp(-(rr-3)^2) + exp(-(rr+3)^2))',
    'brill_q = (1-exp(-r^2))*sech(rr^2)',
    'brill_q = r^2/(1+rr^2)^2',
    'lapse_profile = 1 + z*exp(-rr^2)',
    'lapse_profile = exp(-(rr-5)^2); eqsym = T',
    'lapse_profile = exp(-(r-3)^2) + exp(-(r+3)^2)',
    'lapse_profile = sin(r)/r + sin(rr)/rr + tanh(rr)/rr',
    'lapse_profile = 1/(1+rr^3)',
    'lapse_profile = max(0, 1-rr^2/4)^4',
    'scalar_V = 1 - cos(phi) + abs(phi)^2.5',
    'scalar_profile = 1/r',
  ])('accepts %s', (settings) => expect(errorsOf(settings)).toEqual([]));

  it.each([
    ['lapse_profile = sqrt(4-rr^2)', 'is not finite at r = '],
    ['lapse_profile = 1/z', 'is not finite'],
    ['lapse_profile = 1/brill_a0', 'is not finite'],
    ['lapse_profile = max(1, log(z))', 'is not finite'],
    ['lapse_profile = 1/cosh(100*rr^2)', 'use tanh or sech'],
    ['lapse_profile = 1 + r^3', 'not even in r'],
    ['lapse_profile = exp(-(r-3)^2)', 'not even in r'],
    ['lapse_profile = sqrt(r)', 'not even in r'],
    ['lapse_profile = 1 + abs(r)', 'kink'],
    ['lapse_profile = 1 + sqrt(r^2)^3*exp(-rr^2)', 'kink'],
    ['lapse_profile = 1/r^2', 'pole'],
    ['lapse_profile = exp(-rr)', 'cusp'],
    ['lapse_profile = r^2/rr^2', 'origin'],
    ['lapse_profile = 1/rr', 'origin'],
    ['lapse_profile = exp(-r^2-(z-1)^2); eqsym = T', 'breaks eqsym'],
    ['brill_q = exp(-rr^2)', 'does not vanish on the axis'],
    ['brill_q = r^2/(1+rr^3)', 'does not fall off'],
    ['brill_q = r^2*exp(-r^2)', 'does not fall off'],
    ['brill_q = r^2*exp(-z^2)', 'does not fall off'],
    ['scalar_V = 1/phi^2', 'is not finite at phi = 0'],
    ['scalar_V = sqrt(phi)', 'derivative that is not finite at phi = 0'],
    ['scalar_V = phi^1.5', 'is not finite at phi = -'],
  ])('names the fault of %s', (settings, message) => {
    expect(errorsOf(settings)).toEqual([expect.stringContaining(message)]);
  });
});

describe('effect on other parameters', () => {
  it('counts a mention as an effect, with its range', () => {
    expect(resolve(lines('lapse_profile = 1 + BH2MASS*we_eta; BH2mass = 3; WE_eta = 2')).warnings).toEqual([]);
    expect(resolve(lines('lapse_profile = 1/brill_sr0; brill_sr0 = -1')).errors).toEqual([
      expect.stringContaining('brill_sr0 must be greater than 0'),
    ]);
  });

  it('does not count a mention in an idle formula', () => {
    expect(resolve(lines('brill_q = BH2Z; BH2Z = 3')).warnings.join()).toContain('BH2Z has no effect');
  });

  it.each([
    [
      'idata = BrillWave; brill_q = brill_a0*r^2*exp(-rr^2); brill_a0 = 2; brilltype = Holz; brill_sr0 = 2',
      'brilltype and brill_sr0 have',
    ],
    ['mattertype = scalar; scalar_V = scalar_mass*phi^2; scalar_mass = 1; scalar_lambda = 1', 'scalar_lambda has'],
    ['mattertype = scalar; idata = scalarpulse; scalar_profile = exp(-rr^2); scalar_a0 = 1', 'scalar_a0 has'],
    ['lapse_profile = 1; ilapse = psiminus2', 'ilapse has'],
  ])('notes once what is displaced in %s', (settings, names) => {
    expect(resolve(lines(settings)).warnings).toEqual([
      expect.stringContaining(`note: ${names} no effect beside the formula`),
    ]);
  });

  it('leaves the pulse on a lapse alone', () => {
    expect(resolve(lines('lapse_profile = 1; ilapse = shell; lapsepert = gauss; lapse_a0 = 1')).warnings).toEqual([]);
  });

  it('replaces only parameters that exist', () => {
    const entries = parameterNames.map((name) => parameterTable[name]);
    const replaced = entries.flatMap((entry) => (entry.kind === 'formula' ? (entry.replaces ?? []) : []));
    expect(replaced.length).toBeGreaterThan(0);
    for (const item of replaced) expect(parameterNames).toContain(typeof item === 'string' ? item : item.name);
  });
});
