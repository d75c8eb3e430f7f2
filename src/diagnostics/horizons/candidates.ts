/**
 * Lists the zones in which the outermost horizon may be. Each hole has a horizon of its own, and a search can end on
 * that even if a common one lies outside it. So it first demands a surface about every well, and settles for fewer
 * wells only if there is none.
 */
import { expandsOnAverage, turningRadii } from './barrier.js';
import type { Expansion } from './expansion.js';
import { spansCells, visibleCells } from './resolution.js';
import { spacingAt } from './wells.js';
import { puncturesAmong, widthOf } from './zone.js';
import type { Well, Zone } from './zone.js';

/** The centre that was asked for is kept if it is nearer to the middle of the holes than this share of their extent. */
const mostOffCentre = 0.1;
/**
 * A hole's horizon can reach a point only if the sphere that goes this share of the way there is trapped on average.
 */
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

/** The zone about just those holes that the grid resolves, if there are others that it does not. */
function zonesOfVisibleHoles(expansion: Expansion, asked: Zone, punctures: readonly Well[]): Zone[] {
  const visible = punctures.filter((well) => spansCells(expansion, asked, well, visibleCells));
  if (visible.length === 0 || visible.length === punctures.length) return [];
  const zone = zoneAbout(expansion, asked, visible);
  return [{ ...zone, inside: [...zone.inside, ...asked.inside] }];
}

/**
 * Zones about fewer and fewer punctures, and last about none. All enclose one point: the middle of the two holes that
 * the parameters name, or else the origin.
 */
function zonesAboutMiddle(expansion: Expansion, asked: Zone, punctures: readonly Well[]): Zone[] {
  const { inside } = asked;
  const centre = inside.length > 1 ? (inside[0] + inside[1]) / 2 : asked.centre;
  const zones: Zone[] = [];

  // A well's distance from that point, in units of its own width, so that a large hole counts as nearer.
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

/** The zone about all the punctures, then zones about fewer. */
function zonesAmongPunctures(expansion: Expansion, asked: Zone): Zone[] {
  const punctures = puncturesAmong(asked.wells);
  const all = zoneAbout(expansion, asked, punctures);
  if (asked.inside.length >= punctures.length) return [all];
  const zones = [all, ...zonesAboutMiddle(expansion, asked, punctures)];
  const isCentred = asked.isMirrored || asked.inside.length > 1;
  return isCentred ? zones : [...zones, ...zonesOfVisibleHoles(expansion, asked, punctures)];
}

/** The zone about the centre that was asked for, and that about the only hole if it is somewhere else. */
function zonesOfLoneHole(expansion: Expansion, asked: Zone): Zone[] {
  const { wells } = asked;
  const holes = wells.length === 1 ? wells : puncturesAmong(wells);
  if (holes.length === 0 || asked.isMirrored) return [asked];
  const own = { ...zoneAbout(expansion, asked, holes), inside: asked.inside };
  if (own.centre === asked.centre) return [asked];
  // A puncture's own zone goes first. Its horizon may barely enclose the other centre, and would need many modes there.
  return wells.length === 1 && wells[0].isPuncture ? [own, asked] : [asked, own];
}

/**
 * The zones in which to seek the outermost horizon, in turn. `asked` has the centre that the parameters give, and the
 * heights that they say it encloses. With `mayRoam`, a lone hole is found wherever it is.
 */
export function candidateZones(expansion: Expansion, asked: Zone, mayRoam: boolean): Zone[] {
  const { wells } = asked;
  const punctures = puncturesAmong(wells).length;
  // A well that is not a puncture may be a hole that is forming, so try to enclose it too. But it may also lie just
  // outside the horizon, as in a Brill wave.
  const widest = wells.length > Math.max(1, punctures) ? [zoneAbout(expansion, asked, wells)] : [];
  if (punctures > 1) return [...widest, ...zonesAmongPunctures(expansion, asked)];
  return [...widest, ...(mayRoam ? zonesOfLoneHole(expansion, asked) : [asked])];
}
