/** A slicing and a shift condition: the values of `slicing` and of `shift`. */
import { is } from '../params/condition.js';
import type { Entries } from '../params/entry.js';
import type { ShiftCondition, Slicing } from '../spacetime/gauge.js';
import type { Module, ParamsWith } from './module.js';

export interface GaugeModule<Kind extends string, Built, Name extends string, Own extends Entries> extends Module<Own> {
  readonly kind: Kind;
  readonly name: Name;
  /** What it is, in a few words. */
  readonly summary: string;
  build(params: ParamsWith<Own>): Built;
}

export type SlicingModule<Name extends string = string, Own extends Entries = Entries> = GaugeModule<
  'slicing',
  Slicing,
  Name,
  Own
>;

export type ShiftModule<Name extends string = string, Own extends Entries = Entries> = GaugeModule<
  'shift',
  ShiftCondition,
  Name,
  Own
>;

export const slicingModule = <const Name extends string, Own extends Entries>(
  module: Omit<SlicingModule<Name, Own>, 'kind' | 'title'> & { readonly title?: string },
): SlicingModule<Name, Own> => ({
  title: 'Lapse',
  ...module,
  kind: 'slicing',
  selectedBy: is('slicing', module.name),
  choices: { slicing: { [module.name]: module.summary } },
});

export const shiftModule = <const Name extends string, Own extends Entries>(
  module: Omit<ShiftModule<Name, Own>, 'kind' | 'title'>,
): ShiftModule<Name, Own> => ({
  title: 'Shift',
  ...module,
  kind: 'shift',
  selectedBy: is('shift', module.name),
  choices: { shift: { [module.name]: module.summary } },
});
