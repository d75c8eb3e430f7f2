/** The scheme, the gauge and the damping. */
import type { Values } from '../params/condition.js';
import type { Table } from '../params/table.js';
import type { Choices } from './choices.js';
import { collapseTime } from './duration.js';
import type { Problem } from './problem.js';
import type { PulseOutline } from './pulse.js';
import { round } from './rounding.js';

/** The length that sets the damping rates. */
const dampingLength = ({ holes, mass, radius }: Problem): number => (holes.length > 0 ? mass : Math.max(mass, radius));

/** From this mass over its length, a wave drives the lapse of the shock-avoiding slicing far below zero. */
const heaviestShockAvoiding = 5.5;

/** From this mass over its length, a wave breaks down in any gauge here. Holz's does from an amplitude of 11. */
const heaviestLasting = 15.5;

function chooseForStrongWave(choices: Choices, problem: Problem, pulse: PulseOutline, driver: Values): void {
  const slicing = pulse.mass > heaviestShockAvoiding * pulse.length ? '1+log' : 'shockavoid';
  choices.choose('Of the slicings, this one fares best in a gravitational wave of this strength.', {
    slicing,
    gauge_f: 2,
  });
  if (pulse.mass > heaviestLasting * pulse.length && choices.given('Nt') !== 0)
    choices.warnings.push(
      'a wave this strong soon breaks down inside its horizon. For the initial data alone, set Nt = 0.',
    );
  const { wave_extract, tfinal } = choices.params;
  if (problem.isDoomedWave && (wave_extract || tfinal > 1.5 * collapseTime(problem))) {
    const reason = 'A shift would form shocks in the wave, so it waits for the black hole.';
    choices.choose(reason, { ...driver, shift: 'Gammadriver2', driverD0: true, shiftafter: round(2.3 * pulse.radius) });
    if (!choices.isGiven('shift'))
      choices.warnings.push(
        'this wave will collapse, and no gauge here is sure to last long after that. For its horizon alone, leave out wave_extract and tfinal.',
      );
  } else choices.choose('A shift would form shocks in the wave.', { shift: 'none' });
}

function chooseCoordinates(choices: Choices, problem: Problem): void {
  const { holes, pulse, mass, mayCollapse } = problem;
  const { ishift, shiftpert, formulation } = choices.params;
  const onePlusLog = { slicing: '1+log', gauge_f: 2 } as const;
  const drivereta = round(0.8 / dampingLength(problem));
  const driver = { shift: 'Gammadriver1', drivereta, driveradv: true } as const;
  if (holes.length > 0) {
    if (ishift !== 'zero' && shiftpert === 'none')
      choices.choose('The shift of the data is kept at first.', { shift: 'Gammadriver2', driverD0: true });
    choices.choose('The moving-puncture gauge, which holds a black hole.', {
      ...onePlusLog,
      ilapse: 'psiminus2',
      ...driver,
    });
  } else if (problem.isStrongWave && pulse) {
    chooseForStrongWave(choices, problem, pulse, driver);
  } else if (mayCollapse) {
    const lapse = problem.star ? {} : { ilapse: 'psiminus2' };
    choices.choose('A black hole may form, and this gauge can hold one.', { ...onePlusLog, ...lapse, ...driver });
  } else {
    const shift = ishift === 'zero' ? 'none' : 'static';
    const slicing = mass === 0 ? 'shockavoid' : '1+log';
    choices.choose('Gravity stays weak enough for the coordinates to need no driver.', { slicing, gauge_f: 2, shift });
  }
  choices.choose('The damping of the driver that the file asks for.', { drivereta });
  if (formulation === 'bssn') return;
  const lightest = Math.min(dampingLength(problem), ...holes.map((hole) => hole.mass));
  choices.choose(`With ${formulation}, the constraints need damping, and the shift must outrun light.`, {
    kappa1: round((formulation === 'ccz4' && holes.length > 0 ? 1 : 0.2) / lightest),
    drivercsi: 1,
  });
}

/** A damping rate that is on by default is meant for a problem of size 1. */
function scaleDampings(choices: Choices, table: Table, length: number): void {
  const scaled = Object.entries(table.entries).flatMap(([name, entry]) =>
    entry.rate?.kind === 'damping' && entry.default !== 0
      ? [[name, round(Number(entry.default) / length)] as const]
      : [],
  );
  choices.choose('Damping in proportion to the size of the problem.', Object.fromEntries(scaled));
}

export function chooseGauge(choices: Choices, problem: Problem, table: Table): void {
  choices.choose('High order gives the most digits for the time. A little dissipation smooths the edges of levels.', {
    integrator: 'rk4',
    order: 'six',
    geodiss: 0.05,
  });
  chooseCoordinates(choices, problem);
  if (choices.params.slicing !== 'maximal')
    choices.choose('The data are solved for to many digits, so that weak ones are right too, in any units.', {
      WE_epsilon: 1e-11,
    });
  scaleDampings(choices, table, dampingLength(problem));
}
