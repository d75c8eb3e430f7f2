import type { Findings } from './findings.js';
import type { Params } from './table.js';

function checkKerr({ angmom, BH1mass, BH1spin }: Params, findings: Findings): void {
  if (!angmom && findings.isSound('angmom')) {
    findings.error('idata', 'idata = kerr rotates, so it needs the azimuthal metric components. Set angmom = .true.');
  }
  if (Math.abs(BH1spin) >= BH1mass && findings.isSound('BH1mass', 'BH1spin')) {
    findings.error(
      'BH1spin',
      `BH1spin = ${BH1spin} must be smaller in size than BH1mass = ${BH1mass}: the horizon of Kerr shrinks to the ` +
        'puncture at |a| = M, and beyond that the singularity is naked. BH1spin is a = J/M.',
    );
  }
}

function checkKerrSchild(params: Params, findings: Findings): void {
  const { angmom, eqsym, BH1mass, BH1spin, BH1velocity, BH1fill } = params;
  if (BH1spin !== 0 && !angmom && findings.isSound('angmom')) {
    findings.error('BH1spin', 'a spinning hole needs the azimuthal metric components. Set angmom = .true.');
  }
  if (Math.abs(BH1spin) > BH1mass && findings.isSound('BH1mass', 'BH1spin')) {
    findings.error(
      'BH1spin',
      `BH1spin = ${BH1spin} must be no larger in size than BH1mass = ${BH1mass}: beyond that the singularity is ` +
        'naked. BH1spin is a = J/M.',
    );
  }
  if (Math.abs(BH1velocity) >= 1) {
    findings.error(
      'BH1velocity',
      `BH1velocity = ${BH1velocity} must be smaller in size than 1, which is the speed of light.`,
    );
  }
  if (BH1fill >= 1) {
    findings.error(
      'BH1fill',
      `BH1fill = ${BH1fill} must be less than 1: the fill breaks the constraints, so it must stay inside the horizon.`,
    );
  }
  for (const name of ['BH1velocity', 'BH1Z'] as const) {
    if (!eqsym || params[name] === 0 || !findings.isSound('eqsym', name)) continue;
    findings.error(
      name,
      `eqsym needs data that are mirror symmetric about z = 0, which a hole with ${name} = ${params[name]} is not. ` +
        'Set eqsym = .false.',
    );
  }
}

function checkMirrorSymmetry(params: Params, findings: Findings): void {
  const heights = params.N_BH === 2 ? (['BH1Z', 'BH2Z'] as const) : (['BH1Z'] as const);
  if (!findings.isSound('N_BH', 'duplicate_bhs', 'BH1mass', 'BH2mass', ...heights)) return;
  if (params.duplicate_bhs) {
    const onEquator = heights.find((name) => params[name] === 0);
    if (onEquator) {
      findings.warning(
        'duplicate_bhs',
        `the hole at ${onEquator} = 0 is its own mirror image, so its mass is doubled.`,
      );
    }
    return;
  }
  const isMirroredPair = params.N_BH === 2 && params.BH1Z === -params.BH2Z && params.BH1mass === params.BH2mass;
  const offEquator = heights.find((name) => params[name] !== 0);
  if (isMirroredPair || !offEquator) return;
  findings.error(
    offEquator,
    `eqsym needs data that are mirror symmetric about z = 0, but the hole at ${offEquator} = ${params[offEquator]} ` +
      'has no equal partner opposite. Set eqsym = .false., or duplicate_bhs = .true. to add the mirror image.',
  );
}

export function checkBlackHoles(params: Params, findings: Findings): void {
  if (params.idata === 'kerr') checkKerr(params, findings);
  if (params.idata === 'KerrSchild') checkKerrSchild(params, findings);
  if (params.idata === 'BrillLindquist' && params.eqsym) checkMirrorSymmetry(params, findings);
}
