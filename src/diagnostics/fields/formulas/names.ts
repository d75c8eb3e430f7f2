/** The names that a new array may not have, and the names in a formula that are easily misread. */
import type { RunOutline } from '../../../model/module.js';
import type { NamedArray } from '../../../model/named-array.js';
import { mathConstants, numericNames } from '../../../params/formulas/parse.js';
import type { System } from '../../../spacetime/system.js';
import { arrayNamed } from '../catalogue.js';
import { isFunctionName, sameName } from './defined-arrays.js';

/** Why a new array cannot have this name, if it cannot. */
export function whyTaken(name: string, others: readonly NamedArray[], run: RunOutline): string | undefined {
  const { system, registry } = run;
  const array = arrayNamed(others, name);
  if (array) return `there is already an array ${array.name}${array.name === name ? '' : ', in any letter case'}`;
  const parameter = registry.table.named(name);
  if (parameter && numericNames(system.params).includes(parameter)) return `there is already a parameter ${name}`;
  if (mathConstants.has(name.toLowerCase())) return `${name} is a constant in formulas`;
  if (isFunctionName(name)) return `${name} is a function in formulas`;

  const isResult = registry
    .ofKind('callback')
    .some(({ resultNames }) => resultNames && new RegExp(resultNames, 'i').test(name));
  const isCharge = Object.keys(system.matter.charges).some(
    (charge) => sameName(charge, name) || sameName(charge, `${name}_central`),
  );
  return isResult || isCharge ? 'its files could be confused with those that the program writes itself' : undefined;
}

/** What a word in a formula means, if the user may well have meant something else. */
export function possibleMisreading(word: string, { matter }: System): string | undefined {
  if (word === 'R') return 'R is read as r, the distance from the axis. The distance from the origin is rr.';
  if (word === 'E')
    return 'E is read as e = 2.718..., and not as an energy or a field. Write e if you mean that number.';
  if (sameName(word, 'eta'))
    return 'eta is the parameter of that name, and not a coordinate. The damping of the shift is drivereta.';

  const ofMatter = Object.keys(matter.variables).find((name) => new RegExp(`_${word}[RI]?$`, 'i').test(name));
  if (!ofMatter) return undefined;
  if (sameName(word, 'phi'))
    return `phi is ln(psi), from the conformal factor. The field of the matter is ${ofMatter}.`;
  return word === 'Pi' ? `Pi is read as pi = 3.141... The momentum of the matter is ${ofMatter}.` : undefined;
}
