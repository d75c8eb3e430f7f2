/** Measures the masses and charges, writes them against time, and announces them at the start. */
import { dimmingName, dimmingPower, massNames, reportsMass, tailBeyond } from '../analysis/integrals.js';
import type { IntegralKernels } from '../analysis/integrals.js';
import { fadeStartName } from '../analysis/mass-integrands.js';
import { Fitted } from '../evolve/fitted.js';
import type { Hierarchy } from '../evolve/hierarchy.js';
import type { Clock } from '../io/checkpoint/checkpoint.js';
import { ES13_6, scientific } from '../io/scientific.js';
import type { Compiled } from '../kernel/compile.js';
import type { CompiledKernel } from '../kernel/load.js';
import { nearestEdge, positionOf } from '../mesh/grid.js';
import { quadratureWeights } from '../mesh/quadrature.js';
import { Sweep } from '../mesh/sweep.js';
import { brief } from '../params/wording.js';
import type { Observatory, Observer } from './observer.js';

export interface MassPlan {
  readonly names: readonly string[];
  readonly kernels?: Compiled<IntegralKernels>;
  readonly edgeMasses: CompiledKernel;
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

/** That of a puncture at R = 2M. */
const usualFadeStart = 1.25;

/** Of J = l N, in a rotating star. */
const mostMismatch = 2e-3;

const omegaFormat = { width: 23, decimals: 16, exponentDigits: 2 } as const;

/** `onLostTail` gets the share of the mass in the outer shell, if that is large and the tail cannot be summed. */
type Integrate = (onLostTail?: (share: number) => void) => Record<string, number>;

function integratorOn({ strips, inputs }: Hierarchy, { names, kernels }: MassPlan): Integrate {
  if (!kernels) return () => ({});
  const weights = quadratureWeights(strips, kernels.quadrature);
  const sweep = new Sweep(strips, kernels.integrals).set('shell.isBase', 0);
  sweep.launches[0].set('shell.isBase', 1);
  for (const axis of ['r', 'z'] as const)
    sweep.set(`shell.reach.${axis}`, positionOf(strips[0].grid[axis], strips[0].grid[axis].count - 0.5));
  sweep.set('shell.nearestEdge', nearestEdge(strips[0].grid));
  function integrate(fadeStart: number, power: number): Record<string, number> {
    const totals = sweep
      .set(fadeStartName, fadeStart)
      .set(dimmingName, power)
      .run((strip) => [...inputs(strip), weights(strip)])
      .totals();
    return Object.fromEntries(names.map((name, n) => [name, totals[n]]));
  }
  return (onLostTail) => {
    const usual = integrate(usualFadeStart, 0);
    if (!(massNames[0] in usual)) return usual;
    const fadeStart = Math.max(usualFadeStart, usual.outerPsi);
    const plain = fadeStart > usualFadeStart ? integrate(fadeStart, 0) : usual;
    const power = dimmingPower(plain.outerShell, plain.curvatureShell, plain.chargeShell);
    const { innerShell, outerShell } = power > 0 ? integrate(fadeStart, power) : plain;
    const tail = tailBeyond(innerShell, outerShell, plain.outerShell, power);
    const share = Math.abs(plain.outerShell / plain[massNames[0]]);
    if (tail === undefined && share > 1e-3) onLostTail?.(share);
    const integrals = Object.entries(plain).filter(([name]) => !/Shell$|^outerPsi$/.test(name));
    return { ...Object.fromEntries(integrals), [massNames[0]]: plain[massNames[0]] + (tail ?? 0) };
  };
}

export class MassRecorder implements Observer {
  readonly #integrate: Integrate;

  constructor(
    private readonly observatory: Observatory,
    private readonly plan: MassPlan,
  ) {
    const integrator = new Fitted(observatory.hierarchy, () => integratorOn(observatory.hierarchy, plan));
    this.#integrate = (onLostTail) => integrator.use((integrate) => integrate(onLostTail));
  }

  observe({ steps, time }: Clock): void {
    const { hierarchy, text } = this.observatory;
    if (steps % (hierarchy.layout.params.Noutput0D || 1) !== 0) return;
    const { mass_ADM_Vol, mass_ADM_Vol2, mass_ADM_Vol3, ...others } = this.#integrate();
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
  announce(omega: number | undefined): void {
    const { hierarchy, reporter } = this.observatory;
    const {
      strips,
      inputs,
      layout: { params },
    } = hierarchy;
    const [mass_sch_r, mass_sch_z, mass_sch_diagonal] = new Sweep([strips[0]], this.plan.edgeMasses)
      .run(inputs)
      .totals();
    const integrals = this.#integrate((share) =>
      reporter.remark(
        `warning: ${brief(100 * share, 2)}% of the ADM mass lies next to the edge, and what lies beyond is not counted. Move the edge further out.`,
      ),
    );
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
    const mismatch = Math.abs(values.angular_momentum / (params.boson_L * values.complex_NB) - 1);
    if (mismatch > mostMismatch) {
      reporter.remark(
        `warning: the star's angular momentum is ${brief(100 * mismatch, 2)}% off boson_L times its boson number. The grid is too small or too coarse for it.`,
      );
    }
    const decayLength = omega === undefined ? 0 : (params.complex_mass ** 2 - omega ** 2) ** -0.5;
    if (nearestEdge(strips[0].grid) < 7 * decayLength) {
      reporter.remark(
        `warning: the edge of the grid distorts the boson star. Let the grid reach ${Math.ceil(7 * decayLength)} or more.`,
      );
    }
  }
}
