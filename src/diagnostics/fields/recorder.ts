/** Writes the 0D, 1D and 2D files of one grid. Every worker takes part, and the first does the writing. */
import type { Compiled } from '../../kernel/compile.js';
import type { OutputParams } from './parameters.js';
import { NormMeter, normNames } from './norms.js';
import type { Norms } from './norms.js';
import type { GridState } from '../../evolve/grid-state.js';
import { setStepConstants } from '../../evolve/stepper.js';
import type { Step } from '../../evolve/stepper.js';
import type { Hdf5Output } from '../../io/hdf5/hdf5-output.js';
import type { TextOutput } from '../../io/text-output.js';
import type { GridArray, Launch } from '../../kernel/arena.js';
import { Frame } from '../../mesh/frame.js';
import { gridName, mirroredCount } from '../../mesh/grid.js';
import { rowMessages } from '../../mesh/ghost-zones.js';
import type { Rows } from '../../mesh/strip.js';
import { deliver } from '../../parallel/team.js';
import { differencingOrder } from '../../params/scheme.js';
import { lineOutsOf, equatorRow } from './line-outs.js';
import type { LineOut } from './line-outs.js';
import type { OutputArray, OutputPlan } from './output-plan.js';
import { fileShares } from './rank-files.js';
import type { FileShare } from './rank-files.js';

export class Recorder {
  readonly level: number;
  readonly #launches: readonly Launch[];
  readonly #meter: NormMeter;
  readonly #frame: Frame;
  readonly #lineOuts: readonly LineOut[];
  readonly #shares: readonly FileShare[];
  readonly #origin?: () => number;
  readonly #rowsNearOrigin: Rows;

  constructor(
    private readonly state: GridState,
    private readonly params: OutputParams,
    private readonly plan: Compiled<OutputPlan>,
    private readonly onNotFinite: (name: string, time: number) => void,
    private readonly text: TextOutput | undefined,
    private readonly hdf5?: Hdf5Output,
  ) {
    const { strip } = state;
    const points = params.interporder === 'bilinear' ? 2 : Math.max(4, differencingOrder(params));
    const equator = equatorRow(strip.grid);
    this.level = strip.grid.level;
    this.#launches = plan.kernels.map((kernel) => strip.launch(kernel));
    this.#meter = new NormMeter(strip, plan.norms);
    this.#frame = new Frame(strip);
    this.#lineOuts = text ? lineOutsOf(strip.grid, this.#frame, points) : [];
    this.#shares = fileShares(strip, params);
    this.#origin = strip.grid.box === 0 ? this.#frame.interpolation(0, 0, points) : undefined;
    this.#rowsNearOrigin = {
      firstRow: Math.max(0, equator - points),
      endRow: Math.min(strip.grid.z.count, equator + points),
    };
  }

  record(isDue: (every: number) => boolean, step: Step, iteration: number): void {
    const { strip, inputs } = this.state;
    this.plan.groups.forEach(({ every, arrays, components }, group) => {
      if (!isDue(every)) return;
      const derived = this.state.derivedArray(components);
      setStepConstants(this.#launches[group], step);
      this.#launches[group].run(...inputs, derived);
      deliver(strip.team, [rowMessages(strip, derived)]);
      arrays.forEach((array, component) => this.#write(array, derived, component, step.time, iteration));
    });
  }

  #write(array: OutputArray, derived: GridArray, component: number, time: number, iteration: number): void {
    const { name, parity, forms } = array;
    const { strip } = this.state;
    const frame = this.#frame;
    const values = strip.component(derived, component);
    const images = array.images?.map((image) => ({ ...image, array: strip.component(derived, image.component) }));
    const norms = forms.includes('0D') ? this.#meter.measure(values) : undefined;
    const onlyNorms = forms.every((form) => form === '0D') ? norms : undefined;
    const rows = onlyNorms && this.#rowsNearOrigin;
    if (images) frame.gatherWithImages(values, images, rows);
    else frame.gather(values, parity, rows);
    const { text } = this;
    if (!text) return;
    if (array.isByFormula && !this.#isFinite(onlyNorms)) this.onNotFinite(name, time);
    const stem = `${name}_${gridName(strip.grid)}`;
    if (norms) {
      for (const norm of normNames) text.series(`${stem}_${norm}.tl`, `${name}_${norm}.tl`, time, norms[norm]);
      if (this.#origin) text.series(`${stem}_origin.tl`, `${name}_origin.tl`, time, this.#origin());
    }
    if (forms.includes('1D')) for (const lineOut of this.#lineOuts) this.#writeLineOut(text, stem, lineOut, time);
    if (!forms.includes('2D')) return;
    const { outformat } = this.params;
    if (outformat.includes('hdf5')) this.#writePatch(name, time, iteration);
    if (!outformat.includes('ascii')) return;
    for (const { suffix, first, end } of this.#shares) {
      const share = frame.values.subarray(first * frame.r.length, end * frame.r.length);
      text.plane(`${stem}${suffix}.2D`, time, frame.r, frame.z.subarray(first, end), share);
    }
  }

  /** Whether all that is about to be written is finite: the whole frame or, if they are given, only the norms. */
  #isFinite(norms?: Norms): boolean {
    const written = norms ? [...Object.values(norms), this.#origin?.() ?? 0] : this.#frame.values;
    return written.every(Number.isFinite);
  }

  /** The whole grid, however the text files are divided. */
  #writePatch(name: string, time: number, iteration: number): void {
    const { box, level, ghost, r, z } = this.state.strip.grid;
    const frame = this.#frame;
    const place = {
      points: [frame.r.length, frame.z.length],
      origin: [frame.r[0], frame.z[0]],
      delta: [r.spacing, z.spacing],
    } as const;
    this.hdf5?.write(name, { iteration, level, box, time, ghost, ...place }, frame.values);
  }

  /**
   * With a file for each rank, each gets its own part of the axis. The equator goes to its owner, and diagonals to rank
   * 0.
   */
  #writeLineOut(text: TextOutput, stem: string, { extension, coordinates, values }: LineOut, time: number): void {
    const { grid } = this.state.strip;
    const row = extension === 'rl' ? mirroredCount(grid, 'z') + equatorRow(grid) : 0;
    const line = values();
    for (const { suffix, first, end } of this.#shares) {
      const name = `${stem}${suffix}.${extension}`;
      const part = (all: ArrayLike<number>): Float64Array => Float64Array.from(all).subarray(first, end);
      if (extension === 'zl') text.line(name, time, part(coordinates), part(line));
      else if (first <= row && row < end) text.line(name, time, coordinates, line);
    }
  }
}
