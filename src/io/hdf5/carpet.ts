/** The layout of CarpetIOHDF5's 2D files, as far as kuibit reads it. */
import type { Dataset, File, Group } from 'h5wasm/node';
import { aliasGroup, aliasOf } from './patch.js';
import type { Patch, PatchKey } from './patch.js';

const thorn = 'OLLINAXIS';
const globals = 'Parameters and Global Attributes';

const datasetName = (array: string, { iteration, level, box }: PatchKey): string =>
  `${thorn}::${array} it=${iteration} tl=0 rl=${level} c=${box}`;

/** The run's parameters in Cactus's form. The first line tells readers that the datasets include their ghost zones. */
function parameterText(parameters: object): string {
  const lines = Object.entries(parameters).map(([name, value]) => `${thorn}::${name} = ${JSON.stringify(value)}\n`);
  return `CarpetIOHDF5::output_ghost_points = "yes"\n${lines.join('')}`;
}

export function writeHeader(file: File, parameters: object): void {
  const group = file.create_group(globals);
  group.create_attribute('nioprocs', 1, [], '<i');
  group.create_dataset({ name: 'All Parameters', data: Int8Array.from(Buffer.from(parameterText(parameters))) });
  file.create_group(aliasGroup);
}

export function writePatch(file: File, array: string, patch: Patch, values: Float64Array): void {
  const name = datasetName(array, patch);
  const dataset = file.create_dataset({ name, data: values, shape: [patch.points[1], patch.points[0]], dtype: '<d' });
  dataset.create_attribute('origin', Float64Array.from(patch.origin));
  dataset.create_attribute('delta', Float64Array.from(patch.delta));
  dataset.create_attribute('time', patch.time, [], '<d');
  dataset.create_attribute('cctk_nghostzones', Int32Array.of(patch.ghost, patch.ghost));
  dataset.create_attribute('timestep', patch.iteration, [], '<q');
  dataset.create_attribute('level', patch.level, [], '<i');
  (file.get(aliasGroup) as Group).create_hard_link(`/${name}`, aliasOf(patch));
}

const datasetOf = (file: File, array: string, key: PatchKey): Dataset => file.get(datasetName(array, key)) as Dataset;

/** In order of iteration. */
export function readPatches(file: File, array: string): Patch[] {
  const keys = file.keys().flatMap((name): PatchKey[] => {
    const [iteration, level, box] = / it=(\d+) tl=0 rl=(\d+) c=(\d+)$/.exec(name)?.slice(1).map(Number) ?? [];
    return iteration === undefined ? [] : [{ iteration, level, box }];
  });
  keys.sort((a, b) => a.iteration - b.iteration || a.level - b.level || a.box - b.box);
  return keys.map((key) => {
    const dataset = datasetOf(file, array, key);
    const pair = (name: string): [number, number] => dataset.get_attribute(name, true) as [number, number];
    const [rows, columns] = dataset.shape ?? [];
    return {
      ...key,
      time: Number(dataset.get_attribute('time', true)),
      points: [columns, rows],
      origin: pair('origin'),
      delta: pair('delta'),
      ghost: pair('cctk_nghostzones')[0],
    };
  });
}

export const readValues = (file: File, array: string, key: PatchKey): Float64Array =>
  datasetOf(file, array, key).value as Float64Array;
