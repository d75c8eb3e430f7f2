/** The checks of a plug-in's physics: each mistake is told, and right physics passes without a word. */
import { describe, expect, it } from 'vitest';
import { basicArrays } from '../../src/diagnostics/fields/catalogue.js';
import { builtIn } from '../../src/modules.js';
import { InputProblems } from '../../src/params/input-problems.js';
import { sourceFromText } from '../../src/params/source.js';
import { checkData } from '../../src/plugins/checks/data.js';
import { checkDiagnostic } from '../../src/plugins/checks/diagnostic.js';
import { checkMatter } from '../../src/plugins/checks/matter.js';
import { setUp } from '../../src/run/setup.js';
import { square } from '../support/scenarios.js';
import { parameterText } from '../support/settings.js';
import type { Settings } from '../support/settings.js';
import { setUpWithPlugin } from './support.js';

const general = { eqsym: false, Nztotal: 48, angmom: true, shift: 'static' };

describe('the built-in physics', () => {
  /** What the checks would say of it, were it a plug-in's. Errors are thrown. */
  function warningsAbout(settings: Settings) {
    const source = sourceFromText('test.par', parameterText({ ...square(12, 48), ...settings }));
    const run = { ...setUp({ source, overrides: [], workers: 1 }), isResumed: false };
    const problems = new InputProblems('test.par');
    checkData(problems, run);
    for (const model of builtIn.ofKind('matter', run.params)) checkMatter(model, problems, run);
    problems.throwIfErrors();
    return problems.warnings;
  }

  const uneven = { ...general, Nztotal: 96 };
  const pair = { N_BH: 2, BH1Z: 1.5, BH2Z: -2, BH2mass: 0.6 };
  const real = { mattertype: 'scalar', scalar_a0: 0.1 };
  const complex = { mattertype: 'complex', complexR_a0: 0.1, complexI_a0: 0.05 };
  const star = { mattertype: 'complex', complexpotential: 'phi2', complex_mass: 1, boson_phi0: 0.02, dr0: 1, dz0: 1 };
  const light = { mattertype: 'electric', electric_a0: 0.05 };
  const cases: Settings[] = [
    { idata: 'minkowski', mattertype: 'scalar,complex,electric', ...uneven },
    { idata: 'testgw', teukolsky_a0: 1e-9 },
    { idata: 'schwarzschild', ilapse: 'psiminus2', Nl0: 5 },
    { idata: 'kerr', BH1spin: 0.9, ilapse: 'quiso_kerr', ishift: 'quiso_kerr', ...uneven, Nl0: 3 },
    {
      idata: 'KerrSchild',
      BH1spin: 0.6,
      BH1velocity: 0.3,
      BH1Z: 1,
      ilapse: 'KerrSchild',
      ishift: 'KerrSchild',
      ...uneven,
    },
    { idata: 'BrillLindquist', ...pair, ...uneven, Nztotal: 97 },
    { idata: 'BowenYork', ...pair, BH1spin: 0.5, BH1momentum: -0.3, BH2momentum: 0.3, ...uneven },
    { idata: 'BowenYork', BH1spin: 0.5, angmom: true, factorhdet: false },
    { idata: 'Misner', misner_mu: 0.8 },
    { idata: 'BrillWave', brill_a0: 3, nolambda: false },
    { idata: 'BHBrillWave', brill_a0: 0.5, brill_n: 4, evolveH: false },
    { idata: 'scalarpulse', ...real, scalar_r0: 3, scalar_z0: 3, scalarmethod: 'first', shift: 'static' },
    { idata: 'scalarpulse', ...real, scalarpotential: 'phi4', scalar_mass: 1, scalar_lambda: 2, formulation: 'ccz4' },
    {
      idata: 'BHscalarpulse',
      ...real,
      scalarpulse_type: 'torus',
      scalar_r0: 4,
      bssnflavor: 'eulerian',
      shift: 'static',
    },
    { idata: 'complexpulse', ...complex, complexmethod: 'first', ...uneven },
    { idata: 'BHcomplexpulse', ...complex, evolveH: false, shift: 'static', shiftadvect: false },
    { idata: 'bosonstar', ...star },
    { idata: 'rotboson', ...star, boson_L: 2, angmom: true, shift: 'static' },
    { idata: 'ReissnerNordstrom', mattertype: 'electric', BH1charge: 0.8 },
    { idata: 'electricpulse', ...light, electricpulse_type: 'E2' },
    { idata: 'electricpulse', ...light, electricpulse_type: 'M1' },
    { idata: 'BHelectricpulse', ...light, BH1charge: 0.5, electric_r0: 4, electric_z0: 4, ...uneven },
  ];

  it('is all among the cases', () => {
    const names = (kind: 'initial data' | 'matter') => new Set(builtIn.ofKind(kind).map(({ name }) => name));
    expect(new Set(cases.map(({ idata }) => idata))).toEqual(names('initial data'));
    expect(new Set(String(cases[0].mattertype).split(','))).toEqual(names('matter'));
  });

  it.each(cases)('raises no alarm: $idata, case %#', (settings) => expect(warningsAbout(settings)).toEqual([]));

  it('shows a linear wave to break the Hamiltonian constraint at second order', () => {
    const [weak, strong] = [1e-5, 1e-4].map((teukolsky_a0) =>
      Number(/Hamiltonian constraint by (\S+)/.exec(warningsAbout({ idata: 'testgw', teukolsky_a0 })[0])?.[1]),
    );
    expect(strong / weak / 100).toBeCloseTo(1, 1);
  });

  it('has no array that a diagnostic may not read', () => {
    const settings = { ...square(6, 24), ...general, shift: 'Gammadriver2', mattertype: 'scalar,electric' };
    const { system } = setUp({ source: sourceFromText('test.par', parameterText(settings)), overrides: [] });
    const problems = new InputProblems('test.par');
    const arrays = basicArrays(system).map(({ name, expr }) => ({ label: name, expr: expr() }));
    checkDiagnostic('all', arrays, system, problems);
    expect(() => problems.throwIfErrors()).not.toThrow();
  });
});

