/** Measures the masses and charges, writes them against time, and announces them at the start. */
import { massNames, reportsMass } from './integrals.js';
import type { IntegralKernels } from './integrals.js';
import { RebuiltOnRegrid } from '../../evolve/rebuilt-on-regrid.js';
import type { Clock } from '../../io/checkpoint/checkpoint.js';
import { ES13_6, scientific } from '../../io/scientific.js';
import type { Compiled } from '../../kernel/compile.js';
import type { CompiledKernel } from '../../kernel/load.js';
import { nearestEdge } from '../../mesh/grid.js';
import { Sweep } from '../../mesh/sweep.js';
import { beganLate, doubtsAtStart, doubtsDuringRun, doubtsOfStar, historyFrom, historyUpTo } from './doubts.js';
import type { Doubt, MassHistory } from './doubts.js';
import { MassIntegrator } from './integrator.js';
import type { Integrals } from './integrator.js';
import type { Observatory, Observer } from '../../run/observer.js';
import { filledMassOf } from '../../run/restart/start.js';
import type { Start } from '../../run/restart/start.js';

export interface MassPlan {
  readonly names: readonly string[];
  readonly kernels?: Compiled<IntegralKernels>;
  readonly edgeMasses: CompiledKernel;
}

interface SavedMasses {
  /** The rest mass of a hole whose interior was filled. */
  readonly filledMass?: number;
  readonly history?: MassHistory;
  readonly doubted?: readonly string[];
}

/** The lines of OllinAxis-BiB, which people search their logs for. */
const labels: Readonly<Record<string, string>> = {
  mass_sch_r: 'Schwarzschild mass along r direction',
  mass_sch_z: 'Schwarzschild mass along z direction',
  mass_sch_diagonal: 'Schwarzschild mass along diagonal   ',
  mass_ADM_Vol: 'Total integrated ADM mass',
  mass_ADM_Vol2: 'Total ADM mass (version 2, converges slowly from below)',
  mass_ADM_Vol3: 'Total ADM mass (version 3, converges slowly from above)',
  omega: 'Omega',
  mass_TK: 'Tolman-Komar mass (mass_TK)',
  complex_NB: 'Total boson number (complex_NB)',
  angular_momentum: 'Angular momentum (angular_momentum)',
  binding_energy: 'Binding energy (M_TK - m*NB)',
};

/** The first needs a stationary spacetime, and the second is taken too near the outer edge to last. */
const onlyAtStart = ['mass_TK', 'angular_momentum'];

const omegaFormat = { width: 23, decimals: 16, exponentDigits: 2 } as const;

export class MassRecorder implements Observer {
  readonly #integrator: RebuiltOnRegrid<MassIntegrator | undefined>;
  readonly #filledMass?: number;
  #history?: MassHistory;
  /** The subjects of the remarks so far. Each is made once. */
  readonly #doubted: Set<string>;

  constructor(
    private readonly observatory: Observatory,
    private readonly plan: MassPlan,
    { checkpoint, isResumed }: Start,
  ) {
    const { hierarchy } = observatory;
    const { names, kernels } = plan;
    const saved: SavedMasses = checkpoint?.analysis.masses ?? {};
    this.#filledMass = filledMassOf(checkpoint, hierarchy.layout.params);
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

  #warn(doubts: readonly Doubt[]): void {
    const { reporter } = this.observatory;
    for (const { subject, warning, isAside } of doubts) {
      if (this.#doubted.has(subject)) continue;
      this.#doubted.add(subject);
      if (isAside) reporter.announce(warning);
      else reporter.warn(warning);
    }
  }

  /** The integrals by name, with remarks on any that cannot be trusted. The tail stays as it was at first, since passing waves spoil its fit. */
  #measure(time: number): Record<string, number> {
    const { params } = this.observatory.hierarchy.layout;
    const { values, adm }: Integrals = this.#integrator.use(
      (integrator) => integrator?.integrate(this.#filledMass, this.#history?.tail) ?? { values: {} },
    );
    if (!adm) return values;
    if (this.#history) {
      this.#history = historyUpTo(this.#history, adm, time);
      this.#warn(doubtsDuringRun(params, values, adm, this.#history));
    } else if (time > 0) {
      this.#warn([beganLate(time)]);
    } else {
      this.#history = historyFrom(values.mass_ADM_Vol, adm, time);
      this.#warn(doubtsAtStart(params, values, adm));
    }
    return values;
  }

  observe({ steps, time }: Clock): void {
    const { hierarchy, text } = this.observatory;
    if (steps % (hierarchy.layout.params.Noutput0D || 1) !== 0) return;
    const { mass_ADM_Vol, mass_ADM_Vol2, mass_ADM_Vol3, ...others } = this.#measure(time);
    if (mass_ADM_Vol !== undefined)
      text?.series(
        'mass_ADM.tl',
        `mass_ADM.tl: t ${massNames.join(' ')}`,
        time,
        mass_ADM_Vol,
        mass_ADM_Vol2,
        mass_ADM_Vol3,
      );
    for (const [name, value] of Object.entries(others))
      if (!onlyAtStart.includes(name)) text?.series(`${name}.tl`, `${name}.tl`, time, value);
  }

  /** Every worker calls this, at the start. `omega` is that of a boson star. */
  announce({ time }: Clock, omega: number | undefined): void {
    const { hierarchy, reporter } = this.observatory;
    const {
      strips,
      inputs,
      layout: { params },
    } = hierarchy;
    const [mass_sch_r, mass_sch_z, mass_sch_diagonal] = new Sweep([strips[0]], this.plan.edgeMasses)
      .run(inputs)
      .totals();
    const integrals = this.#measure(time);
    const values: Record<string, number> = { mass_sch_r, mass_sch_z, mass_sch_diagonal, ...integrals };
    for (const name of massNames) if (!reportsMass(params, name)) delete values[name];
    if (omega !== undefined)
      Object.assign(values, {
        omega,
        binding_energy: values.mass_TK - Math.abs(params.complex_mass) * values.complex_NB,
      });
    for (const [name, label] of Object.entries(labels)) {
      if (name in values)
        reporter.announce(` ${label} = ${scientific(values[name], name === 'omega' ? omegaFormat : ES13_6)}`);
    }
    reporter.record(values);
    if (omega !== undefined) this.#warn(doubtsOfStar(params, values, nearestEdge(strips[0].grid)));
  }
}
