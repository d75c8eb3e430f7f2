/** A diagnostic from a plug-in: arrays for output, and numbers that are written against time. */
import { Failure } from '../failure.js';
import type { OutputParams } from '../diagnostics/fields/parameters.js';
import { Meter, planMeasurements } from '../diagnostics/measurements.js';
import type { Measurement, MeasurementPlan } from '../diagnostics/measurements.js';
import { RebuiltOnRegrid } from '../evolve/rebuilt-on-regrid.js';
import type { Compiled } from '../kernel/compile.js';
import { callbackModule } from '../model/callback.js';
import type { Activity, Results, RunContext } from '../model/callback.js';
import { named } from '../model/named-array.js';
import type { NamedArray } from '../model/named-array.js';
import type { Registry } from '../model/registry.js';
import type { Condition } from '../params/condition.js';
import type { Entries } from '../params/entry.js';
import { brief, series } from '../params/wording.js';
import type { System } from '../spacetime/system.js';
import { checkDiagnostic } from './checks/diagnostic.js';
import type { Labelled } from './checks/reads.js';
import {
  checkDefinition,
  checkOwnNames,
  commonPart,
  isPlainObject,
  PluginModule,
  readOnlyKnown,
  strictly,
} from './definition.js';
import type { Definition, Guard, PluginParams } from './definition.js';
import { ownScalars } from './matter.js';
import type { Scalars } from './matter.js';
import { isBuiltInResult } from './check-names.js';
import { checkMeasurements, observedIn } from './measure.js';
import type { Observed } from './measure.js';
import { isCondition } from './parameters.js';

/** At the start, and then every so many steps of the base grid, or with the first step that reaches each multiple of a time. */
export type Interval = { readonly steps: number } | { readonly time: number };

export interface ReportContext<Own extends Entries> {
  readonly params: PluginParams<Own>;
  readonly time: number;
  /** What `report` gave the last time, if there was one. Checkpoints keep it. */
  readonly previous?: Results;
  /** Shows a warning. Each subject gets one in a run. */
  readonly warn: (subject: string, message: string) => void;
}

export interface DiagnosticDefinition<Own extends Entries> extends Definition<Own> {
  /** It takes part only in runs where this holds. Without it, in all. */
  readonly when?: Condition;
  /** Further arrays, which the output lists can name. */
  arrays?(params: PluginParams<Own>, here: Observed): Scalars;
  measure?(params: PluginParams<Own>, here: Observed): Readonly<Record<string, Measurement>>;
  /** By default every `Noutput0D` steps. */
  every?(params: PluginParams<Own>): Interval;
  /** Makes the results from what was measured. Without it, they are the measurements themselves. */
  report?(measured: Results, context: ReportContext<Own>): Results;
}

interface Plan {
  readonly measurements: MeasurementPlan;
  readonly interval: Interval;
  /** The names of the matter's charges, whose files are written already. */
  readonly charges: readonly string[];
}

interface Memory {
  readonly previous?: Results;
  readonly measuredAt?: number;
  readonly warned?: readonly string[];
  /** The names of all its results so far. */
  readonly written?: readonly string[];
}

function checkedInterval(given: Interval): Interval {
  const [only, ...others] = isPlainObject(given) ? Object.entries<unknown>(given) : [];
  const isValid = only?.[0] === 'steps' ? Number.isInteger(only[1]) : only?.[0] === 'time' && Number.isFinite(only[1]);
  if (isValid && others.length === 0 && Number(only[1]) > 0) return given;
  throw new Error('every must give { steps: n } or { time: t }, with a whole n or a t greater than 0.');
}

class Diagnostic<Own extends Entries> {
  constructor(
    private readonly definition: DiagnosticDefinition<Own>,
    private readonly guard: Guard,
  ) {}

  arrays(system: System, registry: Registry): NamedArray[] {
    const { definition } = this;
    if (!definition.arrays) return [];
    return this.guard('arrays', () => {
      const given = definition.arrays?.(strictly(system.params), observedIn(system, registry));
      const arrays = Object.entries(ownScalars(given, definition.name, 'an array'));
      return arrays.map(([name, expr]) => ({ ...named(name, () => expr), isByFormula: true }));
    });
  }

  /** All that it evaluates on the grid. */
  expressions(system: System, registry: Registry): Labelled[] {
    const measurements = Object.entries(this.#measurements(system, registry));
    return [
      ...this.arrays(system, registry).map(({ name, expr }) => ({ label: `the array ${name}`, expr: expr() })),
      ...measurements.map(([name, { of }]) => ({ label: `the measurement ${name}`, expr: of })),
    ];
  }

  #measurements(system: System, registry: Registry): Readonly<Record<string, Measurement>> {
    const { definition } = this;
    return this.guard('measure', () => {
      const given = definition.measure ? definition.measure(strictly(system.params), observedIn(system, registry)) : {};
      checkMeasurements(given, system);
      return given;
    });
  }

