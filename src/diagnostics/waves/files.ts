/** Writes the waves, and the energy and momentum that have crossed the spheres, against time. */
import { strainOf } from './radiation.js';
import type { Radiation } from './radiation.js';
import { sourceKinds } from './sources.js';
import { radiusNames } from './wave-fields.js';
import type { WaveSource } from './wave-fields.js';
import type { WaveLedger } from './wave-ledger.js';
import { ES16_8, scientific } from '../../io/scientific.js';
import type { TextOutput } from '../../io/text-output.js';
import type { WaveParams } from './parameters.js';

const highestWrittenDegree = 6;
const radiusFormat = { ...ES16_8, width: 20 };

/** The files of one source: the stem of each name, and how to get its value. */
function filesOf(source: WaveSource, { eqsym, angmom }: WaveParams): [string, (radiation: Radiation) => number][] {
  const kind = sourceKinds[source];
  const isLight = source === 'phi2';
  const files: ReturnType<typeof filesOf> = [];
  kind.degrees.forEach((l, n) => {
    // Electromagnetic waves have both parities even without rotation.
    for (const part of angmom || isLight ? [0, 1] : [0]) {
      // The equatorial mirror leaves even parity at even l, and odd parity at odd l.
      if (l > highestWrittenDegree || (eqsym && l % 2 !== part)) continue;
      const mode = `${l}0${part === 0 ? '' : '_im'}`;
      const stem = source === 'moncrief' && part === 1 ? `moncrief_${l}0_odd` : `${source}_${mode}`;
      files.push([stem, ({ modes }) => modes[n][part]]);
      if (!isLight) files.push([`strain_${source}_${mode}`, (radiation) => strainOf(radiation, kind)[n][part]]);
    }
  });
  if (!eqsym && !isLight) files.push([`momentum_${source}`, ({ momentum }) => momentum]);
  return files;
}

/** One row of each file. A radius of 0 has no sphere, and its column holds zeros. */
export function writeWaveRows(text: TextOutput, params: WaveParams, ledger: WaveLedger, time: number): void {
  const columns = radiusNames.map((name) => params[name]);
  const heading = `extraction radii=${columns.map((radius) => scientific(radius, radiusFormat)).join('')}`;
  const row = (stem: string, valueAt: (radius: number) => number): void =>
    text.table(`${stem}.tl`, heading, [time, ...columns.map(valueAt)], ES16_8);
  for (const source of ledger.waveSources) {
    for (const [stem, valueOf] of filesOf(source, params)) {
      row(stem, (radius) => {
        const radiation = ledger.state[`${source} at ${radius}`];
        return radiation ? valueOf(radiation) : 0;
      });
    }
  }
  for (const source of ledger.sources)
    row(`energy_${source}`, (radius) => ledger.state[`${source} at ${radius}`]?.energy ?? 0);
}
