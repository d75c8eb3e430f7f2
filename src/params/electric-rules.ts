import type { InputProblems } from './input-problems.js';
import { hasEffect } from './relevance.js';
import type { Params } from './table.js';

function checkCharge({ BH1charge, BH1mass }: Params, problems: InputProblems): void {
  if (Math.abs(BH1charge) < BH1mass || !problems.isValid('BH1mass', 'BH1charge')) return;
  problems.error(
    'BH1charge',
    `BH1charge = ${BH1charge} must be smaller in size than BH1mass = ${BH1mass}: the horizon shrinks to the ` +
      'puncture at |Q| = M, and beyond that the singularity is naked. The units are Gaussian.',
  );
}

/** E × B has no part along φ while only one of the two fields lies in the (r, z) plane. */
function checkPulseSymmetry(params: Params, isCharged: boolean, problems: InputProblems): void {
  const { electricpulse_type: type, eqsym, angmom } = params;
  if (!problems.isValid('electricpulse_type', 'eqsym', 'angmom')) return;
  if (eqsym && (type === 'E1' || type === 'M2')) {
    problems.error(
      'electricpulse_type',
      `an ${type} pulse changes sign in the equatorial mirror, so it breaks eqsym. Use M1 or E2, or set eqsym = .false.`,
    );
  }
  if (isCharged && type.startsWith('M') && !angmom) {
    problems.error(
      'BH1charge',
      `the magnetic field of an ${type} pulse and the field of a charge together carry angular momentum. ` +
        'Set angmom = .true., or use electricpulse_type = E1 or E2.',
    );
  }
}

export function checkElectric(params: Params, problems: InputProblems): void {
  const isCharged = hasEffect('BH1charge', params) && params.BH1charge !== 0;
  if (isCharged) checkCharge(params, problems);
  if (hasEffect('electricpulse_type', params)) checkPulseSymmetry(params, isCharged, problems);
}
