type Pair = readonly [r: number, z: number];

/** What tells apart the datasets of one array. */
export interface PatchKey {
  /** Counts steps of the finest level. */
  readonly iteration: number;
  readonly level: number;
  readonly box: number;
}

/** One grid at one time. */
export interface Patch extends PatchKey {
  readonly time: number;
  readonly points: Pair;
  /** The position of the first point. */
  readonly origin: Pair;
  readonly delta: Pair;
  readonly ghost: number;
}

export const dataFileName = (array: string): string => `${array}.xz.h5`;
export const xdmfFileName = (array: string): string => `${array}.xz.xmf`;

/** XDMF splits a dataset's address at colons, so each one has a second name without them, in this group. */
export const aliasGroup = 'XDMF';
export const aliasOf = ({ iteration, level, box }: PatchKey): string => `it${iteration}_rl${level}_c${box}`;
