import fc from 'fast-check';
import { expect, it } from 'vitest';
import { answersAlike, hasValue, question, recording } from '../../src/params/reads.js';

const inputs = { params: { mass: 1, spin: 0, names: ['a', 'b'] }, saved: undefined as { order: number } | undefined };
type Inputs = typeof inputs;

/** Whether a result from `inputs` would be reused, with the reads passed through JSON as in a stored plan. */
function fitter(compute: (inputs: Inputs) => unknown) {
  const { copy, reads } = recording(inputs);
  expect(compute(copy)).toEqual(compute(inputs));
  const kept = JSON.parse(JSON.stringify(reads()));
  return (params: object, others = {}) =>
    answersAlike({ ...inputs, params: { ...inputs.params, ...params }, ...others }, kept);
}

it('heeds the values that were read, and no others', () => {
  const fits = fitter(({ params, saved }) => [params.mass, params.names[0], saved?.order]);
  expect([fits({}), fits({ spin: 2 }), fits({ names: ['a', 'c'] })]).toEqual([true, true, true]);
  for (const change of [
    { mass: 2 },
    { mass: '1' },
    { names: ['b', 'b'] },
    { names: ['a'] },
    { names: 'ab' },
    { new: 1 },
  ])
    expect(fits(change), JSON.stringify(change)).toBe(false);
  expect(fits({}, { saved: { order: 4 } })).toBe(false);
});

it('takes a copy or a search for a read of everything', () => {
  for (const compute of [({ params }: Inputs) => ({ ...params }), JSON.stringify, structuredClone<Inputs>])
    expect(fitter((read) => compute(read))({ spin: 2 })).toBe(false);
  expect(fitter(({ params }) => params.names.includes('c'))({ names: ['a', 'c'] })).toBe(false);
});

it('tells zero from minus zero', () => {
  expect(fitter(({ params }) => 1 / params.spin)({ spin: -0 })).toBe(false);
});

it('keeps only the answer to a question', () => {
  const fits = fitter(({ params }) => [hasValue(params, 'mass', 0), hasValue(params, 'spin', 0)]);
  expect([fits({ mass: 3 }), fits({ mass: 0 }), fits({ spin: 0.1 })]).toEqual([true, false, false]);
});

const scaled = question('scaled', ({ mass, spin }: Inputs['params'], factor: number) => ({
  mass: factor * mass,
  spin: factor * spin,
}));

it('heeds only the parts of an answer that were read', () => {
  const fits = fitter(({ params }) => scaled(params, 2).mass);
  expect([fits({ spin: 1 }), fits({ mass: 2 })]).toEqual([true, false]);
});

it('reads in full for a question that JSON would change', () => {
  const fits = fitter(({ params }) => scaled(params, Infinity).mass);
  expect([fits({}), fits({ spin: 1 })]).toEqual([true, false]);
});

it('refuses data whose reads it could not see', () => {
  expect(() => recording({ sizes: new Map() }).copy.sizes).toThrow('plain data');
});

it('never accepts inputs that give another result', () => {
  const compute = ({ params }: Inputs) =>
    hasValue(params, 'spin', 0) ? params.names.filter((name) => name < 'b').length : scaled(params, 3).mass;
  const some = fc.record({
    mass: fc.nat(2),
    spin: fc.nat(2),
    names: fc.array(fc.constantFrom('a', 'b'), { maxLength: 2 }),
  });
  let accepted = 0;
  const property = fc.property(some, some, (...both) => {
    const [first, second] = both.map((params) => ({ params: { ...params }, saved: undefined }));
    const { copy, reads } = recording(first);
    const result = compute(copy);
    if (!answersAlike(second, reads())) return;
    accepted++;
    expect(compute(second)).toBe(result);
  });
  fc.assert(property, { numRuns: 1000 });
  expect(accepted).toBeGreaterThan(50);
});
