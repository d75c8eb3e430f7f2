/** A kind of matter: a value of `mattertype`. */
import { is } from '../params/condition.js';
import type { Entries } from '../params/entry.js';
import type { MatterFields, Spacetime } from '../spacetime/matter-fields.js';
import type { Module, ParamsWith } from './module.js';

export interface MatterModel<Own extends Entries = Entries> extends Module<Own> {
  readonly kind: 'matter';
  /** Its value of `mattertype`. */
  readonly name: string;
  /** What it is, in a few words. */
  readonly summary: string;
  /** The array whose sign changes with each echo of critical collapse. */
  readonly echoingArray?: string;
  /** The names of its arrays that are a potential V, which must vanish at a puncture. */
  readonly potentials?: readonly string[];
  fields(params: ParamsWith<Own>, spacetime: Spacetime): MatterFields;
}

/** A restart may not change its parameters, but for those whose entries allow it. */
export const matterModel = <Own extends Entries>(model: Omit<MatterModel<Own>, 'kind'>): MatterModel<Own> => ({
  ...model,
  kind: 'matter',
  restart: 'refused',
  selectedBy: is('mattertype', model.name),
  choices: { mattertype: { [model.name]: model.summary } },
});
