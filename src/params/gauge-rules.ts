import type { InputProblems } from './input-problems.js';
import type { DraftParams } from './table.js';

/** The `idata` to which a value of `ilapse` or `ishift` belongs. */
const owners: Partial<Record<string, DraftParams['idata']>> = {
  isotropic: 'schwarzschild',
  quiso_kerr: 'kerr',
  KerrSchild: 'KerrSchild',
};

/** The stationary gauges belong to one solution each. With other data they give way to the plain choice. */
function dropForeignGauges(params: DraftParams, problems: InputProblems): void {
  if (!problems.isValid('idata')) return;
  const [lapseOwner, shiftOwner] = [owners[params.ilapse], owners[params.ishift]];
  if (lapseOwner && params.idata !== lapseOwner) {
    problems.warning(
      'ilapse',
      `ilapse = ${params.ilapse} has no effect without idata = ${lapseOwner}, whose stationary lapse it is.`,
    );
    params.ilapse = 'one';
  }
  if (shiftOwner && params.idata !== shiftOwner) {
    problems.warning(
      'ishift',
      `ishift = ${params.ishift} has no effect without idata = ${shiftOwner}, whose stationary shift it is.`,
    );
    params.ishift = 'zero';
  }
}

/** Afterwards `lapsegauss` is true only for a pulse on top of a lapse that `ilapse` cannot also shape. */
function expandLapsegauss(params: DraftParams): void {
  if (!params.lapsegauss) return;
  params.lapsepert = 'gauss';
  if (params.ilapse === 'one') params.ilapse = 'torus';
  if (params.ilapse === 'shell' || params.ilapse === 'torus') params.lapsegauss = false;
}

function makeRoomForInitialShift(params: DraftParams, problems: InputProblems): void {
  if (!problems.isValid('shift')) return;
  const remedy = 'Set shift = static, or to a Gamma driver.';
  if (owners[params.ishift] && params.shift === 'none') {
    problems.error(
      'ishift',
      `ishift = ${params.ishift} drags frames with a shift, but shift = none has none. ${remedy}`,
    );
  }
  if (owners[params.ishift] && params.shift === 'zero') {
    problems.warning(
      'shift',
      `shift = zero is taken as static, since the shift of ishift = ${params.ishift} is not zero.`,
    );
    params.shift = 'static';
  }
  if (params.shiftpert === 'gauss' && (params.shift === 'none' || params.shift === 'zero')) {
    problems.error(
      'shiftpert',
      `shiftpert = gauss makes the shift nonzero, which shift = ${params.shift} rules out. ${remedy}`,
    );
  }
}

function noteShapesWithoutPulse(params: DraftParams, problems: InputProblems): void {
  for (const [shape, pulse] of [
    ['ilapse', 'lapsepert'],
    ['ishift', 'shiftpert'],
  ] as const) {
    const isShape = params[shape] === 'shell' || params[shape] === 'torus';
    if (isShape && params[pulse] === 'none' && problems.isValid(pulse)) {
      problems.note(shape, `${shape} = ${params[shape]} has no effect without ${pulse} = gauss, the pulse it shapes.`);
    }
  }
}

/** Brings the lapse and shift parameters into agreement with each other and with the initial data. */
export function reconcileGauge(params: DraftParams, problems: InputProblems): void {
  dropForeignGauges(params, problems);
  expandLapsegauss(params);
  makeRoomForInitialShift(params, problems);
  noteShapesWithoutPulse(params, problems);
}
