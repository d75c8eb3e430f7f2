/** What a plug-in's family of data tells `autosetup`. */
import type { Advice, StarOutline } from '../model/advice.js';
import type { Values } from '../params/condition.js';
import { checkKeys, isPlainObject, readOnlyKnown } from './definition.js';

export interface PluginAdvice {
  /** Values of parameters that suit the data. The file's own still win. */
  readonly settings?: Values;
  /** Matter at the origin that stays together, with rough figures for its size. */
  readonly star?: StarOutline;
  /** False if the holes and the star are all that there is. Otherwise the data are searched for pulses and waves. */
  readonly hasPulse?: boolean;
  readonly mayCollapse?: boolean;
}

export function checkedAdvice(advice: PluginAdvice, params: Values, name: string): Advice {
  checkKeys(advice, 'What advice returns', [], ['settings', 'star', 'hasPulse', 'mayCollapse']);
  const { settings = {}, star, hasPulse = star === undefined, mayCollapse } = advice;
  if (typeof hasPulse !== 'boolean' || typeof (mayCollapse ?? false) !== 'boolean')
    throw new Error('hasPulse and mayCollapse must be true or false.');
  if (!isPlainObject(settings)) throw new Error('settings must be an object, such as { angmom: true }.');
  for (const parameter of Object.keys(settings)) void readOnlyKnown(params, 'parameter')[parameter];
  if (star !== undefined) {
    checkKeys(star, 'A star', ['mass', 'width', 'radius', 'period'], []);
    if (!Object.values(star).every((size) => Number.isFinite(size) && size > 0))
      throw new Error('The mass, width, radius and period of a star must be positive numbers.');
  }
  return { choices: [{ reason: `idata = ${name} advises it.`, values: settings }], star, hasPulse, mayCollapse };
}
