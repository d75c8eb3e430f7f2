/** Reads each sphere after every step of the level that holds it, and reports what has crossed them. */
import type { RunContext } from '../../model/callback.js';
import type { WaveParams } from './parameters.js';
import type { SampledFields } from '../../sampling/sampled-fields.js';
import { Sampler } from '../../sampling/sampler.js';
import { backgroundOf } from './background.js';
import { energyWarnings } from './energy-warnings.js';
import type { Energies } from './energy-warnings.js';
import { estimateFrom } from './estimate.js';
import { waveFindings } from './findings.js';
import { Sphere } from './sphere.js';
import { extractsMatter, gridForSphere, radiusNames, waveMethods } from './wave-fields.js';
import { WaveLedger } from './wave-ledger.js';
import type { SavedWaves } from './wave-ledger.js';
import { waveResults } from './wave-results.js';
import { RebuiltOnRegrid } from '../../evolve/rebuilt-on-regrid.js';
import type { Compiled } from '../../kernel/compile.js';
import { distanceToBoundary } from '../../mesh/grid.js';
import type { Grid } from '../../mesh/grid.js';
import { differencingOrder } from '../../params/scheme.js';
import { series } from '../../params/wording.js';
import { writeWaveRows } from './files.js';

export type { SavedWaves };

export interface WavePlan {
  readonly fields: SampledFields;
  /** If there is an electromagnetic field: the dissipation on it, and whether it is the only matter. */
  readonly light?: { readonly dissipation: number; readonly isOnlyMatter: boolean };
}

/** The ADM mass is measured on a sphere at this share of the way to the outer boundary. */
const massSphereShare = 0.9;

/**
 * Below this M / R, that sphere cannot measure the mass. Its error is linear in the amplitude of a wave, while the mass
 * is quadratic. For a Brill wave at spacing 0.125, the error is 1% of the mass at this value.
 */
const leastCompactness = 1e-4;

/** The names in run.json of the mass of a lone or a common horizon, by either method. */
const outermostMasses = ['ah_mass_SP0', 'ah_mass_SH0', 'ah_mass_SP', 'ah_mass_SH'];

export class WaveRecorder {
  readonly #ledger: WaveLedger;
  /** By the index of the grid. Each is made when first needed. */
  readonly #samplers: RebuiltOnRegrid<Map<number, Sampler>>;
  /** For each of the ledger's radii, the index of the grid that it is read from. */
  readonly #holders: RebuiltOnRegrid<number[]>;
  /** By radius. They are kept through a regridding. */
  readonly #spheres = new Map<number, Sphere>();
  #needsMass: boolean;

  constructor(
    private readonly context: RunContext<WaveParams>,
    private readonly plan: Compiled<WavePlan>,
    saved: unknown,
  ) {
    const { hierarchy, reporter, params } = context;
    const sources = [
      ...waveMethods(params),
      ...(plan.light ? ['phi2' as const] : []),
      ...(extractsMatter(params) ? ['matter' as const] : []),
    ];
    const radii = [...new Set(radiusNames.map((name) => params[name]))].filter((radius) => radius > 0);
    radii.sort((a, b) => a - b);
    this.#ledger = new WaveLedger(sources, radii, saved as SavedWaves | undefined);
    this.#samplers = new RebuiltOnRegrid(hierarchy, () => new Map<number, Sampler>());
    this.#holders = new RebuiltOnRegrid(hierarchy, () => radii.map((radius) => gridForSphere(this.#grids, radius)));
    this.#needsMass = !saved && params.spacetime !== 'background';

    const { fresh, hasEarlierWaves } = this.#ledger;
    if (saved && fresh.length > 0)
      reporter.warn(`note: the checkpoint has no energy for ${series(fresh, 'or')}: it counts from now on.`);
    if (hasEarlierWaves) {
      reporter.warn(
        'note: the radiated energies go on from those of release 0.1.0, which could be far off, and their errors leave that out. ' +
          'For sound ones, run again from the start.',
      );
    }
  }

  afterLevelStep(level: number, time: number): void {
    const { params, hierarchy } = this.context;
    const holders = this.#holders.value;
    const levelOf = (holder: number): number => hierarchy.strips[holder].grid.level;
    const onLevel = holders.filter((holder) => levelOf(holder) === level);
    if (onLevel.length === 0) return;
    this.#readFrom(onLevel, time);
    // The finer levels have already reached this time.
    if (params.wavextract_every === 0 && level === Math.min(...holders.map(levelOf))) this.#write(time);
  }