const shapes = `
  const bump = exp(mul(-1, square(radius)));
  const parts = (given, diagonal = 0) => symmetricFrom({ A: diagonal, B: diagonal, H: diagonal, C: 0, C1: 0, C2: 0, ...given });
  const puncture = add(1, div(0.5, radius));
  const spin = parts({ C1: div(0.9, pow(radius, 5)), C2: div(mul(0.9, z), pow(radius, 5)) });
  const phi = scalarVariable('scalar_phi');
  const E = fluxVariable('electric_E');`;

/** The warnings about a family whose `data` returns this. */
async function warningsOfData(maker: string, data: string, settings: Settings = {}, more = '') {
  const code = `${shapes} export default [${maker}({ name: 'mine', data: (params, psi) => ({ ${data} }), ${more} })];`;
  const { warnings } = await setUpWithPlugin(code, { idata: 'mine', ...settings });
  return warnings.filter((line) => line.includes('idata = mine')).join('\n');
}

describe('initial data', () => {
  const real = { mattertype: 'scalar' };

  it.each<[string, RegExp, Settings?]>([
    ['lapse: sqrt(sub(9, square(radius)))', /lapse is not finite at r = /],
    ['lapse: add(1, mul(r, bump))', /lapse is not smooth on the axis.*even in r/],
    ['lapse: add(1, mul(abs(r), bump))', /lapse is not smooth on the axis/],
    ['lapse: add(1, mul(r, r, r, bump))', /lapse is not smooth on the axis/],
    ['matter: [[phi, exp(mul(-1, add(square(sub(r, 1)), square(z))))]]', /scalar_phi is not smooth/, real],
    ['shift: vectorFrom({ r: bump, z: 0, p: 0 })', /part r of shift is not smooth.*odd in r/, general],
    ['shift: vectorFrom({ r: mul(r, r, bump), z: 0, p: 0 })', /part r of shift is not smooth/, general],
    ['metric: parts({ A: add(1, bump) }, 1)', /A - H of metric does not vanish on the axis/],
    ['traceFreeCurvature: parts({ A: bump, H: mul(-1, bump) })', /A - H of traceFreeCurvature/],
    ['psi: add(1, mul(0.1, z, bump))', /psi breaks eqsym: it is not even in z/],
    ['metric: parts({ C: mul(0.1, bump) }, 1)', /part C of metric breaks eqsym: it is not odd in z/],
    ['metric: parts({ C1: mul(0.1, bump) }, 1)', /r-phi component of metric is not zero.*Set angmom/],
    ['traceFreeCurvature: parts({ C2: mul(z, bump) })', /z-phi component of traceFreeCurvature/],
    ['traceFreeCurvature: parts({ B: bump })', /traceFreeCurvature has a trace/],
    ["metric: tensor('ij')`${flatMetric}_ij + ${partial(bump)}_i ${partial(z)}_j`", /metric is not symmetric/],
    ['psi: add(1, phi.tensor.at())', /psi reads the field "scalar_phi", which has no value yet/, real],
    ["psi: coefficient({ a: 2 }, 'a')", /psi reads the number "a", which is no parameter/],
    [
      'matter: [[E, vectorFrom({ r: mul(r, bump), z: 0, p: bump })]]',
      /r-phi component of stress is not zero.*Set angmom/,
      { mattertype: 'electric' },
    ],
  ])('are refused with %s', (data, message, settings) =>
    expect(warningsOfData('exactData', data, settings)).rejects.toThrow(message),
  );

  it.each<[string, string, Settings?]>([
    ['a far ring without its mirror image', 'matter: [[phi, exp(mul(-1, add(square(sub(r, 4)), square(z))))]]', real],
    [
      'a ring of compact support',
      'lapse: add(1, select(sub(1, abs(sub(r, 3))), pow(sub(1, square(sub(r, 3))), 4), 0))',
    ],
    ['an odd part that is right only for r > 0', 'shift: vectorFrom({ r: mul(abs(r), bump), z: 0, p: 0 })', general],
    ['a formula with 0/0 between the rows', 'lapse: div(tanh(z), z)'],
    ['high even powers of r', 'lapse: add(1, mul(pow(r, 4), bump))'],
  ])('may have %s', async (_, data, settings) =>
    expect(await warningsOfData('exactData', data, { ...settings, spacetime: 'background' })).toBe(''),
  );

  it.each<[string, RegExp, Settings?]>([
    ['shift: vectorFrom({ r: 0, z: 0, p: bump })', /phi component of shift.*set angmom/, { shift: 'static' }],
    [
      'shift: vectorFrom({ r: mul(r, bump), z: 0, p: 0 })',
      /drops it. To keep it, set shift = static/,
      { shift: 'zero' },
    ],
    ['traceFreeCurvature: parts({ A: bump, H: bump, B: mul(-2.001, bump) })', /has a trace/],
    [
      'matter: [[E, vectorFrom({ r: mul(r, bump), z: 0, p: 0 })]]',
      /break the constraint electric_gaussE/,
      { mattertype: 'electric' },
    ],
  ])('run with a warning with %s', async (data, message, settings) =>
    expect(await warningsOfData('exactData', data, { ...settings, spacetime: 'background' })).toMatch(message),
  );

  it('are warned of if they list a hole, and have no background for its puncture', async () =>
    expect(await warningsOfData('solvedData', '', {}, 'holes: () => [{ mass: 1 }]')).toMatch(/there is no background/));

  it('may have a narrow ring anywhere on a large grid', async () => {
    const large = { ...real, eqsym: false, dr0: 0.5, dz0: 0.5, Nrtotal: 200, Nztotal: 400 };
    for (const [r0, z0] of [
      [5, 30],
      [6, -55],
      [8, 71],
      [90, 0],
    ]) {
      const ring = `exp(mul(-1, add(square(sub(r, ${r0})), square(sub(z, ${z0})))))`;
      expect(await warningsOfData('solvedData', `matter: [[phi, ${ring}]]`, large)).toBe('');
    }
  });

  it('are warned of, with the size and the place, if they break a constraint', async () => {
    // With a constant K in flat space, H = 2/3 K², and it has no other term.
    expect(await warningsOfData('exactData', 'trace: 0.3')).toMatch(/Hamiltonian constraint by 6.0e-2 at r = .*100%/);
    expect(await warningsOfData('exactData', 'trace: bump')).toMatch(/momentum constraint by/);
    expect(await warningsOfData('exactData', 'psi: add(1, div(0.5, pow(radius, 1.01)))')).toMatch(/Hamiltonian/);
    expect(await warningsOfData('exactData', 'psi: puncture')).toBe('');
  });

  it('may break the constraints inside a filled hole, but not around a puncture', async () => {
    const holes = 'holes: () => [{ mass: 1 }]';
    const filled = 'psi: select(sub(radius, 0.4), puncture, sub(2.875, mul(3.90625, square(radius))))';
    const dented = 'psi: add(puncture, select(sub(1, radius), pow(sub(1, square(radius)), 4), 0))';
    expect(await warningsOfData('exactData', filled, {}, holes)).toBe('');
    expect(await warningsOfData('exactData', filled)).toMatch(/Hamiltonian/);
    expect(await warningsOfData('exactData', dented, {}, holes)).toMatch(/Hamiltonian/);
  });

  describe('whose psi is solved for', () => {
    const hole = 'background: () => puncture, holes: () => [{ mass: 1, z: 0 }]';
    const solved = (data: string, settings?: Settings, more?: string) =>
      warningsOfData('solvedData', data, settings, more);

    it('must meet the momentum constraint', async () => {
      const scaled = (power: number) => `traceFreeCurvature: spin.map((each) => mul(each, pow(psi, ${power})))`;
      const moving = "matter: [[phi, bump], [scalarVariable('scalar_pi'), bump]]";
      expect(await solved(scaled(-6), general, hole)).toBe('');
      expect(await solved(scaled(-2), general, hole)).toMatch(/momentum constraint .* for a trial psi/);
      expect(await solved(moving, real)).toMatch(/momentum constraint/);
    });

    it('must fall off', async () => {
      const wide = 'matter: [[phi, mul(0.1, exp(div(square(radius), -25)))]]';
      await expect(solved('', {}, 'background: () => div(0.5, radius)')).rejects.toThrow(
        /background tends to .* far away/,
      );
      expect(await solved('metric: parts({ B: add(1, square(tanh(r))) }, 1)')).toMatch(
        /differs from the flat one by 1\./,
      );
      expect(await solved('trace: 0.1')).toMatch(/does not fall off faster than 1\/R\^3/);
      expect(await solved(wide, real)).toMatch(/reaches the outer boundary/);
      expect(await solved(wide, { ...real, dr0: 1, dz0: 1 })).toBe('');
    });

    it('must have no potential at a puncture', async () => {
      const massive = { ...real, scalarpotential: 'phi2', scalar_mass: 1 };
      await expect(solved('matter: [[phi, bump]]', massive, hole)).rejects.toThrow(/is 0.5 at the puncture/);
      expect(await solved('matter: [[phi, bump]]', real, hole)).toBe('');
      expect(await solved('matter: [[phi, mul(square(radius), bump)]]', massive, hole)).toBe('');
    });
  });
});

