/**
 * Searches one slice for every horizon, by each method that is asked for. Horizon 0 is the outermost, or common, one.
 */
import type { HorizonParams } from './parameters.js';
import { barrierRadius, hasTrappedSphere } from './barrier.js';
import { candidateZones } from './candidates.js';
import { followedCentres } from './centres.js';
import { Expansion } from './expansion.js';
import type { FieldSource } from './expansion.js';
import { cellsInRadius, resolvedCells, spansCells } from './resolution.js';
import { shootForHorizon } from './shooting.js';
import { SpectralFinder } from './spectral.js';
import type { FlowListener } from './spectral.js';
import type { Modes } from './spectral-surface.js';
import { spacingAt, wellsOnAxis } from './wells.js';
import { puncturesAmong } from './zone.js';
import type { Bounds, Finding, Well, Zone } from './zone.js';

export type Method = 'shoot' | 'spectral';

/** What a search remembers of one horizon, as a guess for the next. Checkpoints save it. */
export interface Track {
  readonly centre: number;
  readonly modes?: Modes;
  /** The focus of the angle that the modes are in: see focus.ts. The default is 1. */
  readonly focus?: number;
}

export interface Search {
  readonly index: number;
  readonly method: Method;
  readonly centre: number;
  readonly isMirrored: boolean;
  readonly finding: Finding;
  /** If a horizon was found, how well it is resolved: see `cellsInRadius`. */
  readonly cells?: number;
}

export interface Searches {
  readonly searches: readonly Search[];
  readonly wells: readonly Well[];
  /** If there are two or more punctures, those whose own horizons have too few cells in radius. */
  readonly unresolved: readonly Well[];
  /** Whether there are two or more punctures, all inside one trapped sphere. They must then have a common horizon. */
  readonly areTrapped: boolean;
}

export interface Request {
  /** The heights of the punctures that are known without looking. */
  readonly punctures?: readonly number[];
  /** Whether the search before found horizon 0. */
  readonly hadCommon?: boolean;
  readonly listenerFor?: (index: number) => FlowListener;
}

export class HorizonFinder {
  readonly tracks: Track[];
  readonly #expansion: Expansion;

  constructor(
    source: FieldSource,
    private readonly params: HorizonParams,
    private readonly bounds: Bounds,
    saved: readonly Track[] = [],
  ) {
    this.#expansion = new Expansion(source);
    const { N_ah, z_ah1, z_ah2 } = params;
    const common = N_ah === 3 && z_ah1 * z_ah2 >= 0 ? (z_ah1 + z_ah2) / 2 : 0;
    this.tracks = [common, z_ah1, z_ah2].slice(0, N_ah).map((centre, index) => ({
      ...saved[index],
      centre: (params.ahmove ? saved[index]?.centre : centre) ?? centre,
    }));
  }

