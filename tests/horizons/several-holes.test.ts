import { expect, test } from 'vitest';
import { Folder } from '../support/command.js';
import { searching } from '../support/horizons.js';
import { square } from '../support/scenarios.js';

const holes = {
  ...square(3, 48),
  eqsym: false,
  Nztotal: 140,
  idata: 'BrillLindquist',
  N_BH: 2,
  BH1mass: 0.5,
  BH2mass: 0.5,
};

/** Of one of two equal holes far apart. */
const ownMass = (separation: number) => 0.5 * (1 + 0.25 / separation);

test.each([2.4, -2.4])('a hole at the origin is found past another at z = %d', async (BH2Z) => {
  for (const mass of (await searching({ ...holes, BH2Z })).found('mass')) expect(mass).toBeCloseTo(ownMass(2.4), 4);
});

test('a common horizon is the same away from the origin', async () => {
  const at = async (z: number) =>
    (await searching({ ...holes, BH1Z: z + 0.25, BH2Z: z - 0.25, N_ah: 3, z_ah1: z + 0.25, z_ah2: z - 0.25 })).found(
      'mass',
      0,
    );
  const [centred] = await at(0);
  expect(centred).toBeGreaterThan(0.99);
  for (const mass of await at(1.45)) expect(mass).toBeCloseTo(centred, 4);
});

test('a centre that moves off the equator excludes its mirror image', async () => {
  const { found } = await searching({ ...holes, ...square(3, 48), BH1Z: 0.3, BH2Z: -0.3, N_ah: 2, ahmove: true });
  for (const mass of found('mass', 1)) expect(mass).toBeCloseTo(ownMass(0.6), 3);
});

test('a restart takes new centres', async () => {
  const folder = new Folder();
  const settings = { ...holes, BH1Z: 1.2, BH2Z: -1.2, ahfind: true, N_ah: 3, ahmove: true, Nt: 0 };
  await folder.run({ ...settings, z_ah1: -1.2, z_ah2: 1.2, directory: 'first', checkpointinitial: true });
  const centre = (directory: string) => Number(/Center = (.*)/.exec(folder.read(`${directory}/ah_radius_SH2.tl`))![1]);
  expect(centre('first')).toBeCloseTo(1.2, 1);
  const checkpointfile = `first/${folder.list('first').find((name) => name.startsWith('checkpoint'))}`;
  await folder.run({ ...settings, z_ah1: 1.2, z_ah2: -1.2, directory: 'out', idata: 'checkpoint', checkpointfile });
  expect(centre('out')).toBeCloseTo(-1.2, 1);
  expect(folder.record().results).toMatchObject({ ah_mass_SH0: 0, ah_mass_SH2: expect.closeTo(ownMass(2.4), 4) });
});
