/** The modules that a run can choose from: the built-in ones, and those of its plug-ins. */
import { holds } from '../params/condition.js';
import type { Values } from '../params/condition.js';
import { coreTopics } from '../params/core.js';
import type { Params } from '../params/core.js';
import { Table } from '../params/table.js';
import type { Gauge } from '../spacetime/gauge.js';
import { systemOf } from '../spacetime/system.js';
import type { System } from '../spacetime/system.js';
import type { CallbackModule, StopCriterion, StopReason } from './callback.js';
import type { ShiftModule, SlicingModule } from './gauge.js';
import type { Hole, InitialDataFamily } from './initial-data.js';
import type { MatterModel } from './matter-model.js';
import type { Module } from './module.js';

type WithKind = MatterModel | InitialDataFamily | SlicingModule | ShiftModule | CallbackModule;
type OfKind<Kind> = Extract<WithKind, { kind: Kind }>;

const isSelected = ({ selectedBy }: Module, params: Values): boolean => !selectedBy || holds(selectedBy, params);

export class Registry {
  #table?: Table;

  constructor(readonly modules: readonly Module[]) {}

  get table(): Table {
    return (this.#table ??= new Table([...coreTopics, ...this.modules]));
  }

  /** The modules that take part in a run, in the order of the list. */
  selected(params: Values): Module[] {
    return this.modules.filter((module) => isSelected(module, params));
  }

  /** All the modules of one kind or, given the parameters, the selected ones. */
  ofKind<Kind extends WithKind['kind']>(kind: Kind, params?: Values): OfKind<Kind>[] {
    const modules = params ? this.selected(params) : this.modules;
    return modules.filter((module): module is OfKind<Kind> => 'kind' in module && module.kind === kind);
  }

  /** None under `idata = checkpoint`. */
  family(params: Values): InitialDataFamily | undefined {
    return this.ofKind('initial data', params).at(0);
  }

  holes(params: Params): Hole[] {
    return this.family(params)?.holes?.(params) ?? [];
  }

  gauge(params: Params): Gauge {
    return {
      slicing: this.ofKind('slicing', params)[0].build(params),
      shift: this.ofKind('shift', params)[0].build(params),
    };
  }

  /** The equations of a run. `isFilled` says whether its data began as a hole with a filled interior. */
  system<Known extends Params>(params: Known, isFilled = false): System<Known> {
    const matter = this.ofKind('matter', params).map((model) => model.fields.bind(model, params));
    return systemOf(params, { gauge: this.gauge(params), matter, isFilled });
  }

  stopCriterion(reason: string): StopCriterion | undefined {
    return this.ofKind('callback')
      .map(({ stopsWhen }) => stopsWhen?.[reason as StopReason])
      .find((criterion) => criterion !== undefined);
  }
}
