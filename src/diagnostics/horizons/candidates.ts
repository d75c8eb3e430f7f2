/**
 * Where the outermost horizon may be. Each hole has a stable horizon of its own, on which a search can come to rest
 * although a common one lies outside it. So a search first demands a surface about every well, and settles for fewer
 * only if there is none.
 */
import { expandsOnAverage, turningRadii } from './barrier.js';
import type { Expansion } from './expansion.js';
import { spansCells, visibleCells } from './resolution.js';
import { spacingAt } from './wells.js';
import { puncturesAmong, widthOf } from './zone.js';
import type { Well, Zone } from './zone.js';

/** Radii are measured from the centre that was asked for if it is off the middle by less than this share of the length. */
const mostOffCentre = 0.1;
/** A horizon reaches a point only if the sphere about its hole, this share of the way there, is trapped on average. */
const trappedShare = 0.5;

const heightsOf = (wells: readonly Well[]): number[] => wells.map(({ z }) => z);

/** The zone of a surface about these wells and no other puncture, with its centre near their middle. */
function zoneAbout(expansion: Expansion, asked: Zone, enclosed: readonly Well[]): Zone {
  const top = Math.max(...enclosed.map(({ z, above }) => z + above));
  const bottom = Math.min(...enclosed.map(({ z, below }) => z - below));
  const middle = enclosed.length === 1 ? enclosed[0].z : (top + bottom) / 2;
  const staysPut = asked.isMirrored || Math.abs(middle - asked.centre) < mostOffCentre * (top - bottom);
  const centre = staysPut ? asked.centre : middle;
  const outside = heightsOf(puncturesAmong(asked.wells).filter((well) => !enclosed.includes(well)));
  return { ...asked, centre, smallest: spacingAt(expansion, centre), inside: heightsOf(enclosed), outside };
}

function mayReach(expansion: Expansion, zone: Zone, z: number): boolean {
  const radius = trappedShare * Math.abs(z - zone.centre);
  return radius < zone.smallest || !expandsOnAverage(expansion, zone, radius);
}

/** About the holes that the grid shows, if there are others too. */
function zonesOfVisibleHoles(expansion: Expansion, asked: Zone, punctures: readonly Well[]): Zone[] {
  const visible = punctures.filter((well) => spansCells(expansion, asked, well, visibleCells));
  if (visible.length === 0 || visible.length === punctures.length) return [];
  const zone = zoneAbout(expansion, asked, visible);
  return [{ ...zone, inside: [...zone.inside, ...asked.inside] }];
}

/** Fewer and fewer punctures, then none. Each horizon encloses the middle of the two named holes, or else the origin. */
function zonesAboutMiddle(expansion: Expansion, asked: Zone, punctures: readonly Well[]): Zone[] {
  const { inside } = asked;
  const centre = inside.length > 1 ? (inside[0] + inside[1]) / 2 : asked.centre;
  const zones: Zone[] = [];

  // In units of its own size, so that a large hole counts as nearer than a small one.
  const remoteness = (well: Well): number => Math.abs(well.z - centre) / widthOf(well);
  for (const limit of new Set(punctures.map(remoteness).sort((a, b) => b - a))) {
    const enclosed = punctures.filter((well) => remoteness(well) < limit);
    if (enclosed.length < Math.max(1, inside.length)) continue;
    const zone = zoneAbout(expansion, asked, enclosed);
    if (enclosed.length === 1 && !mayReach(expansion, zone, centre)) continue;
    zones.push({ ...zone, inside: [...new Set([...zone.inside, ...inside, centre])] });
  }

  // Matter may collapse between the punctures.
  const bare = { ...asked, outside: heightsOf(punctures) };
  const gap = Math.min(...punctures.map(({ z }) => Math.abs(z - centre)));
  const isInNoHole = punctures.every((well) => remoteness(well) > 1);
  if (inside.length === 0 && isInNoHole && turningRadii(expansion, bare, gap).length > 0) zones.push(bare);
  return zones;
}

/** All the punctures, then fewer. */
function zonesAmongPunctures(expansion: Expansion, asked: Zone): Zone[] {
  const punctures = puncturesAmong(asked.wells);
  const all = zoneAbout(expansion, asked, punctures);
  if (asked.inside.length >= punctures.length) return [all];
  const zones = [all, ...zonesAboutMiddle(expansion, asked, punctures)];
  const isCentred = asked.isMirrored || asked.inside.length > 1;
  return isCentred ? zones : [...zones, ...zonesOfVisibleHoles(expansion, asked, punctures)];
}

/** About the centre that was asked for, and about the only hole if that is elsewhere. */
function zonesOfLoneHole(expansion: Expansion, asked: Zone): Zone[] {
  const { wells } = asked;
  const holes = wells.length === 1 ? wells : puncturesAmong(wells);
  if (holes.length === 0 || asked.isMirrored) return [asked];
  const own = { ...zoneAbout(expansion, asked, holes), inside: asked.inside };
  if (own.centre === asked.centre) return [asked];
  // The horizon of a puncture may only just enclose the other centre, and be a poor shape to expand about it.
  return wells.length === 1 && wells[0].isPuncture ? [own, asked] : [asked, own];
}

/**
 * The zones in which to seek the outermost horizon, in turn. `asked` has the centre that the parameters give, and the
 * heights that they say it encloses. With `mayRoam`, a lone hole is found wherever it is.
 */
export function candidateZones(expansion: Expansion, asked: Zone, mayRoam: boolean): Zone[] {
  const { wells } = asked;
  const punctures = puncturesAmong(wells).length;
  // A well that is no puncture may be a hole that is forming. It may also lie just outside a horizon, as in a Brill wave.
  const widest = wells.length > Math.max(1, punctures) ? [zoneAbout(expansion, asked, wells)] : [];
  if (punctures > 1) return [...widest, ...zonesAmongPunctures(expansion, asked)];
  return [...widest, ...(mayRoam ? zonesOfLoneHole(expansion, asked) : [asked])];
}
