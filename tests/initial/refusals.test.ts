import { expect, it } from 'vitest';
import { lines, resolve } from '../params/helpers.js';

it.each([
  ['idata = KerrSchild; angmom = .true.; BH1spin = -1.1', /a.par:3.*singularity is naked/],
  ['idata = KerrSchild; BH1spin = 0.5', /a.par:2.*angmom = .true./],
  ['idata = KerrSchild; eqsym = .false.; BH1velocity = -1', /a.par:3.*speed of light/],
  ['idata = KerrSchild; eqsym = .true.; BH1velocity = 0.1', /a.par:3.*eqsym = .false./],
  ['idata = KerrSchild; eqsym = .true.; BH1Z = 1', /a.par:3.*eqsym = .false./],
  ['idata = KerrSchild; BH1fill = 1', /a.par:2.*inside the horizon/],
  ['idata = KerrSchild; BH1fill = 0', /a.par:2.*singularity/],
  ['idata = KerrSchild; ishift = KerrSchild', /a.par:2.*shift = static/],
  ['idata = Misner; misner_mu = 0', /a.par:2.*0\.1/],
  ['idata = Misner; misner_mu = 800', /a.par:2.*20/],
  ['idata = BHscalarpulse', /a.par:1.*mattertype = scalar/],
  ['idata = BHcomplexpulse; mattertype = scalar', /a.par:1.*mattertype = complex/],
  ['idata = BHscalarpulse; mattertype = scalar; scalarpulse_type = Baumgarte', /squared eccentricity/],
])('refuses %s', (settings, reason) => {
  expect(resolve(lines(settings)).errors).toEqual([expect.stringMatching(reason)]);
});

it('drops the Kerr-Schild gauge from other data', () => {
  const { params, warnings } = resolve(lines('ilapse = KerrSchild; ishift = KerrSchild'));
  expect([params.ilapse, params.ishift]).toEqual(['one', 'zero']);
  expect(warnings.filter((warning) => warning.includes('without idata = KerrSchild'))).toHaveLength(2);
});
