/** Reads HDF5 and XDMF output with h5py, which shares no code with the writer. */
import { execFileSync, spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import type { TestContext } from 'vitest';

// Debian's h5py is not seen by another Python that comes first on the PATH.
const python = ['python3', '/usr/bin/python3'].find((name) => spawnSync(name, ['-c', 'import h5py']).status === 0);

/** Skips the test where h5py is missing, unless this is CI. */
export function needH5py({ skip }: TestContext) {
  const isMissing = !process.env.CI && !python;
  if (isMissing) console.warn('Skipped, since there is no h5py (Debian: python3-h5py).');
  skip(isMissing, 'there is no h5py');
}

interface Placed {
  time: number;
  origin: number[];
  delta: number[];
  values: number[];
}

export interface Contents {
  parameters: string;
  datasets: Record<string, Placed & { shape: number[]; cctk_nghostzones: number[] }>;
  side: (Placed & { frame: string; shapes: number[][] })[];
}

/** A stem is a path without `.h5` or `.xmf`. */
export function readHdf5(...stems: string[]) {
  const script = fileURLToPath(new URL('read-hdf5.py', import.meta.url));
  const text = execFileSync(python ?? 'python3', [script, ...stems], { encoding: 'utf8', maxBuffer: 1 << 28 });
  return JSON.parse(text) as Contents[];
}
