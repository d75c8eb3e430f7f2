/** Finds reasons to doubt the horizons of one slice, each with its remedy. */
import type { FoundHorizon } from '../../model/callback.js';
import { explanationIn, faultFrom } from '../../model/health.js';
import type { Finding } from '../../model/health.js';
import { isVacuum } from '../../params/core/selectors.js';
import type { HorizonParams } from './parameters.js';
import { brief } from '../../params/wording.js';
import type { Search, Searches } from './finder.js';
import { cellsRemedy, leastCells } from './resolution.js';
import { massOf, puncturesAmong } from './zone.js';
import type { Horizon, Well } from './zone.js';

export interface HorizonDoubt {
  /** The same for every doubt of one kind about one horizon, so that each is told once. */
  readonly key: string;
  /** A note is about something that happens in good runs too. */
  readonly label: 'warning' | 'note';
  /** There is none where a check has passed. */
  readonly message?: string;
  /** For the verdict. Every warning has one. */
  readonly finding?: Finding;
}

/**
 * How far the two methods' areas may differ, as a share. Noise in a coarse evolution has made them differ by 1.5e-4. A
 * true mistake is larger: at a mass ratio of 100, the large hole's own horizon is 1e-3 smaller than the common one.
 */
const areaTolerance = 3e-4;

/**
 * How far J may drift: a share of J + `leastSpin` M², which allows for a hole that hardly spins. At a spacing of M/16,
 * a good run keeps J = 0.6 M² to 0.3% or better.
 */
const spinTolerance = 0.01;
export const leastSpin = 0.1;

/** What the searches before this one found. */
export interface History {
  /** The numbers of the horizons that the last search found. */
  readonly present: readonly number[];
  /** The angular momentum that each horizon had at first, by its number. */
  readonly firstSpins: Readonly<Record<number, number>>;
  /** The most cells in radius that each has had. */
  readonly mostCells: Readonly<Record<number, number>>;
  /** Whether the first search found no horizon and no puncture, so that any horizon has formed since. */
  readonly isCollapse?: boolean;
}

const horizonsOf = (searches: readonly Search[]): Horizon[] =>
  searches.flatMap(({ finding }) => (typeof finding === 'string' ? [] : [finding]));

const cellsOf = (searches: readonly Search[]): number => Math.min(...searches.map(({ cells }) => cells ?? Infinity));

function nameOf({ N_ah }: HorizonParams, index: number): string {
  if (N_ah === 1) return 'the apparent horizon';
  return index === 0 ? 'the common horizon' : `horizon ${index}`;
}

function disagreement(params: HorizonParams, name: string, searches: readonly Search[]): string | undefined {
  const areas = searches.map(({ finding }) => (typeof finding === 'string' ? 0 : finding.area));
  const tolerance = Math.max(areaTolerance, 10 * params.ahepsilon_shoot, 10 * params.ahepsilon_spectral);
  if (Math.max(...areas) - Math.min(...areas) <= tolerance * Math.max(...areas)) return undefined;
  const answers = searches.map(
    ({ method }, n) => `${method} finds ${areas[n] > 0 ? `area ${brief(areas[n])}` : 'none'}`,
  );
  return (
    `the two methods disagree on ${name}: ${answers.join(', and ')}. The surface that lies further out in ah_radius ` +
    'is the better answer. Refine the grids about it until they agree.'
  );
}

/** A well is located only to a small part of a cell, so a tiny height is shown as zero. */
const heightOf = ({ eqsym }: HorizonParams, { z, spacing }: Well): number =>
  Math.abs(z) < spacing / 10 ? 0 : brief(eqsym ? Math.abs(z) : z, 4);

const strayAmong = (wells: readonly Well[], found: readonly Horizon[]): Well | undefined =>
  puncturesAmong(wells).find(({ z }) => found.some(({ bottom, top }) => z < bottom || z > top));

const refinement = `Add levels of refinement about it, until its own horizon is ${leastCells} cells in radius.`;

function strayPuncture(
  params: HorizonParams,
  name: string,
  { searches, wells, unresolved }: Searches,
): string | undefined {
  const stray = strayAmong(wells, horizonsOf(searches));
  if (!stray) return undefined;
  const problem = `the puncture at z = ${heightOf(params, stray)} lies outside ${name}.`;
  if (unresolved.includes(stray)) {
    return (
      `${problem} Its figures leave that hole out. The grid does not resolve that hole, so a common horizon may have ` +
      `been missed. ${refinement}`
    );
  }
  const remedy =
    params.N_ah === (params.eqsym ? 2 : 3)
      ? 'Its figures leave that hole out: check that z_ah1 and z_ah2 are the heights of the holes, and set ahmove = .true.'
      : params.eqsym
        ? 'Its figures leave that hole out. Set N_ah = 2, with z_ah1 at that height, to follow it and the common horizon.'
        : 'Its figures leave that hole out. Set N_ah = 3, with z_ah1 and z_ah2 at the holes, to follow each and the common horizon.';
  return `${problem} ${remedy}`;
}

