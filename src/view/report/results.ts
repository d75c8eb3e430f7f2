/** The results of a run in words and units. Any that have no words here are shown under their own names. */
import { sum } from '../../arithmetic.js';
import { bestEffort } from '../../io/best-effort.js';
import { gridsOf } from '../../mesh/layout.js';
import { builtIn } from '../../modules.js';
import type { RunRecord } from '../../run/run-record.js';
import { shown } from '../svg.js';
import { raised, toDigits, toStep, withError } from './digits.js';
import { paragraph, table } from './markup.js';

type Row = readonly [quantity: string, value: string, remark?: string];

/** The digits of a figure that has no estimate of its error. An ordinary run is good to about 1 part in 10⁴. */
const DIGITS = 4;
/** A peak is read at the points of the grid, and so is rougher. */
const PEAK_DIGITS = 3;
/** A figure this small beside its natural size is round-off. */
const ROUND_OFF = 1e-12;

const unitOf = (power: number): string => (power === 0 ? '' : ` L${power === 1 ? '' : raised(power)}`);

const declared = (['initial data', 'matter'] as const)
  .flatMap((kind) => builtIn.ofKind(kind))
  .flatMap(({ results }) => Object.entries(results ?? {}));

/** Hands out the results, and keeps those that have not been put into words. */
class Reading {
  readonly #left: Map<string, unknown>;
  /** The finest spacing at the start. It stands for the run's scale of length, whatever the unit. */
  readonly spacing: number;

  constructor(readonly record: RunRecord) {
    this.#left = new Map(Object.entries(record.results ?? {}));
    this.spacing = Math.min(...gridsOf(record.parameters).map(({ r }) => r.spacing));
  }

  /** JSON holds null for a number that was not finite. That stays among the rest. */
  take(name: string): number | undefined {
    const value = this.#left.get(name);
    if (typeof value !== 'number') return undefined;
    this.#left.delete(name);
    return value;
  }

  /** Of a figure that goes as this power of length. */
  withoutRoundOff(value: number, power: number, length = this.spacing): number {
    return Math.abs(value) < ROUND_OFF * length ** power ? 0 : value;
  }

  text(value: number, power: number, digits = DIGITS, length?: number): string {
    const kept = this.withoutRoundOff(value, power, length);
    return kept === 0 ? '0' : toDigits(kept, digits) + unitOf(power);
  }

  row(name: string, quantity: string, power: number, digits = DIGITS): Row[] {
    const value = this.take(name);
    return value === undefined ? [] : [[quantity, this.text(value, power, digits)]];
  }