/** A massive scalar field, with nothing wrong. */
const wave = `
  const field = scalarVariable('mine_phi');
  const rate = scalarVariable('mine_pi');
  export default [matterModel({ name: 'mine', fields(params, { alpha, beta, metric, inverse, K, advection, divergence }) {
    const phi = field.tensor.at();
    const Pi = rate.tensor.at();
    const d = partial(phi);
    const V = mul(0.5, phi, phi);
    const source = 0;
    const slope2 = scalar\`#inverse^ij #d_i #d_j\`;
    const dtPi = scalar\`\${advection(rate)} + #inverse^ij \${partial(alpha)}_i #d_j
      + #alpha (\${divergence(d, partial(d))} + #K #Pi - #phi + #source)\`;
    return {
      equations: [
        equationsFor(field, scalar\`\${advection(field)} + #alpha #Pi\`, { dissipation: 0.01 }),
        equationsFor(rate, dtPi, { outgoingRhs: outgoingWave(rate, 1), needsBoundary: true }),
      ],
      density: scalar\`1/2 (#Pi #Pi + #slope2) + #V\`,
      momentum: tensor('i')\`- #Pi #inverse^ij #d_j\`,
      stress: tensor('ij')\`#d_i #d_j + #metric_ij (1/2 (#Pi #Pi - #slope2) - #V)\`,
    };
  } })];`;

