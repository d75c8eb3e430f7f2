/** Converts the waves in a checkpoint of release 0.1.0. That release integrated them at the sphere, not at infinity. */
import { firstRadiation, retardedTimeOf } from './radiation.js';
import type { Radiation, Reading } from './radiation.js';
import { scaledModes, sourceKinds } from './sources.js';
import type { Modes } from './sphere.js';
import type { WaveSource } from './wave-fields.js';

/** What release 0.1.0 saved. Its modes go up to l = 6. */
export interface EarlierRadiation {
  readonly samples: readonly { readonly time: number; readonly modes?: Modes }[];
  readonly energy: number;
  readonly energies?: readonly (readonly [time: number, energy: number])[];
  /** Only φ2 has these. */
  readonly modes?: Modes;
  /** Only gravitational waves have these. */
  readonly strain?: Modes;
  readonly news?: Modes;
  readonly momentum?: number;
}

/** The state at the last of the earlier readings. The background is that of `next`, since none was kept. */
export function radiationFrom(earlier: EarlierRadiation, source: WaveSource, next: Reading): Radiation {
  const kind = sourceKinds[source];
  const { energy, momentum = 0, energies = [] } = earlier;
  const last = earlier.samples[earlier.samples.length - 1];
  const padded = (modes?: Modes): Modes => kind.degrees.map((_, n) => modes?.[n] ?? [0, 0]);
  const modes = padded(last.modes ?? earlier.modes);
  const strain = padded(earlier.strain);
  const news = padded(earlier.news);
  const signal = kind.signalPerMode ? scaledModes(modes, kind.signalPerMode(next.background)) : news;
  const first = firstRadiation({ ...next, time: last.time, modes, signal }, kind);
  const now = retardedTimeOf(first);
  const past = energies.filter(([time]) => time < last.time);
  return {
    ...first,
    energy,
    momentum,
    profiles: first.profiles.map((parts, n) =>
      parts.map((profile, part) => {
        const known = [strain[n][part], news[n][part]].slice(0, 1 + kind.integrations);
        return [...profile.slice(known.length).fill(0), ...known];
      }),
    ),
    history: [...past, [last.time, energy]].map(([time, then]) => ({
      retardedTime: now + time - last.time,
      energy: then,
      momentum,
    })),
  };
}