  afterStep(steps: number, time: number): void {
    const { params, hierarchy, reporter } = this.context;
    if (this.#needsMass) this.#measureMass();
    this.#readFrom(this.#holders.value, time);
    if (steps % (params.wavextract_every || 1) === 0) this.#write(time);
    if (hierarchy.team.rank !== 0) return;
    const energies = this.#energies();
    reporter.record(waveResults(energies, params.eqsym));
    // Until the waves have passed, their figures are those of the first few to arrive.
    for (const finding of waveFindings(energies, differencingOrder(params)))
      reporter.judge(time, { ...finding, isProvisional: true });
  }

  conclude(time: number): void {
    const { hierarchy, reporter, params } = this.context;
    if (hierarchy.team.rank !== 0 || this.#ledger.hasEarlierWaves) return;
    const energies = this.#energies();
    reporter.record(waveResults(energies, params.eqsym));
    for (const warning of energyWarnings(energies)) reporter.warn(warning);
    for (const finding of waveFindings(energies, differencingOrder(params))) reporter.judge(time, finding);
  }

  save(): SavedWaves {
    return this.#ledger.state;
  }

  get #grids(): Grid[] {
    return this.context.hierarchy.strips.map(({ grid }) => grid);
  }

  /** Every worker calls this, with spheres that one grid holds. Only the first gets to `use` them. */
  #read(gridIndex: number, radii: readonly number[], use: (sphere: Sphere) => void): void {
    const { states, team } = this.context.hierarchy;
    const sampler = this.#samplers.use((samplers) => {
      const found = samplers.get(gridIndex) ?? new Sampler([states[gridIndex]], this.plan.fields);
      samplers.set(gridIndex, found);
      return found;
    });
    sampler.refresh();
    if (team.rank !== 0) return;
    const { r, z } = states[gridIndex].strip.grid;
    const spacing = Math.max(r.spacing, z.spacing);
    for (const radius of radii) {
      const known = this.#spheres.get(radius);
      const sphere = known?.spacing === spacing ? known : new Sphere(radius, spacing, this.plan.fields.fields);
      this.#spheres.set(radius, sphere);
      sphere.read(sampler);
      use(sphere);
    }
  }

  /** Reads the spheres that these grids hold. */
  #readFrom(holders: readonly number[], time: number): void {
    for (const holder of new Set(holders)) {
      const held = this.#ledger.radii.filter((_, n) => this.#holders.value[n] === holder);
      this.#read(holder, held, (sphere) => this.#ledger.add(sphere, time));
    }
  }

  /**
   * Measures the ADM mass, which bounds the radiated energy. Data for a linear wave leave its mass out, so give no
   * bound.
   */
  #measureMass(): void {
    const { params, registry, reporter } = this.context;
    this.#needsMass = false;
    this.#read(0, [massSphereShare * distanceToBoundary(this.#grids[0])], (sphere) => {
      const { mass } = backgroundOf(sphere);
      const overVolume = registry.family(params)?.isLinear ? 0 : (reporter.results.mass_ADM_Vol ?? 0);
      const admMass = Math.max(mass > leastCompactness * sphere.radius ? mass : 0, overVolume);
      const { state } = this.#ledger;
      if (admMass > 0) state.admMass = admMass;
      if (overVolume > 0) state.admMassError = Math.abs(overVolume - mass);
      if (!this.context.params.eqsym) state.admMomentum = (sphere.radius ** 2 / 2) * sphere.mean('admMomentum').value;
    });
  }

  #energies(): Energies {
    const { reporter, params } = this.context;
    const { light } = this.plan;
    const ledger = this.#ledger;
    const { admMass, admMassError, admMomentum, countedFrom } = ledger.state;
    const horizonMass = outermostMasses.map((name) => reporter.results[name]).find((mass) => mass > 0);
    const remnantMass = extractsMatter(params) ? undefined : horizonMass;
    const circumstances = { order: differencingOrder(params), admMass, admMassError, admMomentum, remnantMass };
    const waves = ledger.waveSources.flatMap((source) => {
      const spheres = ledger.wavesFrom(source);
      if (spheres.length === 0) return [];
      // Dissipation acts on both E and B, but on only the extrinsic curvature of a gravitational wave. Hence the 2.
      const dissipation = (source === 'phi2' ? 2 * (light?.dissipation ?? 0) : params.geodiss) / params.dtfac;
      return { source, estimate: estimateFrom(spheres, { ...circumstances, dissipation }) };
    });
    const isOnlyElectromagnetic = light?.isOnlyMatter ?? false;
    return { waves, matter: ledger.matter, isOnlyElectromagnetic, admMass, horizonMass, countedFrom };
  }

  #write(time: number): void {
    const { text } = this.context;
    if (text) writeWaveRows(text, this.context.params, this.#ledger, time);
  }
}