/** Proca's field, of mass 1. It conserves momentum only where D_i E^i = -Φ. */
const proca = `
  export default [matterModel({ name: 'mine', fields(params, spacetime) {
    const { alpha, beta, metric, inverse, volume, K, advection, divergence, hasRotation } = spacetime;
    const electric = vectorVariable('mine_E', hasRotation);
    const potential = covectorVariable('mine_A', hasRotation);
    const timePart = scalarVariable('mine_Phi');
    const [E, A, Phi] = [electric.tensor, potential.tensor, timePart.tensor];
    const B = curl(A).map((each) => div(each, volume));
    const [lowE, lowB] = [E, B].map((v) => tensor('i')\`#metric_ij #v^j\`);
    const [dBeta, perVolume, A2] = [partial(beta), div(1, volume), scalar\`#inverse^ij #A_i #A_j\`];
    const maxwell = scalar\`1/2 (#E^i #lowE_i + #B^i #lowB_i)\`;
    return {
      equations: [
        equationsFor(potential, tensor('i')\`
          \${advection(potential)}_i + #A_k #dBeta_i^k - #alpha #lowE_i - \${partial(scalar\`#alpha #Phi\`)}_i\`),
        equationsFor(electric, tensor('i')\`
          \${advection(electric)}^i - #E^k #dBeta_k^i + #alpha (#K #E^i + #inverse^ij #A_j)
          + #perVolume \${curl(tensor('i')\`#alpha #lowB_i\`)}^i\`, { outgoingRhs: outgoingWave(electric, 1) }),
        equationsFor(timePart, scalar\`
          \${advection(timePart)} - #inverse^ij #A_i \${partial(alpha)}_j + #alpha (#K #Phi - \${divergence(A, partial(A))})\`),
      ],
      density: scalar\`#maxwell + 1/2 (#Phi #Phi + #A2)\`,
      momentum: tensor('i')\`#perVolume #permutation^ijk #lowE_j #lowB_k + #Phi #inverse^ij #A_j\`,
      stress: symmetric('ij')\`
        #metric_ij (#maxwell + 1/2 (#Phi #Phi - #A2)) - #lowE_i #lowE_j - #lowB_i #lowB_j + #A_i #A_j\`,
    };
  } })];`;

