/** The type of the parameters of a list of modules, in which each selector has the names of those modules. */
import type { EntriesOf, Params } from '../params/core.js';
import type { ValuesOf } from '../params/entry.js';
import type { Module } from './module.js';

/** The values of one property, among the modules of one kind. */
type Among<Listed, Kind, Key extends string> = Listed extends { readonly kind: Kind } & {
  readonly [K in Key]?: infer Value;
}
  ? Extract<Value, string>
  : never;

type Declared<Listed extends Module> = Params & ValuesOf<EntriesOf<Listed>>;

type Selectors<Listed extends Module> = {
  readonly idata: Among<Listed, 'initial data', 'name'> | 'checkpoint';
  readonly slicing: Among<Listed, 'slicing', 'name'>;
  readonly shift: Among<Listed, 'shift', 'name'>;
  readonly ilapse: Among<Listed, 'initial data', 'ownLapse'> | Declared<Listed>['ilapse' & keyof Declared<Listed>];
  readonly ishift: Among<Listed, 'initial data', 'ownShift'> | Declared<Listed>['ishift' & keyof Declared<Listed>];
};

export type ParamsOfList<Listed extends Module> = {
  readonly [Name in keyof Declared<Listed>]: Name extends keyof Selectors<Listed>
    ? Selectors<Listed>[Name]
    : Declared<Listed>[Name];
};
