/** Keeps the proper time at the origin, and writes the values there against it. */
import { canProbe, probeAxis, probedRows, probeReach } from '../sampling/axis-probe.js';
import type { SampledFields } from '../sampling/sampled-fields.js';
import { RebuiltOnRegrid } from '../evolve/rebuilt-on-regrid.js';
import { setStepConstants } from '../evolve/stepper.js';
import type { Step } from '../evolve/stepper.js';
import type { Compiled } from '../kernel/compile.js';
import { commonRows } from '../mesh/strip.js';
import type { Observatory } from '../run/observer.js';

interface Memory {
  readonly time: number;
  readonly properTime: number;
  readonly rate: number;
}

interface Probe {
  readonly level: number;
  readonly read: (step: Step) => number[];
}

export class CentralRecorder {
  readonly #probe: RebuiltOnRegrid<Probe>;
  #last?: Memory;

  constructor(
    private readonly observatory: Observatory,
    private readonly sampled: Compiled<SampledFields>,
    saved: unknown,
  ) {
    this.#probe = new RebuiltOnRegrid(observatory.hierarchy, () => this.#finestProbe());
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
    const values = this.#probe.use((probe) => (probe.level === level ? probe.read(step) : undefined));
    if (!values) return;
    const [lapse, shiftSquared] = values;
    // A mirror holds the origin still, and interpolation would not give exactly zero.
    const drift = this.observatory.hierarchy.layout.params.eqsym ? 0 : shiftSquared;
    const [{ time }, rate] = [step, Math.sign(lapse) * Math.sqrt(Math.max(0, lapse ** 2 - drift))];
    const last = this.#last ?? { time, rate, properTime: 0 };
    const properTime = last.properTime + ((time - last.time) * (rate + last.rate)) / 2;
    this.#last = { time, properTime, rate };

    const { text } = this.observatory;
    if (!isWritten || !text) return;
    text.preciseSeries('central_time.tl', 'tau at the origin: t tau', time, properTime);
    this.sampled.fields.forEach(({ name }, n) => {
      if (n >= 2) text.preciseSeries(`${name}_central.tl`, `${name}_central.tl: tau ${name}`, properTime, values[n]);
    });
  }

  #finestProbe(): Probe {
    const { states } = this.observatory.hierarchy;
    const { fields, kernel } = this.sampled;
    const state = states.findLast(({ strip }) => canProbe(strip.grid, 0)) ?? states[0];
    const { strip } = state;
    const rows = probedRows(strip.grid, 0);
    const near = commonRows(strip, { firstRow: rows[0], endRow: rows[rows.length - 1] + 1 });
    const launch = strip.launch(kernel, { ...near, endColumn: probeReach });
    const derived = state.derivedArray(fields.length);
    function read(step: Step): number[] {
      setStepConstants(launch, step);
      launch.run(...state.inputs, derived);
      return probeAxis(strip, derived, fields, 0);
    }
    return { level: strip.grid.level, read };
  }
}