/** The code with one piece changed. `#name` is short for `${name}`. */
function edited(code: string, from = '', to = '') {
  expect(code).toContain(from);
  return code.replace(from, () => to).replace(/#([A-Za-z\d]+)/g, '${$1}');
}

async function warningsOfMatter(code: string, settings: Settings = {}) {
  const { warnings } = await setUpWithPlugin(code, { mattertype: 'mine', ...settings });
  return warnings.filter((line) => line.includes('the matter mine')).join('\n');
}

describe('matter', () => {
  const withSource = (source: string) => edited(wave, 'source = 0', `source = ${source}`);
  const EdotB = "scalar`#metric_ij ${fluxVariable('electric_E').tensor}^i ${fluxVariable('electric_B', -1).tensor}^j`";

  it.each<[string, string, Settings]>([
    ['a massive field', edited(wave), general],
    ['the same under eqsym', edited(wave), { shift: 'Gammadriver2' }],
    ["Proca's field", edited(proca), general],
    ['the same without rotation', edited(proca), { shift: 'static' }],
    ['a sponge at the boundary', withSource('mul(-1, Pi, select(sub(r, 5), sub(r, 5), 0))'), {}],
    ['a bare z without eqsym', withSource('mul(z, phi)'), { ...general, spacetime: 'background' }],
    [
      'an axion that takes energy from light',
      withSource(EdotB).replace(/'mine_(phi|pi)'/g, '$&, -1'),
      { mattertype: 'mine,electric' },
    ],
  ])('passes as %s', async (_, code, settings) => expect(await warningsOfMatter(code, settings)).toBe(''));

  it.each<[string, RegExp, Settings?]>([
    [withSource("scalarVariable('mine_phy').tensor"), /mine_pi reads "mine_phy", which nothing .* mean "mine_phi"/],
    [withSource("scalarVariable('mine_phi', -1).tensor"), /reads mine_phi as another kind of variable/],
    [edited(wave, 'density:', "arrays: { mine_a: scalarVariable('x').tensor }, density:"), /array mine_a reads "x"/],
    [edited(wave, 'density:', "charges: { mine_q: scalarVariable('x').tensor }, density:"), /charge mine_q reads/],
    [withSource('mul(z, phi)'), /right-hand side of mine_pi breaks eqsym/],
    [withSource(EdotB), /mine_pi breaks eqsym.*pseudoscalar/, { mattertype: 'mine,electric' }],
    [withSource("vectorPart(d, 'r')"), /right-hand side of mine_pi is not even in r/],
    [edited(wave, 'mul(0.5, phi, phi)', 'mul(r, phi)'), /density is not even in r/],
    [edited(wave, '#d_i #d_j + #metric', '#d_i ${partial(Pi)}_j + #metric'), /stress is not symmetric/],
    [edited(wave, '- #Pi #inverse^ij #d_j', '#permutation^ijk #d_j ${partial(Pi)}_k'), /momentum breaks eqsym/],
    [
      edited(wave, '- #Pi #inverse^ij #d_j', '${vectorFrom({ r: 0, z: 0, p: Pi })}^i'),
      /phi component of momentum is not zero.*Set angmom/,
    ],
    [
      edited(proca, "'mine_E', hasRotation", "'mine_E', false"),
      /right-hand side of mine_E has a phi component/,
      general,
    ],
  ])('is refused for mistake %#', (code, message, settings) =>
    expect(warningsOfMatter(code, settings)).rejects.toThrow(message),
  );

  it.each<[string, string, RegExp]>([
    ['+ #K #Pi', '- #K #Pi', /conserve its energy.*check the terms in K/],
    ['${advection(rate)} + ', '', /check the terms in the shift/],
    [' + #inverse^ij ${partial(alpha)}_i #d_j', '', /check the terms in the lapse/],
    ['${divergence(d, partial(d))}', '#inverse^ij ${partial(d)}_ij', /check the factors of the metric/],
    ['- #phi +', '- 1.01 #phi +', /check the signs and factors/],
    ['- #Pi #inverse', '#Pi #inverse', /check the signs and factors/],
    ['#slope2) - #V', '#slope2) + #V', /do not conserve/],
    ['outgoingRhs: outgoingWave(rate, 1), ', '', /no equation has outgoingRhs/],
    ['mul(0.5, phi, phi)', 'add(0.25, mul(0.5, phi, phi))', /is 0.25 where all its fields are zero/],
  ])('is warned of with "%s" changed to "%s"', async (from, to, message) =>
    expect(await warningsOfMatter(edited(wave, from, to), general)).toMatch(message),
  );

  it('is warned of for a missing term in K, though its fields obey a constraint', async () =>
    expect(await warningsOfMatter(edited(proca, '#K #E^i + ', ''))).toMatch(/check the terms in K/));

  it.each<[string, string, RegExp]>([
    ['dissipation: 0.01', 'disipation: 0.01', /mine.ts:\d+: .*cannot have "disipation". Did you mean "dissipation"/],
    ['dissipation: 0.01', 'dissipation: -1', /dissipation must be a number that is 0 or more/],
    ['dissipation: 0.01', "dissipation: 'geodiss'", /dissipation must be/],
    ['dissipation: 0.01', 'farValue: phi', /farValue must be a plain number/],
    ['needsBoundary: true', "needsBoundary: 'no'", /needsBoundary must be true or false/],
    ['source = 0', "source = coefficient(params, 'eqsym')", /coefficient needs a real or an integer/],
    ['source = 0', 'source = coefficient(params.dr0)', /coefficient takes the parameters and then a name/],
    ['source = 0', "source = formulaOf(params, 'dr0')", /declared with formula, and "dr0" is not/],
    ['source = 0', "source = formulaOf(params, 'order')", /declared with formula, and "order" is not/],
    ['outgoingWave(rate, 1)', 'outgoingWave(Pi, 1)', /outgoingWave takes a Variable first/],
    ['outgoingWave(rate, 1)', 'outgoingWave(rate)', /positive speed/],
    ["scalarVariable('mine_pi')", "scalarVariable('mine pi')", /cannot be the name of a variable/],
    ["scalarVariable('mine_pi')", "scalarVariable('mine_pi', true)", /Give 1 or -1/],
    ["scalarVariable('mine_pi')", "vectorVariable('mine_pi')", /whether the phi component is stored/],
    ["scalarVariable('mine_pi')", "vectorVariable('mine_pi', true, -1)", /two arguments at most/],
  ])('is refused with %s changed to %s', (from, to, message) =>
    expect(warningsOfMatter(edited(wave, from, to))).rejects.toThrow(message),
  );
});

describe('a diagnostic', () => {
  const withHook = (hook: string, settings?: Settings) =>
    setUpWithPlugin(`export default [diagnostic({ name: 'mine', ${hook} })];`, settings);

  it('may read only the fields that the run stores', async () => {
    const measure = "measure: () => ({ mine_a: integral(scalarVariable('scalar_phi').tensor) })";
    const arrays = "arrays: () => ({ mine_b: scalarVariable('scalar_phy').tensor })";
    await expect(withHook(measure)).rejects.toThrow(/measurement mine_a reads "scalar_phi", which nothing evolves/);
    await expect(withHook(measure, { mattertype: 'scalar' })).resolves.toBeDefined();
    await expect(withHook(arrays, { mattertype: 'scalar' })).rejects.toThrow(/array mine_b .* mean "scalar_phi"/);
  });
});
