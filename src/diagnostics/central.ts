/** Keeps the proper time at the origin, and writes the values there against it. */
import { callbackModule } from '../model/callback.js';
import type { RunContext } from '../model/callback.js';
import type { Registry } from '../model/registry.js';
import { isLevelStepDue } from '../model/schedule.js';
import { sampledFields } from '../sampling/sampled-fields.js';
import type { System } from '../spacetime/system.js';
import { scalar } from '../symbolic/notation.js';
import { catalogueOf } from './fields/catalogue.js';
import { symmetrised } from './fields/mirror-images.js';
import type { OutputParams } from './fields/parameters.js';
import { AxisProbe, canProbe, probedRows, probeReach } from '../sampling/axis-probe.js';
import type { SampledFields } from '../sampling/sampled-fields.js';
import { RebuiltOnRegrid } from '../evolve/rebuilt-on-regrid.js';
import { setStepConstants } from '../evolve/stepper.js';
import type { Step } from '../evolve/stepper.js';
import type { Compiled } from '../kernel/compile.js';
import { commonRows } from '../mesh/strip.js';

interface Memory {
  readonly time: number;
  readonly properTime: number;
  /** dτ/dt = √(α² - β_i β^i), for the proper time τ. */
  readonly rate: number;
}

interface Probe {
  readonly level: number;
  readonly read: (step: Step) => number[];
}

/** The lapse and the square of the shift, then the arrays of `outvars0D`. */
function centralFields(system: System<OutputParams>, registry: Registry): SampledFields {
  const { lapse, shift, metric, conformalFactor } = system.slice;
  const listed = system.params.outvars0D.map((name) => name.toLowerCase());
  const arrays = catalogueOf(system, registry).filter(({ name }) => listed.includes(name.toLowerCase()));
  return sampledFields(system, {
    'central.lapse': lapse.tensor.at(),
    'central.shift': scalar`${conformalFactor.psiTo(4)} ${metric.tensor}_ij ${shift.tensor}^i ${shift.tensor}^j`,
    ...Object.fromEntries(arrays.map((array) => [array.name, symmetrised(array, system.params)])),
  });
}

class CentralRecorder {
  readonly #probe: RebuiltOnRegrid<Probe>;
  #last?: Memory;

  constructor(
    private readonly context: RunContext<OutputParams>,
    private readonly sampled: Compiled<SampledFields>,
    saved: unknown,
  ) {
    this.#probe = new RebuiltOnRegrid(context.hierarchy, () => this.#finestProbe());
    this.#last = saved as Memory | undefined;
  }

  get properTime(): number {
    return this.#last?.properTime ?? 0;
  }

  save(): Memory | undefined {
    return this.#last;
  }

  /** Every worker calls this when a level has reached `step.time`. Only the finest one at the origin counts. */
  afterStep(level: number, step: Step, isWritten: boolean): void {
    const probe = this.#probe.value;
    if (probe.level !== level) return;
    const values = probe.read(step);
    const [lapse, shiftSquared] = values;
    // Under `eqsym` the shift vanishes at the origin, but interpolation would not give exactly zero.
    const drift = this.context.params.eqsym ? 0 : shiftSquared;
    const { time } = step;
    const rate = Math.sign(lapse) * Math.sqrt(Math.max(0, lapse ** 2 - drift));
    const last = this.#last ?? { time, rate, properTime: 0 };
    const properTime = last.properTime + ((time - last.time) * (rate + last.rate)) / 2;
    this.#last = { time, properTime, rate };

    const { text } = this.context;
    if (!isWritten || !text) return;
    text.preciseSeries('central_time.tl', 'tau at the origin: t tau', time, properTime);
    this.sampled.fields.forEach(({ name }, n) => {
      if (n >= 2) text.preciseSeries(`${name}_central.tl`, `${name}_central.tl: tau ${name}`, properTime, values[n]);
    });
  }

  #finestProbe(): Probe {
    const { states } = this.context.hierarchy;
    const { fields, kernel } = this.sampled;
    const state = states.findLast(({ strip }) => canProbe(strip.grid, 0)) ?? states[0];
    const { strip } = state;
    const rows = probedRows(strip.grid, 0);
    const near = commonRows(strip, { firstRow: rows[0], endRow: rows[rows.length - 1] + 1 });
    const launch = strip.launch(kernel, { ...near, endColumn: probeReach });
    const derived = state.derivedArray(fields.length);
    const probe = new AxisProbe(strip, derived, fields);
    function read(step: Step): number[] {
      setStepConstants(launch, step);
      launch.run(...state.inputs, derived);
      return probe.at(0);
    }
    return { level: strip.grid.level, read };
  }
}

export const centralValues = callbackModule({
  name: 'central',
  title: 'Output',
  parameters: {},
  resultNames: /^central_time$|_central$/,
  arrayCount: ({ params }: System<OutputParams>) => params.outvars0D.length + 2,
  plan: (system: System<OutputParams>, registry) =>
    system.params.watchevery > 0 ? centralFields(system, registry) : undefined,

  start(context: RunContext<OutputParams>, plan, saved) {
    const { params, hierarchy, reporter } = context;
    const recorder = new CentralRecorder(context, plan, saved);
    const report = (): void => reporter.record({ central_time: recorder.properTime });
    if (!context.isResumed || saved === undefined) {
      const step = context.nextStep();
      hierarchy.interGrid.levels.forEach((_, level) =>
        recorder.afterStep(level, { ...step, dt: step.dt / 2 ** level }, true),
      );
    }
    return {
      callbacks: [
        { schedule: { steps: 1 }, run: report },
        {
          // The proper time is integrated over every step, and written less often.
          schedule: { levelSteps: 1 },
          run(event) {
            recorder.afterStep(event.level, event.step, isLevelStepDue(params.watchevery, event));
            report();
          },
        },
      ],
      save: () => recorder.save(),
    };
  },
});
