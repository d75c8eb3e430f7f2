/** The lapse and the shift at the start. */
import type { InitialDataFamily, SliceData } from '../model/initial-data.js';
import { flatSpace } from '../model/initial-data.js';
import { plainModule } from '../model/module.js';
import type { ParamsWith } from '../model/module.js';
import type { Registry } from '../model/registry.js';
import { either, is } from '../params/condition.js';
import { choice, formula, logical } from '../params/entry.js';
import type { Draft } from '../params/entry.js';
import { formulaOf } from '../params/formulas/parse.js';
import type { InputProblems } from '../params/input-problems.js';
import { add, pow } from '../symbolic/expr.js';
import type { Expr } from '../symbolic/node.js';
import { tensor } from '../symbolic/notation.js';
import type { Tensor } from '../symbolic/tensor.js';
import { pulseOf, pulseParameters, shell, shellVector, torus, torusVector } from './pulse.js';

const lapseHasShape = either([is('ilapse', 'shell', 'torus'), is('lapsegauss', true)], 'ilapse = shell or torus');
const shiftHasShape = is('ishift', 'shell', 'torus');

const parameters = {
  ilapse: choice(['one', 'shell', 'torus', 'psiminus2', 'psiminus4', 'maximal'], {
    default: 'one',
    synonyms: { none: 'one' },
    help:
      'The initial lapse. one is 1, unless the initial data set their own lapse. ' +
      'shell and torus choose the shape of the pulse that lapsepert adds. ' +
      'psiminus2 and psiminus4 are 1/psi^2 and 1/psi^4, which vanish at a puncture. ' +
      'maximal solves the maximal slicing equation.',
  }),
  lapse_profile: formula({
    form: 'profile',
    replaces: [{ name: 'ilapse', except: ['one', 'shell', 'torus'] }],
    isNew: true,
    help:
      'Your own formula for the initial lapse. It replaces the one that ilapse chooses. ' +
      'Any pulse from lapsepert is added to it.',
  }),
  lapsepert: choice(['none', 'gauss'], {
    default: 'none',
    needs: [lapseHasShape],
    help: 'Add a Gaussian pulse to the initial lapse, which launches a gauge wave.',
  }),
  lapsegauss: logical({
    default: false,
    isNew: true,
    help:
      'Add the pulse of lapsepert to the initial lapse, whatever ilapse is. ' +
      'The pulse is a torus unless ilapse = shell. ' +
      'The manual of OllinAxis-BiB has this parameter, but its code does not.',
  }),
  ...pulseParameters('lapse', 'the initial lapse', [is('lapsepert', 'gauss'), lapseHasShape]),
  ishift: choice(['zero', 'shell', 'torus'], {
    default: 'zero',
    help: 'The initial shift. shell and torus choose the shape of the pulse that shiftpert adds.',
  }),
  shiftpert: choice(['none', 'gauss'], {
    default: 'none',
    needs: [shiftHasShape],
    help: 'Add a Gaussian pulse to the initial shift.',
  }),
  ...pulseParameters('shift', 'the initial shift', [is('shiftpert', 'gauss'), shiftHasShape]),
};

export type InitialGaugeParams = ParamsWith<typeof parameters>;
type DraftParams = Draft<InitialGaugeParams>;

/** The families whose own lapse and shift `ilapse` and `ishift` ask for, if they do. */
function ownersOf({ ilapse, ishift }: DraftParams, registry: Registry): { lapse?: string; shift?: string } {
  const families = registry.ofKind('initial data');
  return {
    lapse: families.find(({ ownLapse }) => ownLapse === ilapse)?.name,
    shift: families.find(({ ownShift }) => ownShift === ishift)?.name,
  };
}

/** A stationary lapse or shift belongs to one family of data. With any other, α = 1 or β^i = 0 is used in its place. */
function dropForeignGauges(params: DraftParams, problems: InputProblems, registry: Registry): void {
  if (!problems.isValid('idata')) return;
  const { lapse: lapseOwner, shift: shiftOwner } = ownersOf(params, registry);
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

function makeRoomForInitialShift(params: DraftParams, problems: InputProblems, registry: Registry): void {
  if (!problems.isValid('shift')) return;
  const isOwnShift = ownersOf(params, registry).shift !== undefined;
  const remedy = 'Set shift = static, or to a Gamma driver.';
  if (isOwnShift && params.shift === 'none') {
    problems.error(
      'ishift',
      `ishift = ${params.ishift} drags frames with a shift, but shift = none has none. ${remedy}`,
    );
  }
  if (isOwnShift && params.shift === 'zero') {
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

export const initialGauge = plainModule({
  title: 'Initial lapse and shift',
  parameters,
  restart: 'ignored',
  reconcile(params, problems, registry) {
    dropForeignGauges(params, problems, registry);
    expandLapsegauss(params);
    makeRoomForInitialShift(params, problems, registry);
    noteShapesWithoutPulse(params, problems);
  },
});

/** Whether the run starts with the lapse that its family of data gives, as it is. */
export const keepsOwnLapse = ({ ilapse, lapsepert, lapse_profile }: InitialGaugeParams): boolean =>
  !ilapse.startsWith('psiminus') && lapsepert === 'none' && lapse_profile === '';

function namedLapse({ ilapse }: InitialGaugeParams, { ownLapse }: InitialDataFamily, data: SliceData): Expr {
  if (ilapse === 'psiminus2') return pow(data.psi, -2);
  if (ilapse === 'psiminus4') return pow(data.psi, -4);
  return ownLapse === undefined || ownLapse === ilapse ? data.lapse : flatSpace.lapse;
}

export function initialLapse(params: InitialGaugeParams, family: InitialDataFamily, data: SliceData): Expr {
  const { ilapse, lapsepert, lapsegauss, eqsym } = params;
  const lapse = formulaOf(params, 'lapse_profile') ?? namedLapse(params, family, data);
  const pulse = pulseOf(params, 'lapse');
  if (lapsepert === 'none') return lapse;
  if (ilapse === 'shell') return add(lapse, shell(pulse));
  return ilapse === 'torus' || lapsegauss ? add(lapse, torus(pulse, eqsym)) : lapse;
}

export function initialShift(params: InitialGaugeParams, { ownShift }: InitialDataFamily, data: SliceData): Tensor {
  const shift = ownShift === undefined || ownShift === params.ishift ? data.shift : flatSpace.shift;
  const pulse = pulseOf(params, 'shift');
  if (params.shiftpert === 'none' || (params.ishift !== 'shell' && params.ishift !== 'torus')) return shift;
  const bump = params.ishift === 'shell' ? shellVector(pulse) : torusVector(pulse, params.eqsym);
  return tensor('i')`${shift}^i + ${bump}^i`;
}
