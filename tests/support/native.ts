import { spawnSync } from 'node:child_process';

/** The back ends to test. Native code may be left out only where there is no compiler and this is not CI. */
export const backends =
  process.env.CI || spawnSync('cc', ['--version']).status === 0 ? (['wasm', 'native'] as const) : (['wasm'] as const);