  plan(system: System<OutputParams>, registry: Registry): Plan | undefined {
    const { definition, guard } = this;
    const { params } = system;
    if (!definition.measure) return undefined;
    const charges = Object.keys(system.matter.charges);
    const given = this.#measurements(system, registry);
    const measurements = guard('measure', () => {
      if (!definition.report) this.#checkResultNames(Object.keys(given), charges, registry);
      return planMeasurements(system, given);
    });
    const usual = { steps: params.Noutput0D || 1 };
    const interval = guard('every', () =>
      checkedInterval(definition.every ? definition.every(strictly(params)) : usual),
    );
    return { measurements, interval, charges };
  }

  start(context: RunContext, plan: Compiled<Plan>, saved: Memory = {}): Activity {
    const { hierarchy, reporter, text, isResumed } = context;
    const { name } = this.definition;
    const meter = new RebuiltOnRegrid(hierarchy, () => new Meter(hierarchy, plan.measurements));
    const warned = new Set(isResumed ? saved.warned : []);
    const written = new Set(saved.written);
    let { previous, measuredAt } = saved;

    const measure = (time: number): void => {
      measuredAt = time;
      const step = context.nextStep();
      const measured = meter.use((each) => each.measure(step));
      if (hierarchy.team.rank !== 0) return;
      function warn(subject: string, message: string): void {
        if (!warned.has(String(subject)))
          reporter.warn(`warning: ${name}, at t = ${brief(time)}: ${message ?? subject}`);
        warned.add(String(subject));
      }
      const results = this.#resultsOf(
        measured,
        { params: strictly(context.params), time, previous, warn },
        plan,
        context.registry,
      );
      for (const [key, value] of Object.entries(results)) {
        if (!written.has(key) && key in reporter.results)
          throw new Failure(
            'input',
            `The diagnostic ${name} and another module both give a result ${key}. Rename one.`,
          );
        written.add(key);
        if (!Number.isFinite(value))
          warn(
            `${key} is not finite`,
            `${key} is ${value}. Look for a division by zero, or a root or log of a negative number.`,
          );
        text?.preciseSeries(`${key}.tl`, `${key}.tl`, time, value);
      }
      reporter.record(results);
      previous = results;
    };
    return {
      callbacks: [{ schedule: plan.interval, run: ({ step }) => measure(step.time) }],
      // run.json is to hold the results at the end, wherever that falls.
      finish: ({ time }) => (time === measuredAt ? undefined : measure(time)),
      save: (): Memory => ({ ...(previous && { previous }), measuredAt, warned: [...warned], written: [...written] }),
    };
  }

  #resultsOf(measured: Results, context: ReportContext<Own>, { charges }: Compiled<Plan>, registry: Registry): Results {
    const { definition } = this;
    if (!definition.report) return measured;
    return this.guard('report', () => {
      const results = definition.report?.(readOnlyKnown(measured, 'measurement'), context);
      if (!isPlainObject(results))
        throw new Error(`It must give numbers by name, such as { ${definition.name}_a: 1 }.`);
      const others = Object.keys(results).filter((key) => typeof results[key] !== 'number');
      if (others.length > 0)
        throw new Error(
          `${series(others, 'and')} must be a number. What was measured is ${series(Object.keys(measured), 'and')}.`,
        );
      this.#checkResultNames(Object.keys(results), charges, registry);
      return { ...results };
    });
  }

  #checkResultNames(names: readonly string[], charges: readonly string[], registry: Registry): void {
    checkOwnNames(names, this.definition.name, 'a result');
    const taken = names.find((name) => charges.includes(name) || isBuiltInResult(name, registry));
    if (taken) throw new Error(`The program writes a result called ${taken} itself. Give yours another name.`);
  }
}

/** A new diagnostic. Each of its results is written to `<name>.tl`, and its last value to run.json. */
export function diagnostic<Own extends Entries = Record<never, never>>(
  definition: DiagnosticDefinition<Own>,
): PluginModule {
  checkDefinition(definition, 'diagnostic', {
    hooks: [],
    optionalHooks: ['arrays', 'measure', 'every', 'report'],
    others: ['when'],
  });
  if (definition.when !== undefined && !isCondition(definition.when))
    throw new Error("when must be a condition, such as is('mattertype', 'mine').");
  if (!definition.measure && (!definition.arrays || definition.report))
    throw new Error('A diagnostic needs measure, unless it has only arrays. Add it.');
  const label = `diagnostic ${definition.name}`;
  return new PluginModule(label, (guard) => {
    const own = new Diagnostic(definition, guard);
    return callbackModule({
      ...commonPart(definition, 'Diagnostic', guard),
      name: label,
      selectedBy: definition.when,
      checkSetup(_, problems, { system, registry }) {
        if (!problems.hasErrors) checkDiagnostic(definition.name, own.expressions(system, registry), system, problems);
      },
      arrays: (system, registry) => own.arrays(system, registry),
      // This is asked while the run is set up, so --check finds the mistakes in the measurements too.
      arrayCount: (system: System<OutputParams>, registry) =>
        own.plan(system, registry)?.measurements.atPoints?.terms.length ?? 0,
      plan: (system: System<OutputParams>, registry) => own.plan(system, registry),
      start: (context, plan, saved) => own.start(context, plan, saved as Memory | undefined),
    });
  });
}
