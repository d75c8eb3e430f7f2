/** Measures the masses and charges, writes them against time, and announces them at the start. */
import type { RunContext } from '../../model/callback.js';
import type { KernelDefinition } from '../../kernel/kernel.js';
import { faultFrom, noFault } from '../../model/health.js';
import type { ResultLabel } from '../../model/module.js';
import { filledMassOf } from './filled-hole.js';
import type { IntegralPlan } from './integrals.js';
import { massNames, reportedMasses } from './parameters.js';
import type { MassParams } from './parameters.js';
import { RebuiltOnRegrid } from '../../evolve/rebuilt-on-regrid.js';
import { ES13_6, scientific } from '../../io/scientific.js';
import type { Compiled } from '../../kernel/compile.js';
import { distanceToBoundary } from '../../mesh/grid.js';
import { Sweep } from '../../mesh/sweep.js';
import { beganLate, doubtsAtStart, doubtsDuringRun, findingAtStart, historyFrom, historyUpTo } from './doubts.js';
import type { MassDoubt, MassHistory } from './doubts.js';
import { MassIntegrator } from './integrator.js';
import type { Integrals } from './integrator.js';

export interface MassPlan extends IntegralPlan {
  readonly boundaryMasses: KernelDefinition;
}

export interface SavedMasses {
  /** The rest mass of a hole whose interior was filled. */
  readonly filledMass?: number;
  readonly history?: MassHistory;
  readonly doubted?: readonly string[];
}

const preciseFormat = { width: 23, decimals: 16, exponentDigits: 2 } as const;

export class MassRecorder {
  readonly #integrator: RebuiltOnRegrid<MassIntegrator | undefined>;
  readonly #reported: readonly string[];
  readonly #filledMass?: number;
  #history?: MassHistory;
  /** The subjects that have been warned of. Each gets only one warning. */
  readonly #doubted: Set<string>;

  constructor(
    private readonly context: RunContext<MassParams>,
    private readonly plan: Compiled<MassPlan>,
    saved: SavedMasses = {},
  ) {
    const { params, registry, hierarchy, checkpoint, isResumed } = context;
    const { names, kernels } = plan;
    this.#reported = reportedMasses(params, registry);
    this.#filledMass = filledMassOf(checkpoint, params, registry);
    this.#history = saved.history;
    this.#doubted = new Set(isResumed ? saved.doubted : []);
    this.#integrator = new RebuiltOnRegrid(hierarchy, () => kernels && new MassIntegrator(hierarchy, names, kernels));
  }

  save(): SavedMasses {
    return {
      ...(this.#filledMass && { filledMass: this.#filledMass }),
      ...(this.#history && { history: this.#history }),
      doubted: [...this.#doubted],
    };
  }

  #wantsMassAt(time: number): boolean {
    return time === 0 || !this.context.params.mass_ADM_once;
  }

  #warn(time: number, doubts: readonly MassDoubt[]): void {
    const { reporter } = this.context;
    for (const { subject, warning, isAside, finding } of doubts) {
      if (finding) reporter.judge(time, finding);
      if (this.#doubted.has(subject)) continue;
      this.#doubted.add(subject);
      if (isAside) reporter.announce(warning);
      else reporter.warn(warning);
    }
  }

  /**
   * The integrals by name. It warns of any that cannot be trusted. The tail keeps its first value, since passing waves
   * would spoil its fit.
   */
  #measure(time: number): Record<string, number> {
    const { values, adm }: Integrals = this.#integrator.use(
      (integrator) => integrator?.integrate(this.#filledMass, this.#history?.tail) ?? { values: {} },
    );
    if (!adm || !this.#wantsMassAt(time)) return values;
    if (this.#history) {
      this.#history = historyUpTo(this.#history, adm, time);
      this.#warn(time, doubtsDuringRun(this.#reported, values, adm, this.#history));
    } else if (time > 0) {
      this.#warn(time, [beganLate(time)]);
    } else {
      this.#history = historyFrom(values.mass_ADM_Vol, adm, time);
      this.#warn(time, doubtsAtStart(this.#reported, values, adm));
      this.context.reporter.judge(time, findingAtStart(values, adm));
    }
    return values;
  }

  write(time: number): void {
    const { text } = this.context;
    const { mass_ADM_Vol, mass_ADM_Vol2, mass_ADM_Vol3, ...others } = this.#measure(time);
    if (mass_ADM_Vol !== undefined && this.#wantsMassAt(time))
      text?.series(
        'mass_ADM.tl',
        `mass_ADM.tl: t ${massNames.join(' ')}`,
        time,
        mass_ADM_Vol,
        mass_ADM_Vol2,
        mass_ADM_Vol3,
      );
    for (const [name, value] of Object.entries(others))
      if (!this.plan.onlyAtStart.includes(name)) text?.series(`${name}.tl`, `${name}.tl`, time, value);
  }

  /** Every worker calls this, at the start. */
  announce(time: number): void {
    const { params, registry, hierarchy, reporter, solved } = this.context;
    const { strips, inputs } = hierarchy;
    const atBoundary = new Sweep([strips[0]], this.plan.boundaryMasses).run(inputs).totals();
    const [mass_sch_r, mass_sch_z, mass_sch_diagonal] = atBoundary;
    const integrals: Record<string, number> = { mass_sch_r, mass_sch_z, mass_sch_diagonal, ...this.#measure(time) };
    for (const name of massNames) if (!this.#reported.includes(name)) delete integrals[name];
    const ofFamily = registry
      .family(params)
      ?.report?.(params, { integrals, solved, reach: distanceToBoundary(strips[0].grid) });
    const values = { ...integrals, ...ofFamily?.results };
    for (const [name, { label, isPrecise }] of Object.entries(this.#labels())) {
      if (name in values)
        reporter.announce(` ${label} = ${scientific(values[name], isPrecise ? preciseFormat : ES13_6)}`);
    }
    reporter.record(values);
    const warnings = Object.entries(ofFamily?.warnings ?? {});
    if (ofFamily) reporter.judge(time, noFault('initial_data'));
    // A warning whose subject is a result concerns only that result. Any other concerns the data themselves.
    const doubts = warnings.map(([subject, text]) => ({
      subject,
      warning: `warning: ${text}`,
      finding: subject in values ? undefined : faultFrom('initial_data', text),
    }));
    this.#warn(time, doubts);
  }

  /** In the order of the lines: the masses, the results of the family of data, and the charges of the matter. */
  #labels(): Record<string, ResultLabel> {
    const { params, registry } = this.context;
    const modules = (['callback', 'initial data', 'matter'] as const).flatMap((kind) => registry.ofKind(kind, params));
    const declared = Object.fromEntries(modules.flatMap(({ results }) => Object.entries(results ?? {})));
    const others = this.plan.names.filter((name) => !(name in declared) && !name.startsWith('aid.'));
    return { ...declared, ...Object.fromEntries(others.map((name) => [name, { label: `Total ${name}` }])) };
  }
}
