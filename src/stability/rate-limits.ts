/** The limits that the time step sets on each dissipation, damping rate and mass. docs/physics.md has the method. */
import { sum } from '../arithmetic.js';
import { range, stencilsOf } from '../kernel/stencil.js';
import type { RiskContext } from '../model/module.js';
import type { Values } from '../params/condition.js';
import type { GaugeSpeeds, Rate, Wave } from '../params/rate.js';
import { profileValues } from '../params/formulas/checks.js';
import { isInForce } from '../params/relevance.js';
import { deepestLevel, differencingOrder } from '../params/scheme.js';
import type { Params as CoreParams } from '../params/core.js';
import type { Table } from '../params/table.js';
import { constraintWave } from '../params/core/evolution.js';
import { brief, series } from '../params/wording.js';
import { amplificationOf } from '../evolve/amplification.js';
import { roundedDown } from '../evolve/risk.js';
import type { Risk } from '../evolve/risk.js';
import { mostDampingPerStep } from '../spacetime/damping.js';

/** The rates may belong to any module. */
type Params = CoreParams & Values;

interface Term {
  readonly parameter: string;
  readonly rate: Rate;
}

/** A wave on one level, about the values of its field that are found there. */
interface Trial {
  readonly wave: Wave;
  readonly terms: readonly Term[];
  readonly level: number;
  readonly fieldValues: readonly number[];
  /** What the scheme itself takes from its shortest wave in a step, whatever the parameters are. */
  readonly ownDecay?: number;
  readonly squaredSpeed: number;
}

/** What a term adds to the a, b and mass² of its wave, in units of the time step. */
interface Shares {
  readonly onField: number;
  readonly onPartner: number;
  readonly squaredMass: number;
}

/** Next to a puncture the shift is about 0.15, and upwinding it takes this much from the shortest wave, times `dtfac`. */
const upwindingAtPuncture = 0.6;

/**
 * The same for Δ^i, whose constraint is damped there as well. That damping fades within a few cells, so a wave feels
 * only part of it. Fitted to the largest `geodiss` that a puncture survives: see the table in docs/physics.md.
 */
const constraintDecayAtPuncture = ({ order }: Params): number => (order === 'two' ? 0.5 : 0.34);

/** From the longest wave to the shortest, in radians per cell. */
const phases = range(0, 12).map((n) => (Math.PI * n) / 12);

const cosineSum = (stencil: readonly number[], phase: number): number =>
  sum(stencil.map((weight, n) => (n === 0 ? 1 : 2) * weight * Math.cos(n * phase)));

const sineSum = (stencil: readonly number[], phase: number): number =>
  sum(stencil.map((weight, n) => 2 * weight * Math.sin(n * phase)));

/** `dissipation` is what a unit of it takes from this wave number in one step. Growth is left to `wrongSigns`. */
function sharesOf(
  { parameter, rate }: Term,
  trial: Trial,
  params: Params,
  dt: number,
): (dissipation: number) => Shares {
  if (rate.kind === 'mass') {
    const squares = trial.fieldValues.map(rate.squared(params)).filter(Number.isFinite);
    const squaredMass = Math.max(0, ...squares) * dt ** 2;
    return () => ({ onField: 0, onPartner: 0, squaredMass });
  }
  const most = rate.kind === 'damping' && params.dampingradius > 0 ? mostDampingPerStep / dt : Infinity;
  const strength = Math.max(0, Math.min(most, Number(params[parameter])) * (rate.factor?.(params) ?? 1));
  return (dissipation) => {
    const decay = strength * (rate.kind === 'dissipation' ? dissipation : dt);
    return { onField: rate.on === 'partner' ? 0 : decay, onPartner: rate.on === 'field' ? 0 : decay, squaredMass: 0 };
  };
}

