import type { InputProblems } from './input-problems.js';
import type { ParameterName, Params } from './table.js';
import { brief } from './wording.js';

function checkKerr({ angmom, BH1mass, BH1spin }: Params, problems: InputProblems): void {
  if (!angmom && problems.isValid('angmom')) {
    problems.error('idata', 'idata = kerr rotates, so it needs the azimuthal metric components. Set angmom = .true.');
  }
  if (Math.abs(BH1spin) >= BH1mass && problems.isValid('BH1mass', 'BH1spin')) {
    problems.error(
      'BH1spin',
      `BH1spin = ${BH1spin} must be smaller in size than BH1mass = ${BH1mass}: the horizon of Kerr shrinks to the ` +
        'puncture at |a| = M, and beyond that the singularity is naked. BH1spin is a = J/M.',
    );
  }
}

function requireAngmom(params: Params, problems: InputProblems, spins: readonly ('BH1spin' | 'BH2spin')[]): void {
  const spinning = spins.find((name) => params[name] !== 0);
  if (spinning && !params.angmom && problems.isValid('angmom')) {
    problems.error(spinning, 'a spinning hole needs the azimuthal metric components. Set angmom = .true.');
  }
}

function checkKerrSchild(params: Params, problems: InputProblems): void {
  const { eqsym, BH1mass, BH1spin, BH1velocity, BH1fill } = params;
  requireAngmom(params, problems, ['BH1spin']);
  if (Math.abs(BH1spin) > BH1mass && problems.isValid('BH1mass', 'BH1spin')) {
    problems.error(
      'BH1spin',
      `BH1spin = ${BH1spin} must be no larger in size than BH1mass = ${BH1mass}: beyond that the singularity is ` +
        'naked. BH1spin is a = J/M.',
    );
  }
  if (Math.abs(BH1velocity) >= 1) {
    problems.error(
      'BH1velocity',
      `BH1velocity = ${BH1velocity} must be smaller in size than 1, which is the speed of light.`,
    );
  }
  if (BH1fill >= 1) {
    problems.error(
      'BH1fill',
      `BH1fill = ${BH1fill} must be less than 1: the fill breaks the constraints, so it must stay inside the horizon.`,
    );
  }
  for (const name of ['BH1velocity', 'BH1Z'] as const) {
    if (!eqsym || params[name] === 0 || !problems.isValid('eqsym', name)) continue;
    problems.error(
      name,
      `eqsym needs data that are mirror symmetric about z = 0, which a hole with ${name} = ${params[name]} is not. ` +
        'Set eqsym = .false.',
    );
  }
}

function checkMirrorSymmetry(params: Params, problems: InputProblems): void {
  const heights = params.N_BH === 2 ? (['BH1Z', 'BH2Z'] as const) : (['BH1Z'] as const);
  if (!problems.isValid('N_BH', 'duplicate_bhs', 'BH1mass', 'BH2mass', ...heights)) return;
  if (params.duplicate_bhs) {
    const onEquator = heights.find((name) => params[name] === 0);
    if (onEquator) {
      problems.warning(
        'duplicate_bhs',
        `the hole at ${onEquator} = 0 is its own mirror image, so its mass is doubled${params.idata === 'BowenYork' ? ', as is its spin, and its momentum cancels' : ''}.`,
      );
    }
    return;
  }
  const isMirroredPair = params.N_BH === 2 && params.BH1Z === -params.BH2Z && params.BH1mass === params.BH2mass;
  const offEquator = heights.find((name) => params[name] !== 0);
  if (isMirroredPair || !offEquator) return;
  problems.error(
    offEquator,
    `eqsym needs data that are mirror symmetric about z = 0, but the hole at ${offEquator} = ${params[offEquator]} ` +
      'has no equal partner opposite. Set eqsym = .false., or duplicate_bhs = .true. to add the mirror image.',
  );
}

/** The mirror reverses momentum along the axis, and keeps the sense of rotation about it. */
function checkMirroredMotion(params: Params, problems: InputProblems): void {
  const { N_BH, BH1Z, BH2Z, BH1spin, BH2spin, BH1momentum, BH2momentum } = params;
  const read = ['N_BH', 'duplicate_bhs', 'BH1Z', 'BH2Z', 'BH1spin', 'BH2spin', 'BH1momentum', 'BH2momentum'] as const;
  if (params.duplicate_bhs || !problems.isValid(...read) || BH1Z !== (N_BH === 2 ? -BH2Z : 0)) return;
  const refuse = (name: ParameterName, need: string): void =>
    problems.error(
      name,
      `eqsym needs data that are mirror symmetric about z = 0, so ${need}. Set that, or eqsym = .false.`,
    );
  if (N_BH === 1 && BH1momentum !== 0) refuse('BH1momentum', 'a single hole must have BH1momentum = 0');
  if (N_BH === 1) return;
  if (BH2momentum !== -BH1momentum)
    refuse(
      BH2momentum === 0 ? 'BH1momentum' : 'BH2momentum',
      'the momenta must be opposite: BH2momentum = -BH1momentum',
    );
  if (BH2spin !== BH1spin && BH1Z !== 0)
    refuse(BH2spin === 0 ? 'BH1spin' : 'BH2spin', 'the holes must spin the same way: BH2spin = BH1spin');
}

function checkBowenYork(params: Params, problems: InputProblems): void {
  requireAngmom(params, problems, params.N_BH === 2 ? ['BH1spin', 'BH2spin'] : ['BH1spin']);
  if (!params.eqsym) return;
  checkMirrorSymmetry(params, problems);
  checkMirroredMotion(params, problems);
}

function checkDistortedHole(params: Params, problems: InputProblems): void {
  const { brill_n, brill_eta0, brill_sigma, BH1mass, dr0, dz0, Nl0 } = params;
  if (params.brill_q !== '') return;
  if (brill_n % 2 !== 0) {
    problems.error(
      'brill_n',
      `brill_n = ${brill_n} must be even, or the metric is not smooth on the axis. Use ${brill_n - 1} or ${brill_n + 1}.`,
    );
  }
  if (params.brill_a0 === 0 || !problems.isValid('brill_eta0', 'brill_sigma', 'BH1mass', 'dr0', 'dz0', 'Nl0')) return;
  const image = (BH1mass / 2) * Math.exp(-brill_eta0);
  const needed = image * Math.min(Math.exp(-2 * brill_sigma), brill_sigma / 4);
  const levels = Math.ceil(Math.log2(Math.max(dr0, dz0) / needed));
  if (Nl0 >= levels) return;
  problems.warning(
    'idata',
    `the wave has an image inside the throat, at R = ${brief(image, 2)}. Without a spacing of ${brief(needed, 2)} ` +
      `or less there, the data outside are wrong too. Use Nl0 = ${levels} or more.`,
  );
}

export function checkBlackHoles(params: Params, problems: InputProblems): void {
  if (params.idata === 'kerr') checkKerr(params, problems);
  if (params.idata === 'KerrSchild') checkKerrSchild(params, problems);
  if (params.idata === 'BowenYork') checkBowenYork(params, problems);
  if (params.idata === 'BHBrillWave') checkDistortedHole(params, problems);
  if (params.idata === 'BrillLindquist' && params.eqsym) checkMirrorSymmetry(params, problems);
}