  search({ punctures = [], hadCommon = false, listenerFor }: Request = {}): Searches {
    const { ahmove, ahmethod, eqsym, N_ah } = this.params;
    const methods: Method[] = ahmethod === 'both' ? ['shoot', 'spectral'] : [ahmethod];
    const wells = wellsOnAxis(this.#expansion, this.bounds, eqsym, punctures);
    if (ahmove) this.#moveCentres(wells);
    // Holes that have become one are followed wherever they are, even if the centres have stayed behind.
    const haveMerged = hadCommon && wells.length === 1;
    const searches = this.tracks.flatMap((_, index) => {
      const asked = this.#zoneOf(index, wells, haveMerged);
      const mayRoam = index === 0 && (N_ah === 1 || haveMerged);
      const zones = asked.outside.length > 0 ? [asked] : candidateZones(this.#expansion, asked, mayRoam);
      return methods.map((method) => this.#searchIn(zones, index, method, listenerFor?.(index)));
    });
    return { searches, wells, ...this.#checkPunctures(wells) };
  }

  /** The evidence for judging a search that found no common horizon. */
  #checkPunctures(wells: readonly Well[]): Pick<Searches, 'unresolved' | 'areTrapped'> {
    const punctures = puncturesAmong(wells);
    if (punctures.length < 2) return { unresolved: [], areTrapped: false };
    const inside = punctures.map(({ z }) => z);
    const centre = (inside[0] + inside[inside.length - 1]) / 2;
    const zone = { ...this.#zoneOf(0, wells, false), centre, smallest: spacingAt(this.#expansion, centre), inside };
    return {
      unresolved: punctures.filter((well) => !spansCells(this.#expansion, zone, well, resolvedCells)),
      areTrapped: hasTrappedSphere(this.#expansion, zone),
    };
  }

  #moveCentres(wells: readonly Well[]): void {
    const { params, tracks } = this;
    const move = (index: number, centre: number): void => void (tracks[index] = { ...tracks[index], centre });
    const holes = tracks.slice(1).map(({ centre }) => centre);
    followedCentres(params, wells, holes).forEach((centre, n) => move(n + 1, centre));
    if (params.N_ah === 3) move(0, (tracks[1].centre + tracks[2].centre) / 2);
    if (params.N_ah === 1 && wells.length === 1) move(0, wells[0].z);
  }

  #zoneOf(index: number, wells: readonly Well[], haveMerged: boolean): Zone {
    const { params, bounds } = this;
    const { centre } = this.tracks[index];
    const smallest = spacingAt(this.#expansion, centre);
    const zone = { centre, bounds, isMirrored: params.eqsym && centre === 0, smallest, wells };
    const centres = this.tracks.slice(1).map((track) => track.centre);
    const hasImage = params.eqsym && centres.length > 0 && (params.z_ah1 !== 0 || centres[0] > smallest);
    const holesAt = (heights: readonly number[]): readonly number[] => (hasImage ? [heights[0], -heights[0]] : heights);
    if (index === 0) return { ...zone, inside: haveMerged ? [] : holesAt(centres), outside: [] };

    const others = holesAt(centres).toSpliced(index - 1, 1);
    if (params.ahmove || others.length === 0) return { ...zone, inside: [], outside: others };
    // The other hole may have left its centre. A surface about both must not pass for this hole's own.
    if (haveMerged) return { ...zone, inside: [], outside: [centre] };
    const punctures = puncturesAmong(wells);
    const followed = punctures.length > 1 ? followedCentres(params, punctures, centres) : centres;
    const other = params.eqsym ? -Math.sign(centre) * Math.abs(followed[0]) : followed[2 - index];
    return { ...zone, inside: [], outside: [other] };
  }

  /** The horizon in the first of the zones that has one, or else the reason why the first has none. */
  #searchIn(zones: readonly Zone[], index: number, method: Method, listener?: FlowListener): Search {
    const last = this.tracks[index];
    if (method === 'spectral') this.tracks[index] = { centre: last.centre };
    let reason: string | undefined;
    for (const zone of zones) {
      const finding = this.#find(method, index, zone, last, listener);
      if (typeof finding !== 'string') {
        const cells = cellsInRadius(this.#expansion, zone, finding);
        return { index, method, centre: zone.centre, isMirrored: zone.isMirrored, finding, cells };
      }
      reason ??= finding;
    }
    return { index, method, centre: last.centre, isMirrored: zones[0].isMirrored, finding: reason ?? '' };
  }

  #find(method: Method, index: number, zone: Zone, last: Track, listener?: FlowListener): Finding {
    const { params } = this;
    if (zone.outside.some((z) => Math.abs(z - zone.centre) < 2 * zone.smallest))
      return 'its centre has met the other one';
    const barrier = barrierRadius(this.#expansion, zone);
    if (barrier === undefined) return 'every sphere about the centre expands';
    const shoot = (): Finding =>
      shootForHorizon(this.#expansion, zone, barrier, Math.max(1e-12, params.ahepsilon_shoot));
    if (method === 'shoot') return shoot();

    const finder = new SpectralFinder(this.#expansion, zone, barrier, params, listener);
    const earlier = last.modes && { modes: last.modes, focus: last.focus ?? 1, isMirrored: zone.isMirrored };
    const shot = params.ahshootfirst && !earlier ? shoot() : '';
    const start = params.ahzinit === 0 ? Infinity : Math.max(zone.smallest, Math.abs(params.ahzinit));
    const found = finder.find(start, typeof shot === 'string' ? earlier : finder.fit(shot));
    if (typeof found === 'string') return found;
    this.tracks[index] = { centre: last.centre, modes: found.surface.modes, focus: found.surface.focus };
    return found;
  }
}