/** The largest factor by which a step multiplies a wave of any length. `baseStep` is the step of the base grid. */
function growthOf(trial: Trial, params: Params, baseStep: number): number {
  const { first, second, damping } = stencilsOf(differencingOrder(params));
  const { wave, terms, level, squaredSpeed, ownDecay = 0 } = trial;
  const amplification = amplificationOf(params);
  const shares = terms.map((term) => sharesOf(term, trial, params, baseStep / 2 ** level));
  const modes = phases.map((phase) => ({
    squaredNumber: wave.isFirstOrder?.(params) ? sineSum(first, phase) ** 2 : -cosineSum(second, phase),
    dissipation: -cosineSum(damping, phase),
  }));
  const { dr0, dz0 } = params;
  let growth = 0;
  for (const alongR of modes) {
    for (const alongZ of modes) {
      let a = 0;
      let b = 0;
      let squaredMass = 0;
      for (const sharesAt of shares) {
        const share = sharesAt(alongR.dissipation + alongZ.dissipation);
        a += share.onField;
        b += share.onPartner;
        squaredMass += share.squaredMass;
      }
      b += ownDecay;
      const squaredNumber = alongR.squaredNumber / dr0 ** 2 + alongZ.squaredNumber / dz0 ** 2;
      const squaredFrequency = squaredSpeed * squaredNumber * baseStep ** 2 + squaredMass;
      // Waves go as exp(x t / dt), where (x + a) (x + b) + frequency² = 0.
      const discriminant = ((a - b) / 2) ** 2 - squaredFrequency;
      const root = Math.sqrt(Math.abs(discriminant));
      const factor = discriminant > 0 ? amplification(-(a + b) / 2 - root, 0) : amplification(-(a + b) / 2, root);
      growth = Math.max(growth, factor);
    }
  }
  return growth;
}

/** A step that is too long for the wave itself has a warning of its own. */
function isStable(trial: Trial, params: Params, baseStep: number): boolean {
  const growth = growthOf(trial, params, baseStep);
  return growth <= 1 + 1e-9 || growth <= growthOf({ ...trial, terms: [] }, params, baseStep) + 1e-9;
}

/** The largest share of its present value, from 0 to 1, at which something is stable. */
function stableShare(isStableAt: (share: number) => boolean): number {
  let low = 0;
  let high = 1;
  while (high - low > 1e-3 * high && high > 1e-9) {
    const middle = (low + high) / 2;
    if (isStableAt(middle)) low = middle;
    else high = middle;
  }
  return low;
}

/** Far away the field is on the base grid. Its largest values are taken to lie on the finest level. */
function trialsOf(
  table: Table,
  wave: Wave,
  terms: readonly Term[],
  params: Params,
  origin: Params,
  speeds: GaugeSpeeds,
): Trial[] {
  const given = (wave.initialValues ?? []).filter((name) => isInForce(table, name, origin));
  const profiles = given.map((name) => profileValues(table, name, origin));
  const far = sum(profiles.map((profile) => profile.far));
  const swing = Math.max(0, ...profiles.map((profile) => profile.swing));
  const onBase = { wave, terms, level: 0, fieldValues: [far], squaredSpeed: wave.squaredSpeed?.(speeds) ?? 1 };
  if (swing === 0 || !terms.some(({ rate }) => rate.kind === 'mass')) return [onBase];
  const level = deepestLevel(params);
  return [onBase, { ...onBase, level, fieldValues: range(-16, 16).map((n) => far + (swing * n) / 16) }];
}

/** At a puncture waves stand still, and dissipation shares the step with upwinding and the damping of Δ^i. */
function trialsAtPuncture(wave: Wave, terms: readonly Term[], params: Params, { gauge, holes }: RiskContext): Trial[] {
  if (gauge.shift.order === undefined || holes.length === 0) return [];
  const ownDecay = wave === constraintWave ? constraintDecayAtPuncture(params) : upwindingAtPuncture * params.dtfac;
  const dissipations = terms.filter(({ rate }) => rate.kind === 'dissipation');
  return [{ wave, terms: dissipations, level: deepestLevel(params), fieldValues: [], ownDecay, squaredSpeed: 0 }];
}