/** What a check with a figure gives: its finding, and the warning if it fails. */
type Measured = Pick<HorizonDoubt, 'message' | 'finding'>;

function measured(finding: Omit<Finding, 'explain'>, fails: boolean, warning: () => string): Measured {
  return {
    message: fails ? warning() : undefined,
    finding: { ...finding, explain: () => explanationIn(warning()), isTold: true },
  };
}

/** A horizon that forms in a collapse starts small, and grows. It is judged once it has grown, or at the end. */
const isYoung = ({ isCollapse, mostCells }: History, index: number, cells: number): boolean =>
  isCollapse === true && Math.max(cells, mostCells[index] ?? 0) < leastCells;

export function tooFewCells(name: string, cells: number, mostCells: number, isProvisional: boolean): Measured {
  const finding = { check: 'horizon_cells', figure: cells, limit: leastCells, isLowerLimit: true, isProvisional };
  const warning = (): string =>
    `${name} is only ${brief(cells, 2)} cells in radius where the grids resolve it least, so ` +
    `its area, mass and spin are uncertain. ${cellsRemedy(cells, mostCells)}`;
  return cells === Infinity ? {} : measured(finding, cells < leastCells, warning);
}

/** In axial symmetry gravitational waves carry no angular momentum, so in vacuum a horizon keeps what it has. */
function spinDrift(params: HorizonParams, name: string, [horizon]: readonly Horizon[], first?: number): Measured {
  if (!horizon || first === undefined || !params.angmom || !isVacuum(params)) return {};
  const figure = Math.abs(horizon.spin - first) / (Math.abs(first) + leastSpin * massOf(horizon) ** 2);
  const warning = (): string =>
    `the angular momentum of ${name} has gone from ${brief(first, 4)} to ${brief(horizon.spin, 4)}, although in vacuum it ` +
    'cannot change. Trust the first figure. Add a level of refinement about the hole.';
  return measured({ check: 'horizon_spin', figure, limit: spinTolerance }, !(figure <= spinTolerance), warning);
}

function absence(params: HorizonParams, name: string, outcome: Searches, wasFound: boolean): string | undefined {
  const { ahmove, ahmethod, eqsym, N_ah } = params;
  const { searches, wells, areTrapped } = outcome;
  const [{ index, finding }] = searches;
  if (typeof finding !== 'string' || horizonsOf(searches).length > 0) return undefined;
  const punctures = puncturesAmong(wells).length;
  // Two punctures need have no common horizon, but each has its own.
  const mustExist = index === 0 ? areTrapped || (N_ah === 1 && punctures === 1) : punctures >= N_ah - 1;
  if (!wasFound && !mustExist) return undefined;

  const remedies = ['see that fine grids cover the whole horizon, and that it lies within ahrmax'];
  if (ahmethod !== 'both') remedies.push('try ahmethod = both');
  const isCommon = index === 0 && areTrapped;
  if (N_ah > 1 && !ahmove && !isCommon)
    remedies.unshift(`set ahmove = .true., or put z_ah${Math.max(1, index)} at the hole`);
  if (N_ah === 1 && wells.length > 1 && !isCommon)
    remedies.unshift(`set N_ah = ${eqsym ? 2 : 3} to follow separate holes`);
  const evidence = isCommon ? 'a trapped sphere surrounds the holes' : 'every puncture has one';
  const problem = wasFound ? 'is lost' : `is not found, although ${evidence}`;
  return `${name} ${problem}: ${finding}. Its files hold zeros meanwhile. To find it, ${remedies.join('; ')}.`;
}

/** No common horizon was found, but the grid is too coarse to be sure that there is none. */
function unresolvedPuncture(params: HorizonParams, { unresolved }: Searches): string | undefined {
  if (unresolved.length === 0) return undefined;
  return (
    `no common horizon is found, but the grid does not resolve the puncture at z = ${heightOf(params, unresolved[0])}, ` +
    `so one may have been missed. Do not trust the zeros in its files. ${refinement}`
  );
}

