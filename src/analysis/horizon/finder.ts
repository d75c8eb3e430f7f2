/** The searches of one instant: every horizon, by every method. Horizon 0 is the common one. */
import type { Grid } from '../../mesh/grid.js';
import type { Params } from '../../params/table.js';
import { barrierRadius } from './barrier.js';
import { Expansion } from './expansion.js';
import type { FieldSource } from './expansion.js';
import { shootForHorizon } from './shooting.js';
import { SpectralFinder } from './spectral.js';
import type { FlowListener } from './spectral.js';
import type { Modes } from './spectral-surface.js';
import { nearest, wellsOnAxis } from './wells.js';
import { searchBounds } from './zone.js';
import type { Bounds, Finding, Zone } from './zone.js';

export type Method = 'shoot' | 'spectral';

/** What one search leaves for the next, by horizon. Checkpoints hold it. */
export interface Track {
  readonly centre: number;
  readonly modes?: Modes;
}

export interface Search {
  readonly index: number;
  readonly method: Method;
  readonly centre: number;
  readonly isMirrored: boolean;
  readonly finding: Finding;
}

export class HorizonFinder {
  readonly tracks: Track[];
  readonly #expansion: Expansion;
  readonly #bounds: Bounds;

  constructor(
    source: FieldSource,
    private readonly params: Params,
    base: Grid,
    saved: readonly Track[] = [],
  ) {
    this.#bounds = searchBounds(params, base);
    this.#expansion = new Expansion(source);
    const { N_ah, z_ah1, z_ah2 } = params;
    const common = N_ah === 3 && z_ah1 * z_ah2 >= 0 ? (z_ah1 + z_ah2) / 2 : 0;
    this.tracks = [common, z_ah1, z_ah2].slice(0, N_ah).map((centre, index) => ({
      modes: saved[index]?.modes,
      centre: (params.ahmove ? saved[index]?.centre : centre) ?? centre,
    }));
  }

  search(listenerFor?: (index: number) => FlowListener): Search[] {
    const { params, tracks } = this;
    let cached: number[] | undefined;
    const wells = (): number[] => (cached ??= wellsOnAxis(this.#expansion, this.#bounds));
    if (params.ahmove) this.#moveCentres(wells());
    return tracks.flatMap(({ centre }, index) => {
      const searches = this.#searchAbout(index, centre, listenerFor?.(index));
      const missesAny = searches.some(({ finding }) => typeof finding === 'string');
      // A lone hole is found wherever it is.
      if (!missesAny || params.N_ah > 1 || params.eqsym || wells().length !== 1) return searches;
      const moved = this.#searchAbout(index, wells()[0], listenerFor?.(index));
      return searches.map((search, n) => (typeof moved[n].finding === 'string' ? search : moved[n]));
    });
  }

  #moveCentres(wells: readonly number[]): void {
    const { params, tracks } = this;
    const move = (index: number, centre: number): void => void (tracks[index] = { ...tracks[index], centre });
    for (let index = 1; index < tracks.length; index++) {
      const centre = nearest(wells, tracks[index].centre);
      move(index, params.eqsym ? Math.abs(centre) : centre);
    }
    if (params.N_ah === 3) move(0, (tracks[1].centre + tracks[2].centre) / 2);
    if (params.N_ah === 1 && !params.eqsym && wells.length === 1) move(0, wells[0]);
  }

  #zoneOf(index: number, centre: number): Zone {
    const { eqsym } = this.params;
    const holes = this.tracks.slice(1).map((track) => track.centre);
    this.#expansion.depthAt(centre);
    const isOffEquator = this.params.z_ah1 !== 0 || holes[0] > this.#expansion.source.spacing;
    if (eqsym && holes.length > 0 && isOffEquator) holes.push(-holes[0]);
    return {
      ...{ centre, bounds: this.#bounds, isMirrored: eqsym && centre === 0, smallest: this.#expansion.source.spacing },
      inside: index === 0 ? holes : [],
      outside: index === 0 ? [] : holes.toSpliced(index - 1, 1),
    };
  }

  #searchAbout(index: number, centre: number, listener?: FlowListener): Search[] {
    const { ahmethod } = this.params;
    const methods: Method[] = ahmethod === 'both' ? ['shoot', 'spectral'] : [ahmethod];
    const zone = this.#zoneOf(index, centre);
    const hasMerged = zone.outside.some((z) => Math.abs(z - centre) < 2 * zone.smallest);
    const barrier = hasMerged ? undefined : barrierRadius(this.#expansion, zone);
    const reason = hasMerged ? 'its centre has met the other one' : 'every sphere about the centre expands';
    return methods.map((method) => {
      const finding = barrier === undefined ? reason : this.#find(method, index, zone, barrier, listener);
      return { index, method, centre, isMirrored: zone.isMirrored, finding };
    });
  }

  #find(method: Method, index: number, zone: Zone, barrier: number, listener?: FlowListener): Finding {
    const { params, tracks } = this;
    const start = params.ahzinit === 0 ? Infinity : Math.max(zone.smallest, Math.abs(params.ahzinit));
    const shoot = (): Finding =>
      shootForHorizon(this.#expansion, zone, barrier, Math.max(1e-12, params.ahepsilon_shoot));
    if (method === 'shoot') return shoot();
    const finder = new SpectralFinder(this.#expansion, zone, barrier, params, listener);
    const shot = params.ahshootfirst && !tracks[index].modes ? shoot() : '';
    const found = finder.find(start, typeof shot === 'string' ? tracks[index].modes : finder.fit(shot));
    tracks[index] = { centre: tracks[index].centre, modes: typeof found === 'string' ? undefined : found.modes };
    return found;
  }
}
