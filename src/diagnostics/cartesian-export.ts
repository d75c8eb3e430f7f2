/** Writes the initial conformal factor on a Cartesian grid, for three-dimensional codes. */
import { sampledFields } from '../sampling/sampled-fields.js';
import type { SampledFields } from '../sampling/sampled-fields.js';
import { Sampler } from '../sampling/sampler.js';
import type { Clock } from '../io/checkpoint/checkpoint.js';
import { ES23_15 } from '../io/scientific.js';
import type { Compiled } from '../kernel/compile.js';
import { positionOf } from '../mesh/grid.js';
import type { Grid } from '../mesh/grid.js';
import type { InputProblems } from '../params/input-problems.js';
import type { Params } from '../params/table.js';
import { brief } from '../params/wording.js';
import type { System } from '../spacetime/system.js';
import type { Observatory, Observer } from '../run/observer.js';

/** The points are at `first`, `first` + 1 ... `last` times the spacing. */
type Line = Readonly<Record<'first' | 'last' | 'spacing', number>>;

function linesOf({ dxx, dyy, dr0, dz0, Nxx, Nyy, Nzz, sgrid, eqsym }: Params): Line[] {
  const offset = sgrid ? 0.5 : 0;
  return [
    { first: offset, last: Nxx + offset, spacing: dxx || dr0 },
    { first: offset, last: Nyy + offset, spacing: dyy || dr0 },
    { first: eqsym ? offset : -Nzz - offset, last: Nzz + offset, spacing: dz0 },
  ];
}

function* positionsOn({ first, last, spacing }: Line): Generator<number> {
  for (let index = first; index <= last; index++) yield index * spacing;
}

/** Four numbers of 23 characters, and the end of the line. */
const rowBytes = 4 * 23 + 1;

/** The size of psi.3D. */
export const cartesianBytes = (params: Params): number =>
  params.convert_to_3D ? linesOf(params).reduce((bytes, { first, last }) => bytes * (last - first + 1), rowBytes) : 0;

export function checkCartesianGrid(params: Params, [base]: readonly Grid[], problems: InputProblems): void {
  const inputs = ['Nrtotal', 'Nztotal', 'dr0', 'dz0', 'dxx', 'dyy', 'Nxx', 'Nyy', 'Nzz'] as const;
  if (!params.convert_to_3D || !problems.isValid(...inputs)) return;
  const [x, y, z] = linesOf(params).map(({ last, spacing }) => last * spacing);
  const reaches = [
    { axis: 'r', reach: Math.hypot(x, y), name: 'Nxx', remedy: 'Nxx, Nyy, dxx or dyy' },
    { axis: 'z', reach: z, name: 'Nzz', remedy: 'Nzz' },
  ] as const;
  for (const { axis, reach, name, remedy } of reaches) {
    const edge = brief(positionOf(base[axis], base[axis].count - 1), 9);
    if (brief(reach, 9) <= edge) continue;
    problems.error(
      problems.isGiven(name) ? name : 'convert_to_3D',
      `the Cartesian grid reaches ${axis} = ${brief(reach, 9)}, and the run's grid ends at ${edge}. Lower ${remedy}.`,
    );
  }
}

export const cartesianFields = (system: System): SampledFields | undefined =>
  system.params.convert_to_3D ? sampledFields(system, { psi: system.slice.conformalFactor.psiTo(1) }) : undefined;

export class CartesianExport implements Observer {
  constructor(
    private readonly observatory: Observatory,
    private readonly sampled: Compiled<SampledFields>,
  ) {}

  observe({ steps }: Clock): void {
    if (steps !== 0) return;
    const { hierarchy, text } = this.observatory;
    const sampler = new Sampler(
      hierarchy.states.toSorted((a, b) => a.strip.grid.level - b.strip.grid.level),
      this.sampled,
    );
    sampler.refresh();
    const [xs, ys, zs] = linesOf(hierarchy.layout.params);
    function* rows(): Generator<number[]> {
      for (const z of positionsOn(zs)) {
        for (const y of positionsOn(ys)) {
          for (const x of positionsOn(xs)) {
            sampler.sample(Math.hypot(x, y), z);
            yield [x, y, z, sampler.values[0]];
          }
        }
      }
    }
    text?.rows('psi.3D', rows(), ES23_15);
  }
}
