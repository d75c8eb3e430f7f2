/** Writes the initial conformal factor on a Cartesian grid, for three-dimensional codes. */
import { callbackModule } from '../model/callback.js';
import type { RunContext } from '../model/callback.js';
import type { ParamsWith, RunOutline } from '../model/module.js';
import { is } from '../params/condition.js';
import { integer, logical, real } from '../params/entry.js';
import { sampledFields } from '../sampling/sampled-fields.js';
import type { SampledFields } from '../sampling/sampled-fields.js';
import { Sampler } from '../sampling/sampler.js';
import { ES23_15 } from '../io/scientific.js';
import type { Compiled } from '../kernel/compile.js';
import { positionOf } from '../mesh/grid.js';
import type { InputProblems } from '../params/input-problems.js';
import { brief } from '../params/wording.js';

const needs = [is('convert_to_3D', true)];

const parameters = {
  convert_to_3D: logical({ default: false, help: 'Write the initial psi on a Cartesian grid, to psi.3D.' }),
  dxx: real({ default: 0, min: 0, needs, help: 'Spacing of the Cartesian grid along x. With 0, it is dr0.' }),
  dyy: real({ default: 0, min: 0, needs, help: 'Spacing of the Cartesian grid along y. With 0, it is dr0.' }),
  Nxx: integer({ default: 100, min: 1, needs, help: 'Cells of the Cartesian grid along positive x.' }),
  Nyy: integer({ default: 100, min: 1, needs, help: 'Cells of the Cartesian grid along positive y.' }),
  Nzz: integer({ default: 100, min: 1, needs, help: 'Cells of the Cartesian grid along positive z.' }),
  sgrid: logical({ default: false, needs, help: 'Offset the Cartesian grid by half a cell, to avoid the origin.' }),
};
type Params = ParamsWith<typeof parameters>;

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

function checkSetup(params: Params, problems: InputProblems, { grids: [base] }: RunOutline): void {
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

function write({ params, hierarchy, text }: RunContext<Params>, sampled: Compiled<SampledFields>): void {
  const coarsestFirst = hierarchy.states.toSorted((a, b) => a.strip.grid.level - b.strip.grid.level);
  const sampler = new Sampler(coarsestFirst, sampled);
  sampler.refresh();
  const [xs, ys, zs] = linesOf(params);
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

export const cartesianExport = callbackModule({
  name: 'cartesian',
  title: 'Cartesian export',
  parameters,
  checkSetup,
  plan: (system) =>
    system.params.convert_to_3D ? sampledFields(system, { psi: system.slice.conformalFactor.psiTo(1) }) : undefined,
  start: (context, sampled) => ({
    // No later step is a multiple of this one, so it is due only at the start.
    callbacks: [{ schedule: { steps: Infinity }, run: () => write(context, sampled) }],
  }),
});