  get rest(): Row[] {
    return [...this.#left].map(([name, value]) => [name, typeof value === 'number' ? shown(value) : 'not finite']);
  }
}

/** The other versions of the ADM mass only bracket it, and the readings at the boundary are the last resort. */
function totalMass(reading: Reading): { mass: number; rows: Row[] } {
  const [overVolume] = ['', '2', '3'].map((version) => reading.take(`mass_ADM_Vol${version}`));
  const atBoundary = ['r', 'z', 'diagonal'].flatMap((line) => reading.take(`mass_sch_${line}`) ?? []);
  if (overVolume !== undefined)
    return {
      mass: reading.withoutRoundOff(overVolume, 1),
      rows: [['ADM mass at the start', reading.text(overVolume, 1)]],
    };
  if (atBoundary.length === 0) return { mass: 0, rows: [] };
  const { dr0, Nrtotal } = reading.record.parameters;
  const mass = reading.withoutRoundOff(sum(atBoundary) / atBoundary.length, 1, dr0 * Nrtotal);
  const spread = Math.max(...atBoundary) - Math.min(...atBoundary);
  const digits = Math.max(1, Math.min(DIGITS, 1 + Math.floor(Math.log10(Math.abs(mass) / spread))));
  const value = mass === 0 ? '0' : `about ${toDigits(mass, digits)} L`;
  return { mass, rows: [['Total mass at the start', value, 'Read at the outer boundary']] };
}

const shareOf = (part: number, mass: number, digits: number): string =>
  mass > 0 && part !== 0 ? `${toDigits((100 * part) / mass, digits)}% of the total mass` : '';

function horizonNames({ parameters: { N_ah } }: RunRecord): Record<string, string> {
  const own = N_ah === 2 ? ['Horizon of each hole'] : ['Horizon of hole 1', 'Horizon of hole 2'];
  return { '': 'Horizon', ...Object.fromEntries(['Common horizon', ...own].entries()) };
}

function horizonRows(reading: Reading, totalMass: number): Row[] {
  return Object.entries(horizonNames(reading.record)).flatMap(([number, name]): Row[] => {
    const searches = ['SP', 'SH'].map((method) => {
      const take = (figure: string): number | undefined => reading.take(`ah_${figure}_${method}${number}`);
      return { mass: take('mass'), area: take('area'), spin: take('J'), charge: take('charge') };
    });
    // The spectral method is the more accurate.
    const found = searches.find(({ mass }) => mass);
    if (!found?.mass) return searches.some(({ mass }) => mass === 0) ? [[name, 'not found at the last search']] : [];
    const { mass, area, spin, charge } = found;
    const beside = (quantity: string, value: number | undefined, power: number, ratio: string): Row[] => {
      if (value === undefined) return [];
      const text = reading.text(value, power, DIGITS, mass);
      const remark = ratio && text !== '0' ? `${ratio} = ${toDigits(value / mass ** power, DIGITS)}` : '';
      return [[`${name}: ${quantity}`, text, remark]];
    };
    return [
      [`${name}: mass`, reading.text(mass, 1), shareOf(mass, totalMass, PEAK_DIGITS)],
      ...beside('area', area, 2, ''),
      ...beside('angular momentum', spin, 2, 'Spin J / M²'),
      ...beside('charge', charge, 1, 'Q / M'),
    ];
  });
}

const waveSources = {
  psi4: 'gravitational waves, from Ψ₄',
  moncrief: 'gravitational waves, from Moncrief’s functions',
  phi2: 'electromagnetic waves',
};

function waveRows(reading: Reading, totalMass: number): Row[] {
  const rows = Object.entries(waveSources).flatMap(([source, waves]): Row[] => {
    const [energy, momentum] = ['energy', 'momentum'].map((quantity) => {
      const [onSphere, atInfinity, error] = ['', '_infinity', '_infinity_error'].map((ending) =>
        reading.take(`${quantity}_${source}${ending}`),
      );
      const value = atInfinity ?? onSphere;
      return value === undefined ? undefined : { value, error: error ?? 0 };
    });
    const row = (quantity: string, value: number, error: number, unit: string, remark = ''): Row => [
      `${quantity} ${waves}`,
      withError(value, error) + unit,
      error > 0 && error >= Math.abs(value) ? 'Not told apart from 0' : remark,
    ];
    const recoil = reading.take(`recoil_${source}_kms`);
    // Data that are the same above and below the equator leave only round-off.
    const isBalanced = energy && momentum && Math.abs(momentum.value) <= 1e-9 * Math.abs(energy.value);
    const found: Row[] = [];
    if (energy) found.push(row('Energy of', energy.value, energy.error, ' L', shareOf(energy.value, totalMass, 2)));
    if (isBalanced) found.push([`Momentum along z of ${waves}`, '0']);
    else if (momentum) found.push(row('Momentum along z of', momentum.value, momentum.error, ' L'));
    if (recoil === undefined) return found;
    const quantity = 'Recoil along z by';
    if (isBalanced) return [...found, [`${quantity} ${waves}`, '0 km/s']];
    if (recoil === 0) return [...found, [`${quantity} ${waves}`, 'none', 'Too little mass remains']];
    const error = momentum?.value ? Math.abs((recoil * momentum.error) / momentum.value) : 0;
    return [...found, row(quantity, recoil, error, ' km/s')];
  });
  const carried = reading.take('energy_matter');
  if (carried === undefined) return rows;
  const share = shareOf(reading.withoutRoundOff(carried, 1), totalMass, 2);
  return [...rows, ['Energy that matter carried out', reading.text(carried, 1, PEAK_DIGITS), share]];
}

function punctureRows(reading: Reading): Row[] {
  return [1, 2, 3].flatMap((box): Row[] => {
    const height = reading.take(`puncture${box}_z`);
    if (height === undefined) return [];
    // A track is good to a part of a cell.
    const text = toStep(height, reading.spacing / 2);
    return [[`Last place of puncture ${box}`, text === '0' ? 'z = 0' : `z = ${text} L`]];
  });
}

function peakRows(reading: Reading): Row[] {
  const density = reading.row('peak_density', 'Greatest energy density', -2, PEAK_DIGITS);
  const curvature = reading.row('peak_kretschmann', 'Greatest Kretschmann scalar', -4, PEAK_DIGITS);
  // At a puncture it is only noise.
  const hasHole = bestEffort(() => builtIn.holes(reading.record.parameters).length > 0);
  const levels = reading.take('most_levels');
  return [
    ...reading.row('least_lapse', 'Least lapse', 0, PEAK_DIGITS),
    ...density.filter(([, value]) => value !== '0'),
    ...(hasHole ? [] : curvature),
    ...reading.row('central_time', 'Proper time at the origin', 1),
    ...(levels === undefined ? [] : [['Most levels on demand', `${levels}`] as const]),
  ];
}

export function resultsInWords(record: RunRecord): string[] {
  const reading = new Reading(record);
  const { mass, rows: massRows } = totalMass(reading);
  const rows = [
    ...massRows,
    ...declared.flatMap(([name, { words, isPrecise }]) =>
      words ? reading.row(name, `${words.quantity} at the start`, words.lengthPower, isPrecise ? 6 : DIGITS) : [],
    ),
    ...horizonRows(reading, mass),
    ...waveRows(reading, mass),
    ...punctureRows(reading),
    ...peakRows(reading),
    ...reading.rest,
  ];
  if (rows.length === 0) return [];
  const key = 'The units are geometric, with G = c = 1. L is the unit of length of the parameter file.';
  return [table(rows.map(([quantity, value, remark = '']) => [quantity, value, remark])), paragraph(key, 'aside')];
}