/** Blames the largest term of an unstable trial. The remedy holds for `all` the trials in which that term acts. */
function riskOf(trial: Trial, all: readonly Trial[], params: Params, baseStep: number): Risk {
  const dt = baseStep / 2 ** trial.level;
  const mostDissipation = -2 * cosineSum(stencilsOf(differencingOrder(params)).damping, Math.PI);
  const sized = trial.terms.map((term) => {
    const { onField, onPartner, squaredMass } = sharesOf(term, trial, params, dt)(mostDissipation);
    return { ...term, size: Math.max(onField, onPartner, Math.sqrt(squaredMass)) };
  });
  const [{ parameter, rate, size }, ...lesser] = sized.toSorted((a, b) => b.size - a.size);
  const helpers = lesser.filter((term) => term.size > 0.1 * size).map((term) => term.parameter);
  const beside = helpers.length > 0 ? `, beside ${series(helpers, 'and')},` : '';
  const touched = all.filter(({ wave }) => rate.waves.includes(wave));
  const allAreStable = (tried: Params, step: number): boolean => touched.every((each) => isStable(each, tried, step));
  if (rate.kind === 'mass') {
    const share = stableShare((share) => allAreStable(params, share * baseStep));
    const remedy =
      share > 0
        ? `Use dtfac = ${roundedDown(share * params.dtfac)} or less`
        : 'Use a smaller dtfac, and less dissipation';
    const mass = `${parameter} gives ${trial.wave.name} a mass of ${brief(size / dt, 3)}, which${beside}`;
    const message = `${mass} makes it oscillate faster than a time step of ${brief(dt, 4)} can follow. ${remedy}.`;
    return { parameter, message };
  }
  const value = Number(params[parameter]);
  const share = stableShare((share) => allAreStable({ ...params, [parameter]: share * value }, baseStep));
  const lower =
    share > 0 ? `Use ${roundedDown(share * value)} or less` : `Lower ${series([parameter, ...helpers], 'and')}`;
  const message =
    rate.kind === 'dissipation'
      ? `${parameter} = ${value}${beside} overshoots, and amplifies short waves. ${lower}.`
      : `${parameter} = ${value}${beside} damps faster than a time step of ${brief(dt, 4)} can follow. ${lower}, or a smaller dtfac, or set dampingradius.`;
  return { parameter, message };
}

/** A damping of the wrong sign makes errors grow at any time step. */
function wrongSigns({ parameter, rate }: Term, params: Params): Risk[] {
  if (rate.kind === 'mass' || params[parameter] === 0) return [];
  const floors = [{ name: parameter, least: 0 }, ...(rate.weight ? [rate.weight] : [])];
  return floors.flatMap(({ name: culprit, least }) => {
    if (Number(params[culprit]) >= least) return [];
    const problem = `${culprit} = ${String(params[culprit])} gives a damping the wrong sign`;
    const message = `${problem}, so errors in ${rate.waves[0].name} grow exponentially at any time step. Use ${culprit} = 0.`;
    return [{ parameter: culprit, message }];
  });
}

/** `origin` are the parameters of the initial data. There is one risk for each parameter at most. */
export function rateRisks(
  table: Table,
  params: Params,
  origin: Params,
  context: RiskContext,
  baseStep: number,
): Risk[] {
  const { slicing, shift } = context.gauge;
  // Long shift waves have speed² = 4ξ/3. For the shortest on a square grid, which set the limits, it is 7ξ/6.
  const speeds = { slicing: slicing.squaredWaveSpeed, shift: shift.order ? (7 / 6) * shift.coupling.value : 0 };
  const terms = table.names.flatMap((parameter): Term[] => {
    const { rate } = table.entries[parameter];
    return rate && context.isInForce(parameter) ? [{ parameter, rate }] : [];
  });
  const waves = [...new Set(terms.flatMap(({ rate }) => rate.waves))];
  const termsOn = (wave: Wave): Term[] => terms.filter(({ rate }) => rate.waves.includes(wave));
  const trials = waves.flatMap((wave) => [
    ...trialsOf(table, wave, termsOn(wave), params, origin, speeds),
    ...trialsAtPuncture(wave, termsOn(wave), params, context),
  ]);
  const unstable = trials.filter((trial) => !isStable(trial, params, baseStep));
  const risks = [
    ...terms.flatMap((term) => wrongSigns(term, params)),
    ...unstable.map((trial) => riskOf(trial, trials, params, baseStep)),
  ];
  return risks.filter(({ parameter }, n) => risks.findIndex((other) => other.parameter === parameter) === n);
}