/** With N_ah = 1, the files hold only zeros while the holes are separate. */
function separateHoles(params: HorizonParams, { wells }: Searches): string | undefined {
  const punctures = puncturesAmong(wells);
  if (params.N_ah > 1 || punctures.length < 2) return undefined;
  const [lowest, highest] = [punctures[0], punctures[punctures.length - 1]].map((well) => heightOf(params, well));
  const settings = params.eqsym ? `N_ah = 2, z_ah1 = ${highest}` : `N_ah = 3, z_ah1 = ${highest}, z_ah2 = ${lowest}`;
  return (
    'the holes have no common horizon, so the horizon files hold zeros until one forms. To follow each hole as well, ' +
    `set ${settings} and ahmove = .true.`
  );
}

/** Inside a common horizon, the holes' own are squeezed together in any run, until no grid resolves them. */
const squeezedNote = (name: string): string =>
  `${name} is no longer well resolved inside the common horizon. From here on, use only the common one's figures.`;

/** If horizon 0 leaves out a hole, its spin is not kept as the first, since the common horizon will take its place. */
export function updatedHistory({ searches, wells }: Searches, before: History): History {
  const firstSpins = { ...before.firstSpins };
  const mostCells = { ...before.mostCells };
  const present = new Set<number>();
  for (const { index, finding, cells = 0 } of searches) {
    if (typeof finding === 'string') continue;
    present.add(index);
    mostCells[index] = Math.max(mostCells[index] ?? 0, cells);
    if (index > 0 || !strayAmong(wells, [finding])) firstSpins[index] ??= finding.spin;
  }
  const isCollapse = before.isCollapse ?? (present.size === 0 && puncturesAmong(wells).length === 0);
  return { present: [...present].sort(), firstSpins, mostCells, isCollapse };
}

/** One entry for each horizon that was found, by the first method that found it. The outermost is the first. */
export function foundHorizons(params: HorizonParams, { searches }: Searches, history: History): FoundHorizon[] {
  return history.present.map((index) => {
    const own = searches.filter((search) => search.index === index);
    const [horizon] = horizonsOf(own);
    const { top, bottom, theta, radius, area, charge } = horizon;
    const centre = (top + bottom) / 2;
    const outline = {
      // Under `eqsym` only the image above the equator is on the grid.
      centre: params.eqsym ? Math.abs(centre) : centre,
      radius: Math.max(...theta.map((angle, n) => radius[n] * Math.sin(angle))),
      halfHeight: (top - bottom) / 2,
    };
    const isJudged = (index === 0 || !history.present.includes(0)) && !isYoung(history, index, cellsOf(own));
    return { name: nameOf(params, index), area, mass: massOf(horizon), charge, outline, isJudged };
  });
}

export function doubtsAbout(params: HorizonParams, outcome: Searches, history: History): HorizonDoubt[] {
  const { present, firstSpins, mostCells } = history;
  const { searches, wells } = outcome;
  const hasCommon = horizonsOf(searches.filter(({ index }) => index === 0)).length > 0;
  const doubts: HorizonDoubt[] = [];
  for (let index = 0; index < params.N_ah; index++) {
    const add = (kind: string, message: string | undefined, label: HorizonDoubt['label'] = 'warning'): void => {
      const finding = message && label === 'warning' ? faultFrom('horizon_search', message) : undefined;
      if (message) doubts.push({ key: `${kind} ${index}`, label, message, finding });
    };
    const name = nameOf(params, index);
    const own = searches.filter((search) => search.index === index);
    const wasFound = present.includes(index);
    // A hole's own horizon inside a common one is judged leniently, except in the first search.
    if (index > 0 && hasCommon && present.length > 0) {
      const isResolved = horizonsOf(own).length === own.length && cellsOf(own) >= leastCells;
      if (isResolved) add('methods', disagreement(params, name, own));
      else if (wasFound) add('squeezed', squeezedNote(name), 'note');
      continue;
    }
    add('methods', disagreement(params, name, own));
    const young = isYoung(history, index, cellsOf(own));
    doubts.push(
      {
        key: `${young ? 'young' : 'cells'} ${index}`,
        label: young ? 'note' : 'warning',
        ...tooFewCells(name, cellsOf(own), mostCells[index] ?? 0, young),
      },
      { key: `spin ${index}`, label: 'warning', ...spinDrift(params, name, horizonsOf(own), firstSpins[index]) },
    );
    if (index === 0) add('puncture', strayPuncture(params, name, { ...outcome, searches: own }));
    const absent = absence(params, name, { ...outcome, searches: own }, wasFound);
    // One puncture inside a common horizon is two holes that have merged.
    if (index === 0 || !hasCommon || wells.length > 1) add('absent', absent);
    if (index > 0 || hasCommon) continue;
    const blind = unresolvedPuncture(params, outcome);
    add('unresolved', blind);
    if (!absent && !blind) add('separate', separateHoles(params, outcome), 'note');
  }
  return doubts;
}
